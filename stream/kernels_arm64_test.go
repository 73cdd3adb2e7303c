//go:build !purego

package stream

import "testing"

// withEachKernel runs test with the Go kernels and then with the assembly.
func withEachKernel(t *testing.T, test func(t *testing.T)) {
	defer func() { useARM64 = true }()
	useARM64 = false
	t.Run("go", test)
	useARM64 = true
	t.Run("arm64", test)
}
