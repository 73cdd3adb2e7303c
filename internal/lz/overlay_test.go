package lz

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFarMatchesReplaceOnlyWhatCostsMore(t *testing.T) {
	far, earlier := Match{100, 200, 90}, Match{1, 9, 1}
	for name, c := range map[string]struct{ own, want []Match }{
		"literals":           {nil, []Match{far}},
		"matches beside":     {[]Match{{90, 100, 7}, {200, 210, 7}}, []Match{{90, 100, 7}, far, {200, 210, 7}}},
		"matches inside":     {[]Match{{100, 110, 7}, {190, 200, 8}}, []Match{far}},
		"matches across":     {[]Match{{97, 110, 7}, {190, 203, 8}}, []Match{{97, 100, 7}, far, {200, 203, 8}}},
		"too little is left": {[]Match{{98, 110, 7}, {190, 202, 8}}, []Match{far}},
		"a longer match":     {[]Match{{90, 210, 7}}, []Match{{90, 210, 7}}},
		"recent distances": {
			[]Match{{70, 80, 7}, {80, 90, 9}, {100, 130, 7}, {130, 160, 9}, {160, 200, 7}},
			[]Match{{70, 80, 7}, {80, 90, 9}, {100, 130, 7}, {130, 160, 9}, {160, 200, 7}},
		},
	} {
		got := overlay(slices.Insert(c.own, 0, earlier), 1, []Match{far}, 20)
		assert.Equal(t, slices.Insert(c.want, 0, earlier), got, name)
	}
}
