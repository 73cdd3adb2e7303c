package lz

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

func TestCorruptArraysAreRefused(t *testing.T) {
	// "ab", a match of 40 bytes from 2 back, "c", a match of 3 from 9 back, and 40 literals.
	tail := bytes.Repeat([]byte("."), 40)
	valid := Arrays{
		Literals: append([]byte("abc"), tail...), Tokens: []byte{2<<5 | 31, 1 << 5}, Lengths: []byte{6},
		Distances: []byte{repeats + 1, repeats + 7}, Extra: []byte{1},
	}
	const size = 2 + 40 + 1 + 3 + 40
	simdtest.Each(t, func(t *testing.T) {
		require.Equal(t, slices.Concat(bytes.Repeat([]byte("ab"), 21), []byte("caba"), tail), expand(valid, size))
		assert.Nil(t, expand(valid, size-1), "matches overrun")
		assert.Nil(t, expand(valid, size+1), "matches fall short")
		for name, change := range map[string]func(a *Arrays){
			"before the start":   func(a *Arrays) { a.Distances = []byte{repeats + 2, repeats + 7} },
			"too far a repeat":   func(a *Arrays) { a.Distances = []byte{1, repeats + 7} },
			"a far symbol":       func(a *Arrays) { a.Distances, a.Extra = []byte{repeats + 1, firstFarSymbol}, make([]byte, 3) },
			"too many literals":  func(a *Arrays) { a.Tokens, a.Lengths = []byte{2<<5 | 31, 7 << 5}, []byte{6, 35} },
			"no length":          func(a *Arrays) { a.Lengths = nil },
			"a length left over": func(a *Arrays) { a.Lengths = []byte{6, 0} },
			"a cut varint":       func(a *Arrays) { a.Lengths = []byte{LongExcess, 0x80} },
			"a huge varint":      func(a *Arrays) { a.Lengths = []byte{LongExcess, 0xff, 0xff, 0xff, 0xff, 0x7f} },
			"no extra bits":      func(a *Arrays) { a.Extra = nil },
			"an extra byte":      func(a *Arrays) { a.Extra = []byte{1, 0} },
			"padding that is 1":  func(a *Arrays) { a.Extra = []byte{3} },
		} {
			a := valid
			change(&a)
			assert.Nil(t, expand(a, size), name)
		}
	})
}
