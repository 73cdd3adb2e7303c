// Package buffer has the operations on slices that several packages need.
package buffer

import "unsafe"

// Resize returns n elements of any value, in the memory of s if that is enough.
func Resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	return s[:n]
}

// Fill sets every byte of dst, which is not empty, to value.
func Fill(dst []byte, value byte) {
	if value == 0 {
		clear(dst)
		return
	}
	const cached = 8 << 10 // what is copied from stays in the level-1 cache
	dst[0] = value
	for n := 1; n < len(dst); {
		n += copy(dst[n:], dst[:min(n, cached)])
	}
}

// Overlap reports whether a and b share a byte of memory.
func Overlap(a, b []byte) bool {
	return len(a) > 0 && len(b) > 0 &&
		uintptr(unsafe.Pointer(&a[0])) <= uintptr(unsafe.Pointer(&b[len(b)-1])) &&
		uintptr(unsafe.Pointer(&b[0])) <= uintptr(unsafe.Pointer(&a[len(a)-1]))
}

// ClipIfOverlapping returns dst, without its spare capacity if that overlaps src.
// Appending to the result cannot change src.
func ClipIfOverlapping(dst, src []byte) []byte {
	if Overlap(dst[len(dst):cap(dst)], src) {
		return dst[:len(dst):len(dst)]
	}
	return dst
}

// WithCapacity returns a copy of s that has exactly the given capacity.
func WithCapacity(s []byte, capacity int) []byte {
	return append(make([]byte, 0, capacity), s...)
}
