package main

import (
	"fmt"
	"path"
	"slices"
	"strconv"
)

// report prints a table for each group.
func report(p *printer, results *runResults, groups []group, o *options) {
	if !o.quiet {
		p.list(results.Machine)
	}
	for _, g := range groups {
		files := results.filesOf(g)
		p.heading(groupHeading(g, files, results.MessageSize))
		p.table(groupTable(files, o.rows))
		if o.perFile {
			p.table(fileTable(files, o.rows))
		}
	}
	if !o.quiet {
		p.heading("Notes")
		p.list(notes(results.Schedule, o.rows))
	}
}

func groupHeading(g group, files []fileResults, messageSize int) string {
	heading := g.name + ": " + countFiles(len(files))
	if timed := len(filesForSpeed(files)); timed < len(files) {
		heading += fmt.Sprintf(" (%d for speed)", timed)
	}
	if messageSize > 0 {
		heading += fmt.Sprintf(", as messages of %d bytes", messageSize)
	}
	return heading
}

var figureTitles = []string{"Size %", "Enc MB/s", "Dec MB/s", "Rival", "Size ÷", "Enc ×", "Dec ×", "÷ gzip, zstd"}

// figureCells returns the cells under figureTitles, and then the worst ratios to gzip and huff0.
func figureCells(r row, files []fileResults) []string {
	f := figuresOf(r, files)
	return []string{
		number(f.percent, 2), speed(f.encode), speed(f.decode),
		r.rival, number(f.sizeRatio, 4), number(f.encodeRatio, 2), number(f.decodeRatio, 2), number(f.ofGzipOrZstd, 3),
		number(worstRatio(r.coder, "gzip", files), 3), number(worstRatio(r.coder, "huff0", files), 4),
	}
}

// groupTable has the rows, and then one for each rival that they lack.
func groupTable(files []fileResults, rows []row) [][]string {
	rows = slices.Clone(rows)
	for _, name := range codersOf(rows) {
		if !slices.ContainsFunc(rows, func(r row) bool { return r.coder == name }) {
			rows = append(rows, row{coder: name})
		}
	}
	table := [][]string{slices.Concat([]string{"Coder"}, figureTitles, []string{"Worst ÷ gzip", "Worst ÷ huff0"})}
	for _, r := range rows {
		table = append(table, append([]string{r.coder}, figureCells(r, files)...))
	}
	return table
}

func fileTable(files []fileResults, rows []row) [][]string {
	table := [][]string{slices.Concat([]string{"File", "Coder", "Bytes"}, figureTitles, []string{"÷ gzip", "÷ huff0"})}
	for i, f := range files {
		for _, r := range rows {
			cells := []string{path.Base(f.Name), r.coder, strconv.Itoa(f.Results[r.coder].Size)}
			table = append(table, append(cells, figureCells(r, files[i:i+1])...))
		}
	}
	return table
}

func notes(s schedule, rows []row) []string {
	lines := []string{
		"Figures are geometric means over a group's files. ÷ is size as a multiple of another coder's, and × is speed as a multiple of the rival's.",
		"÷ gzip, zstd takes the smaller of the two on each file. Worst is the highest ratio of any file.",
		"aifv's sizes and speeds are for whole frames, with headers and checksums.",
		"huff0 and fse are charged only for tables and coded bits: no framing and no checksum. A block that they refuse counts at its raw size, and a run as one byte.",
	}
	if s.Time > 0 {
		lines = append(lines,
			fmt.Sprintf("Speeds are the best of %d rounds on one thread, with the coders in turn, in millions of original bytes a second.", s.Rounds),
			fmt.Sprintf("An encoder that has used over %v on a file sits out that file's later rounds.", s.encodeLimit()),
			"Every coder reuses its scratch memory and output buffer, and has its round trip checked in every round.",
			"Files that huff0 shrinks by under 1% are left out of the speed means.")
	}
	names := codersOf(rows)
	for _, c := range allCoders {
		if slices.Contains(names, c.name) {
			lines = append(lines, c.name+": "+c.about+".")
		}
	}
	return lines
}
