//go:build !purego

package filter

import "testing"

// withEachKernel runs test with the Go kernels and then with the assembly.
func withEachKernel(t *testing.T, test func(t *testing.T)) {
	defer func() { useNEON = true }()
	useNEON = false
	t.Run("go", test)
	useNEON = true
	t.Run("neon", test)
}
