package planes

import "github.com/aifvzip/aifvzip/internal/word"

// The arithmetic of the planes filter, on elements of width bytes. The Go kernels take
// a word at a time: first with plain loads and stores, and then with padded ones for the
// last bytes and for elements of three. No layout zigzags single bytes, and the vector
// kernels cannot.

// difference sets dst to a - b, element by element, zigzagged if asked. dst may
// be a or b.
func difference(dst, a, b []byte, width int, zigzag bool) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := differenceVector(dst, a, b, width, zigzag)
	differenceGo(dst[done:], a[done:], b[done:], width, zigzag)
}

func differenceGo(dst, a, b []byte, width int, zigzag bool) {
	p, step := packingOf(width), wordBytes(width)
	a, b = a[:len(dst)], b[:len(dst)]
	subtract := func(a, b uint64) uint64 {
		w := p.subtract(a, b)
		if zigzag {
			w = p.zigzag(w)
		}
		return w
	}
	i := 0
	if step == 8 {
		for ; i < len(dst)-7; i += 8 {
			word.Store(dst, i, subtract(word.Load(a, i), word.Load(b, i)))
		}
	}
	for ; i < len(dst); i += step {
		word.StoreLow(dst[i:], subtract(word.LoadPadded(a[i:], 0), word.LoadPadded(b[i:], 0)), step)
	}
}

// A history is the last bytes that accumulate produced.
type history [maxDistance]byte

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
	p, step := packingOf(width), wordBytes(width)
	sums := runningSumsOf(width, distance)
	older, newer := word.Load(h[:], 0), word.Load(h[:], 8)
	i := 0
	if step == 8 && distance <= 8 {
		newer, i = accumulateWords(data, newer, uint(64-8*distance), p, sums, zigzag), len(data)&^7
	}
	for ; i < len(data); i += step {
		w := word.LoadPadded(data[i:], 0)
		if zigzag {
			w = p.unzigzag(w)
		}
		carry := newer >> (-8 * distance & 63)
		if distance > 8 {
			carry = older>>(-8*distance&63) | newer<<(8*distance-64)
		}
		w = sums.of(w, carry)
		word.StoreLow(data[i:], w, step)
		if step == 8 {
			older, newer = newer, w
		} else {
			older, newer = older>>48|newer<<16, newer>>48|w<<16
		}
	}
}

// accumulateWords takes the whole words of data. last is the word before them, of which
// the top bytes, from bit shift up, are carried. It returns the new last word.
func accumulateWords(data []byte, last uint64, shift uint, p packing, sums runningSums, zigzag bool) uint64 {
	for i := 0; i < len(data)-7; i += 8 {
		w := word.Load(data, i)
		if zigzag {
			w = p.unzigzag(w)
		}
		last = sums.of(w, last>>(shift%64))
		word.Store(data, i, last)
	}
	return last
}

// runningSums adds to each element of a word all those a multiple of some distance below
// it, by multiplying. The even and the odd elements are taken apart, which leaves a gap
// above each for its overflow.
type runningSums struct {
	even, odd uint64 // the bits of those elements
	// same has a 1 at each multiple of the distance that leads from even elements to even
	// ones, and other at the rest.
	same, other uint64
}

func runningSumsOf(width, distance int) runningSums {
	end := wordBytes(width)
	ones, evens := uint64(1)<<(8*width)-1, everyNth(0, 2*width, end)
	multiples := everyNth(0, distance, end)
	return runningSums{even: evens * ones, odd: everyNth(width, 2*width, end) * ones, same: multiples & evens, other: multiples &^ evens}
}

// of returns the sums of w. carry has the bytes from the distance before its start.
func (s runningSums) of(w, carry uint64) uint64 {
	even, odd := w&s.even+carry&s.even, w&s.odd+carry&s.odd
	return (even*s.same+odd*s.other)&s.even | (even*s.other+odd*s.same)&s.odd
}

// rotate sets dst to src with each element turned by one bit. dst may be src.
func rotate(dst, src []byte, width int, left bool) {
	src = src[:len(dst)]
	done := rotateVector(dst, src, width, left)
	rotateGo(dst[done:], src[done:], width, left)
}

func rotateGo(dst, src []byte, width int, left bool) {
	p, step := packingOf(width), wordBytes(width)
	src = src[:len(dst)]
	turn := func(w uint64) uint64 {
		if left {
			return p.rotateLeft(w)
		}
		return p.rotateRight(w)
	}
	i := 0
	if step == 8 {
		for ; i < len(dst)-7; i += 8 {
			word.Store(dst, i, turn(word.Load(src, i)))
		}
	}
	for ; i < len(dst); i += step {
		word.StoreLow(dst[i:], turn(word.LoadPadded(src[i:], 0)), step)
	}
}
