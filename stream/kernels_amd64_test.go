//go:build !purego

package stream

import "testing"

// withEachKernel runs test with every family of kernels that this CPU has, the Go
// ones first.
func withEachKernel(t *testing.T, test func(t *testing.T)) {
	hasBMI2, hasAVX512 := useBMI2, useAVX512
	defer func() { useBMI2, useAVX512 = hasBMI2, hasAVX512 }()
	useBMI2, useAVX512 = false, false
	t.Run("go", test)
	if useBMI2 = hasBMI2; useBMI2 {
		t.Run("bmi2", test)
	}
	if useAVX512 = hasAVX512; useAVX512 {
		t.Run("avx512", test)
	}
}
