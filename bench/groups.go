package main

import (
	"math"
	"path"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/model"
)

// groupings are the values of --by. Each names the group of files that an input is
// averaged with.
var groupings = map[string]func(input) string{
	"all":    func(input) string { return "" },
	"folder": func(in input) string { return path.Dir(in.name) },
	"kind":   kindOf,
	"skew":   skewOf,
}

func kindOf(in input) string {
	kind, _, found := strings.Cut(path.Base(in.name), "-")
	if !found {
		return "other"
	}
	return kind
}

// skewOf sorts inputs by what an entropy coder can do with them. If one byte value is
// over half of the input, it deserves less than the one bit that a Huffman code must
// give it. If the entropy is within 1% of eight bits, a coder only copies the input, and
// its speed would say nothing about its codes.
func skewOf(in input) string {
	var counts model.Counts
	counts.Add(in.data)
	switch {
	case 2*int(slices.Max(counts[:])) > len(in.data):
		return "skewed"
	case entropy(&counts, len(in.data)) > 0.99*8:
		return "nearly random"
	}
	return "ordinary"
}

// entropy returns the bits a byte of an input with these counts and this length.
func entropy(counts *model.Counts, length int) (bits float64) {
	for _, count := range counts {
		if share := float64(count) / float64(length); count > 0 {
			bits -= share * math.Log2(share)
		}
	}
	return bits
}
