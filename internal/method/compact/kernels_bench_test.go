package compact

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// BenchmarkKernel is what bench/kernels runs, with assembly and without.
func BenchmarkKernel(b *testing.B) {
	const size = 4 << 10
	data, decoded := datagen.New(1).JSON(size), make([]byte, size)
	content := newLink(b, 1).send(data, 0, false)
	var d Decoder
	var err error
	simdtest.Time(b, "compact,decode", size, func() {
		recent := lz.FirstRecent
		d.Reset(nil)
		err = d.Decode(nil, decoded, 0, content, &recent)
	})
	require.NoError(b, err)
}
