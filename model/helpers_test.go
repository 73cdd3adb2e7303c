package model_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

// rounding is the tolerance for figures that would be equal in exact arithmetic.
const rounding = 1e-11

// spelled parses trees such as "a 0, b 10, c 11/1, d 1100", where /g marks a
// master of degree g and λ is the empty codeword.
func spelled(trees ...string) []map[byte]model.Codeword {
	var parsed []map[byte]model.Codeword
	for _, tree := range trees {
		words := make(map[byte]model.Codeword)
		for entry := range strings.SplitSeq(tree, ", ") {
			bits, degree, isMaster := strings.Cut(entry[2:], "/")
			word := model.Codeword{Bits: strings.TrimPrefix(bits, "λ")}
			if isMaster {
				word.Degree = int(degree[0] - '0')
			}
			words[entry[0]] = word
		}
		parsed = append(parsed, words)
	}
	return parsed
}

// canonical returns the canonical codewords of code in the form of spelled.
func canonical(t *testing.T, code *model.Code) []map[byte]model.Codeword {
	t.Helper()
	book, err := code.Codebook()
	require.NoError(t, err)
	trees := make([]map[byte]model.Codeword, len(code.Trees))
	for k := range trees {
		trees[k] = make(map[byte]model.Codeword)
		for _, symbol := range code.Symbols {
			trees[k][symbol], _ = book.Codeword(k, symbol)
		}
	}
	return trees
}

// letters gives the weights to the symbols a, b, c and so on.
func letters(weights ...float64) []float64 {
	return append(make([]float64, 'a'), weights...)
}

func analyze(t *testing.T, code *model.Code, weights []float64) *model.Analysis {
	t.Helper()
	a, err := code.Analyze(weights)
	require.NoError(t, err)
	return a
}

// optimum returns a proved optimum, after checking all that it claims.
func optimum(t *testing.T, weights []float64, trees, limit int) *model.Optimum {
	t.Helper()
	o, err := model.BuildOptimal(t.Context(), weights, trees, limit)
	require.NoError(t, err)
	require.True(t, o.Proved, "weights %v, %d trees, limit %d", weights, trees, limit)
	require.InDelta(t, o.AverageLength, o.LowerBound, 1e-12)
	require.InDelta(t, o.AverageLength, analyze(t, o.Code, weights).AverageLength, 1e-12)
	require.LessOrEqual(t, len(o.Code.Trees), trees)
	if limit > 0 {
		require.LessOrEqual(t, o.Code.MaxLength(), limit)
	}
	return o
}

// randomWeights returns n whole numbers from 1 up, anywhere from nearly flat to
// very skewed.
func randomWeights(r *rand.Rand, n int) []float64 {
	spread := []float64{0.5, 2, 5, 10, 20}[r.IntN(5)]
	weights := make([]float64, n)
	for i := range weights {
		weights[i] = math.Ceil(math.Exp2(20 - spread*r.Float64()))
	}
	return weights
}

// randomCounts returns up to n counts, from all alike to spanning 32 bits.
func randomCounts(r *rand.Rand, n int) (counts *model.Counts, total float64) {
	counts = new(model.Counts)
	span := float64(r.IntN(2 << r.IntN(5)))
	for _, symbol := range r.Perm(256)[:1+r.IntN(n)] {
		counts[symbol] = uint64(math.Exp2(span * r.Float64()))
		total += float64(counts[symbol])
	}
	return counts, total
}

// anyCode returns a valid code that is not built to be good: it may leave nodes
// unused, and its masters and slaves may have nothing below them.
func anyCode(r *rand.Rand) *model.Code {
	m, n := 1+r.IntN(model.MaxTrees), 1+r.IntN(12)
	code := new(model.Code)
	for s := range n {
		code.Symbols = append(code.Symbols, byte(7*s))
	}
	for range m {
		code.Trees = append(code.Trees, slices.Repeat(model.Tree{{Length: 9}}, n))
	}
	for range 30 * n * m {
		node := &code.Trees[r.IntN(m)][r.IntN(n)]
		old := *node
		*node = model.Node{Length: uint16(r.IntN(int(old.Length) + 2)), Degree: uint8(r.IntN(m))}
		if code.Validate() != nil {
			*node = old
		}
	}
	return code
}

// trials returns n, or a fifth of it with -short.
func trials(n int) int {
	if testing.Short() {
		return n / 5
	}
	return n
}
