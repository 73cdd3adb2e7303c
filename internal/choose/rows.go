package choose

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/filter"
)

// bidRows bids layouts that subtract the row above. A row is a long record, or is searched for.
func (c *Chooser) bidRows() {
	l := c.along
	if l.ElementSize == 0 || c.Options.Format < format.Version2 {
		return
	}
	if c.period.record > format.MaxDistance {
		c.bidRow(l, c.period.record)
	}
	// Only data that resembles its neighbours in a row may resemble those above it.
	mayHaveRows := c.level.search == exhaustive || c.level.search == refined && c.Kind != Column
	if mayHaveRows && len(c.Data) >= minSearched && c.mayWin(c.alongSize) {
		for _, row := range c.findRows(l) {
			if row != 0 {
				c.bidRow(l, row*l.ElementSize)
			}
		}
	}
}

// bidRow bids the difference from the row above, alone and before l's difference along the
// row. The row is in bytes.
func (c *Chooser) bidRow(l format.Layout, row int) {
	if row%l.ElementSize != 0 {
		l = format.Layout{ElementSize: 1, Step: format.ByteDelta}
	}
	// After the row above, one difference along the row may do where two were best.
	once := l
	if l.Step == format.SecondDelta {
		once.Step = format.Delta
	}
	above := once
	above.Step, above.Skip, above.Centered = format.NoStep, 0, once.Step == format.Delta
	// The sample is the usual one, and the bytes a row before it. It cannot start in the first row.
	length := c.sampler.Length * grain
	if c.sampler.Runs == 1 {
		length = (length - row) / grain * grain
	}
	if length < runGrains*grain {
		return
	}
	half := c.sampler.Runs * length
	for run := range c.sampler.Runs {
		start := max(c.sampler.Start(run)*grain, row) + l.Offset
		copy(c.elements[run*length:][:length], c.Data[start-row:])
		copy(c.elements[half+run*length:][:length], c.Data[start:])
	}
	s := sample{c.elements[:2*half], l.ElementSize, c.sampler.Runs, (len(c.Data) - row) / l.ElementSize}
	for _, l := range slices.Compact([]format.Layout{above, once, l}) {
		l.Row = half / l.ElementSize
		// The first row has none above it, and costs what it would without rows.
		size := c.estimatePlanes(s, l).sum() + c.bytes.Least().Scaled(row, len(c.Data))
		l.Row = row / l.ElementSize
		c.bid(Plan{Method: format.Planes, Layout: l, Size: size})
	}
}

const (
	// The longest row that is searched for, in elements and in bytes.
	maxRow, maxRowBytes = 12 << 10, 40 << 10
	// The pattern that is compared at each lag is several stretches of so many elements, which
	// start evenly among the first maxSpread of those that are examined.
	stretches, stretch, maxSpread = 4, 256, 4096
	// By chance half of the pattern's signs differ, give or take chanceSigns: four standard deviations.
	patternSigns, chanceSigns = stretches * stretch, 64
)

// findRows returns the likely numbers of elements in a row, and zeros. Rows rise and fall in
// the same places, so it looks for the lags at which the signs of the differences agree most.
// With a bit for an element, thousands of lags cost little.
func (c *Chooser) findRows(l format.Layout) (rows [8]int) {
	const group = 8 * filter.ShiftGroup // lags
	quarter := len(c.Data) / l.ElementSize / 4
	lags := min(maxRow, maxRowBytes/l.ElementSize, quarter) / group * group
	spread := min(maxSpread, quarter) / patternSigns * patternSigns
	if spread == 0 {
		return rows
	}
	const overread = 16 // bytes after the last stretch
	var buffer [(maxRow+maxSpread)/8 + overread]byte
	signs := buffer[:(lags+spread)/8+overread]
	c.putSigns(signs, c.Data[c.busiest(l, 8*len(signs)):], l)

	// Each pass takes the lags that leave the same remainder in a byte.
	var distances [len(rows)]uint16
	for bit := range rows {
		var buffer [maxRow / 8]uint16
		sums := buffer[:lags/8]
		for i := range stretches {
			at := i * spread / stretches / 8
			var pattern [stretch / 8]byte
			for i := 0; i < len(pattern); i += 8 {
				word := binary.LittleEndian.Uint64(signs[at+i:])>>bit | uint64(signs[at+i+8])<<(64-bit)
				binary.LittleEndian.PutUint64(pattern[i:], word)
			}
			filter.AddDistances(sums, pattern[:], signs[at:])
		}
		// The nearest lags are alike because the data is smooth. The first trough comes later.
		i := (format.MaxDistance/l.ElementSize + bit + 8) / 8
		for i < len(sums)-1 && sums[i] > sums[i-1] {
			i++
		}
		i += indexOfLeast(sums[i:])
		distances[bit], rows[bit] = sums[i], 8*i-bit
	}
	// The best lag may be two rows, or a diagonal, so those that are nearly as good count too.
	limit := min(slices.Min(distances[:])+chanceSigns, patternSigns/2-chanceSigns)
	for bit, distance := range distances {
		if distance >= limit {
			rows[bit] = 0
		}
	}
	return rows
}

// indexOfLeast returns the first index of the least sum. Every sum must be below 1<<15, so that
// the top bit of a 16-bit difference is its sign.
func indexOfLeast(sums []uint16) (index int) {
	const ones, tops = 0x0001000100010001, 0x8000800080008000
	least := sums[0]
	for at := 0; at < len(sums); at += 4 {
		// Skip four sums at a time, until one is below the least so far.
		for bound := uint64(least) * ones; at+4 < len(sums); at += 4 {
			four := (*[4]uint16)(sums[at:])
			if word := uint64(four[0]) | uint64(four[1])<<16 | uint64(four[2])<<32 | uint64(four[3])<<48; (word-bound)&tops != 0 {
				break
			}
		}
		for i := at; i < min(at+4, len(sums)); i++ {
			if sums[i] < least {
				index, least = i, sums[i]
			}
		}
	}
	return index
}

// busiest returns where count elements should start so that the first of them vary most. Scans
// and drawings are blank in many places.
func (c *Chooser) busiest(l format.Layout, count int) (start int) {
	const places, glimpses = 8, 16
	s, most := cost.Spread((len(c.Data)-maxElement-count*l.ElementSize)/grain, places, 1), cost.Bits(-1)
	for run := range s.Runs {
		at := s.Start(run)*grain + l.Offset
		seen := cost.Spread(count*l.ElementSize/4, glimpses, grain).Append(c.elements[:0], c.Data[at:], 1, 1)
		if entropy := cost.Summarize(seen).Entropy; entropy > most {
			start, most = at, entropy
		}
	}
	return start
}

// putSigns sets a bit for each element of src that is below the one before it.
func (c *Chooser) putSigns(signs, src []byte, l format.Layout) {
	// The sign of a zigzagged difference is its lowest bit.
	sign := uint(0)
	if l.Step = format.Delta; l.ElementSize == 1 {
		l.Step, sign = format.ByteDelta, 7
	}
	for len(signs) > 0 {
		batch := signs[:min(len(signs), len(c.planes)/8/l.ElementSize)]
		n := 8 * len(batch) * l.ElementSize
		filter.SplitPlanes(c.planes[:], src[:n], l)
		for i := range batch {
			// The multiplication gathers one bit of each byte.
			word := binary.LittleEndian.Uint64(c.planes[8*i:]) >> (sign % 8)
			batch[i] = byte(word & 0x0101010101010101 * 0x0102040810204080 >> 56)
		}
		src, signs = src[n:], signs[len(batch):]
	}
}
