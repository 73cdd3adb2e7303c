package main

import (
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/aifvzip/aifvzip/internal/svg"
)

// The chart's layout, in pixels.
const (
	headerHeight = 52
	margin       = 14
	groupWidth   = 96  // the column of group names
	barHeight    = 12  // of a bar
	barPitch     = 16  // from one bar to the next
	groupGap     = 18  // between two groups' bars
	valueWidth   = 62  // after the longest bar, for its number
	letterWidth  = 7.0 // of a coder's name, at most
)

// A chartColumn is one figure, drawn as a bar for each coder.
type chartColumn struct {
	title, hint string
	value       func(figures) float64
	label       func(float64) string
}

var chartColumns = []chartColumn{
	{"Size, % of the original", "shorter is better", func(f figures) float64 { return f.percent }, func(x float64) string { return number(x, 1) + "%" }},
	{"Encoding, MB/s", "longer is better", func(f figures) float64 { return f.encode }, speed},
	{"Decoding, MB/s", "longer is better", func(f figures) float64 { return f.decode }, speed},
}

// writeChart draws a band for each group, with bars for the size and the speeds
// of each coder. Bars start at zero, and each is labelled with its value. They are
// scaled within their band, so the chart compares coders and not groups.
func writeChart(path string, results *runResults, groups []group, rows []row) error {
	coders := codersOf(rows)
	namesWidth := 0.0
	for _, name := range coders {
		namesWidth = max(namesWidth, letterWidth*float64(len(name)))
	}
	left := margin + groupWidth + namesWidth + margin
	columnWidth := (svg.PageWidth - left) / float64(len(chartColumns))
	bandHeight := float64(len(coders)*barPitch + groupGap)
	height := headerHeight + float64(len(groups))*bandHeight + margin/2

	picture := svg.New(svg.PageWidth, height)
	for i, column := range chartColumns {
		x := left + float64(i)*columnWidth
		picture.Text(x, 25, column.title, svg.Ink, svg.Heading)
		picture.Text(x, 42, column.hint, svg.Faint, svg.Plain)
	}
	for band, g := range groups {
		top, files := headerHeight+float64(band)*bandHeight, results.filesOf(g)
		picture.Rect(margin, top, svg.PageWidth-2*margin, 1, svg.Rule)
		top += (groupGap + barPitch - barHeight) / 2
		picture.Text(margin, top+11, g.name, svg.Ink, svg.Heading)
		picture.Text(margin, top+11+barPitch, countFiles(len(files)), svg.Faint, svg.Plain)
		for i, column := range chartColumns {
			if err := drawBars(picture, left+float64(i)*columnWidth, top, columnWidth-valueWidth, column, coders, files, i == 0); err != nil {
				return err
			}
		}
	}
	return os.WriteFile(path, []byte(picture.String()), 0o666)
}

// drawBars draws one column of one band, with the coders' names before it if named is set.
func drawBars(picture *svg.Picture, x, y, width float64, column chartColumn, coders []string, files []fileResults, named bool) error {
	values, largest := make([]float64, len(coders)), 0.0
	for i, name := range coders {
		values[i] = column.value(figuresOf(row{coder: name}, files))
		if math.IsNaN(values[i]) {
			return fmt.Errorf("--chart needs speeds, and %s was not timed", name)
		}
		largest = max(largest, values[i])
	}
	for i, name := range coders {
		barColor, color, style := svg.Gray, svg.Ink, svg.Plain
		if strings.HasPrefix(name, "aifv") {
			barColor, color, style = svg.Accent, svg.Accent, svg.Bold
		}
		top, length := y+float64(i*barPitch), max(1, width*values[i]/largest)
		if named {
			picture.Text(x-8, top+barHeight-2, name, color, style+svg.AlignRight)
		}
		picture.Rect(x, top, length, barHeight, barColor)
		picture.Text(x+length+5, top+barHeight-2, column.label(values[i]), color, style)
	}
	return nil
}
