package main

import (
	"bytes"
	"fmt"
	"html"
	"math"
)

// Sizes in pixels.
const (
	margin      = 24
	titleHeight = 62 // from the top of a tree's panel to its root
	levelHeight = 46
	nodeRadius  = 13
	nodeGap     = 12
	slant       = 18  // of the edge to an only child
	charWidth   = 8.5 // of a symbol's name
	arrowWidth  = 36  // of the note that names a master's next tree
	panelWidth  = 170 // the minimum, which fits the title
	legendWidth = 520
	pageWidth   = 1000 // a tree that would pass this width starts a new row
)

// A span is the room that a subtree takes on one level, measured from its root.
type span struct{ left, right float64 }

// writeSVG draws the trees side by side, in as many rows as they need.
func (r *report) writeSVG(out *bytes.Buffer) {
	var body bytes.Buffer
	x, top := float64(margin), float64(margin)
	width, bottom := float64(legendWidth+2*margin), 0.0
	for k, tree := range r.Trees {
		root := tree.nodes()
		outline, whole := root.layOut(), span{}
		for _, level := range outline {
			whole = span{min(whole.left, level.left), max(whole.right, level.right)}
		}
		panel := max(whole.right-whole.left, panelWidth)
		if k > 0 && x+panel > pageWidth {
			x, top = margin, bottom
		}
		rootX := x + (panel-whole.left-whole.right)/2
		titleX := min(max(rootX, x+panelWidth/2), x+panel-panelWidth/2)
		fmt.Fprintf(&body, `<text x="%.1f" y="%.1f" font-size="17" font-weight="bold">%s</text>`+"\n", titleX, top+12, treeName(k))
		fmt.Fprintf(&body, `<text x="%.1f" y="%.1f">%.1f%% of symbols, %.2f bits</text>`+"\n", titleX, top+31, 100*tree.Share, tree.Bits)
		root.draw(&body, rootX, top+titleHeight)
		x += panel + margin
		width = max(width, x)
		bottom = max(bottom, top+titleHeight+float64(len(outline))*levelHeight)
	}
	drawLegend(&body, bottom)

	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0[1]f" height="%.0[2]f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="Helvetica, Arial, sans-serif" font-size="12" text-anchor="middle" fill="%[3]s">
<title>AIFV-%[4]d code trees, %.6[5]f bits a symbol</title>
<rect width="100%%" height="100%%" fill="#ffffff"/>
%[6]s</svg>
`, math.Ceil(width), bottom+margin, ink, r.M, r.Bits, &body)
}

// layOut sets the offsets below n so that subtrees sit as close as their
// outlines allow, and returns n's own outline, level by level.
func (n *node) layOut() []span {
	half := n.halfWidth()
	outline := []span{{-half, half}}
	if n.kind() == master {
		outline[0].right += arrowWidth
	}
	var below [2][]span
	for bit, child := range n.child {
		if child != nil {
			below[bit] = child.layOut()
		}
	}
	apart := 2.0 * slant
	for level := range min(len(below[0]), len(below[1])) {
		apart = max(apart, below[0][level].right+nodeGap-below[1][level].left)
	}
	for bit, child := range n.child {
		if child == nil {
			continue
		}
		child.offset = (float64(bit) - 0.5) * apart
		// The upper half of the edge, with its bit, needs room on this level.
		outline[0] = span{min(outline[0].left, child.offset/2-nodeGap/2), max(outline[0].right, child.offset/2+nodeGap/2)}
		for level, s := range below[bit] {
			s = span{s.left + child.offset, s.right + child.offset}
			if level+1 == len(outline) {
				outline = append(outline, s)
			}
			outline[level+1].right = s.right
		}
	}
	return outline
}

func (n *node) halfWidth() float64 {
	if n.word == nil {
		return nodeRadius
	}
	return symbolHalfWidth(printable(n.word.Symbol))
}

func symbolHalfWidth(name string) float64 {
	return max(nodeRadius, charWidth*float64(columns(name))/2+6)
}

// draw draws n at (x, y), and its subtree.
func (n *node) draw(out *bytes.Buffer, x, y float64) {
	for bit, child := range n.child {
		if child == nil {
			continue
		}
		fmt.Fprintf(out, `<path d="M%.1f %.1fl%.1f %d" stroke="%s"/>`+"\n", x, y, child.offset, levelHeight, ink)
		// The bit is drawn beside the middle of the edge, on its upper side.
		length := math.Sqrt(child.offset*child.offset + levelHeight*levelHeight)
		awayX, awayY := math.Copysign(8*levelHeight/length, child.offset), -8*math.Abs(child.offset)/length
		fmt.Fprintf(out, `<text x="%.1f" y="%.1f">%d</text>`+"\n", x+child.offset/2+awayX, y+levelHeight/2+awayY+4, bit)
		child.draw(out, x+child.offset, y+levelHeight)
	}
	name := ""
	if n.word != nil {
		name = printable(n.word.Symbol)
	}
	drawMark(out, n.kind(), name, x, y)
	if n.kind() == master {
		drawNote(out, "→"+treeName(n.word.Degree), x+n.halfWidth()+4, y)
	}
}

func drawMark(out *bytes.Buffer, kind nodeKind, name string, x, y float64) {
	class := [...]string{leaf: "leaf", master: "master", slave0: "slave-0", slave1: "slave-1", branch: "branch"}[kind]
	halfWidth, halfHeight, corner, stroke := symbolHalfWidth(name), float64(nodeRadius), nodeRadius, 1.0
	switch kind {
	case master:
		stroke = 2.5
	case slave0, slave1:
		halfWidth, halfHeight, corner = 5.5, 5.5, 0
	case branch:
		halfWidth, halfHeight = 2.5, 2.5
	}
	fmt.Fprintf(out, `<rect class="%s" x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%d" fill="%s" stroke="%s" stroke-width="%g"/>`+"\n",
		class, x-halfWidth, y-halfHeight, 2*halfWidth, 2*halfHeight, corner, fills[kind], ink, stroke)
	if name != "" {
		fmt.Fprintf(out, `<text x="%.1f" y="%.1f" font-family="monospace" font-size="14">%s</text>`+"\n", x, y+4.5, html.EscapeString(name))
	}
}

// drawNote writes text that starts at x and is centered on y.
func drawNote(out *bytes.Buffer, text string, x, y float64) {
	fmt.Fprintf(out, `<text x="%.1f" y="%.1f" text-anchor="start">%s</text>`+"\n", x, y+4, text)
}

func drawLegend(out *bytes.Buffer, y float64) {
	fmt.Fprintln(out, `<g class="legend">`)
	for _, entry := range []struct {
		kind nodeKind
		text string
		x    float64
	}{{leaf, "leaf: next is T0", 0}, {master, "master: next is →Tk", 135}, {slave0, "slave-0 node", 290}, {slave1, "slave-1 node", 405}} {
		x := margin + nodeRadius + entry.x
		drawMark(out, entry.kind, "", x, y)
		drawNote(out, entry.text, x+nodeRadius+5, y)
	}
	fmt.Fprintln(out, "</g>")
}
