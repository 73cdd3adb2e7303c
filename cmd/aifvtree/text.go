package main

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
)

// emptyCodeword is the paper's sign for a codeword of no bits.
const emptyCodeword = "λ"

func (r *report) writeText(out *bytes.Buffer) {
	fmt.Fprintf(out, "AIFV-%d code for %s", r.M, plural(len(r.Symbols), "symbol"))
	if r.Limit > 0 {
		fmt.Fprintf(out, ", codewords of up to %s", plural(r.Limit, "bit"))
	}
	fmt.Fprintf(out, ": %.6f bits a symbol, decoding delay %s\n", r.Bits, plural(r.Delay, "bit"))
	switch {
	case len(r.Symbols) == 1:
		fmt.Fprintln(out, "A lone symbol takes no bits: the length of a message determines it.")
	case len(r.Trees) < r.M:
		fmt.Fprintf(out, "It has %s, as no code found with more was shorter.\n", plural(len(r.Trees), "tree"))
	}
	if len(r.Omitted) > 0 {
		fmt.Fprint(out, "Left out, with weight zero:")
		for _, name := range r.Omitted {
			fmt.Fprint(out, " ", printable(name))
		}
		fmt.Fprintln(out)
	}
	r.writeCodewords(out)
	r.writeTransitions(out)
	r.writeComparison(out)
	if r.Encoded != nil {
		r.Encoded.writeText(out)
	}
}

func (r *report) writeCodewords(out *bytes.Buffer) {
	rows := [][]string{{"symbol", "probability"}}
	for _, s := range r.Symbols {
		rows = append(rows, []string{printable(s.Name), fmt.Sprintf("%.4g", s.Probability)})
	}
	for k, tree := range r.Trees {
		rows[0] = append(rows[0], treeName(k))
		for i, word := range tree.Codewords {
			cell := cmp.Or(word.Codeword, emptyCodeword)
			if word.Degree > 0 {
				cell += " →" + treeName(word.Degree)
			}
			rows[i+1] = append(rows[i+1], cell)
		}
	}
	writeTable(out, "Codewords (λ is empty; the next tree is T0 unless → names another)", rows)
}

func (r *report) writeTransitions(out *bytes.Buffer) {
	rows := [][]string{{"tree"}}
	for k, tree := range r.Trees {
		rows[0] = append(rows[0], "→"+treeName(k))
		row := []string{treeName(k)}
		for _, p := range tree.Transitions {
			row = append(row, fmt.Sprintf("%.4f", p))
		}
		rows = append(rows, append(row, fmt.Sprintf("%.4f", tree.Share), fmt.Sprintf("%.4f", tree.Bits)))
	}
	rows[0] = append(rows[0], "share", "bits")
	writeTable(out, "Transitions, each tree's share of the symbols, and its average length", rows)
}

func (r *report) writeComparison(out *bytes.Buffer) {
	row := func(name string, bits float64, note string) []string {
		ratio := 1.0
		if r.Huffman > 0 {
			ratio = bits / r.Huffman
		}
		return []string{name, fmt.Sprintf("%.6f", bits), fmt.Sprintf("%.6f", max(bits-r.Entropy, 0)), fmt.Sprintf("%6.2f%%", 100*ratio), note}
	}
	rows := [][]string{{"code", "bits", "redundancy", "of Huffman"}, row("entropy", r.Entropy, ""), row("Huffman", r.Huffman, "")}
	for _, c := range r.Comparison {
		note := ""
		if c.Optimal {
			note = "optimal"
		} else if r.searched {
			note = fmt.Sprintf("not proved; the optimum is at least %.6f", c.LowerBound)
		}
		rows = append(rows, row(fmt.Sprintf("AIFV-%d", c.M), c.Bits, note))
	}
	title := "Bits a symbol"
	if !r.searched {
		title += " (fast builder; --optimal searches for the best)"
	}
	writeTable(out, title, rows)
}

func (e *encoding) writeText(out *bytes.Buffer) {
	rows := [][]string{{"symbol", "tree", "codeword", "next"}}
	for _, step := range e.Steps {
		rows = append(rows, []string{printable(step.Symbol), treeName(step.Tree), cmp.Or(step.Codeword, emptyCodeword), treeName(step.Degree)})
	}
	writeTable(out, "Encoding", rows)
	fmt.Fprintf(out, "  %s in %s: %s\n", plural(len(e.Steps), "symbol"), plural(len(e.Output), "bit"), cmp.Or(e.Output, emptyCodeword))
}

// writeTable writes rows in columns. The first row may be shorter than the rest.
func writeTable(out *bytes.Buffer, title string, rows [][]string) {
	widths := make([]int, len(rows[len(rows)-1]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], columns(cell))
		}
	}
	fmt.Fprintf(out, "\n%s\n", title)
	for _, row := range rows {
		line := "  "
		for i, cell := range row {
			line += cell + strings.Repeat(" ", widths[i]-columns(cell)+3)
		}
		fmt.Fprintln(out, strings.TrimRight(line, " "))
	}
}

// columns estimates the width of text in a fixed-width font, where East Asian
// scripts and emoji take two columns.
func columns(text string) int {
	n := 0
	for _, r := range text {
		n++
		if r >= 0x2e80 {
			n++
		}
	}
	return n
}

func treeName(k int) string { return fmt.Sprint("T", k) }

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
