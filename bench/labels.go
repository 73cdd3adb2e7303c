package main

import (
	"math"

	"gonum.org/v1/plot/vg"
)

const dotRadius vg.Length = 2.5

// placeLabels returns a box of each size near each dot, within bounds. Each label
// in turn takes the best place that the others leave, in a few passes, so that
// one can make way for a later one.
func placeLabels(dots, sizes []vg.Point, bounds vg.Rectangle) []vg.Rectangle {
	const passes, directions = 3, 16
	labels := make([]vg.Rectangle, 0, len(dots))
	for range passes {
		for i, dot := range dots {
			best, least := vg.Rectangle{}, math.Inf(1)
			for reach := dotRadius + 3; reach < 80; reach += 4 {
				for direction := range directions {
					sin, cos := math.Sincos(2 * math.Pi * float64(direction) / directions)
					edge := max(math.Abs(sin), math.Abs(cos)) // scales the direction to the box's outline
					half := sizes[i].Scale(0.5)
					center := dot.Add(vg.Point{X: vg.Length(cos)*reach + vg.Length(cos/edge)*half.X, Y: vg.Length(sin)*reach + vg.Length(sin/edge)*half.Y})
					box := vg.Rectangle{Min: center.Sub(half), Max: center.Add(half)}
					if !contains(bounds, box.Min) || !contains(bounds, box.Max) {
						continue
					}
					if cost := float64(reach) + clutter(i, box, dots, labels); cost < least {
						best, least = box, cost
					}
				}
			}
			if i == len(labels) {
				labels = append(labels, best)
			}
			labels[i] = best
		}
	}
	return labels
}

// clutter prices putting label i in box, in points of distance from its dot.
// Covering something is worse than any distance; a line from a dot to its label
// should miss the other dots and labels.
func clutter(i int, box vg.Rectangle, dots []vg.Point, labels []vg.Rectangle) float64 {
	const covering, crossing = 1000, 40
	cost := 0.0
	for j, dot := range dots {
		if j == i {
			continue
		}
		mark := grow(vg.Rectangle{Min: dot, Max: dot}, dotRadius)
		if overlap(grow(box, 2), mark) {
			cost += covering
		}
		if leaderCrosses(dots[i], box, mark) {
			cost += crossing
		}
		if j >= len(labels) {
			continue
		}
		if overlap(grow(box, 1), labels[j]) {
			cost += covering
		}
		if leaderCrosses(dots[i], box, labels[j]) || leaderCrosses(dot, labels[j], box) {
			cost += crossing
		}
	}
	return cost
}

// leaderCrosses reports whether the line from a dot to its label meets obstacle.
func leaderCrosses(dot vg.Point, label, obstacle vg.Rectangle) bool {
	const steps = 16
	step := nearest(label, dot).Sub(dot).Scale(1.0 / steps)
	for range steps {
		if dot = dot.Add(step); contains(obstacle, dot) {
			return true
		}
	}
	return false
}

// nearest returns the point of r that is closest to p.
func nearest(r vg.Rectangle, p vg.Point) vg.Point {
	return vg.Point{X: min(max(p.X, r.Min.X), r.Max.X), Y: min(max(p.Y, r.Min.Y), r.Max.Y)}
}

func contains(r vg.Rectangle, p vg.Point) bool { return nearest(r, p) == p }

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func grow(r vg.Rectangle, margin vg.Length) vg.Rectangle {
	by := vg.Point{X: margin, Y: margin}
	return vg.Rectangle{Min: r.Min.Sub(by), Max: r.Max.Add(by)}
}
