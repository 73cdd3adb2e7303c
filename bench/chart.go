package main

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strconv"

	"github.com/aifvzip/aifvzip/internal/svg"
)

// The chart's layout, in pixels.
const (
	chartHeight = 440
	plotTop     = 64
	plotBottom  = chartHeight - 48
	plotLeft    = 48 // in its panel
	plotWidth   = svg.PageWidth/2 - plotLeft - 24

	dotRadius                 = 4
	letterWidth, letterHeight = 7, 12
)

// familyColors go to the families in the order in which they were asked for.
var familyColors = []string{svg.Accent, "#0b5cad", svg.Faint, "#1a7f37", svg.Ink}

// A family is the settings of one compressor.
type family struct {
	name, color string
	coders      []*coder
}

func familiesOf(coders []*coder) (families []family) {
	for _, c := range coders {
		name := cmp.Or(c.family, c.label)
		i := slices.IndexFunc(families, func(f family) bool { return f.name == name })
		if i < 0 {
			i = len(families)
			families = append(families, family{name: name, color: familyColors[i%len(familyColors)]})
		}
		families[i].coders = append(families[i].coders, c)
	}
	return families
}

// chart returns an SVG picture of size against speed, with a panel for each direction.
func chart(s section, coders []*coder) string {
	picture, families := svg.New(svg.PageWidth, chartHeight), familiesOf(coders)
	x := float64(plotLeft)
	for _, f := range families {
		picture.Dot(x+4, 18, dotRadius, f.color)
		picture.Text(x+13, 22, f.name, f.color, svg.Bold)
		x += 40 + letterWidth*float64(len(f.name))
	}
	picture.Text(svg.PageWidth-24, 22, s.Title+". Lower and further right is better", svg.Faint, svg.AlignRight)
	for i, p := range []panel{
		{title: "Compress", speedOf: func(f figures) float64 { return f.encode }},
		{title: "Decompress", speedOf: func(f figures) float64 { return f.decode }},
	} {
		p.left = float64(i*svg.PageWidth/2 + plotLeft)
		p.fit(coders, s.Files)
		p.drawAxes(picture)
		for _, f := range slices.Backward(families) {
			p.drawFamily(picture, f, s.Files)
		}
		for _, f := range families {
			p.drawMarks(picture, f, s.Files)
		}
	}
	return picture.String()
}

// A panel has sizes from zero upwards, and speeds on a logarithmic scale.
type panel struct {
	title            string
	speedOf          func(figures) float64
	left             float64
	slowest, fastest float64
	largest          float64
	taken            []image.Rectangle // by dots and marks
}

// fit sets the scales so that every coder lies inside, with room for its mark.
func (p *panel) fit(coders []*coder, files []fileResults) {
	p.slowest = math.Inf(1)
	for _, c := range coders {
		f := c.figures(files)
		p.slowest, p.fastest, p.largest = min(p.slowest, p.speedOf(f)/1.5), max(p.fastest, p.speedOf(f)*1.5), max(p.largest, f.size*1.1)
	}
}

func (p *panel) place(speed, size float64) svg.Point {
	return svg.Point{
		X: p.left + plotWidth*math.Log(speed/p.slowest)/math.Log(p.fastest/p.slowest),
		Y: plotBottom - (plotBottom-plotTop)*size/p.largest,
	}
}

func (p *panel) drawAxes(picture *svg.Picture) {
	picture.Text(p.left, plotTop-12, "Size, % of the original", svg.Ink, svg.Plain)
	picture.Text(p.left+plotWidth/2, plotBottom+38, p.title+", MB/s", svg.Ink, svg.Heading+svg.Centered)
	step := math.Pow(10, math.Floor(math.Log10(p.largest/2)))
	if p.largest/step > 10 {
		step *= 2
	}
	for i := range int(p.largest/step) + 1 {
		size := float64(i) * step
		y := p.place(p.slowest, size).Y
		picture.Rect(p.left, y, plotWidth, 1, svg.Rule)
		picture.Text(p.left-6, y+4, strconv.FormatFloat(size, 'f', -1, 32), svg.Faint, svg.AlignRight)
	}
	for decade := math.Pow(10, math.Floor(math.Log10(p.slowest))); decade < p.fastest; decade *= 10 {
		for _, speed := range []float64{decade, 3 * decade} {
			if speed >= p.slowest && speed <= p.fastest {
				x := p.place(speed, 0).X
				picture.Rect(x, plotTop, 1, plotBottom-plotTop, svg.Rule)
				picture.Text(x, plotBottom+16, strconv.FormatFloat(speed, 'f', -1, 32), svg.Faint, svg.Centered)
			}
		}
	}
}

func (p *panel) pointsOf(f family, files []fileResults) (points []svg.Point) {
	for _, c := range f.coders {
		figures := c.figures(files)
		points = append(points, p.place(p.speedOf(figures), figures.size))
	}
	return points
}

func (p *panel) drawFamily(picture *svg.Picture, f family, files []fileResults) {
	points := p.pointsOf(f, files)
	picture.Line(1.5, f.color, points...)
	for _, point := range points {
		picture.Dot(point.X, point.Y, dotRadius, f.color)
		p.taken = append(p.taken, boxAround(point, 2*dotRadius, 2*dotRadius))
	}
}

func (p *panel) drawMarks(picture *svg.Picture, f family, files []fileResults) {
	for i, point := range p.pointsOf(f, files) {
		if mark := f.coders[i].mark; mark != "" {
			center := p.takeRoomNear(point, letterWidth*len(mark))
			picture.Text(center.X, center.Y+letterHeight/2-1, mark, f.color, svg.Centered)
		}
	}
}

// takeRoomNear returns the center of the nearest free room for a mark, and makes it taken.
func (p *panel) takeRoomNear(point svg.Point, width int) svg.Point {
	for gap := dotRadius + 2.0; ; gap += 4 {
		for _, side := range []svg.Point{{X: 1, Y: 1}, {X: -1, Y: -1}, {X: 1}, {X: -1}, {Y: -1}, {Y: 1}, {X: 1, Y: -1}, {X: -1, Y: 1}} {
			center := svg.Point{X: point.X + side.X*(gap+float64(width)/2), Y: point.Y + side.Y*(gap+letterHeight/2)}
			box := boxAround(center, width+2, letterHeight)
			if !slices.ContainsFunc(p.taken, box.Overlaps) {
				p.taken = append(p.taken, box)
				return center
			}
		}
	}
}

func boxAround(center svg.Point, width, height int) image.Rectangle {
	return image.Rect(0, 0, width, height).Add(image.Pt(int(center.X)-width/2, int(center.Y)-height/2))
}
