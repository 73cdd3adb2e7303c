package stream

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/model"
)

// benchmarkKernels runs work on 128 KiB of text with regular codes of one to three
// trees, in 8 to 64 streams. The tables are built beforehand.
func benchmarkKernels(b *testing.B, work func(e *Encoder, d *Decoder, text, packed []byte, sizes []int) error) {
	text := datagen.New(1).Text(128 << 10)
	var counts model.Counts
	counts.Add(text)
	var builder model.Builder
	builder.Reset(&counts)
	for trees := 1; trees <= 3; trees++ {
		var code model.Code
		_, err := builder.Build(&code, trees, MaxLength-1)
		require.NoError(b, err)
		_, err = builder.Regularize(&code, trees)
		require.NoError(b, err)
		e, err := NewEncoder(&code)
		require.NoError(b, err)
		d, err := NewDecoder(&code)
		require.NoError(b, err)
		for _, streams := range []int{MaxStreams, 16, 32, MaxWideStreams} {
			sizes := make([]int, streams)
			packed, err := e.EncodeWide(make([]byte, 0, 2*len(text)), text, sizes)
			require.NoError(b, err)
			b.Run(fmt.Sprintf("trees=%d/streams=%d", trees, streams), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					if err := work(e, d, text, packed[:cap(packed)], sizes); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkDecodeWide(b *testing.B) {
	benchmarkKernels(b, func(_ *Encoder, d *Decoder, text, packed []byte, sizes []int) error {
		return d.DecodeWide(text, packed, sizes)
	})
}

func BenchmarkEncodeWide(b *testing.B) {
	benchmarkKernels(b, func(e *Encoder, _ *Decoder, text, packed []byte, sizes []int) error {
		_, err := e.EncodeWide(packed[:0], text, sizes)
		return err
	})
}
