package planes

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
)

// Rows is the filter with a second bid, for layouts that subtract the row above. It bids after matches,
// so that data which those suit is spared the search.
type Rows struct{ Filter }

// Bid bids rows that are a long record, or that it has searched for.
func (Rows) Bid(r *method.Ranking) {
	l := LayoutOf(&r.Along)
	if l.ElementSize == 0 {
		return
	}
	if r.Period.Record > maxDistance {
		bidRow(r, l, r.Period.Record)
	}
	// Only data that resembles its neighbours in a row may resemble those above it.
	mayHaveRows := r.Options.Search == method.Exhaustive || r.Options.Search == method.Refined && r.Kind != method.Column
	if mayHaveRows && len(r.Data) >= method.MinSearched && r.MayWin(r.Along.Size) && (!r.IsNoise() || r.Options.Search == method.Exhaustive) {
		for _, row := range findRows(r, l) {
			if row != 0 {
				bidRow(r, l, row*l.ElementSize)
			}
		}
	}
}

// bidRow bids the difference from the row above, alone and before l's difference along the
// row. The row is in bytes.
func bidRow(r *method.Ranking, l Layout, row int) {
	if row%l.ElementSize != 0 {
		l = Layout{ElementSize: 1, Step: ByteDelta}
	}
	// After the row above, one difference along the row may do where two were best.
	once := l
	if l.Step == SecondDelta {
		once.Step = Delta
	}
	above := once
	above.Step, above.Skip, above.Centered = NoStep, 0, once.Step == Delta
	// The sample is the usual one, and the bytes a row before it. It cannot start in the first row.
	length := r.Sampler.Length * method.Grain
	if r.Sampler.Runs == 1 {
		length = (length - row) / method.Grain * method.Grain
	}
	if length < method.RunGrains*method.Grain {
		return
	}
	half := r.Sampler.Runs * length
	for run := range r.Sampler.Runs {
		start := max(r.Sampler.Start(run)*method.Grain, row) + l.Offset
		copy(r.Elements[run*length:][:length], r.Data[start-row:])
		copy(r.Elements[half+run*length:][:length], r.Data[start:])
	}
	s := method.Sample{Data: r.Elements[:2*half], Size: l.ElementSize, Runs: r.Sampler.Runs, Count: (len(r.Data) - row) / l.ElementSize}
	for _, l := range slices.Compact([]Layout{above, once, l}) {
		l.Row = half / l.ElementSize
		// The first row has none above it, and costs what it would without rows.
		size := Estimate(r, s, l).Sum() + r.Bytes.Least().Scaled(row, len(r.Data))
		l.Row = row / l.ElementSize
		r.Bid(l.Plan(size))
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
func findRows(r *method.Ranking, l Layout) (rows [8]int) {
	const group = 8 * cost.ShiftGroup // lags
	quarter := len(r.Data) / l.ElementSize / 4
	lags := min(maxRow, maxRowBytes/l.ElementSize, quarter) / group * group
	spread := min(maxSpread, quarter) / patternSigns * patternSigns
	if spread == 0 {
		return rows
	}
	const overread = 16 // bytes after the last stretch
	var buffer [(maxRow+maxSpread)/8 + overread]byte
	signs := buffer[:(lags+spread)/8+overread]
	putSigns(r, signs, r.Data[busiest(r, l, 8*len(signs)):], l)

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
			cost.AddDistances(sums, pattern[:], signs[at:])
		}
		// The nearest lags are alike because the data is smooth. The first trough comes later.
		i := (maxDistance/l.ElementSize + bit + 8) / 8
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
func busiest(r *method.Ranking, l Layout, count int) (start int) {
	const places, glimpses = 8, 16
	s, most := cost.Spread((len(r.Data)-method.MaxElement-count*l.ElementSize)/method.Grain, places, 1), cost.Bits(-1)
	for run := range s.Runs {
		at := s.Start(run)*method.Grain + l.Offset
		seen := cost.Spread(count*l.ElementSize/4, glimpses, method.Grain).Append(r.Elements[:0], r.Data[at:], 1, 1)
		if entropy := cost.Summarize(seen).Entropy; entropy > most {
			start, most = at, entropy
		}
	}
	return start
}

// putSigns sets a bit for each element of src that is below the one before it.
func putSigns(r *method.Ranking, signs, src []byte, l Layout) {
	// The sign of a zigzagged difference is its lowest bit.
	sign := uint(0)
	l.Step = Delta
	if l.ElementSize == 1 {
		l.Step, sign = ByteDelta, 7
	}
	for len(signs) > 0 {
		batch := signs[:min(len(signs), len(r.Planes)/8/l.ElementSize)]
		n := 8 * len(batch) * l.ElementSize
		Split(r.Planes[:], src[:n], l)
		for i := range batch {
			// The multiplication gathers one bit of each byte.
			word := binary.LittleEndian.Uint64(r.Planes[8*i:]) >> (sign % 8)
			batch[i] = byte(word & 0x0101010101010101 * 0x0102040810204080 >> 56)
		}
		src, signs = src[n:], signs[len(batch):]
	}
}
