package stream

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

// A source is a code and a way to draw symbols for it.
type source struct {
	code    *model.Code
	urn     []byte
	regular bool
}

// randomSource returns a code of any number of trees for weights from flat to very
// skewed. Half are regular, if they can be. One in three has lost symbols, which leaves
// its trees incomplete.
func randomSource(r *rand.Rand) source {
	var counts model.Counts
	n, skew := 1+r.IntN(1<<min(r.IntN(11), 8)), math.Pow(4, 3*r.Float64()-1)
	symbols := r.Perm(256)[:n]
	for _, s := range symbols {
		counts[s] = 1 + uint64(200*math.Pow(r.Float64(), skew))
	}
	if r.IntN(2) == 0 {
		counts[symbols[0]] <<= r.IntN(10)
	}

	var builder model.Builder
	builder.Reset(&counts)
	code := new(model.Code)
	for {
		if _, err := builder.Build(code, 1+r.IntN(1<<r.IntN(4)), MaxLength-r.IntN(1+r.IntN(MaxLength))); err == nil {
			break
		}
	}
	regular := false
	if r.IntN(2) == 0 {
		_, err := builder.Regularize(code, len(code.Trees))
		regular = err == nil && n > 1
	}
	for r.IntN(3) == 0 && len(code.Symbols) > 1 {
		i := r.IntN(len(code.Symbols))
		regular = false
		code.Symbols = slices.Delete(code.Symbols, i, i+1)
		for k := range code.Trees {
			code.Trees[k] = slices.Delete(code.Trees[k], i, i+1)
		}
	}

	var urn []byte
	for _, s := range code.Symbols {
		urn = append(urn, slices.Repeat([]byte{s}, int(counts[s]))...)
	}
	return source{code, urn, regular}
}

// draw returns n symbols, with a run now and then so that streams differ in pace.
func (s source) draw(r *rand.Rand, n int) []byte {
	message := make([]byte, n)
	for i := range message {
		message[i] = s.urn[r.IntN(len(s.urn))]
	}
	if n > 0 && r.IntN(3) == 0 {
		start := r.IntN(n)
		for i := range r.IntN(n - start) {
			message[start+i] = s.code.Symbols[0]
		}
	}
	return message
}

func randomLength(r *rand.Rand) int { return r.IntN(2 << r.IntN(16)) }

func randomStreams(r *rand.Rand) int {
	return [...]int{1 + r.IntN(MaxStreams), 1 + r.IntN(MaxWideStreams), MaxWideStreams}[r.IntN(3)]
}

// packBits turns a string of 0s and 1s into a closed stream.
func packBits(bits string) []byte {
	bits += "1"
	packed := make([]byte, (len(bits)+7)/8)
	for i, bit := range []byte(bits) {
		packed[i/8] |= (bit - '0') << (i % 8)
	}
	return packed
}

// referenceEncode is EncodeWide by the paper's procedure, a bit at a time.
func referenceEncode(t testing.TB, code *model.Code, message []byte, streams int) (packed []byte, sizes []int) {
	book, err := code.Codebook()
	require.NoError(t, err)
	for k := range streams {
		bits, err := book.Encode(message[k*len(message)/streams : (k+1)*len(message)/streams])
		require.NoError(t, err)
		stream := packBits(bits)
		packed, sizes = append(packed, stream...), append(sizes, len(stream))
	}
	return packed, sizes
}

// codeOf reads trees written as "0 10 11/1", for the symbols a, b, c and so on.
func codeOf(trees ...string) *model.Code {
	code := new(model.Code)
	for _, words := range trees {
		var tree model.Tree
		code.Symbols = nil
		for i, word := range strings.Fields(words) {
			bits, degree, _ := strings.Cut(strings.TrimPrefix(word, "λ")+"/0", "/")
			code.Symbols = append(code.Symbols, byte('a'+i))
			tree = append(tree, model.Node{Length: uint16(len(bits)), Degree: degree[0] - '0'})
		}
		code.Trees = append(code.Trees, tree)
	}
	return code
}
