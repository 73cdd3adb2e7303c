//go:build (!amd64 && !arm64) || purego

package simd

func detect() (avx2, avx512, neon bool) { return false, false, false }
