package codeheader

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

func TestTreeHeadersRoundTrip(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var got model.Code
	for range 2000 {
		// The header carries any lengths and degrees, whether or not they make trees.
		var code model.Code
		for _, symbol := range r.Perm(256)[:1+r.IntN(1<<r.IntN(9))] {
			code.Symbols = append(code.Symbols, byte(symbol))
		}
		slices.Sort(code.Symbols)
		m, spread := 1+r.IntN(model.MaxTrees), r.IntN(MaxLength+1)
		for range m {
			tree := make(model.Tree, len(code.Symbols))
			for i := range tree {
				if tree[i].Length = MaxLength; r.IntN(20) == 0 || spread%2 == 1 {
					tree[i] = model.Node{Length: uint16(MaxLength - r.IntN(spread+1)), Degree: uint8(r.IntN(m))}
				}
			}
			code.Trees = append(code.Trees, tree)
		}
		rest, err := ParseTrees(&got, append(AppendTrees(nil, &code), "rest"...), m)
		require.NoError(t, err)
		require.Equal(t, code, got)
		require.Equal(t, "rest", string(rest))
	}
}

func TestSecondTreeIsCheap(t *testing.T) {
	var counts model.Counts
	for i := range 80 {
		counts[32+i*37%90] = uint64(30000 * math.Pow(0.92, float64(i)))
	}
	var b model.Builder
	b.Reset(&counts)
	var one, two model.Code
	_, err := b.Build(&one, 1, 11)
	require.NoError(t, err)
	_, err = b.Build(&two, 2, 11)
	require.NoError(t, err)
	assert.Less(t, len(AppendTrees(nil, &one)), 56)
	assert.Less(t, len(AppendTrees(nil, &two)), 90)
}

// Whatever parses must be in range, and must survive being written again.
func FuzzTreeHeader(f *testing.F) {
	f.Add(AppendTrees(nil, &model.Code{Symbols: []byte("abc"), Trees: []model.Tree{
		{{Degree: 1}, {Length: 3}, {Length: 3}}, {{Length: 1}, {Length: 3}, {Length: 3}},
	}}), uint8(1))
	f.Add(make([]byte, 40), uint8(7))
	f.Fuzz(func(t *testing.T, src []byte, trees uint8) {
		m := 1 + int(trees%model.MaxTrees)
		var code, again model.Code
		if _, err := ParseTrees(&code, src, m); err != nil {
			return
		}
		require.LessOrEqual(t, code.MaxLength(), MaxLength)
		rest, err := ParseTrees(&again, AppendTrees(nil, &code), m)
		require.NoError(t, err)
		require.Empty(t, rest)
		require.Equal(t, code, again)
	})
}
