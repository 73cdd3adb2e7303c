package main

import (
	"fmt"
	"strings"

	"github.com/aifvzip/aifvzip/model"
)

// groupedTable sets optimal AIFV-m codes beside Huffman codes for groups of m
// symbols, and marks the shorter.
func groupedTable() string {
	var zipf []float64
	for rank := 1.0; rank <= 16; rank++ {
		zipf = append(zipf, 1/rank)
	}
	var table strings.Builder
	table.WriteString("| Source | Entropy | Huffman | m | AIFV-m | Codewords | Groups of m | Codewords |\n|---|--:|--:|--:|--:|--:|--:|--:|\n")
	for _, source := range []struct {
		name    string
		weights []float64
	}{
		{weights: []float64{98, 1, 1}},
		{weights: []float64{90, 5, 5}},
		{weights: []float64{45, 30, 20, 5}},
		{weights: []float64{1, 1, 1}},
		{"Zipf, 16 symbols", zipf},
	} {
		if source.name == "" {
			source.name = formatWeights(source.weights)
		}
		huffman := optimal(source.weights, 1)
		lead := fmt.Sprintf("%s | %.5f | %.5f", source.name, huffman.Entropy, huffman.AverageLength)
		for m := 2; m <= 4; m++ {
			aifv := optimal(source.weights, m)
			grouped, groups, err := model.GroupedHuffman(source.weights, m)
			check(err)
			cell := func(bits float64) string {
				if bits < max(aifv.AverageLength, grouped)-minGain {
					return fmt.Sprintf("**%.5f**", bits)
				}
				return fmt.Sprintf("%.5f", bits)
			}
			fmt.Fprintf(&table, "| %s | %d | %s | %d | %s | %d |\n", lead, m, cell(aifv.AverageLength), m*len(source.weights), cell(grouped), groups)
			lead = "| |"
		}
	}
	return table.String()
}
