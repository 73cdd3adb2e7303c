package filter

import "github.com/aifvzip/aifvzip/format"

// chunkSize is how many bytes go through the step and the transpose together, so
// that they stay in the level-1 cache. It is whole vectors of every element size.
const chunkSize = 4 * 768

// stepOf returns the width of the numbers that a layout's step works on, and how
// many bytes back it takes differences.
func stepOf(l format.Layout) (width, distance int) {
	if l.Step == format.ByteDelta || l.Step == format.ColorDelta {
		return 1, l.Distance()
	}
	return l.ElementSize, l.Distance()
}

// SplitPlanes applies a valid layout's step to elements, which are whole, and
// fills planes with their first bytes, then their second bytes, and so on.
func SplitPlanes(planes, elements []byte, l format.Layout) {
	size := l.ElementSize
	count := len(elements) / size
	planes = planes[:len(elements)]
	width, distance := stepOf(l)

	const lead = 2 * format.MaxDistance
	var first, work [lead + chunkSize]byte
	for at := 0; at < len(elements); at += chunkSize {
		n := min(chunkSize, len(elements)-at)
		// window is the chunk and the lead bytes before it, which at first are zeros.
		var window []byte
		if at == 0 {
			window = first[:lead+copy(first[lead:], elements)]
		} else {
			window = elements[at-lead : at+n]
		}

		chunk := work[lead : lead+n]
		switch l.Step {
		case format.NoStep:
			chunk = window[lead:]
		case format.Rotate:
			rotate(chunk, window[lead:], width, true)
		case format.SecondDelta:
			// The second difference lands distance bytes early, on bytes it has read.
			chunk = work[:n]
			difference(work[:distance+n], window[lead-distance:], window[lead-2*distance:], width, false)
			difference(chunk, work[distance:], chunk, width, true)
		default:
			difference(chunk, window[lead:], window[lead-distance:], width, l.Step == format.Delta)
		}
		scatter(planes[at/size:], count, chunk, size)
	}

	if l.Step == format.ColorDelta {
		red, green, blue := planes[:count], planes[count:2*count], planes[2*count:3*count]
		difference(red, red, green, 1, false)
		difference(blue, blue, green, 1, false)
	}
}

// MergePlanes undoes SplitPlanes. It may change planes. With elements of one
// byte, the two slices may be the same.
func MergePlanes(elements, planes []byte, l format.Layout) {
	size := l.ElementSize
	count := len(elements) / size
	planes = planes[:len(elements)]
	width, distance := stepOf(l)

	if l.Step == format.ColorDelta {
		addBytes(planes[:count], planes[count:])
		addBytes(planes[2*count:3*count], planes[count:])
	}

	var values, slopes history
	for at := 0; at < len(elements); at += chunkSize {
		chunk := elements[at:min(at+chunkSize, len(elements))]
		gather(chunk, planes[at/size:], count, size)
		switch l.Step {
		case format.NoStep:
		case format.Rotate:
			rotate(chunk, chunk, width, false)
		case format.SecondDelta:
			accumulate(chunk, &slopes, width, distance, true)
			accumulate(chunk, &values, width, distance, false)
		default:
			accumulate(chunk, &values, width, distance, l.Step == format.Delta)
		}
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
	scatterGo(planes[done:], stride, elements[done*size:], size)
}

// gather undoes scatter.
func gather(elements, planes []byte, stride, size int) {
	if size == 1 {
		copy(elements, planes)
		return
	}
	planes = planes[:(size-1)*stride+len(elements)/size]
	done := gatherVector(elements, planes, stride, size)
	gatherGo(elements[done*size:], planes[done:], stride, size)
}
