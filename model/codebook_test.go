package model_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

func TestPaperExamples(t *testing.T) {
	for _, c := range []struct {
		name          string
		trees         []string
		message, bits string
		weights       []float64
		transitions   [][]float64
		stationary    []float64
		treeLengths   []float64
		average       float64
	}{{
		name:    "first binary code",
		trees:   []string{"a 0, b 10, c 11/1, d 1100", "a 01, b 10, c 11/1, d 1100"},
		message: "acdbaca", bits: "01111001001101",
		weights:     letters(.45, .3, .2, .05),
		transitions: [][]float64{{.8, .2}, {.8, .2}},
		stationary:  []float64{.8, .2},
		treeLengths: []float64{1.65, 2.1},
		average:     1.74,
	}, {
		// The paper gives this code no source, so the weights and figures are not from it.
		name:    "master at the root",
		trees:   []string{"a λ/1, b 000, c 001", "a 1, b 010, c 011"},
		message: "aabac", bits: "1000011",
		weights:     letters(.9, .05, .05),
		transitions: [][]float64{{.1, .9}, {1, 0}},
		stationary:  []float64{10. / 19, 9. / 19},
		treeLengths: []float64{.3, 1.2},
		average:     13.8 / 19,
	}, {
		name:    "Example 1",
		trees:   []string{"a 0, b 10, c 11/1, d 1100", "a 01, b 10, c 11/2, d 11000", "a 1, b 01, c 0010, d 0011"},
		message: "acdccbba", bits: "01111000111101100",
		weights:     letters(.65, .2, .1, .05),
		transitions: [][]float64{{.9, .1, 0}, {.9, 0, .1}, {1, 0, 0}},
		stationary:  []float64{100. / 111, 10. / 111, 1. / 111},
		treeLengths: []float64{1.45, 2.15, 1.65},
		average:     168.15 / 111,
	}, {
		name:    "Example 2",
		trees:   []string{"a λ/2, b 0000, c 0001", "a 1, b 010, c 011", "a λ/1, b 0010, c 0011"},
		message: "aaabac", bits: "100000011",
		weights:     letters(.98, .01, .01),
		transitions: [][]float64{{.02, 0, .98}, {1, 0, 0}, {.02, .98, 0}},
		stationary:  []float64{2500. / 7351, 2401. / 7351, 2450. / 7351},
		treeLengths: []float64{.08, 1.04, .08},
		average:     2893.04 / 7351, // the paper's 0.394
	}} {
		t.Run(c.name, func(t *testing.T) {
			book, err := model.NewCodebook(spelled(c.trees...)...)
			require.NoError(t, err)
			bits, err := book.Encode([]byte(c.message))
			require.NoError(t, err)
			assert.Equal(t, c.bits, bits)
			message, err := book.Decode(c.bits, len(c.message))
			require.NoError(t, err)
			assert.Equal(t, c.message, string(message))

			code := book.Code()
			assert.Equal(t, spelled(c.trees...), canonical(t, code))
			assert.Equal(t, len(c.trees), code.Delay())
			a := analyze(t, code, c.weights)
			for k, row := range c.transitions {
				assert.InDeltaSlice(t, row, a.Transitions[k], 1e-14)
			}
			assert.InDeltaSlice(t, c.stationary, a.Stationary, 1e-14)
			assert.InDeltaSlice(t, c.treeLengths, a.TreeLengths, 1e-14)
			assert.InDelta(t, c.average, a.AverageLength, 1e-14)
		})
	}
}

