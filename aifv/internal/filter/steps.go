package filter

import "github.com/aifvzip/aifvzip/format"

// The arithmetic of the planes filter, on elements of width bytes.

// difference sets dst to a - b, element by element, zigzagged if asked. dst may
// be a or b.
func difference(dst, a, b []byte, width int, zigzag bool) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := differenceVector(dst, a, b, width, zigzag)
	differenceGo(dst[done:], a[done:], b[done:], width, zigzag)
}

func differenceGo(dst, a, b []byte, width int, zigzag bool) {
	p := packingOf(width)
	for i := 0; i < len(dst); i += p.bytes {
		word := p.subtract(loadPadded(a[i:], 0), loadPadded(b[i:], 0))
		if zigzag {
			word = p.flipIfOdd(p.rotateLeft(word))
		}
		store(dst[i:], word, p.bytes)
	}
}

// A history is the last bytes that accumulate produced.
type history [format.MaxDistance]byte

func (h *history) push(data []byte) {
	data = data[max(len(data)-len(h), 0):]
	copy(h[copy(h[:], h[len(data):]):], data)
}

// accumulate undoes difference in place, where b was a from distance bytes
// earlier. h carries on from one call to the next.
func accumulate(data []byte, h *history, width, distance int, zigzag bool) {
	done := accumulateVector(data, h, width, distance, zigzag)
	h.push(data[:done])
	accumulateGo(data[done:], h, width, distance, zigzag)
	h.push(data[done:])
}

func accumulateGo(data []byte, h *history, width, distance int, zigzag bool) {
	p := packingOf(width)
	// A word takes running sums within itself, and then adds the carry: the bytes from
	// distance before its start, repeated across it. They are in the two words before.
	var repeat uint64
	for at := 0; at < p.bytes; at += distance {
		repeat |= 1 << (8 * at)
	}
	keep := ^uint64(0) >> (64 - 8*min(distance, p.bytes))
	older, newer := loadPadded(h[:], 0), loadPadded(h[8:], 0)

	for i := 0; i < len(data); i += p.bytes {
		word := loadPadded(data[i:], 0)
		if zigzag {
			word = p.rotateRight(p.flipIfOdd(word))
		}
		for back := distance; back < p.bytes; back *= 2 {
			word = p.add(word, word<<(8*back&63))
		}
		carry := newer >> (-8 * distance & 63)
		if distance > 8 {
			carry = older>>(-8*distance&63) | newer<<(8*distance-64)
		}
		word = p.add(word, carry&keep*repeat)
		store(data[i:], word, p.bytes)
		if p.bytes == 8 {
			older, newer = newer, word
		} else {
			older, newer = older>>48|newer<<16, newer>>48|word<<16
		}
	}
}

// rotate sets dst to src with each element turned by one bit. dst may be src.
func rotate(dst, src []byte, width int, left bool) {
	src = src[:len(dst)]
	done := rotateVector(dst, src, width, left)
	rotateGo(dst[done:], src[done:], width, left)
}

func rotateGo(dst, src []byte, width int, left bool) {
	p := packingOf(width)
	for i := 0; i < len(dst); i += p.bytes {
		if word := loadPadded(src[i:], 0); left {
			store(dst[i:], p.rotateLeft(word), p.bytes)
		} else {
			store(dst[i:], p.rotateRight(word), p.bytes)
		}
	}
}

// addBytes adds b to dst, byte by byte.
func addBytes(dst, b []byte) {
	b = b[:len(dst)]
	done := addBytesVector(dst, b)
	addBytesGo(dst[done:], b[done:])
}

func addBytesGo(dst, b []byte) {
	p := packingOf(1)
	for i := 0; i < len(dst); i += 8 {
		store(dst[i:], p.add(loadPadded(dst[i:], 0), loadPadded(b[i:], 0)), 8)
	}
}
