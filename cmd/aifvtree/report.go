package main

import (
	"context"
	"encoding/json"
	"io"
	"strings"
	"time"

	"github.com/aifvzip/aifvzip/model"
)

// A report is all that the command can show. Its fields are the JSON output.
type report struct {
	result
	Limit      int        `json:"limit"`
	Entropy    float64    `json:"entropy"`
	Huffman    float64    `json:"huffman"`
	Delay      int        `json:"delay"`
	Symbols    []symbol   `json:"symbols"`
	Omitted    []string   `json:"omitted,omitempty"`
	Trees      []codeTree `json:"trees"`
	Comparison []result   `json:"comparison"`
	Encoded    *encoding  `json:"encoded,omitempty"`

	source   *source
	book     *model.Codebook
	searched bool
}

// A result sums up the best code found with at most M trees.
type result struct {
	M          int     `json:"m"`
	Bits       float64 `json:"bits"`
	Redundancy float64 `json:"redundancy"`
	Optimal    bool    `json:"optimal"`
	LowerBound float64 `json:"lower_bound"`
}

type symbol struct {
	Name        string  `json:"name"`
	Probability float64 `json:"probability"`
}

type codeTree struct {
	Share       float64    `json:"share"`
	Bits        float64    `json:"bits"`
	Transitions []float64  `json:"transitions"`
	Codewords   []codeword `json:"codewords"` // in the order of Symbols
}

type codeword struct {
	Symbol   string `json:"symbol"`
	Tree     int    `json:"tree"`
	Codeword string `json:"codeword"`
	Degree   int    `json:"degree"`
}

type encoding struct {
	Output string     `json:"output"`
	Steps  []codeword `json:"steps"`
}

// newReport builds a code for each number of trees up to o.trees, and describes
// the best.
func newReport(src *source, o *options) (*report, error) {
	best, err := model.Huffman(src.weights, o.limit)
	if err != nil {
		return nil, err
	}
	chain, err := best.Analyze(src.weights)
	if err != nil {
		return nil, err
	}
	r := &report{Limit: o.limit, Entropy: chain.Entropy, Huffman: chain.AverageLength, source: src, searched: o.optimal}

	deadline := time.Now().Add(o.timeout)
	for m := 1; m <= o.trees; m++ {
		found := &model.Optimum{LowerBound: r.Entropy}
		if o.optimal {
			// One and two trees are quick and may have all the time; the others share it.
			budget := time.Until(deadline)
			if m > 2 {
				budget /= time.Duration(o.trees - m + 1)
			}
			ctx, cancel := context.WithTimeout(context.Background(), budget)
			found, err = model.BuildOptimal(ctx, src.weights, m, o.limit)
			cancel()
		} else {
			found.Code, err = model.Build(src.counts(), m, o.limit)
		}
		if err != nil {
			return nil, err
		}
		analysis, err := found.Code.Analyze(src.weights)
		if err != nil {
			return nil, err
		}
		const rounding = 1e-13 // a tie goes to the code with fewer trees
		if analysis.AverageLength < chain.AverageLength-rounding {
			best, chain = found.Code, analysis
		}
		r.result = result{m, chain.AverageLength, chain.Redundancy, found.Proved, min(found.LowerBound, chain.AverageLength)}
		r.Comparison = append(r.Comparison, r.result)
	}
	return r, r.describe(best, chain)
}

func (r *report) describe(code *model.Code, chain *model.Analysis) (err error) {
	if r.book, err = code.Codebook(); err != nil {
		return err
	}
	r.Delay = code.Delay()
	for s, name := range r.source.names {
		if r.source.weights[s] > 0 {
			r.Symbols = append(r.Symbols, symbol{name, r.source.probability(byte(s))})
		} else if !r.source.isBytes {
			r.Omitted = append(r.Omitted, name)
		}
	}
	for k := range code.Trees {
		tree := codeTree{Share: chain.Stationary[k], Bits: chain.TreeLengths[k], Transitions: chain.Transitions[k]}
		for _, s := range code.Symbols {
			tree.Codewords = append(tree.Codewords, r.codeword(k, s))
		}
		r.Trees = append(r.Trees, tree)
	}
	return nil
}

// codeword looks up a symbol that the code has.
func (r *report) codeword(tree int, s byte) codeword {
	word, _ := r.book.Codeword(tree, s)
	return codeword{r.source.names[s], tree, word.Bits, word.Degree}
}

// trace records the path of message through the trees.
func (r *report) trace(message []byte) {
	r.Encoded = &encoding{Steps: make([]codeword, len(message))}
	var output strings.Builder
	tree := 0
	for i, s := range message {
		step := r.codeword(tree, s)
		r.Encoded.Steps[i], tree = step, step.Degree
		output.WriteString(step.Codeword)
	}
	r.Encoded.Output = output.String()
}

func (r *report) writeJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}
