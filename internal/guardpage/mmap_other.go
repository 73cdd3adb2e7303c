//go:build !unix

package guardpage

import "testing"

// New skips the test, as guard pages need mmap.
func New(t testing.TB, size int) Region {
	t.Skip("guard pages need mmap")
	return nil
}
