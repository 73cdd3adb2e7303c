package planes

import "github.com/aifvzip/aifvzip/internal/word"

// chunkSize is how many bytes go through the step and the transpose together, so
// that they stay in the level-1 cache. It is whole vectors of every element size.
const chunkSize = 4 * 768

// stepOf returns the width of the numbers that a layout's step works on, and how
// many bytes back it takes differences.
func stepOf(l Layout) (width, distance int) {
	if l.Step == ByteDelta || l.Step == ColorDelta {
		return 1, l.Distance()
	}
	return l.ElementSize, l.Distance()
}

// Split applies a valid layout's rows and step to elements, which are whole, and
// fills planes with their lowest bytes, then their next bytes, and so on.
func Split(planes, elements []byte, l Layout) {
	size := l.ElementSize
	count := len(elements) / size
	planes = planes[:len(elements)]
	width, distance := stepOf(l)

	// A window is a chunk and the bytes before it that its step may read, rounded up to
	// whole elements of every size.
	const before = (2*maxDistance + 23) / 24 * 24
	var copied, work [before + chunkSize]byte
	for at := 0; at < len(elements); at += chunkSize {
		n := min(chunkSize, len(elements)-at)
		window := littleEndian(copied[:before+n], elements, at-before, l)
		if l.Row != 0 {
			above := littleEndian(work[:before+n], elements, at-before-l.Row*size, l)
			difference(copied[:before+n], window, above, width, false)
			window = copied[:before+n]
		}

		chunk := work[before : before+n]
		switch {
		case l.Centered:
			difference(chunk, window[before:], fillElements(chunk, l.Center, size), width, true)
		case l.Step == NoStep:
			chunk = window[before:]
		case l.Step == Rotate:
			rotate(chunk, window[before:], width, true)
		case l.Step == SecondDelta:
			// The second difference lands distance bytes early, on bytes it has read.
			chunk = work[:n]
			difference(work[:distance+n], window[before-distance:], window[before-2*distance:], width, false)
			difference(chunk, work[distance:], chunk, width, true)
		default:
			difference(chunk, window[before:], window[before-distance:], width, l.Step == Delta)
		}
		scatter(planes[at/size:], count, chunk, size)
	}

	if l.Step == ColorDelta {
		red, green, blue := planes[:count], planes[count:2*count], planes[2*count:3*count]
		difference(red, red, green, 1, false)
		difference(blue, blue, green, 1, false)
	}
}

// littleEndian returns len(buffer) bytes of elements from start on, in little-endian
// order. Those before the first are zeros. It uses buffer only if it must.
func littleEndian(buffer, elements []byte, start int, l Layout) []byte {
	if start >= 0 && !l.BigEndian {
		return elements[start:][:len(buffer)]
	}
	zeros := min(max(-start, 0), len(buffer))
	clear(buffer[:zeros])
	if rest := elements[max(start, 0):]; l.BigEndian {
		SwapBytes(buffer[zeros:], rest, l.ElementSize)
	} else {
		copy(buffer[zeros:], rest)
	}
	return buffer
}

// fillElements fills dst with copies of an element, and returns it.
func fillElements(dst []byte, element uint64, size int) []byte {
	word.StoreLow(dst, element, size)
	for n := size; n < len(dst); n *= 2 {
		copy(dst[n:], dst[:n])
	}
	return dst
}

// Merge undoes Split. It may change planes. With elements of one
// byte, the two slices may be the same.
func Merge(elements, planes []byte, l Layout) {
	size := l.ElementSize
	count := len(elements) / size
	planes = planes[:len(elements)]
	width, distance := stepOf(l)

	if l.Step == ColorDelta {
		addElements(planes[:count], planes[count:], 1, false)
		addElements(planes[2*count:3*count], planes[count:], 1, false)
	}
	var centers []byte
	if l.Centered {
		centers = fillElements(make([]byte, chunkSize), l.Center, size)
	}

	var values, slopes history
	row, swapped := l.Row*size, 0
	for at := 0; at < len(elements); at += chunkSize {
		end := min(at+chunkSize, len(elements))
		chunk := elements[at:end]
		gather(chunk, planes[at/size:], count, size)
		switch {
		case l.Centered:
			addElements(chunk, centers, width, true)
		case l.Step == NoStep:
		case l.Step == Rotate:
			rotate(chunk, chunk, width, false)
		case l.Step == SecondDelta:
			accumulate(chunk, &slopes, width, distance, true)
			accumulate(chunk, &values, width, distance, false)
		default:
			accumulate(chunk, &values, width, distance, l.Step == Delta)
		}
		if row != 0 && end > row {
			addRows(elements[max(at-row, 0):end], row, width)
		}
		// The last row stays little-endian while the next one needs it.
		if done := end - row; l.BigEndian && done > swapped {
			SwapBytes(elements[swapped:done], elements[swapped:], size)
			swapped = done
		}
	}
	if l.BigEndian {
		SwapBytes(elements[swapped:], elements[swapped:], size)
	}
}

// scatter puts byte j of element i at planes[j×stride + i].
func scatter(planes []byte, stride int, elements []byte, size int) {
	if size == 1 {
		copy(planes, elements)
		return
	}
	planes = planes[:(size-1)*stride+len(elements)/size]
	done := scatterVector(planes, stride, elements, size)
	if done*size < len(elements) {
		scatterGo(planes[done:], stride, elements[done*size:], size)
	}
}

// gather undoes scatter.
func gather(elements, planes []byte, stride, size int) {
	if size == 1 {
		copy(elements, planes)
		return
	}
	planes = planes[:(size-1)*stride+len(elements)/size]
	done := gatherVector(elements, planes, stride, size)
	if done*size < len(elements) {
		gatherGo(elements[done*size:], planes[done:], stride, size)
	}
}
