package main

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Two panels side by side fit the column of a README on GitHub unscaled.
const panelWidth, panelHeight vg.Length = 320, 215

// Orange and blue stay apart for readers who confuse red and green.
var (
	aifvColor      = color.RGBA{0xc2, 0x4e, 0x00, 0xff}
	referenceColor = color.RGBA{0x00, 0x62, 0xb2, 0xff}
	rivalColor     = color.Gray{0x50}
	gridColor      = color.Gray{0xe8}
)

// writeChart draws size against speed: a row for each group, with encoding on
// the left and decoding on the right.
func writeChart(path string, groups []group, coders []coder) error {
	if len(groups) > 1 {
		groups = groups[:len(groups)-1] // the mean over all kinds describes none of them
	}
	var panels [][]*plot.Plot
	for _, g := range groups {
		var encode, decode labelledPoints
		for _, c := range coders {
			if f := figuresOf(c.name, g.members, g.timed()); !math.IsNaN(f.encode) {
				encode = append(encode, point{c.name, f.encode, f.bitsPerByte})
				decode = append(decode, point{c.name, f.decode, f.bitsPerByte})
			}
		}
		if len(encode) > 0 {
			panels = append(panels, []*plot.Plot{newPanel(g.name+": encoding", encode), newPanel(g.name+": decoding", decode)})
		}
	}
	if len(panels) == 0 {
		return errors.New("no speeds to chart: huff0 shrinks every file by under 1%")
	}

	svg := vgsvg.New(2*panelWidth, vg.Length(len(panels))*panelHeight)
	page := draw.New(svg)
	page.SetColor(color.White) // or a dark theme would show through
	page.Fill(page.Rectangle.Path())
	tiles := draw.Tiles{Rows: len(panels), Cols: 2, PadX: 14, PadY: 14, PadTop: 8, PadBottom: 8, PadLeft: 8, PadRight: 8}
	for row, canvases := range plot.Align(panels, tiles, page) {
		for column, canvas := range canvases {
			panels[row][column].Draw(canvas)
		}
	}
	var out bytes.Buffer
	if _, err := svg.WriteTo(&out); err != nil {
		return err
	}
	// Few readers have the font that the text was measured in. These have its widths.
	portable := regexp.MustCompile(`font-family:[^;]*`).ReplaceAll(out.Bytes(), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif"))
	return os.WriteFile(path, portable, 0o666)
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPanel(title string, points labelledPoints) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = title, sans(12), 4
	p.X.Label.Text, p.Y.Label.Text = "MB/s, log scale (right is faster)", "bits per byte (lower is smaller)"
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Padding = sans(9), sans(8), 0
	}
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(speedTicks)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = gridColor, gridColor
	p.Add(grid, points)
	return p
}

// speedTicks marks every leading digit, and labels 1, 2 and 5, or 1 and 3 on a long axis.
func speedTicks(low, high float64) []plot.Tick {
	labelled := []int{1, 2, 5}
	if high/low > 300 {
		labelled = []int{1, 3}
	}
	var ticks []plot.Tick
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for digit := 1; digit <= 9; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(exponent)}
			if slices.Contains(labelled, digit) {
				tick.Label = fmt.Sprintf("%.6g", tick.Value)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

type point struct {
	coder              string
	speed, bitsPerByte float64
}

func (p point) color() color.Color {
	switch {
	case strings.HasPrefix(p.coder, "aifv"):
		return aifvColor
	case p.coder == reference:
		return referenceColor
	}
	return rivalColor
}

// labelledPoints plots each coder as a dot with its name.
type labelledPoints []point

// DataRange starts sizes at zero, so that heights compare, and leaves room for labels.
func (points labelledPoints) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin = math.Inf(1)
	for _, p := range points {
		xmin, xmax, ymax = min(xmin, p.speed), max(xmax, p.speed), max(ymax, p.bitsPerByte)
	}
	return xmin / 1.6, xmax * 2.5, 0, ymax * 1.2
}

func (points labelledPoints) Plot(c draw.Canvas, panel *plot.Plot) {
	x, y := panel.Transforms(&c)
	style := draw.TextStyle{Font: sans(9), Handler: panel.TextHandler, XAlign: draw.XCenter, YAlign: draw.YCenter}
	var dots, sizes []vg.Point
	for _, p := range points {
		dots = append(dots, vg.Point{X: x(p.speed), Y: y(p.bitsPerByte)})
		sizes = append(sizes, style.Rectangle(p.coder).Size())
	}
	for i, label := range placeLabels(dots, sizes, c.Rectangle) {
		dot := dots[i]
		style.Color = points[i].color()
		end := nearest(label, dot)
		c.StrokeLine2(draw.LineStyle{Color: style.Color, Width: 0.5}, dot.X, dot.Y, end.X, end.Y)
		c.DrawGlyph(draw.GlyphStyle{Color: style.Color, Radius: dotRadius, Shape: draw.CircleGlyph{}}, dot)
		c.FillText(style, label.Min.Add(label.Max).Scale(0.5), points[i].coder)
	}
}
