//go:build unix

package guardpage

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// New returns a Region of at least size bytes, which lasts until the test ends.
func New(t testing.TB, size int) Region {
	t.Helper()
	page := os.Getpagesize()
	size = (size/page + 1) * page
	memory, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal("mmap:", err)
	}
	t.Cleanup(func() {
		if err := unix.Munmap(memory); err != nil {
			t.Error("munmap:", err)
		}
	})
	region := memory[page : page+size : page+size]
	if err := unix.Mprotect(region, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal("mprotect:", err)
	}
	return region
}
