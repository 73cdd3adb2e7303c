package main

import (
	"math"
	"slices"
)

// A group is the measurements that are averaged together.
type group struct {
	name    string
	members []measurement
}

// groupByKind returns a group for each kind, in order of appearance, and then
// one of everything, unless that would repeat the only kind.
func groupByKind(measurements []measurement) []group {
	var groups []group
	for _, m := range measurements {
		i := slices.IndexFunc(groups, func(g group) bool { return g.name == m.kind })
		if i < 0 {
			i, groups = len(groups), append(groups, group{name: m.kind})
		}
		groups[i].members = append(groups[i].members, m)
	}
	all := group{"all", measurements}
	switch {
	case len(groups) > 1:
		return append(groups, all)
	case groups[0].name == "":
		return []group{all}
	}
	return groups
}

// timed returns the members that count in the speed means. On what huff0 cannot
// shrink it gives up after counting, and its speed is that of a copy.
func (g group) timed() []measurement {
	return slices.DeleteFunc(slices.Clone(g.members), func(m measurement) bool {
		return float64(m.results[reference].size) > 0.99*float64(len(m.data))
	})
}

// figures are one coder's geometric means over some measurements. One that was
// not measured is NaN.
type figures struct {
	bitsPerByte              float64
	ofHuff0, ofFSE, ofBestLZ float64 // sizes; ofBestLZ takes the smaller of zstd and gzip file by file
	encode, decode           float64 // MB/s
	encodeRatio, decodeRatio float64 // multiples of huff0's speed
}

// figuresOf averages the coder's sizes over sized, and its speeds over timed.
func figuresOf(coder string, sized, timed []measurement) figures {
	sizeAgainst := func(rivals ...string) float64 {
		return geometricMean(sized, func(m measurement) float64 {
			smallest := math.MaxInt
			for _, rival := range rivals {
				smallest = min(smallest, m.results[rival].size)
			}
			return float64(m.results[coder].size) / float64(smallest)
		})
	}
	speeds := func(coder string) (encode, decode float64) {
		return geometricMean(timed, func(m measurement) float64 { return m.results[coder].encode }),
			geometricMean(timed, func(m measurement) float64 { return m.results[coder].decode })
	}
	f := figures{
		bitsPerByte: geometricMean(sized, func(m measurement) float64 {
			return 8 * float64(m.results[coder].size) / float64(len(m.data))
		}),
		ofHuff0:  sizeAgainst(reference),
		ofFSE:    sizeAgainst("fse"),
		ofBestLZ: sizeAgainst("zstd", "gzip"),
	}
	f.encode, f.decode = speeds(coder)
	referenceEncode, referenceDecode := speeds(reference)
	f.encodeRatio, f.decodeRatio = f.encode/referenceEncode, f.decode/referenceDecode
	return f
}

// geometricMean is NaN if there are no values, or if one is zero or infinite,
// as those of a coder that did not run are.
func geometricMean(measurements []measurement, value func(measurement) float64) float64 {
	sum := 0.0
	for _, m := range measurements {
		sum += math.Log(value(m))
	}
	if math.IsInf(sum, 0) {
		return math.NaN()
	}
	return math.Exp(sum / float64(len(measurements)))
}

// losses returns the coder's largest size as a multiple of huff0's, and on how
// many members it is larger by more than framing explains.
func (g group) losses(coder string) (worst float64, larger int) {
	for _, m := range g.members {
		size, rival := float64(m.results[coder].size), float64(m.results[reference].size)
		worst = max(worst, size/rival)
		if size > rival*1.002+32 {
			larger++
		}
	}
	return worst, larger
}
