package main

import (
	"fmt"
	"slices"
	"strconv"
)

// reportCoders measures the coders on each input and prints the comparison.
func reportCoders(p *printer, inputs []input, o *options) error {
	messageSizes := []int{wholeInput}
	if o.messages {
		messageSizes = []int{1 << 10, 4 << 10}
	}
	var groups []group
	for _, messageSize := range messageSizes {
		cut := ""
		if o.messages {
			cut = fmt.Sprintf(", as %d KiB messages", messageSize>>10)
		}
		var measurements []measurement
		for _, in := range inputs {
			m, err := measure(in, o.coders, messageSize, o.schedule)
			if err != nil {
				return err
			}
			measurements = append(measurements, m)
			if !o.summary {
				p.heading(fmt.Sprintf("%s, %d bytes%s", in.name, len(in.data), cut))
				p.table(fileTable(m, o.coders))
			}
		}
		groups = groupByKind(measurements)
		for _, g := range groups {
			p.heading(fmt.Sprintf("Geometric means: %s%s (files: %d for size, %d for speed)", g.name, cut, len(g.members), len(g.timed())))
			p.table(groupTable(g, o.coders))
		}
	}
	p.heading("Notes")
	p.list(coderNotes(o))
	if o.chart != "" {
		return writeChart(o.chart, groups, o.coders)
	}
	return nil
}

var figureTitles = []string{"bits/byte", "÷huff0", "÷fse", "÷zstd,gzip", "enc MB/s", "enc ×huff0", "dec MB/s", "dec ×huff0"}

func (f figures) cells() []string {
	return []string{
		number(f.bitsPerByte, 3), number(f.ofHuff0, 4), number(f.ofFSE, 3), number(f.ofBestLZ, 3),
		number(f.encode, 0), number(f.encodeRatio, 2), number(f.decode, 0), number(f.decodeRatio, 2),
	}
}

func fileTable(m measurement, coders []coder) [][]string {
	rows := [][]string{append([]string{"coder", "bytes"}, figureTitles...)}
	alone := []measurement{m}
	for _, c := range coders {
		rows = append(rows, append([]string{c.name, strconv.Itoa(m.results[c.name].size)}, figuresOf(c.name, alone, alone).cells()...))
	}
	return rows
}

func groupTable(g group, coders []coder) [][]string {
	rows := [][]string{slices.Concat([]string{"coder"}, figureTitles, []string{"worst", "larger"})}
	for _, c := range coders {
		worst, larger := g.losses(c.name)
		cells := figuresOf(c.name, g.members, g.timed()).cells()
		rows = append(rows, slices.Concat([]string{c.name}, cells, []string{number(worst, 4), strconv.Itoa(larger)}))
	}
	return rows
}

func coderNotes(o *options) []string {
	notes := []string{
		"÷ is size as a share of a rival's; ÷zstd,gzip takes the smaller of the two on each file. × is speed as a multiple of huff0's.",
		"worst is the highest ÷huff0 of any file; larger counts the files over huff0's size × 1.002 + 32 bytes.",
		fmt.Sprintf("Speeds are the best of %d rounds on one thread, with the coders in turn, in millions of original bytes a second.", o.schedule.rounds),
		"Every coder reuses its scratch memory and output buffer, and has its round trip checked in every round.",
		"Files that huff0 shrinks by under 1% are left out of the speed means.",
		"aifv's sizes and speeds are for whole frames, with headers and checksums.",
		"huff0 and fse are charged only for tables and coded bits: no framing and no checksum. A block that they refuse counts at its raw size, and a run as one byte.",
	}
	for _, c := range o.coders {
		notes = append(notes, c.name+": "+c.about+".")
	}
	return notes
}
