package main

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/vg"
)

func TestMeans(t *testing.T) {
	of := func(kind string, results map[string]result) measurement {
		return measurement{input{kind: kind, data: make([]byte, 1000)}, results}
	}
	groups := groupByKind([]measurement{
		of("a", map[string]result{"aifv": {100, 200, 900}, "huff0": {400, 100, 100}, "zstd": {size: 100}, "gzip": {size: 300}}),
		of("b", map[string]result{"aifv": {1030, 1, 1}, "huff0": {991, 9000, 9000}}),
		of("a", map[string]result{"aifv": {400, 800, 100}, "huff0": {400, 100, 100}, "zstd": {size: 900}, "gzip": {size: 100}}),
	})
	require.Len(t, groups, 3)
	a, b, all := groups[0], groups[1], groups[2]

	assert.Equal(t, []string{"1.600", "0.5000", "", "2.000", "400", "4.00", "300", "3.00"}, figuresOf("aifv", a.members, a.timed()).cells())
	assert.True(t, math.IsNaN(figuresOf("aifv", b.members, b.timed()).encode))
	assert.Len(t, all.members, 3)
	assert.Equal(t, a.members, all.timed())

	worst, larger := all.losses("aifv")
	assert.InDelta(t, 1030.0/991, worst, 1e-12)
	assert.Equal(t, 1, larger)
}

func TestTable(t *testing.T) {
	for markdown, want := range map[bool]string{
		false: "name  ÷size\na|b       1\nc\n\n",
		true:  "| name | ÷size |\n| ---- | ----: |\n| a\\|b |     1 |\n| c    |       |\n\n",
	} {
		var out strings.Builder
		p := printer{w: &out, markdown: markdown}
		p.table([][]string{{"name", "unused", "÷size"}, {"a|b", "", "1"}, {"c", "", ""}})
		assert.Equal(t, want, out.String())
	}
}

func TestCrowdedLabelsStayApart(t *testing.T) {
	r := seeded()
	bounds := vg.Rectangle{Max: vg.Point{X: 270, Y: 150}}
	for range 10 {
		center := vg.Point{X: vg.Length(40 + r.IntN(190)), Y: vg.Length(25 + r.IntN(100))}
		var dots, sizes []vg.Point
		for range allCoders {
			dots = append(dots, center.Add(vg.Point{X: vg.Length(noise(r, 15)), Y: vg.Length(noise(r, 5))}))
			sizes = append(sizes, vg.Point{X: vg.Length(12 + r.IntN(45)), Y: 10})
		}
		labels := placeLabels(dots, sizes, bounds)
		for i, label := range labels {
			assert.InDelta(t, float64(sizes[i].X), float64(label.Size().X), 1e-9)
			assert.True(t, contains(bounds, label.Min) && contains(bounds, label.Max))
			for j := range labels {
				assert.False(t, contains(label, dots[j]))
				assert.Equal(t, i == j, overlap(label, labels[j]))
			}
		}
	}
}
