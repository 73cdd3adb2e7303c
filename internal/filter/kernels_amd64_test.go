//go:build !purego

package filter

import "testing"

// withEachKernel runs test with every family of kernels that this CPU has, the Go
// ones first.
func withEachKernel(t *testing.T, test func(t *testing.T)) {
	hasAVX2, hasAVX512 := useAVX2, useAVX512
	defer func() { useAVX2, useAVX512 = hasAVX2, hasAVX512 }()
	useAVX2, useAVX512 = false, false
	t.Run("go", test)
	if useAVX2 = hasAVX2; useAVX2 {
		t.Run("avx2", test)
	}
	if useAVX512 = hasAVX512; useAVX512 {
		t.Run("avx512", test)
	}
}
