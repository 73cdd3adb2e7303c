package main

import (
	"fmt"

	"github.com/aifvzip/aifvzip/internal/svg"
	"github.com/aifvzip/aifvzip/model"
)

// The chart's layout, in pixels.
const (
	plotLeft, plotTop       = 48, 100
	panelWidth, panelHeight = 168, 260
	panelGap                = 30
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

// redundancyChart returns an SVG of the paper's bounds and of optimal codes, with
// a panel for each number of trees, so that no two lines overlap.
func redundancyChart() string {
	const bottom = plotTop + panelHeight
	picture := svg.New(svg.PageWidth, bottom+54)
	picture.Text(14, 26, "Redundancy, in bits a symbol", svg.Ink, svg.Heading)
	picture.Line(2, svg.Gray, svg.Point{X: 400, Y: 22}, svg.Point{X: 424, Y: 22})
	picture.Text(430, 26, "the paper's upper bound", svg.Ink, svg.Plain)
	picture.Dot(598, 22, 2, svg.Accent)
	picture.Text(606, 26, "the optimal code for a hard source", svg.Ink, svg.Plain)
	picture.Text(svg.PageWidth/2, bottom+40, "p, the probability of the likeliest symbol", svg.Ink, svg.Centered)
	for i, panel := range []struct{ title, bound string }{
		{"Huffman", "G"}, {"AIFV-2", "f"}, {"AIFV-3", "min(f, f3)"}, {"AIFV-4", "min(f, f3, f4)"},
	} {
		left := float64(plotLeft + i*(panelWidth+panelGap))
		picture.Text(left, plotTop-34, panel.title, svg.Ink, svg.Heading)
		picture.Text(left, plotTop-16, "bound: "+panel.bound, svg.Faint, svg.Plain)
		drawPanel(picture, left, i+1)
	}
	return picture.String()
}

// drawPanel draws the grid, the bound and the optimal codes for m trees.
func drawPanel(picture *svg.Picture, left float64, m int) {
	const minPercent = 20
	at := func(percent, bits float64) svg.Point {
		return svg.Point{X: left + panelWidth*(percent-minPercent)/(100-minPercent), Y: plotTop + panelHeight*(1-bits)}
	}
	for bits := 0.0; bits <= 1; bits += 0.25 {
		start := at(minPercent, bits)
		picture.Line(1, svg.Rule, start, at(100, bits))
		if m == 1 {
			picture.Text(start.X-8, start.Y+4, fmt.Sprintf("%.2f", bits), svg.Faint, svg.AlignRight)
		}
	}
	for percent := float64(minPercent); percent <= 100; percent += 20 {
		tick := at(percent, 0)
		picture.Line(1, svg.Rule, tick, svg.Point{X: tick.X, Y: tick.Y + 4})
		picture.Text(tick.X, tick.Y+18, fmt.Sprintf("%.1f", percent/100), svg.Faint, svg.Centered)
	}

	var bound []svg.Point
	for percent := float64(minPercent); percent <= 100; percent += 0.5 {
		if m > 1 || percent >= 50 {
			bound = append(bound, at(percent, model.RedundancyBound(percent/100, m)))
		}
	}
	picture.Line(2, svg.Gray, bound...)
	for percent := float64(minPercent); percent <= 100; percent += 2 {
		dot := at(percent, optimal(hardSource(min(percent, 99.999)), m).Redundancy)
		picture.Dot(dot.X, dot.Y, 2, svg.Accent)
	}
}
