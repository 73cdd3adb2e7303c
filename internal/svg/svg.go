// Package svg draws the charts of the documentation. Coordinates are in pixels
// from the top left.
package svg

import (
	"fmt"
	"html"
	"strings"
)

// PageWidth fits a Markdown page on GitHub without scaling.
const PageWidth = 830

// The charts' colors. Accent and Gray stay apart for readers who confuse colors.
const (
	Accent = "#c24e00"
	Gray   = "#a6acb3"
	Ink    = "#1f2328"
	Faint  = "#59636e"
	Rule   = "#d8dee4"
)

// A Style is a set of attributes for text. Styles combine with +.
type Style string

// The styles of text. Plain is 12 pixels high and starts at its position.
const (
	Plain      Style = ""
	Bold       Style = ` font-weight="bold"`
	Heading    Style = Bold + ` font-size="14"`
	Centered   Style = ` text-anchor="middle"`
	AlignRight Style = ` text-anchor="end"`
)

// A Point is a position in a picture.
type Point struct{ X, Y float64 }

// A Picture is an SVG image under construction. Later shapes cover earlier ones.
type Picture struct{ text strings.Builder }

// New returns a white picture, as a dark theme would show through a clear one.
func New(width, height float64) *Picture {
	p := new(Picture)
	p.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0f %.0f" `+
		`font-family="Helvetica,Arial,Liberation Sans,sans-serif" font-size="12">`, width, height, width, height)
	p.Rect(0, 0, width, height, "#fff")
	return p
}

func (p *Picture) add(format string, args ...any) { fmt.Fprintf(&p.text, format+"\n", args...) }

// Rect fills a rectangle.
func (p *Picture) Rect(x, y, width, height float64, color string) {
	p.add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`, x, y, width, height, color)
}

// Dot fills a circle.
func (p *Picture) Dot(x, y, radius float64, color string) {
	p.add(`<circle cx="%.1f" cy="%.1f" r="%.1f" fill="%s"/>`, x, y, radius, color)
}

// Line joins the points.
func (p *Picture) Line(width float64, color string, points ...Point) {
	list := make([]string, len(points))
	for i, point := range points {
		list[i] = fmt.Sprintf("%.1f,%.1f", point.X, point.Y)
	}
	p.add(`<polyline points="%s" fill="none" stroke="%s" stroke-width="%.1f"/>`, strings.Join(list, " "), color, width)
}

// Text writes s with its baseline at y.
func (p *Picture) Text(x, y float64, s, color string, style Style) {
	p.add(`<text x="%.1f" y="%.1f" fill="%s"%s>%s</text>`, x, y, color, style, html.EscapeString(s))
}

// String returns the finished file.
func (p *Picture) String() string { return p.text.String() + "</svg>\n" }
