package block

import (
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

const (
	// columnBits and planeTimeBits charge a column and a coded plane for their time.
	columnBits    = 64
	planeTimeBits = 128

	unfit = math.MaxInt32 // the size of a column that cannot be
)

// A recordEstimate has sizes in bits, by the byte of a record at which a column starts.
// A column may run on into the next record.
type recordEstimate struct {
	size     int
	sampling sampling
	// raw and deltas are for that byte alone.
	raw, deltas [format.MaxRecordSize]int32
	// shared is what a byte costs in one part with the byte before it.
	shared  [format.MaxRecordSize]int32
	columns [format.MaxRecordSize][len(elementSizes)]int32
}

// guessColumns improves best with Columns.
func (d *detector) guessColumns(best *guess, s shape) {
	if s.isOneElement() || s.contrast < d.minContrast() && !d.effort.searches {
		return
	}
	d.tryColumns(best, s.record)
	// Pairs of records may be more alike than neighbours.
	if s.element != s.record && (s.element > 8 || d.effort.searches) {
		d.tryColumns(best, s.element)
	}
}

// minContrast is the least contrast at which columns can save enough to be worth their time.
func (d *detector) minContrast() int {
	if d.isLong {
		return 25
	}
	return 50
}

func (d *detector) tryColumns(best *guess, size int) {
	switch {
	case size < 2 || len(d.src) < minRecords*size:
		return
	case d.effort.searches:
	case size <= 4 || size <= 8 && (!d.isLong || best.method != format.Planes && !best.isPlain()):
		return // planes have a part for each of these bytes already
	}
	r := recordEstimate{size: size}
	runs := 8
	if size > nearLags && !d.effort.searches {
		runs = 4
	}
	r.sampling = samplingOf(len(d.src)/size-8, runs, 32)

	// Taking bytes together as numbers seldom saves a third. A few of the
	// bytes show whether a long record is worth going through.
	hopeless := func(bits int64) bool {
		return !d.effort.searches && (bits*2/3 > best.bits || bits*10/9 > best.plainBits)
	}
	if few := 12; size > 2*few {
		var total int64
		for i := range few {
			j := (i*size + scatter(i, size-1)) / few
			total += d.estimateByte(&r, j)
		}
		if hopeless(total * int64(size) / int64(few) * 15 / 16) {
			return
		}
	}
	var total int64
	for j := range size {
		total += d.estimateByte(&r, j)
	}
	if hopeless(total) {
		return
	}
	d.estimateShared(&r)
	for start := range size {
		for i, width := range elementSizes {
			r.columns[start][i] = d.columnBits(&r, start, width)
		}
	}

	var header format.ColumnsHeader
	least := int64(math.MaxInt64)
	for offset := range min(size, 8) {
		if h, bits := r.divide(offset); bits < least {
			header, least = h, bits
		}
	}
	// The best of many small samples is lower than the truth, and columns are slow.
	if least += least / 32; d.effort.searches || least < best.bits-best.bits/32 && least < best.plainBits*5/6 {
		d.consider(best, recipe{method: format.Columns, columns: header}, least+8*int64(size))
	}
}

// estimateByte fills in the sizes of byte j alone, and returns the lesser.
func (d *detector) estimateByte(r *recordEstimate, j int) int64 {
	if r.raw[j] == 0 {
		s := r.sampling.takeColumn(d.elements[:], d.src[j:], 1, r.size)
		deltas := d.planes[:0]
		for run := range slices.Chunk(s.data, r.sampling.length) {
			for i := 1; i < len(run); i++ {
				deltas = append(deltas, run[i]-run[i-1])
			}
		}
		r.deltas[j] = withTime(partBits(deltas, d.mask[:], s.count), s.count)
		r.raw[j] = withTime(partBits(s.data, d.mask[:], s.count), s.count)
	}
	return int64(min(r.raw[j], r.deltas[j]))
}

// estimateShared finds where text and other bytes of one kind are better in one part than in many.
func (d *detector) estimateShared(r *recordEstimate) {
	count, sampled := r.sampling.span, r.sampling.runs*r.sampling.length
	for j := range r.size {
		r.shared[j] = unfit
		if j > 0 && r.size > format.MaxDistance && abs(int(r.raw[j]-r.raw[j-1])) < count && r.raw[j] < r.deltas[j]+int32(count) {
			r.sampling.takeColumn(d.elements[:], d.src[j-1:], 1, r.size)
			r.sampling.takeColumn(d.elements[sampled:], d.src[j:], 1, r.size)
			r.shared[j] = withTime(partBits(d.elements[:2*sampled], d.mask[:], 2*count), 2*count) - r.raw[j-1]
		}
	}
}

// withTime charges a plane of count bytes for its code, unless it is a run or stored.
func withTime(bits int64, count int) int32 {
	if bits > runBits && bits < 8*int64(count) {
		bits += planeTimeBits
	}
	return int32(bits)
}

// columnBits estimates one column by the best of its steps.
func (d *detector) columnBits(r *recordEstimate, start, width int) int32 {
	if 2*width > r.size {
		return unfit
	}
	// The bytes of a number get quieter from its lowest up, within the sample's error.
	count := int32(r.sampling.span)
	var raw, deltas int32
	var planes [8]int32
	falls, rises := true, true
	for j := range width {
		at := (start + j) % r.size
		raw, deltas, planes[j] = raw+r.raw[at], deltas+r.deltas[at], r.deltas[at]
		if j > 0 {
			falls, rises = falls && planes[j] < planes[j-1]+count, rises && planes[j-1] < planes[j]+count
		}
	}
	least := min(raw, deltas)
	if width == 1 {
		return least
	}

	var s sample
	take := func() sample {
		if s.data == nil {
			s = r.sampling.takeColumn(d.elements[:], d.src[start:], width, r.size)
		}
		return s
	}
	try := func(l format.Layout) bool {
		var total int32
		planes := d.planeBits(take(), l)
		for _, bits := range planes[:width] {
			total += withTime(bits, s.count)
		}
		total -= total / 128 // for the carries that are too rare to show in the sample
		least = min(least, total)
		return total == least
	}
	// Subtracting numbers saves the carries, so there must be some: a low byte that changes,
	// a second that does too, and a top one that seldom does.
	for _, bigEndian := range [...]bool{false, true} {
		low, second, top, ordered := planes[0], planes[1], planes[width-1], falls
		if bigEndian {
			low, second, top, ordered = top, planes[width-2], low, rises
		}
		l := format.Layout{ElementSize: width, Step: format.Delta, BigEndian: bigEndian}
		if ordered && second > runBits && top < low-count/2 && deltas < raw+2*count && try(l) && least < deltas-count/4 {
			l.Step = format.SecondDelta
			try(l)
		}
	}

	if width%4 == 0 && least >= 4*count {
		// Categories and identifiers change in several bytes at once, and in no order.
		changing := 0
		for _, bits := range planes[:width] {
			if bits > runBits {
				changing++
			}
		}
		isCategory := changing >= 3 && planes[0] > runBits && raw < deltas
		least = min(least, d.numberColumnBits(r, start, width, least, isCategory))
	}
	return least
}

// numberColumnBits estimates a column as Decimals or Values, if either may beat rival bits.
func (d *detector) numberColumnBits(r *recordEstimate, start, width int, rival int32, isCategory bool) int32 {
	isCostly := rival > 3*int32(width*r.sampling.span)
	if rival < 12*int32(r.sampling.span) && !isCategory {
		return unfit
	}
	s := r.sampling.takeColumn(d.elements[:], d.src[start:], width, r.size)
	for _, bigEndian := range [...]bool{false, true} {
		n := format.Numbers{ElementSize: width, BigEndian: bigEndian}
		if countDecimals(d.src[start:], r.size, n) > 0 {
			if _, bits, ok := d.decimalBits(s, n); ok {
				return int32(bits)
			}
		}
	}
	// Cheap bytes can be beaten only by a very short table.
	count := len(s.data) / width
	if repeats := filter.CountRepeats(s.data, width); isCostly && 2*repeats > count || 8*repeats > 7*count {
		if bits, ok := d.valueBits(s, nil, format.Numbers{ElementSize: width}, int64(rival)); ok {
			return int32(bits)
		}
	}
	return unfit
}

// divide returns the best columns for records that start at the offset, and their size.
func (r *recordEstimate) divide(offset int) (format.ColumnsHeader, int64) {
	// bits[end] is the least size of the first end bytes, whose last column is widths[end].
	var bits [format.MaxRecordSize + 1]int64
	var widths [format.MaxRecordSize + 1]uint8
	// The best column of shared bytes that reaches the current byte.
	sharedBits, sharedWidth := int64(unfit), 0
	for end := 1; end <= r.size; end++ {
		at := (offset + end - 1) % r.size
		sharedBits, sharedWidth = sharedBits+int64(r.shared[at]), sharedWidth+1
		if fresh := bits[end-1] + columnBits + int64(r.raw[at]); fresh < sharedBits || 2*sharedWidth > r.size {
			sharedBits, sharedWidth = fresh, 1
		}
		bits[end], widths[end] = sharedBits, uint8(sharedWidth)
		for i, width := range elementSizes {
			if start := end - width; start >= 0 {
				if total := bits[start] + columnBits + int64(r.columns[(offset+start)%r.size][i]); total < bits[end] {
					bits[end], widths[end] = total, uint8(width)
				}
			}
		}
	}
	h := format.ColumnsHeader{RecordSize: r.size, Offset: offset}
	for end := r.size; end > 0; end -= int(widths[end]) {
		h.EndColumn(end)
	}
	return h, bits[r.size]
}
