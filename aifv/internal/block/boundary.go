package block

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/format"
)

// Files often have a header, or one array after another. A block that spans two kinds of
// data suits neither, so it is cut where the autocorrelation changes.

const (
	// The autocorrelation is compared among windows. The first and last are at the ends.
	windows    = 16
	windowSize = 256
	// minChunk is the fewest bytes that are measured at a time.
	minChunk = 56
	// maxCuts bounds the time that one call of Encode spends on boundaries.
	maxCuts = 16
)

// firstKind returns how many bytes at the start of src are of one kind, and their shape.
// cuts is how many times the input has been cut already.
func (e *Encoder) firstKind(src []byte, cuts int) (size int, s shape) {
	f := e.options.level().effort
	if f == nil {
		return len(src), shape{}
	}
	s = e.shapeOf(src)
	// What lies before a boundary may have one too. A cut errs towards the shorter side, so
	// the bytes next to it do not count.
	for _, margin := range [...]int{0, 4 * windowSize} {
		if s.element == 0 || !f.refines || cuts >= maxCuts || len(src) < longBlock {
			break
		}
		at := findBoundary(src, s.record)
		if at == 0 || at > len(src)-margin || !differ(src, at, s.record) {
			break
		}
		src = src[:at]
		s = e.shapeOf(src)
	}
	return len(src), s
}

// differ reports whether the bytes near a place are clearly smaller in two codes than in
// one, as they are or less those a record before. The traits of one kind of data drift, and
// come in bursts, which need not be worth a block.
func differ(src []byte, at, record int) bool {
	const reach = sampleSize / 2
	start, end := max(at-reach, 0), min(at+reach, len(src)-record)
	switch {
	case end <= at:
		return false
	case record > 8 && min(at, len(src)-at) <= 2*max(windowSize, record):
		// So few bytes show little here, but would add rare symbols to many planes.
		return true
	}
	var buffer [sampleSize]byte
	near, deltas := src[start:end], buffer[:end-start]
	for i, later := range src[start+record : end+record] {
		deltas[i] = later - near[i]
	}
	cheaper := func(from, to int) cost.Summary {
		raw, delta := cost.Summarize(near[from:to]), cost.Summarize(deltas[from:to])
		if delta.Entropy < raw.Entropy {
			return delta
		}
		return raw
	}
	before, after := cheaper(0, at-start), cheaper(at-start, len(near))
	gain := cheaper(0, len(near)).Entropy - before.Entropy - after.Entropy
	needed := int64(8 * (minCutGain + format.MaxBlockOverhead))
	if record == 1 {
		if before.Value == after.Value && quick.triesSparse(before) && quick.triesSparse(after) {
			return false // a mask follows such changes by itself
		}
		// Planes gain more than these counts show, but plain bytes must repay a header from it.
		needed += 2 * min(headerBits(before), headerBits(after))
	}
	// The gain goes on for as long as the shorter side does.
	return gain*int64(min(max(min(at, len(src)-at), reach), 4*reach))/reach > needed
}

// A traitMeter measures chunks of a block, which are whole records so that all hold the same
// columns.
type traitMeter struct {
	src           []byte
	record, chunk int
	// quiet has ones in the bits of a chunk that change least from record to record.
	// They vary least within one kind of data too, and also show if the records shift.
	quiet [format.MaxRecordSize + 8]byte
}

// A chunkTraits counts bits: those that differ a record further on, among the quiet ones;
// those that differ at another lag; and top bits, of which text has few.
type chunkTraits [3]int

// otherLag is the second lag, past the record's. It is a multiple of no element size.
const otherLag = 7

func (m *traitMeter) traits(chunk int) (t chunkTraits) {
	src := m.src[chunk*m.chunk:]
	for i := 0; i+8 <= m.chunk; i += 8 {
		word := binary.LittleEndian.Uint64(src[i:])
		t[0] += bits.OnesCount64(grayCode(word^binary.LittleEndian.Uint64(src[i+m.record:])) & binary.LittleEndian.Uint64(m.quiet[i:]))
		t[1] += bits.OnesCount64(grayCode(word ^ binary.LittleEndian.Uint64(src[i+m.record+otherLag:])))
		t[2] += bits.OnesCount64(word & 0x8080808080808080)
	}
	return t
}

