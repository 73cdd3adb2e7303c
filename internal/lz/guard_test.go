package lz

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

const guardedSize = 32 << 10

// guards has a region for the data and for each array but the literals.
type guards [5]guardpage.Region

func newGuards(t testing.TB) (g guards) {
	for i := range g {
		g[i] = guardpage.New(t, guardedSize)
	}
	return g
}

// expand checks that every kernel gives the same verdict and bytes, and returns those.
func (g guards) expand(t *testing.T, a Arrays, n int, atEnd bool) []byte {
	var results [][]byte
	simdtest.Each(t, func(t *testing.T) {
		data := g[0].Hold(append(make([]byte, n-len(a.Literals)), a.Literals...), atEnd)
		held := Arrays{
			Literals: data[n-len(a.Literals):], Tokens: g[1].Hold(a.Tokens, atEnd), Lengths: g[2].Hold(a.Lengths, atEnd),
			Distances: g[3].Hold(a.Distances, atEnd), Extra: g[4].Hold(a.Extra, atEnd),
		}
		if !expandAll(data, &held) {
			data = nil
		}
		results = append(results, bytes.Clone(data))
		require.True(t, bytes.Equal(results[0], data))
	})
	return results[0]
}

// check parses src between guard pages, and expands the arrays, whole and then damaged.
func (g guards) check(t *testing.T, src []byte, e *Effort, s datagen.Source) {
	atEnd := s.IntN(2) == 0
	var a *Arrays
	simdtest.Each(t, func(t *testing.T) {
		other := parse(g[0].Hold(src, atEnd), e)
		require.True(t, a == nil || assert.ObjectsAreEqual(a, other), "the kernels parse differently")
		a = other
	})
	require.True(t, bytes.Equal(src, g.expand(t, *a, len(src), atEnd)))
	for range 4 {
		if array := [...][]byte{a.Tokens, a.Lengths, a.Distances, a.Extra}[s.IntN(4)]; len(array) > 0 {
			array[s.IntN(len(array))] ^= byte(1 + s.IntN(255))
		}
		g.expand(t, *a, len(src), atEnd)
	}
}

func TestKernelsStayInsideTheirSlices(t *testing.T) {
	g := newGuards(t)
	for kind, src := range inputs(guardedSize) {
		for name, e := range efforts {
			s := datagen.New(uint64(len(kind) * len(name)))
			for range 8 {
				g.check(t, src[:1+s.IntN(len(src)>>s.IntN(9))], e, s)
			}
		}
	}
}

func TestPiecesAreParsedAlikeInsideTheirGroup(t *testing.T) {
	region := guardpage.New(t, guardedSize)
	for kind, src := range inputs(4000) {
		for _, e := range []*Effort{&Fastest, &Default} {
			var first []Match
			simdtest.Each(t, func(t *testing.T) {
				var p Parser
				var matches []Match
				s := datagen.New(uint64(len(kind)))
				p.Reset(e, s.IntN(2)*guardedSize)
				for start, end := 0, 0; start < len(src); start = end {
					end = min(start+s.IntN(200), len(src))
					matches = p.Parse(matches, region.Hold(src[:end], s.IntN(2) == 0), start, nil, s.IntN(33))
				}
				if first == nil {
					first = matches
				}
				require.True(t, slices.Equal(first, matches), kind)
			})
		}
	}
}

func FuzzKernels(f *testing.F) {
	g := newGuards(f)
	for _, src := range inputs(700) {
		f.Add(src, uint64(len(src)))
	}
	f.Fuzz(func(t *testing.T, src []byte, seed uint64) {
		if len(src) == 0 || len(src) > guardedSize {
			t.Skip()
		}
		for _, e := range efforts {
			g.check(t, src, e, datagen.New(seed))
		}
	})
}
