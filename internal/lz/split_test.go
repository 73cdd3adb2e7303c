package lz

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

func TestCutsAreWhereTheDataChanges(t *testing.T) {
	const part, places = 64 << 10, 32
	s := datagen.New(1)
	log := s.Log(4 * part)
	inverted := s.Log(part)
	for i := range inverted {
		inverted[i] ^= 0xff
	}
	var splitter Splitter
	ends := func(group []byte, start int) (ends []int) {
		var p Parser
		p.Reset(&Default, len(group))
		p.Parse(nil, group[:start], 0, nil, 20)
		matches := p.Parse(nil, group, start, nil, 20)
		for _, n := range splitter.Cuts(nil, group, start, matches, places) {
			ends = append(ends, int(matches[n-1].End))
		}
		return ends
	}

	found := ends(slices.Concat(log[:2*part], inverted, log[2*part:3*part], s.Noise(part)), part)
	require.True(t, slices.IsSorted(found))
	for _, change := range []int{2 * part, 3 * part, 4 * part} {
		isNear := func(end int) bool { return max(end-change, change-end) <= 4*part/places }
		assert.True(t, slices.ContainsFunc(found, isNear), "%d in %d", change, found)
	}
	assert.Empty(t, ends(log, 3*part), "data of one kind")
	assert.Empty(t, ends(s.Noise(part), 0), "no matches")
	assert.Empty(t, ends(log, len(log)), "an empty piece")
}
