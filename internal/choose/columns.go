package choose

import (
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/filter"
)

const (
	// A shorter record than minRecord is no more than a number, whose planes serve as well.
	minRecord = 5
	// minRecords is the fewest records that can repay a header for each column.
	minRecords = 48
	// A sample has runs of recordRun records, and minRuns to maxRecordRuns of them.
	recordRun, maxRecordRuns = 32, 8
	// firstBytes is how many of a record's bytes are estimated to see if the rest are worth it.
	firstBytes = 12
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
	// columns is for a column of each element size.
	columns [format.MaxRecordSize][len(elementSizes)]cost.Bits
}

// bidColumns bids records divided into columns, each of which is then ranked on its own.
func (c *Chooser) bidColumns() {
	size := c.period.record
	if c.isKnown() || !c.hasTables() || size < 2 || size < minRecord && c.level.search < exhaustive || len(c.Data) < minRecords*size {
		return
	}
	t := &c.table
	t.size, t.count = size, len(c.Data)/size
	t.sampler = cost.Spread(t.count-maxElement, min(max(t.count/c.level.sampleOneIn/recordRun, minRuns), maxRecordRuns), recordRun)
	clear(t.raw[:size])
	for _, count := range [...]int{firstBytes, size} {
		s, total := cost.Spread(size, count, 1), cost.Bits(0)
		for run := range s.Runs {
			for j := range s.Length {
				total += c.estimateByte(s.Start(run) + j)
			}
		}
		if !c.mayWin(total.Scaled(size, s.Runs*s.Length)) {
			return
		}
	}
	for start := range size {
		for i, width := range elementSizes {
			t.columns[start][i] = c.estimateColumn(start, width)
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

// estimateColumn estimates one column by the best of the ways in which it may be numbers.
func (c *Chooser) estimateColumn(start, width int) cost.Bits {
	t := &c.table
	if 2*width > t.size {
		return cost.Unfit
	}
	// The bytes of an integer get quieter from its lowest up, within the sample's error: a bit a record.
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
	// Subtracting whole numbers saves the carries, which cost each byte delta up to a bit.
	if falls != rises && deltas < raw+cost.Bits(changing)*bit {
		least = min(least, c.estimateIntegers(c.column(start, width), rises))
	}
	if !slices.Contains(numberSizes[:], width) {
		return least
	}
	s := c.column(start, width)
	for _, bigEndian := range bothOrders {
		if countDecimals(s, bigEndian) > 0 {
			_, bits := c.estimateDecimals(s, format.Numbers{ElementSize: width, BigEndian: bigEndian})
			least = min(least, bits)
		}
	}
	// A table pays if most values recur, and their bytes cost more than a byte of ranks would.
	if least > cost.Bytes(t.count) && 2*filter.CountRepeats(s.data, width) > s.len() {
		least = min(least, c.estimateValues(s, nil, format.Numbers{ElementSize: width}, least))
	}
	return least
}

// divide returns the best columns for records that start at the offset, and their size.
func (t *table) divide(offset int) (format.ColumnsHeader, cost.Bits) {
	// least[end] is the size of the first end bytes, whose last column has widths[end] of them.
	var least [format.MaxRecordSize + 1]cost.Bits
	var widths [format.MaxRecordSize + 1]uint8
	for end := 1; end <= t.size; end++ {
		least[end] = cost.Unfit
		for i, width := range elementSizes {
			if start := end - width; start >= 0 {
				if total := least[start] + columnCharge + t.columns[(offset+start)%t.size][i]; total < least[end] {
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
