package lz

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// A window is bytes that are used without bounds checks, which would take a quarter of a parser's
// time. Each parser stops a stated margin before the end, and every candidate is an earlier
// position. The copy loop checks each sequence as a whole.
type window struct{ start unsafe.Pointer }

func windowOf(src []byte) window { return window{unsafe.Pointer(unsafe.SliceData(src))} }

func (w window) load64(at int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(w.start, at))[:])
}

func (w window) load32(at int) uint32 {
	return binary.LittleEndian.Uint32((*[4]byte)(unsafe.Add(w.start, at))[:])
}

func (w window) load8(at int) byte { return *(*byte)(unsafe.Add(w.start, at)) }

// matchEnd returns the first position from at on whose byte differs from the one
// distance before it. It stops within eight bytes after last, which must be that far
// from the end.
func (w window) matchEnd(at, distance, last int) int {
	for ; at <= last; at += 8 {
		if differs := w.load64(at) ^ w.load64(at-distance); differs != 0 {
			return at + bits.TrailingZeros64(differs)>>3
		}
	}
	return at
}

// exactMatchEnd is matchEnd up to the very end of src.
func exactMatchEnd(src []byte, at, distance int) int {
	// Past its first bytes a match is likely to be long, and is compared a block at a time.
	const block = 64
	w, first := windowOf(src), at
	at = w.matchEnd(at, distance, min(at+block, len(src))-8)
	if at == first+block {
		for at+block <= len(src) && string(src[at:at+block]) == string(src[at-distance:][:block]) {
			at += block
		}
	}
	at = w.matchEnd(at, distance, len(src)-8)
	if at > len(src)-8 {
		for at < len(src) && src[at] == src[at-distance] {
			at++
		}
	}
	return at
}

// matchStart moves the start of a match back as far as it holds, but not before first.
func (w window) matchStart(at, distance, first int) int {
	for first = max(first, distance); at-distance >= 8 && at > first; at -= 8 {
		if differs := w.load64(at-8) ^ w.load64(at-8-distance); differs != 0 {
			return max(at-bits.LeadingZeros64(differs)/8, first)
		}
	}
	for at = max(at, first); at > first && w.load8(at-1) == w.load8(at-1-distance); {
		at--
	}
	return at
}

// oneIf compiles to a flag, not a branch.
func oneIf(condition bool) (n int) {
	if condition {
		n = 1
	}
	return n
}

// copy16 copies 16 bytes from another window or this one. It loads them all before it stores any.
func (w window) copy16(to int, src window, from int) {
	low, high := src.load64(from), src.load64(from+8)
	dst := (*[16]byte)(unsafe.Add(w.start, to))
	binary.LittleEndian.PutUint64(dst[:], low)
	binary.LittleEndian.PutUint64(dst[8:], high)
}