// findQuiet compares records at the start of every stride chunks.
func (m *traitMeter) findQuiet(stride int) {
	if m.record == 1 {
		for i := range m.chunk {
			m.quiet[i] = 0xf0
		}
		return
	}
	var changes [format.MaxRecordSize]uint16
	columns := changes[:m.record]
	for w := 0; w < windows; w++ {
		for src, n := m.src[w*stride*m.chunk:], 0; n < m.chunk/2; src, n = src[m.record:], n+m.record {
			for j, b := range src[:len(columns)] {
				columns[j] += uint16(bits.OnesCount8(byte(grayCode(uint64(b ^ src[len(columns)+j])))))
			}
		}
	}
	limit := (3*int(slices.Min(columns)) + sum(columns)/len(columns)) / 4
	for start := 0; start < m.chunk; start += m.record {
		for j, n := range columns {
			if int(n) <= limit {
				m.quiet[start+j] = 0xff
			}
		}
	}
}

// findBoundary returns the place where src most clearly changes its kind, or 0.
func findBoundary(src []byte, record int) int {
	m := traitMeter{src: src, record: record, chunk: (minChunk + record - 1) / record * record}
	// From here on, places are counted in chunks.
	window := max(windowSize/m.chunk, 1)
	last := (len(src)-record-otherLag)/m.chunk - window
	start := func(w int) int { return w * last / (windows - 1) }
	m.findQuiet(last / (windows - 1))

	var traits [len(chunkTraits{})][windows]int
	for w := range windows {
		for chunk := range window {
			for i, n := range m.traits(start(w) + chunk) {
				traits[i][w] += n
			}
		}
	}
	split, clearest := 0, 0
	for i := range traits {
		if at, clarity := clearestSplit(&traits[i]); clarity > clearest {
			split, clearest = at, clarity
		}
	}
	if clearest == 0 {
		return 0
	}

	// Walk from the longer side, the body, while the chunks are on the whole like it.
	from, to, step := start(split)+window-1, start(split-1), -1
	if split > windows/2 {
		from, to, step = start(split-1), start(split)+window-1, 1
	}
	var means, limits chunkTraits
	for i := range traits {
		mean, deviation := meanAndDeviation(body(&traits[i], split))
		// A trait in which the sides differ decides halfway between them. Another must
		// stray far to count, as the padding at the end of a header does.
		gap := abs(traits[i][split-max(-step, 0)] - mean)
		if means[i], limits[i] = mean, 4*deviation+4*window; gap < limits[i] {
			limits[i] *= 2
		}
		limits[i] = max(limits[i], gap/2)
	}
	// A first walk takes long strides, and a second goes over the last few of them.
	const stride = 8
	edge := m.walk(from, to, stride*step, window, &means, &limits)
	near := func(chunk int) int { return min(max(chunk, min(from, to)), max(from, to)) }
	edge = m.walk(near(edge-stride*step), near(edge+2*stride*step), step, window, &means, &limits)
	// The chunk at the edge may be partly of the other kind, and stays with that.
	return (edge + max(-step, 0)) * m.chunk
}

// walk returns the last chunk up to which the traits are, on the whole, within their limits
// of the means. Those are for windows of the given number of chunks.
func (m *traitMeter) walk(from, to, step, window int, means, limits *chunkTraits) (edge int) {
	edge, score, best := from, 0, 0
	for chunk := from; (to-chunk)*step >= 0; chunk += step {
		const odd = 64 // the oddness of a trait that is at its limit
		oddness := 0
		for i, n := range m.traits(chunk) {
			oddness = max(oddness, odd*abs(n*window-means[i])/limits[i])
		}
		if score += odd - min(oddness, 2*odd); score > best {
			edge, best = chunk, score
		}
	}
	return edge
}

// clearestSplit divides the windows in two so that the sides differ most. The clarity is
// 0 unless they differ by several times as much as the windows of the longer side do.
func clearestSplit(traits *[windows]int) (split, clarity int) {
	total, before, most, gap := sum(traits[:]), 0, int64(-1), 0
	for k := 1; k < windows; k++ {
		before += traits[k-1]
		g := abs(before/k - (total-before)/(windows-k))
		if between := int64(g) * int64(g) * int64(k*(windows-k)); between > most {
			split, most, gap = k, between, g
		}
	}
	_, deviation := meanAndDeviation(body(traits, split))
	if clarity = 16 * gap / (deviation + 4); clarity < 16*4 {
		return 0, 0
	}
	return split, clarity
}

// body returns the longer side of a split, but for its far end, which may be of a third kind.
func body(traits *[windows]int, split int) []int {
	if split > windows/2 {
		return traits[1:split]
	}
	return traits[split : windows-1]
}
