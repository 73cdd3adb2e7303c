package aifv

import (
	"slices"
	"unsafe"
)

// withCapacity returns a copy of s that has the given capacity.
func withCapacity(s []byte, capacity int) []byte {
	return append(make([]byte, 0, capacity), s...)
}

// resize returns n bytes of any value, in the memory of s if that is enough.
func resize(s []byte, n int) []byte {
	if n > cap(s) {
		return make([]byte, n)
	}
	return s[:n]
}

// clipIfOverlapping returns dst, without its spare capacity if that overlaps src.
// Appending to the result cannot change src.
func clipIfOverlapping(dst, src []byte) []byte {
	spare := dst[len(dst):cap(dst)]
	if len(spare) > 0 && len(src) > 0 &&
		uintptr(unsafe.Pointer(&spare[0])) <= uintptr(unsafe.Pointer(&src[len(src)-1])) &&
		uintptr(unsafe.Pointer(&src[0])) <= uintptr(unsafe.Pointer(&spare[len(spare)-1])) {
		return slices.Clip(dst)
	}
	return dst
}
