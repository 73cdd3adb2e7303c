package planes

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/word"
)

// The arithmetic that rows, centers and big-endian elements add to the planes filter.

// addElements adds b to dst, element by element, after undoing dst's zigzag if asked.
func addElements(dst, b []byte, width int, zigzag bool) {
	b = b[:len(dst)]
	done := addElementsVector(dst, b, width, zigzag)
	addElementsGo(dst[done:], b[done:], width, zigzag)
}

// addRows adds to each element after the first row of data the one above it, in order.
// A row has at least a word of bytes.
func addRows(data []byte, row, width int) {
	if row >= vectorSize {
		addElements(data[row:], data, width, false)
	} else {
		addElementsGo(data[row:], data, width, false)
	}
}

// vectorSize is the most bytes that a kernel of addElements reads before it writes.
const vectorSize = 32

func addElementsGo(dst, b []byte, width int, zigzag bool) {
	p, step := packingOf(width), wordBytes(width)
	b = b[:len(dst)]
	add := func(a, b uint64) uint64 {
		if zigzag {
			a = p.unzigzag(a)
		}
		return p.add(a, b)
	}
	i := 0
	if step == 8 {
		for ; i < len(dst)-7; i += 8 {
			word.Store(dst, i, add(word.Load(dst, i), word.Load(b, i)))
		}
	}
	for ; i < len(dst); i += step {
		word.StoreLow(dst[i:], add(word.LoadPadded(dst[i:], 0), word.LoadPadded(b[i:], 0)), step)
	}
}

// SwapBytes sets dst to src with the bytes of each element reversed. dst may be src.
func SwapBytes(dst, src []byte, size int) {
	src = src[:len(dst)]
	done := swapBytesVector(dst, src, size)
	swapBytesGo(dst[done:], src[done:], size)
}

func swapBytesGo(dst, src []byte, size int) {
	const evenBytes = 0x00ff00ff00ff00ff
	src = src[:len(dst)]
	i := 0
	switch size {
	case 2:
		for ; i < len(dst)-7; i += 8 {
			w := word.Load(src, i)
			word.Store(dst, i, w&evenBytes<<8|w>>8&evenBytes)
		}
	case 3:
		for ; i < len(dst)-2; i += 3 {
			dst[i], dst[i+1], dst[i+2] = src[i+2], src[i+1], src[i]
		}
	default:
		turn := 8 * size // puts two elements of four back in order
		for ; i < len(dst)-7; i += 8 {
			word.Store(dst, i, bits.RotateLeft64(bits.ReverseBytes64(word.Load(src, i)), turn))
		}
	}
	for ; i < len(dst); i += size {
		word.StoreLow(dst[i:], bits.ReverseBytes64(word.LoadPadded(src[i:], 0))>>(64-8*size), size)
	}
}
