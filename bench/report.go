package main

import (
	"fmt"
	"path"
	"strconv"
	"strings"
)

// report returns the tables that the options ask for, and a note on how to read them.
func report(sections []section, o *options) string {
	var paragraphs []string
	add := func(titles []string, rowsOf func([]fileResults) [][]string) {
		table := [][]string{append([]string{"Input"}, titles...)}
		for _, s := range sections {
			title := s.Title
			for _, row := range rowsOf(s.Files) {
				table, title = append(table, append([]string{title}, row...)), ""
			}
		}
		paragraphs = append(paragraphs, markdownTable(table))
	}
	if len(o.coders) > 0 {
		add(coderTitles(o.coders), func(files []fileResults) [][]string { return coderRows(o.coders, files) })
	}
	if len(o.comparisons) > 0 {
		add(ratioTitles, func(files []fileResults) [][]string { return ratioRows(o.comparisons, files) })
	}
	if o.worst > 0 {
		add(worstTitles, func(files []fileResults) [][]string { return worstRows(o.comparisons, files, o.worst) })
	}
	return strings.Join(append(paragraphs, note(o)), "\n\n") + "\n"
}

func coderTitles(coders []*coder) []string {
	return []string{
		"Compressor", "Size, %", "Compress, MB/s", "Decompress, MB/s", "Size ÷ " + coders[len(coders)-1].label, "Worst file",
		"Writer, KiB", "Reader, KiB",
	}
}

func coderRows(coders []*coder, files []fileResults) (rows [][]string) {
	last := coders[len(coders)-1:]
	for _, c := range coders {
		var mean, worst string
		if against := (comparison{c, last}); c != last[0] {
			mean, worst = number(against.meanRatios(files).size, 3), number(against.worstRatio(files), 3)
		}
		f, m := c.figures(files), c.memoryFigures(files)
		rows = append(rows, []string{
			c.label, number(f.size, 2), speed(f.encode), speed(f.decode), mean, worst,
			number(m.writer, 0), number(m.reader, 0),
		})
	}
	return rows
}

var ratioTitles = []string{"Compressor", "Rival", "Size ÷", "Worst file", "Files over 1.03", "Over 1.05", "Compress ×", "Decompress ×"}

func ratioRows(comparisons []comparison, files []fileResults) (rows [][]string) {
	for _, c := range comparisons {
		f := c.meanRatios(files)
		rows = append(rows, []string{
			c.coder.label, c.rivalLabel(), number(f.size, 4), number(c.worstRatio(files), 3),
			strconv.Itoa(c.filesOver(1.03, files)), strconv.Itoa(c.filesOver(1.05, files)), number(f.encode, 2), number(f.decode, 2),
		})
	}
	return rows
}

var worstTitles = []string{"File", "Compressor", "Bytes", "Rival", "Rival's bytes", "Size ÷", "Compress ×", "Decompress ×"}

func worstRows(comparisons []comparison, files []fileResults, count int) (rows [][]string) {
	for _, c := range comparisons {
		for _, f := range c.worstFirst(files)[:min(count, len(files))] {
			rival, ratios := c.bestRival(f), c.meanRatios([]fileResults{f})
			rows = append(rows, []string{
				path.Base(f.Name), c.coder.label, strconv.Itoa(f.Results[c.coder.name].Size), rival.label, strconv.Itoa(f.Results[rival.name].Size),
				number(c.fileRatio(f), 3), number(ratios.encode, 2), number(ratios.decode, 2),
			})
		}
	}
	return rows
}

func note(o *options) string {
	lines := []string{fmt.Sprintf("Figures are geometric means over the files. A single file's ratio forgives %d bytes.", forgiven)}
	if o.passes == 0 {
		return lines[0]
	}
	if o.workloads[0].flushEvery > 0 {
		lines = append(lines, "KiB is the most memory that an open stream held at the end of any file.")
	}
	return strings.Join(append(lines, describeMachine()), "\n")
}
