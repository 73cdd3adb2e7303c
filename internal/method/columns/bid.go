package columns

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/decimals"
	"github.com/aifvzip/aifvzip/internal/method/planes"
	"github.com/aifvzip/aifvzip/internal/method/values"
)

const (
	// A shorter record than minRecord is no more than a number, whose planes serve as well.
	minRecord = 5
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
	raw, deltas [method.MaxRecord]cost.Bits
	// columns is for a column of each element size.
	columns [method.MaxRecord][len(method.ElementSizes)]cost.Bits
}

// Bid bids records divided into columns, each of which is then ranked on its own.
func (Filter) Bid(r *method.Ranking) {
	size := r.Period.Record
	if r.IsKnown() || !r.HasTables() || size < 2 || size < minRecord && r.Options.Search < method.Exhaustive || len(r.Data) < method.MinRecords*size {
		return
	}
	t := method.MemoryOf[table](&r.Memory, Info)
	t.size, t.count = size, len(r.Data)/size
	t.sampler = cost.Spread(t.count-method.MaxElement, min(max(t.count/r.Options.SampleOneIn/recordRun, method.MinRuns), maxRecordRuns), recordRun)
	clear(t.raw[:size])
	for _, count := range [...]int{firstBytes, size} {
		s, total := cost.Spread(size, count, 1), cost.Bits(0)
		for run := range s.Runs {
			for j := range s.Length {
				total += t.estimateByte(r, s.Start(run)+j)
			}
		}
		if !r.MayWin(total.Scaled(size, s.Runs*s.Length)) {
			return
		}
	}
	for start := range size {
		for i, width := range method.ElementSizes {
			t.columns[start][i] = t.estimateColumn(r, start, width)
		}
	}
	best := method.Plan{Method: Info, Size: cost.Unfit, Predicts: true, Record: size}
	for offset := range min(size, method.MaxElement) {
		if h, bits := t.divide(offset); bits < best.Size {
			*method.Settings[header](&best), best.Size = h, bits
		}
	}
	r.Bid(best)
}

// column returns the sample of the column of width bytes that starts at a byte of the record.
func (t *table) column(r *method.Ranking, start, width int) method.Sample {
	return method.Sample{Data: t.sampler.Append(r.Elements[:0], r.Data[start:], width, t.size), Size: width, Runs: t.sampler.Runs, Count: t.count}
}

// estimateByte fills in the sizes of byte j alone, and returns the lesser.
func (t *table) estimateByte(r *method.Ranking, j int) cost.Bits {
	if t.raw[j] == 0 {
		s := t.column(r, j, 1)
		t.raw[j] = r.Estimate(s.Data, s.Count).Least()
		t.deltas[j] = t.raw[j]
		if t.raw[j] > cost.Run {
			t.deltas[j] = planes.Estimate(r, s, planes.Layout{ElementSize: 1, Step: planes.ByteDelta})[0]
		}
	}
	return min(t.raw[j], t.deltas[j])
}

// estimateColumn estimates one column by the best of the ways in which it may be numbers.
func (t *table) estimateColumn(r *method.Ranking, start, width int) cost.Bits {
	if 2*width > t.size {
		return cost.Unfit
	}
	// The bytes of an integer get quieter from its lowest up, within the sample's error: a bit a record.
	var raw, deltas cost.Bits
	var sizes planes.Sizes
	bit, falls, rises, changing := cost.Bits(t.count), true, true, 0
	for j := range width {
		at := (start + j) % t.size
		raw, deltas, sizes[j] = raw+t.raw[at], deltas+t.deltas[at], t.deltas[at]
		if j > 0 {
			falls, rises = falls && sizes[j] < sizes[j-1]+bit, rises && sizes[j-1] < sizes[j]+bit
		}
		if sizes[j] > cost.Run {
			changing++
		}
	}
	least := min(raw, deltas)
	if changing < 2 {
		return least
	}
	// Subtracting whole numbers saves the carries, which cost each byte delta up to a bit.
	if falls != rises && deltas < raw+cost.Bits(changing)*bit {
		least = min(least, planes.EstimateIntegers(r, t.column(r, start, width), rises))
	}
	if !slices.Contains(method.NumberSizes[:], width) {
		return least
	}
	s := t.column(r, start, width)
	for _, bigEndian := range method.BothOrders {
		if decimals.Count(s, bigEndian) > 0 {
			_, bits := decimals.Estimate(r, s, method.Numbers{ElementSize: width, BigEndian: bigEndian})
			least = min(least, bits)
		}
	}
	// A table pays if most values recur, and their bytes cost more than a byte of ranks would.
	if least > cost.Bytes(t.count) && 2*values.CountRepeats(s.Data, width) > s.Len() {
		least = min(least, values.Estimate(r, s, nil, method.Numbers{ElementSize: width}, least))
	}
	return least
}

// divide returns the best columns for records that start at the offset, and their size.
func (t *table) divide(offset int) (header, cost.Bits) {
	// least[end] is the size of the first end bytes, whose last column has widths[end] of them.
	var least [method.MaxRecord + 1]cost.Bits
	var widths [method.MaxRecord + 1]uint8
	for end := 1; end <= t.size; end++ {
		least[end] = cost.Unfit
		for i, width := range method.ElementSizes {
			if start := end - width; start >= 0 {
				if total := least[start] + columnCharge + t.columns[(offset+start)%t.size][i]; total < least[end] {
					least[end], widths[end] = total, uint8(width)
				}
			}
		}
	}
	h := header{recordSize: t.size, offset: offset}
	for end := t.size; end > 0; end -= int(widths[end]) {
		h.endColumn(end)
	}
	return h, least[t.size]
}
