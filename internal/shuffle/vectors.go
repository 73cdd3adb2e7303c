//go:build (amd64 || arm64) && !purego

package shuffle

import "math/bits"

// These are operands for VPSHUFB on amd64 and TBL on arm64.

// By mask byte: packShuffles moves the marked bytes of eight to the front.
// spreadShuffles sends the last of eight to the marked places, and byte 8 to
// the others.
//
//lint:ignore U1000 the assembly reads them
var packShuffles, spreadShuffles = func() (pack, spread [256][8]byte) {
	for marks := range 256 {
		count, n := bits.OnesCount(uint(marks)), 0
		for i := range 8 {
			spread[marks][i] = 8
			if marks>>i&1 != 0 {
				pack[marks][n], spread[marks][i] = byte(i), byte(8-count+n)
				n++
			}
		}
	}
	return pack, spread
}()
