package stream

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
	"github.com/aifvzip/aifvzip/model"
)

func TestUnusableCodes(t *testing.T) {
	unsorted := codeOf("0 1")
	slices.Reverse(unsorted.Symbols)
	for want, code := range map[string]*model.Code{
		"no code":                nil,
		"0 trees":                {},
		"ascending":              unsorted,
		"1 nodes for 2 symbols":  codeOf("0", "1 01"),
		"T0 runs out":            codeOf("0 1 11"),
		"T1 runs out":            codeOf("0 1", "0 1"),
		"T2 runs out":            codeOf("0 1", "1 01", "0 1"),
		"degree 1":               codeOf("0/1 1"),
		"13 bits, and the limit": codeOf("0 1000000000000"),
	} {
		e, d := new(Encoder), new(Decoder)
		require.NoError(t, e.Reset(codeOf("0 1")))
		require.NoError(t, d.Reset(codeOf("0 1")))
		assert.ErrorContains(t, e.Reset(code), want)
		assert.ErrorContains(t, d.Reset(code), want)

		_, err := e.Encode(nil, []byte("a"))
		assert.ErrorIs(t, err, errNoCode)
		assert.ErrorIs(t, d.Decode(nil, []byte{1}), errNoCode)
	}
}

func TestAscends(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 14))
	for range 2000 {
		var symbols []byte
		for _, s := range r.Perm(256)[:1+r.IntN(1<<r.IntN(9))] {
			symbols = append(symbols, byte(s))
		}
		slices.Sort(symbols)
		require.True(t, ascends(symbols))
		if i := r.IntN(len(symbols)); i > 0 {
			symbols[i] = byte(int(symbols[i-1]) - r.IntN(2)*r.IntN(1+int(symbols[i-1])))
			require.False(t, ascends(symbols), "%v", symbols)
		}
	}
}

// The tables check a code in their own walk, which must agree with Validate.
func TestAcceptsExactlyTheValidCodes(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(5, 6))
		var d Decoder
		valid := 0
		for range 2000 {
			code := randomSource(r).code
			tree := code.Trees[r.IntN(len(code.Trees))]
			tree[r.IntN(len(tree))] = model.Node{Length: uint16(r.IntN(MaxLength + 1)), Degree: uint8(r.IntN(len(code.Trees) + r.IntN(8)/7))}
			err := d.Reset(code)
			require.Equal(t, code.Validate() == nil, err == nil, "%v: %v", code, err)
			if err == nil {
				valid++
			}
		}
		assert.InDelta(t, 1000, valid, 800, "the cases must include valid and invalid codes")
	})
}
