package choose

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

const (
	// minRecords is the fewest records that can repay a header for each column.
	minRecords = 48
	// recordRun is how many records make a run of the sample.
	recordRun = 32
	// columnCharge is what a column costs beyond its planes, in its header and in time.
	columnCharge cost.Bits = 128
)

// A table has estimates by the byte of a record at which a column starts. A column may run
// on into the next record.
type table struct {
	size, count int // of the records
	sampler     cost.Sampler
	// raw and deltas are for that byte alone, or 0 until they are estimated.
	raw, deltas [format.MaxRecordSize]cost.Bits
	// shared is what a byte adds to one part with the byte before it.
	shared [format.MaxRecordSize]cost.Bits
	// numbers is for a column of each element size.
	numbers [format.MaxRecordSize][len(elementSizes)]cost.Bits
}

// bidColumns bids records divided into columns, each of which is then ranked on its own.
func (c *Chooser) bidColumns() {
	if c.isKnown() || c.Options.Format < format.Version2 {
		return
	}
	c.bidRecords(c.period.record)
	// Pairs of records may be more alike than neighbours.
	if c.period.element != c.period.record && (c.period.element > maxElement || c.level.searches) {
		c.bidRecords(c.period.element)
	}
}

func (c *Chooser) bidRecords(size int) {
	// Planes have a part for each byte of a shorter record already.
	if size <= 4 && !c.level.searches || size < 2 || len(c.Data) < minRecords*size {
		return
	}
	t := &c.table
	t.size, t.count = size, len(c.Data)/size
	t.sampler = cost.Spread(t.count-maxElement, min(max(t.count/c.level.sampleOneIn/recordRun, 4), 8), recordRun)
	clear(t.raw[:size])

	// A few of the bytes, and then all, show whether the record is worth going through.
	for _, probes := range [...]int{12, size} {
		s, total := cost.Spread(size, probes, 1), cost.Bits(0)
		for i := range s.Runs * s.Length {
			total += c.estimateByte(s.Start(i/s.Length) + i%s.Length)
		}
		if !c.mayWin(total.Scaled(size, s.Runs*s.Length), cost.Share(10)*cost.Percent) {
			return
		}
	}
	for start := range size {
		t.shared[start] = c.estimateShared(start)
		for i, width := range elementSizes {
			t.numbers[start][i] = c.estimateColumn(start, width)
		}
	}
	best := Plan{Method: format.Columns, Size: cost.Unfit}
	for offset := range min(size, maxElement) {
		if h, bits := t.divide(offset); bits < best.Size {
			best.Columns, best.Size = h, bits
		}
	}
	c.bid(best)
}

// column returns the sample of the column of width bytes that starts at a byte of the record.
func (c *Chooser) column(start, width int) sample {
	t := &c.table
	return sample{t.sampler.Append(c.elements[:0], c.Data[start:], width, t.size), width, t.sampler.Runs, t.count}
}

// estimateByte fills in the sizes of byte j alone, and returns the lesser.
func (c *Chooser) estimateByte(j int) cost.Bits {
	t := &c.table
	if t.raw[j] == 0 {
		s := c.column(j, 1)
		t.raw[j] = c.Estimate(s.data, s.count).Least()
		t.deltas[j] = t.raw[j]
		if t.raw[j] > cost.Run {
			t.deltas[j] = c.estimatePlanes(s, format.Layout{ElementSize: 1, Step: format.ByteDelta})[0]
		}
	}
	return min(t.raw[j], t.deltas[j])
}

// estimateShared returns what byte j adds to one part with the byte before it. Text and other
// bytes of one kind are better in one part than in many.
func (c *Chooser) estimateShared(j int) cost.Bits {
	t := &c.table
	if bit := cost.Bits(t.count); j == 0 || max(t.raw[j]-t.raw[j-1], t.raw[j-1]-t.raw[j], t.raw[j]-t.deltas[j]) >= bit {
		return cost.Unfit
	}
	both := t.sampler.Append(c.column(j-1, 1).data, c.Data[j:], 1, t.size)
	return c.Estimate(both, 2*t.count).Least() - t.raw[j-1]
}

// estimateColumn estimates one column by the best of the ways in which it may be numbers.
func (c *Chooser) estimateColumn(start, width int) cost.Bits {
	t := &c.table
	if 2*width > t.size {
		return cost.Unfit
	}
	// The bytes of an integer get quieter from its lowest up, within the sample's error of a bit.
	var raw, deltas cost.Bits
	var planes planeSizes
	bit, falls, rises, changing := cost.Bits(t.count), true, true, 0
	for j := range width {
		at := (start + j) % t.size
		raw, deltas, planes[j] = raw+t.raw[at], deltas+t.deltas[at], t.deltas[at]
		if j > 0 {
			falls, rises = falls && planes[j] < planes[j-1]+bit, rises && planes[j-1] < planes[j]+bit
		}
		if planes[j] > cost.Run {
			changing++
		}
	}
	least := min(raw, deltas)
	if changing < 2 {
		return least
	}
	// Subtracting whole numbers saves the carries.
	if fall := planes[0] - planes[width-1]; (falls && fall > bit/2 || rises && -fall > bit/2) && deltas < raw+2*bit {
		least = min(least, c.estimateIntegers(c.column(start, width), fall < 0))
	}
	if width%4 != 0 || changing < 3 || least < cost.Bits(4)*bit {
		return least
	}
	s := c.column(start, width)
	for _, bigEndian := range bothOrders {
		if countDecimals(s, bigEndian) > 0 {
			_, bits := c.estimateDecimals(s, format.Numbers{ElementSize: width, BigEndian: bigEndian})
			least = min(least, bits)
		}
	}
	if (least > cost.Bits(3*width)*bit || raw < deltas) && 2*filter.CountRepeats(s.data, width) > s.len() {
		least = min(least, c.estimateValues(s, format.Numbers{ElementSize: width}, least))
	}
	return least
}

// divide returns the best columns for records that start at the offset, and their size.
func (t *table) divide(offset int) (format.ColumnsHeader, cost.Bits) {
	// least[end] is the size of the first end bytes, whose last column has widths[end] of them.
	var least [format.MaxRecordSize + 1]cost.Bits
	var widths [format.MaxRecordSize + 1]uint8
	// The best column of shared bytes that reaches the current byte.
	shared, sharedWidth := cost.Unfit, 0
	for end := 1; end <= t.size; end++ {
		at := (offset + end - 1) % t.size
		shared, sharedWidth = shared+t.shared[at], sharedWidth+1
		if fresh := least[end-1] + columnCharge + t.raw[at]; fresh < shared || 2*sharedWidth > t.size {
			shared, sharedWidth = fresh, 1
		}
		least[end], widths[end] = shared, uint8(sharedWidth)
		for i, width := range elementSizes {
			if start := end - width; start >= 0 {
				if total := least[start] + columnCharge + t.numbers[(offset+start)%t.size][i]; total < least[end] {
					least[end], widths[end] = total, uint8(width)
				}
			}
		}
	}
	h := format.ColumnsHeader{RecordSize: t.size, Offset: offset}
	for end := t.size; end > 0; end -= int(widths[end]) {
		h.EndColumn(end)
	}
	return h, least[t.size]
}
