//go:build unix

package aifv_test

import (
	"os"
	"runtime/debug"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/aifvzip/aifvzip/aifv"
)

// Memory faults like this when it maps a file that has been truncated.
func TestFaultInSrcLeavesNoJobOnDst(t *testing.T) {
	data := flat(100 * small)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: small})
	src, err := unix.Mmap(-1, 0, len(frame), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(t, err)
	defer unix.Munmap(src)
	copy(src, frame)
	require.NoError(t, unix.Mprotect(src[2*os.Getpagesize():], unix.PROT_NONE))

	eachConcurrency(t, func(t *testing.T, workers int) {
		synctest.Test(t, func(t *testing.T) {
			debug.SetPanicOnFault(true)
			dst := make([]byte, len(data))
			require.Panics(t, func() { aifv.Decode(dst[:0], src, &aifv.ReaderOptions{Concurrency: workers}) })
			clear(dst)
			synctest.Wait()
			requireBytes(t, make([]byte, len(dst)), dst)
		})
	})
}
