package crc32c

import (
	"hash/crc32"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
)

func TestUpdateMatchesTheStandardLibrary(t *testing.T) {
	const most = 1 << 20
	r := datagen.New(1)
	noise, region := r.Noise(most), guardpage.New(t, most)
	for i := range 500 {
		// Half of the lengths are multiples of a power of two, where the kernels end.
		n := r.IntN(most>>r.IntN(16)+1) &^ (1<<(i%2*r.IntN(14)) - 1)
		if i < 10 {
			n = 256 + 384*i // and these are whole steps of the AVX-512 kernel
		}
		p, crc := region.Hold(noise[:n], r.IntN(2) == 0), r.Uint32()
		require.Equal(t, crc32.Update(crc, crc32.MakeTable(crc32.Castagnoli), p), Update(crc, p), "%d bytes", n)
	}
}
