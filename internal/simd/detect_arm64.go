//go:build !purego

package simd

// The kernels need only ARMv8.0 with NEON, which every arm64 CPU has.
func detect() (avx2, avx512, neon bool) { return false, false, true }