func TestNewCodebookNamesTheBrokenRule(t *testing.T) {
	const t0, t1 = "a 0, b 1", "a 1, b 01"
	for want, trees := range map[string][]map[byte]model.Codeword{
		"0 trees":                        nil,
		"9 trees":                        spelled(slices.Repeat([]string{t0}, 9)...),
		"no symbols":                     {{}},
		"T1 and T0 differ":               spelled(t0, "a 1, c 01"),
		"made of 0 and 1":                spelled("a 0, b 121"),
		"65536 bits":                     spelled("a 0, b " + strings.Repeat("1", 1<<16)),
		"has degree 2; a degree must be": spelled("a λ/2, b 000", t1),
		"has degree -1":                  {{'a': {Degree: -1}}},
		"cannot share a node":            spelled("a 0, b 0"),
		`T0: 'b' at "01" is below 'a' at "0"; a leaf has no children`: spelled("a 0, b 01"),

		"goes on only after 2 zeros":            spelled("a λ/1, b 01", t1),
		"goes on only after 3 zeros":            spelled("a λ/2, b 00", t1, "a 1, b 001"),
		"a master must be an internal node":     spelled("a 0/1, b 1", t1),
		"more slave-0 nodes below it":           spelled("a λ/1, b 000", t1),
		`T1: 'b' at "0": the node at "0" must`:  spelled(t0, "a 1, b 0"),
		`T1: 'b' at "00": the node at "0" must`: spelled(t0, "a λ/1, b 00"),
		`T2: no codeword starts with "001"`:     spelled(t0, t1, t1),
	} {
		_, err := model.NewCodebook(trees...)
		assert.ErrorIs(t, err, model.ErrInvalidCode, want)
		assert.ErrorContains(t, err, want)
	}
}

func TestCodebookRefusesBadMessages(t *testing.T) {
	book, err := model.NewCodebook(spelled("a 0, b 10, c 11/1, d 1100", "a 01, b 10, c 11/1, d 1100")...)
	require.NoError(t, err)
	_, err = book.Encode([]byte("ab\n"))
	assert.ErrorContains(t, err, "symbol 0x0a at offset 2")
	for _, c := range []struct {
		bits string
		n    int
		want string
	}{
		{"01", 2, "no codeword of T0 starts at bit 1"},
		{"0x", 2, "no codeword of T0 starts at bit 1"},
		{"110", 2, "no codeword of T1 starts at bit 2"},
		{"00", 1, "end at bit 1 of 2"},
		{"0", 1 << 30, "after 1 of"},
		{"", -1, "negative"},
	} {
		_, err := book.Decode(c.bits, c.n)
		assert.ErrorContains(t, err, c.want)
	}
	_, ok := book.Codeword(2, 'a')
	assert.False(t, ok)
}

// Every valid code decodes, and never needs more than Delay bits to do so.
func TestRoundTripWithinDelay(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range trials(200) {
		code := anyCode(r)
		book, err := code.Codebook()
		require.NoError(t, err)
		require.Equal(t, code, book.Code())
		message := make([]byte, r.IntN(60))
		for i := range message {
			message[i] = code.Symbols[r.IntN(len(code.Symbols))]
		}
		bits, err := book.Encode(message)
		require.NoError(t, err)
		decoded, err := book.Decode(bits, len(message))
		require.NoError(t, err)
		require.Equal(t, message, decoded)

		delay, tree := code.Delay(), 0
		require.LessOrEqual(t, delay, len(code.Trees))
		for _, symbol := range message {
			word, _ := book.Codeword(tree, symbol)
			if len(bits) < len(word.Bits)+delay {
				break
			}
			for _, other := range code.Symbols {
				if rival, _ := book.Codeword(tree, other); len(rival.Bits) > len(word.Bits) {
					seen := min(len(rival.Bits), len(word.Bits)+delay)
					require.NotEqual(t, rival.Bits[:seen], bits[:seen], "still undecided after %d bits", delay)
				}
			}
			tree, bits = word.Degree, bits[len(word.Bits):]
		}
	}
}

func TestCodewordsLongerThanAMachineWord(t *testing.T) {
	weights := make([]float64, model.MaxSymbols)
	weights[0] = 1
	for s := 1; s < len(weights); s++ {
		weights[s] = 4 * weights[s-1]
	}
	code, err := model.DominantChain(weights, model.MaxTrees)
	require.NoError(t, err)
	require.Equal(t, 254+model.MaxTrees, code.MaxLength())
	book, err := model.NewCodebook(canonical(t, code)...)
	require.NoError(t, err)
	message := []byte{0, 255, 255, 1, 255, 100, 0}
	bits, err := book.Encode(message)
	require.NoError(t, err)
	decoded, err := book.Decode(bits, len(message))
	require.NoError(t, err)
	assert.Equal(t, message, decoded)
}
