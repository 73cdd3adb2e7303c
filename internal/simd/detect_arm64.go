//go:build !purego

package simd

// Every arm64 CPU has NEON.
func detect() (avx2, avx512, neon bool) { return false, false, true }
