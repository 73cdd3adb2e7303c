package main

import (
	"fmt"
	"image/color"
	"strings"

	"github.com/aifvzip/aifvzip/model"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// hardSource returns as many symbols of probability percent/100 as fit, one for
// what is left, and one that is almost never seen. From 50% up it is the paper's
// worst case for one and two trees.
func hardSource(percent float64) []float64 {
	weights := []float64{1e-9}
	for left := 100.0; left > 0; left -= percent {
		weights = append(weights, min(percent, left))
	}
	return weights
}

// redundancyChart returns an SVG of the paper's bounds and of optimal codes.
func redundancyChart() string {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	p := plot.New()
	p.Title.Text = "Redundancy: the paper's bounds (lines) and optimal codes for a hard source (marks)"
	p.Title.Padding = 10
	p.X.Label.Text, p.Y.Label.Text = "Probability of the likeliest symbol", "Redundancy, bits a symbol"
	p.X.Padding, p.Y.Padding = 0, 0
	p.Legend.Top, p.Legend.Left, p.Legend.XOffs, p.Legend.YOffs, p.Legend.Padding = true, true, 16, -8, 4
	p.Legend.ThumbnailWidth, p.Legend.YPosition = 36, draw.PosCenter
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 228}, color.Gray{Y: 228}
	p.Add(grid)

	// Where bounds coincide, the later and thinner lines lie on the earlier.
	for i, style := range []struct {
		color color.RGBA
		width vg.Length
		mark  draw.GlyphDrawer
	}{
		{color.RGBA{70, 70, 70, 255}, 1.2, draw.SquareGlyph{}},
		{color.RGBA{86, 180, 233, 255}, 3.6, draw.RingGlyph{}},
		{color.RGBA{230, 140, 0, 255}, 2.2, draw.TriangleGlyph{}},
		{color.RGBA{130, 30, 140, 255}, 0.9, draw.PlusGlyph{}},
	} {
		m := i + 1
		var bound, measured plotter.XYs
		for permille := 200; permille <= 1000; permille += 2 {
			x := float64(permille) / 1000
			if m > 1 || x >= 0.5 {
				bound = append(bound, plotter.XY{X: x, Y: model.RedundancyBound(x, m)})
			}
			if permille%20 == 0 {
				percent := min(float64(permille/10), 99.999)
				measured = append(measured, plotter.XY{X: x, Y: optimal(hardSource(percent), m).Redundancy})
			}
		}
		line, err := plotter.NewLine(bound)
		check(err)
		line.Color, line.Width = style.color, style.width
		marks, err := plotter.NewScatter(measured)
		check(err)
		marks.GlyphStyle = draw.GlyphStyle{Color: style.color, Radius: 3.6, Shape: style.mark}
		p.Add(line, marks)
		name := "Huffman"
		if m > 1 {
			name = fmt.Sprint("AIFV-", m)
		}
		p.Legend.Add(name, line, marks)
	}

	var xTicks plot.ConstantTicks
	for tenths := 2.0; tenths <= 10; tenths++ {
		xTicks = append(xTicks, plot.Tick{Value: tenths / 10, Label: fmt.Sprint(tenths / 10)})
	}
	p.X.Tick.Marker = xTicks
	p.Y.Tick.Marker = plot.ConstantTicks{
		{Value: 0, Label: "0"}, {Value: 1. / 8, Label: "1/8"}, {Value: 1. / 4, Label: "1/4"}, {Value: 1. / 3, Label: "1/3"},
		{Value: 1. / 2, Label: "1/2"}, {Value: 3. / 4, Label: "3/4"}, {Value: 1, Label: "1"},
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0.19, 1.01, 0, 1.02

	picture := vgsvg.New(620, 500)
	page := draw.New(picture)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	p.Draw(draw.Crop(page, 12, -12, 12, -12))
	var svg strings.Builder
	_, err := picture.WriteTo(&svg)
	check(err)
	// Few machines have the font that the text was measured in; Arial has the same widths.
	return strings.ReplaceAll(svg.String(), "font-family:Liberation Sans", "font-family:Liberation Sans,Arial,Helvetica,sans-serif")
}
