//go:build !purego

package model

import "testing"

// withEachKernel runs test with the Go kernel, and with the vector one if the CPU has it.
func withEachKernel(t *testing.T, test func(t *testing.T)) {
	hasAVX512 := useAVX512
	defer func() { useAVX512 = hasAVX512 }()
	useAVX512 = false
	t.Run("go", test)
	if useAVX512 = hasAVX512; useAVX512 {
		t.Run("avx512", test)
	}
}
