package main

import (
	"strings"

	"github.com/aifvzip/aifvzip/internal/svg"
)

// The chart's layout, in pixels.
const (
	headerHeight = 52
	footerHeight = 26
	margin       = 14
	titleHeight  = 26  // of a section's title, above its bars
	barHeight    = 12  // of a bar
	barPitch     = 16  // from one bar to the next
	valueWidth   = 52  // after the longest bar, for its number
	letterWidth  = 7.0 // of a coder's label, at most
)

// A chartColumn is one figure, drawn as a bar for each coder.
type chartColumn struct {
	title, hint string
	value       func(figures) float64
	label       func(float64) string
	longest     float64 // the value of a bar that fills the column
}

// chart returns an SVG picture with a band for each section, and in it bars for the size
// and the speeds of each coder. Bars start at zero. All sizes are drawn to one scale, and
// all speeds to another.
func chart(sections []section, coders []*coder) string {
	var largest, fastest, labelWidth float64
	for _, c := range coders {
		labelWidth = max(labelWidth, letterWidth*float64(len(c.label)))
		for _, s := range sections {
			f := c.figures(s.Files)
			largest, fastest = max(largest, f.size), max(fastest, f.encode, f.decode)
		}
	}
	columns := []chartColumn{
		{"Size, % of the original", "shorter is better", func(f figures) float64 { return f.size }, func(x float64) string { return number(x, 1) + "%" }, largest},
		{"Compress, MB/s", "longer is better", func(f figures) float64 { return f.encode }, speed, fastest},
		{"Decompress, MB/s", "longer is better", func(f figures) float64 { return f.decode }, speed, fastest},
	}
	left := margin + labelWidth + margin
	columnWidth := (svg.PageWidth - left) / float64(len(columns))
	bandHeight := float64(titleHeight + len(coders)*barPitch + margin/2)
	height := headerHeight + float64(len(sections))*bandHeight + footerHeight

	picture := svg.New(svg.PageWidth, height)
	for i, column := range columns {
		x := left + float64(i)*columnWidth
		picture.Text(x, 25, column.title, svg.Ink, svg.Heading)
		picture.Text(x, 42, column.hint, svg.Faint, svg.Plain)
	}
	for band, s := range sections {
		top := headerHeight + float64(band)*bandHeight
		picture.Rect(margin, top, svg.PageWidth-2*margin, 1, svg.Rule)
		picture.Text(margin, top+18, s.Title, svg.Ink, svg.Bold)
		for row, c := range coders {
			barColor, textColor := svg.Gray, svg.Ink
			if strings.HasPrefix(c.name, "aifv") {
				barColor, textColor = svg.Accent, svg.Accent
			}
			y := top + titleHeight + float64(row*barPitch)
			picture.Text(left-8, y+barHeight-2, c.label, textColor, svg.AlignRight)
			for i, column := range columns {
				x, value := left+float64(i)*columnWidth, column.value(c.figures(s.Files))
				length := max(1, (columnWidth-valueWidth)*value/column.longest)
				picture.Rect(x, y, length, barHeight, barColor)
				picture.Text(x+length+5, y+barHeight-2, column.label(value), textColor, svg.Plain)
			}
		}
	}
	picture.Text(margin, height-10, describeMachine(), svg.Faint, svg.Plain)
	return picture.String()
}
