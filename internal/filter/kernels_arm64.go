//go:build !purego

package filter

// Every arm64 CPU has NEON. Tests turn it off.
var useNEON = true

func splitSparseVector(others, mask, src []byte, value byte) (read, kept int) {
	for useNEON && len(src)-read >= 64 {
		piece := src[read:][:min(len(src)-read, maxCall)&^63]
		kept += splitSparseNEON(others[kept:], mask[read/8:], piece, value)
		read += len(piece)
	}
	return read, kept
}

// mergeSparseVector reads the other bytes from data[first:], and returns where
// it stopped writing and reading.
func mergeSparseVector(data, mask []byte, first int, value byte) (written, next int) {
	for next = first; useNEON && len(data)-written >= 64; {
		piece := data[written:][:min(len(data)-written, maxCall)&^63]
		next += mergeSparseNEON(piece, mask[written/8:], next-written, value)
		written += len(piece)
	}
	return written, next
}

// vectorBytes returns how many of n bytes the arithmetic kernels can take.
func vectorBytes(n, width int) int {
	if !useNEON || width == 3 {
		return 0
	}
	return n &^ 31
}

func differenceVector(dst, a, b []byte, width int, zigzag bool) int {
	n := vectorBytes(len(dst), width)
	for at := 0; at < n; at += maxCall {
		differenceNEON(dst[at:min(at+maxCall, n)], a[at:], b[at:], width, zigzag)
	}
	return n
}

func addElementsVector(dst, b []byte, width int, zigzag bool) int {
	n := vectorBytes(len(dst), width)
	for at := 0; at < n; at += maxCall {
		addElementsNEON(dst[at:min(at+maxCall, n)], b[at:], width, zigzag)
	}
	return n
}

func accumulateVector(data []byte, h *history, width, distance int, zigzag bool) int {
	n := vectorBytes(len(data), width)
	if n > 0 {
		needed := 0
		for step := 0; distance<<step < 16; step++ {
			needed |= 1 << step
		}
		accumulateNEON(data[:n], h, &sumShuffles[distance], width, needed, zigzag)
	}
	return n
}

func rotateVector(dst, src []byte, width int, left bool) int {
	n := vectorBytes(len(dst), width)
	if n > 0 {
		rotateNEON(dst[:n], src, width, left)
	}
	return n
}

func swapBytesVector(dst, src []byte, size int) int {
	n := vectorBytes(len(dst), size)
	for at := 0; at < n; at += maxCall {
		swapBytesNEON(dst[at:min(at+maxCall, n)], src[at:], size)
	}
	return n
}

// scatterVector and gatherVector return a number of elements.
func scatterVector(planes []byte, stride int, elements []byte, size int) int {
	count := len(elements) / size &^ 15
	if !useNEON || count == 0 {
		return 0
	}
	scatterNEON(planes, stride, elements[:count*size], size)
	return count
}

func gatherVector(elements, planes []byte, stride, size int) int {
	count := len(elements) / size &^ 15
	if !useNEON || count == 0 {
		return 0
	}
	gatherNEON(elements[:count*size], planes, stride, size)
	return count
}

func addDistancesVector(sums []uint16, pattern, text []byte) bool {
	if useNEON {
		addDistancesNEON(sums, pattern, text)
	}
	return useNEON
}

// copyStridedVector uses no vectors. It goes with NEON so that tests reach its twin.
func copyStridedVector(dst []byte, dstStride int, src []byte, srcStride, width, count int) int {
	if !useNEON || width > 16 || count < 4 {
		return 0
	}
	copyStridedARM64(dst, dstStride, src, srcStride, width, count/4)
	return count &^ 3
}

// Decimals and counting are left to their Go twins.

func toIntegersVector(dst, src []byte, size int, scale float64) int { return 0 }
func toFloatsVector(data []byte, size int, scale float64) int       { return 0 }
func onesCountVector(mask []byte) (read, ones int)                  { return 0, 0 }

func tallyVector(sample []byte, terms *[TermCount]uint32) (sum, top uint32, ok bool) {
	return 0, 0, false
}

// Every kernel takes a whole, non-zero number of its steps.

//go:noescape
func splitSparseNEON(others, mask, src []byte, value byte) (kept int)

// The other bytes start ahead bytes after the start of dst, in the same array.
//
//go:noescape
func mergeSparseNEON(dst, mask []byte, ahead int, value byte) (used int)

//go:noescape
func differenceNEON(dst, a, b []byte, width int, zigzag bool)

//go:noescape
func addElementsNEON(dst, b []byte, width int, zigzag bool)

// needed has a bit for each of sumShuffle.within that picks any byte.
//
//go:noescape
func accumulateNEON(data []byte, h *history, shuffles *sumShuffle, width, needed int, zigzag bool)

//go:noescape
func rotateNEON(dst, src []byte, width int, left bool)

//go:noescape
func swapBytesNEON(dst, src []byte, size int)

//go:noescape
func scatterNEON(planes []byte, stride int, elements []byte, size int)

//go:noescape
func gatherNEON(elements, planes []byte, stride, size int)

//go:noescape
func addDistancesNEON(sums []uint16, pattern, text []byte)

//go:noescape
func copyStridedARM64(dst []byte, dstStride int, src []byte, srcStride, width, fours int)
