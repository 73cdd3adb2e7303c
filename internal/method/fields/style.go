package fields

import (
	"bytes"
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
)

// A style is a way to find the fields of a text.
type style struct {
	syntax  syntax
	lineEnd byte
	// These belong to delimited. joined has a bit for each field that is one token with the next.
	separator byte
	joined    [4]uint64
}

type syntax uint8

const (
	// words takes each word that has a digit, and names it by the text before it.
	words syntax = iota
	// json and xml also take the strings after keys, and xml the text of elements.
	json
	xml
	// reads also takes the line of quality scores in each record of FASTQ.
	reads
	// delimited takes all that lies between separators, and names it by its place in the line.
	delimited
)

// appendStyles appends the styles that may suit a text, the likeliest first. sample is spread over the text.
func appendStyles(styles []style, text, sample []byte) []style {
	free := style{syntax: words, lineEnd: '\n'}
	if bytes.IndexByte(sample, '\n') < 0 && bytes.IndexByte(sample, '\r') >= 0 {
		free.lineEnd = '\r'
	}
	// Markup has a key or a closing tag in every markupSpacing bytes, and FASTQ a record in every readSpacing.
	const markupSpacing, readSpacing = 200, 2000
	keys, tags := bytes.Count(sample, []byte(`":`))+bytes.Count(sample, []byte(`="`)), bytes.Count(sample, []byte("</"))
	switch {
	case bytes.Count(sample, []byte("\n+\n"))*readSpacing > len(sample):
		return append(styles, style{syntax: reads, lineEnd: '\n'})
	case tags*markupSpacing > len(sample):
		free.syntax = xml
	case keys*markupSpacing > len(sample):
		free.syntax = json
	}
	table := style{syntax: delimited, lineEnd: free.lineEnd, separator: findSeparator(text, free.lineEnd)}
	switch {
	case table.separator == 0:
		return append(styles, free)
	// JSON in lines has commas too. Spaces part the words of any log, and only with quotes do they mean fields.
	case free.syntax != words && table.separator != '\t' || table.separator == ' ' && bytes.IndexByte(sample, '"') < 0:
		return append(styles, free, table)
	}
	return append(styles, table, free)
}

// separators are the bytes that may delimit fields.
const separators = "\t,;| "

// findSeparator returns the separator of which most of a few lines have the same number, or 0.
func findSeparator(text []byte, lineEnd byte) (separator byte) {
	// Of the lines, the outliers with the fewest separators and the most do not count.
	const lines, outliers, maxLine = 10, 2, 16 << 10
	var counts [len(separators)][lines]int
	aligned, at := false, cost.Spread(len(text), lines, 1)
	for i := range at.Runs {
		line := text[at.Start(i):]
		_, line, _ = bytes.Cut(line[:min(len(line), 2*maxLine)], []byte{lineEnd})
		line, _, ok := bytes.Cut(line, []byte{lineEnd})
		// Source code is indented with tabs, and its lists end their lines with commas.
		line = bytes.Trim(line, separators+"\r")
		for ok && len(line) > 0 {
			var outside []byte
			outside, line, _ = bytes.Cut(line, []byte{'"'})
			_, line, _ = bytes.Cut(line, []byte{'"'})
			for k := range counts {
				counts[k][i] += bytes.Count(outside, []byte{separators[k]})
			}
			aligned = aligned || bytes.Contains(outside, []byte("  "))
		}
	}
	for k := range counts {
		sorted := counts[k][:]
		slices.Sort(sorted)
		if sorted[outliers] > 0 && sorted[outliers] == sorted[lines-1-outliers] && (separators[k] != ' ' || !aligned) {
			return separators[k]
		}
	}
	return 0
}
