package block

import (
	"encoding/binary"
	"math"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// The longest row that is searched for, in elements and in bytes.
const (
	maxRow      = 12 << 10
	maxRowBytes = 40 << 10
)

// guessRows improves best with rows. numbers is the likeliest layout for differences.
func (d *detector) guessRows(best *guess, numbers format.Layout, s shape) {
	record := 0
	if s.record > format.MaxDistance && 4*s.record <= len(d.src) && s.contrast >= d.minContrast()/2 {
		record = s.record
		d.tryRows(best, numbers, record)
	}
	// Only data that resembles its neighbours in a row may resemble those above it.
	l := best.layout
	switch {
	case !d.effort.refines || len(d.src) < longBlock || s.aligned && !s.inner && !d.effort.searches:
		return
	case l.Row != 0 || l.Step == format.NoStep && !l.Centered || l.Step == format.Rotate:
		// Scans are mostly blank, so that a difference along the row does not pay. Prose
		// has more bits than they do, and floats have less contrast.
		isProse := s.element == 1 && 2*best.plainBits > 5*int64(len(d.src))
		if !s.smooth || s.aligned || isProse || s.element > 1 && s.contrast <= floatContrast {
			return
		}
		l = numbers
	}
	if row := d.findRow(l) * l.ElementSize; row != 0 && row != record {
		d.tryRows(best, l, row)
	}
}

// tryRows tries the difference from the row above, alone and before a difference along
// the row. The row is in bytes.
func (d *detector) tryRows(best *guess, l format.Layout, row int) {
	if row%l.ElementSize != 0 {
		l = format.Layout{ElementSize: 1, Step: format.ByteDelta}
	}
	l.Row = row / l.ElementSize
	up := l
	up.Step, up.Skip, up.Center = format.NoStep, 0, 0
	up.Centered = subtractsNumbers(l)
	d.tryPlanes(best, up)
	if l.Centered {
		return
	}
	if d.tryPlanes(best, l); l.Step == format.SecondDelta {
		l.Step = format.Delta
		d.tryPlanes(best, l)
	}
}

// rowBits estimates the planes of a layout with rows.
func (d *detector) rowBits(l format.Layout) planeSizes {
	size, row := l.ElementSize, l.Row*l.ElementSize
	p := d.sampling
	if p.runs == 1 {
		p.length -= row
	}
	// The same runs as for any other layout, but for those that have no row above.
	length := p.length / size * size
	half := p.runs * length
	for run := range p.runs {
		start := max(p.start(run), row) + l.Offset
		copy(d.elements[run*length:][:length], d.src[start-row:])
		copy(d.elements[half+run*length:][:length], d.src[start:])
	}
	l.Row = half / size
	planes := d.planeBits(sample{data: d.elements[:2*half], size: size, runs: p.runs, count: p.span / size}, l)

	// The first row has none above it, and may cost as much as it is long.
	for j := range size {
		if stored := 8 * int64(p.span/size); planes[j] > runBits {
			planes[j] += (stored - planes[j]) * int64(row) / int64(2*p.span)
		}
	}
	return planes
}

// findRow returns the likeliest number of elements in a row, or 0. Rows rise and fall in
// the same places, so it looks for the lag at which the signs of the differences agree most.
// With a bit for an element, thousands of lags cost little.
func (d *detector) findRow(l format.Layout) int {
	const (
		group       = 8 * filter.ShiftGroup // lags
		patternBits = 1024
		stretchBits = 256  // a pattern is several stretches,
		spreadBits  = 4096 // the busiest among this many bits
	)
	size := l.ElementSize
	count := (len(d.src) - 32) / size
	lags := min(maxRow, maxRowBytes/size, count/4) / group * group
	spread := min(spreadBits, count/4/patternBits*patternBits)
	if spread == 0 {
		return 0
	}
	var buffer [(maxRow+spreadBits)/8 + 16]byte
	signs := buffer[:(lags+spread)/8+16]
	first := d.busiestRun(l, 8*len(signs))
	d.putSigns(signs, d.src[first:], l)

	// A stretch that is all ups or all downs matches too much.
	var stretches [patternBits / stretchBits]int
	for i := range stretches {
		least := math.MaxInt
		for at := i * spread / len(stretches); at < (i+1)*spread/len(stretches); at += stretchBits {
			if bias := abs(filter.OnesCount(signs[at/8:][:stretchBits/8]) - stretchBits/2); bias < least {
				stretches[i], least = at/8, bias
			}
		}
	}

	// Each pass takes the lags that leave the same remainder in a byte.
	var rows [8]int
	var distances [8]uint16
	nearest := uint16(patternBits)
	for bit := range rows {
		var buffer [maxRow / 8]uint16
		sums := buffer[:lags/8]
		for _, at := range stretches {
			var pattern [stretchBits / 8]byte
			for i := 0; i < len(pattern); i += 8 {
				word := binary.LittleEndian.Uint64(signs[at+i:])>>bit | uint64(signs[at+i+8])<<(64-bit)
				binary.LittleEndian.PutUint64(pattern[i:], word)
			}
			filter.AddDistances(sums, pattern[:], signs[at:])
		}
		// The nearest lags are alike because the data is smooth. The first trough comes later.
		i := (format.MaxDistance/size + bit + 8) / 8
		for i < len(sums)-1 && sums[i] > sums[i-1] {
			i++
		}
		// Chance alone comes within four standard deviations of a half.
		if i = indexOfLeast(sums, i, patternBits*7/16); i != 0 {
			rows[bit], distances[bit] = 8*i-bit, sums[i]
			nearest = min(nearest, sums[i])
		}
	}

	best, least := 0, math.MaxInt
	for bit, row := range rows {
		if row == 0 || distances[bit] > nearest+patternBits/16 {
			continue
		}
		if bits := d.gradientBits(l, row*size); bits < least {
			best, least = row, bits
		}
	}
	return best
}

// busiestRun returns where count elements should start so that the first of them vary most.
func (d *detector) busiestRun(l format.Layout, count int) (start int) {
	const length = 2 * commonSize
	room := len(d.src) - 32 - count*l.ElementSize
	p, most := alignedSampling(room, 8, length), -1
	for run := range p.runs {
		at := p.start(run) + l.Offset
		distance := 0
		for _, ahead := range [...]int{0, 1, 2, 3} {
			distance += bitDistance(d.src[at+ahead*count/16*l.ElementSize:], l.Distance(), length)
		}
		if distance > most {
			start, most = at, distance
		}
	}
	return start
}

// putSigns sets a bit for each element of src that is below the one before it.
func (d *detector) putSigns(signs, src []byte, l format.Layout) {
	// The sign of a zigzagged difference is its lowest bit.
	sign := uint(0)
	if l.Step, l.Centered, l.Center = format.Delta, false, 0; l.ElementSize == 1 {
		l.Step, sign = format.ByteDelta, 7
	}
	for len(signs) > 0 {
		batch := signs[:min(len(signs), len(d.planes)/8/l.ElementSize)]
		n := 8 * len(batch) * l.ElementSize
		filter.SplitPlanes(d.planes[:], src[:n], l)
		for i := range batch {
			// The multiplication gathers one bit of each byte.
			word := binary.LittleEndian.Uint64(d.planes[8*i:]) >> (sign % 8)
			batch[i] = byte(word & 0x0101010101010101 * 0x0102040810204080 >> 56)
		}
		src, signs = src[n:], signs[len(batch):]
	}
}

// indexOfLeast returns the index of the least of sums from start on, or 0 if none is under limit.
func indexOfLeast(sums []uint16, start int, limit uint16) (index int) {
	const ones, tops = 0x0001000100010001, 0x8000800080008000
	for i := start; i < len(sums); i++ {
		// Most sums are too great, and are passed four at a time.
		for ; i+4 < len(sums); i += 4 {
			four := sums[i : i+4 : i+4]
			word := uint64(four[0]) | uint64(four[1])<<16 | uint64(four[2])<<32 | uint64(four[3])<<48
			if (word-ones*uint64(limit))&tops != 0 {
				break
			}
		}
		if sums[i] < limit {
			index, limit = i, sums[i]
		}
	}
	return index
}

// gradientBits is a rough size of the block as differences both along and across rows
// of the given length in bytes.
func (d *detector) gradientBits(l format.Layout, row int) int {
	r, distance, src := readerOf(l.ElementSize, l.BigEndian), l.Distance(), d.src
	p := d.probing(l.ElementSize, len(src)/4+distance)
	var n lengths
	for run := range p.runs {
		start := p.start(run) + l.Offset
		for i := start; i < start+p.length; i += l.ElementSize {
			n = n.add(r.at(src, i+row+distance)-r.at(src, i+row)-r.at(src, i+distance)+r.at(src, i), r)
		}
	}
	return n.total
}
