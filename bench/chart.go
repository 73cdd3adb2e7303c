package main

import (
	"errors"
	"fmt"
	"html"
	"math"
	"os"
	"strings"
)

// The chart's layout, in pixels. Its width fits a README on GitHub unscaled.
const (
	chartWidth   = 830
	headerHeight = 52
	margin       = 14
	groupWidth   = 96  // the column of group names
	barHeight    = 12  // of a bar
	barPitch     = 16  // from one bar to the next
	groupGap     = 18  // between two groups' bars
	valueWidth   = 62  // after the longest bar, for its number
	letterWidth  = 7.0 // of a coder's name, at most
)

// Orange and gray stay apart for readers who confuse colors.
const aifvColor, rivalColor, textColor, faintColor = "#c24e00", "#a6acb3", "#1f2328", "#59636e"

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

// An svgWriter collects the elements of a picture.
type svgWriter struct{ strings.Builder }

func (w *svgWriter) rect(x, y, width, height float64, color string) {
	fmt.Fprintf(w, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`+"\n", x, y, width, height, color)
}

// text writes s with its baseline at y.
func (w *svgWriter) text(x, y float64, s, color, attributes string) {
	fmt.Fprintf(w, `<text x="%.1f" y="%.1f" fill="%s"%s>%s</text>`+"\n", x, y, color, attributes, html.EscapeString(s))
}

const bold, alignRight = ` font-weight="bold"`, ` text-anchor="end"`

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
	columnWidth := (chartWidth - left) / float64(len(chartColumns))
	bandHeight := float64(len(coders)*barPitch + groupGap)
	height := headerHeight + float64(len(groups))*bandHeight + margin/2

	var w svgWriter
	fmt.Fprintf(&w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%.0f" viewBox="0 0 %[1]d %.0[2]f" font-family="Helvetica,Arial,Liberation Sans,sans-serif" font-size="12">`+"\n", chartWidth, height)
	w.rect(0, 0, chartWidth, height, "#fff") // otherwise a dark theme would show through
	for i, column := range chartColumns {
		x := left + float64(i)*columnWidth
		w.text(x, 25, column.title, textColor, bold+` font-size="14"`)
		w.text(x, 42, column.hint, faintColor, "")
	}
	for band, g := range groups {
		top, files := headerHeight+float64(band)*bandHeight, results.filesOf(g)
		w.rect(margin, top, chartWidth-2*margin, 1, "#d8dee4")
		top += (groupGap + barPitch - barHeight) / 2
		w.text(margin, top+11, g.name, textColor, bold+` font-size="14"`)
		w.text(margin, top+11+barPitch, countFiles(len(files)), faintColor, "")
		for i, column := range chartColumns {
			if err := w.bars(left+float64(i)*columnWidth, top, columnWidth-valueWidth, column, coders, files, i == 0); err != nil {
				return err
			}
		}
	}
	w.WriteString("</svg>\n")
	return os.WriteFile(path, []byte(w.String()), 0o666)
}

// bars draws one column of one band, with the coders' names before it if named is set.
func (w *svgWriter) bars(x, y, width float64, column chartColumn, coders []string, files []fileResults, named bool) error {
	values, largest := make([]float64, len(coders)), 0.0
	for i, name := range coders {
		values[i] = column.value(figuresOf(row{coder: name}, files))
		if math.IsNaN(values[i]) {
			return errors.New("--chart needs speeds, and " + name + " was not timed")
		}
		largest = max(largest, values[i])
	}
	for i, name := range coders {
		barColor, color, weight := rivalColor, textColor, ""
		if strings.HasPrefix(name, "aifv") {
			barColor, color, weight = aifvColor, aifvColor, bold
		}
		top, length := y+float64(i*barPitch), max(1, width*values[i]/largest)
		if named {
			w.text(x-8, top+barHeight-2, name, color, weight+alignRight)
		}
		w.rect(x, top, length, barHeight, barColor)
		w.text(x+length+5, top+barHeight-2, column.label(values[i]), color, weight)
	}
	return nil
}
