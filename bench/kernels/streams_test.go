package main

import (
	"bytes"
	"testing"

	"github.com/klauspost/compress/huff0"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// BenchmarkKernel runs the stream kernels and huff0's, with their tables already built.
func BenchmarkKernel(b *testing.B) {
	const size = 64 << 10
	// The rare bytes give the longest codewords that the encoder normally allows.
	rare := datagen.New(1).Noise(64)
	text := append(datagen.New(2).Text(size-len(rare)), rare...)
	skewed := func(percent int) []byte { return append(datagen.New(3).Scores(size-len(rare), percent), rare...) }
	for _, c := range []struct {
		name   string
		data   []byte
		trees  int
		encode bool // once for each number of trees, as the speed does not depend on the data
	}{
		{"text,1_tree", text, 1, true},
		{"text,2_trees", text, 2, true},
		{"skewed,1_tree", skewed(70), 1, false},
		{"skewed,3_trees", skewed(90), 3, true},
	} {
		var counts model.Counts
		counts.Add(c.data)
		code, err := model.Build(&counts, c.trees, 11)
		require.NoError(b, err)
		require.Len(b, code.Trees, c.trees)
		encoder, err := stream.NewEncoder(code)
		require.NoError(b, err)
		decoder, err := stream.NewDecoder(code)
		require.NoError(b, err)

		sizes, decoded := make([]int, stream.MaxStreams), make([]byte, size)
		packed, err := encoder.EncodeStreams(nil, c.data, sizes)
		require.NoError(b, err)
		require.NoError(b, decoder.DecodeStreams(decoded, packed, sizes))
		require.True(b, bytes.Equal(c.data, decoded))
		loop(b, "decode,"+c.name, size, func() error { return decoder.DecodeStreams(decoded, packed, sizes) })
		if c.trees == 1 {
			benchmarkHuff0(b, "huff0_decode,"+c.name, c.data)
		}
		if c.encode {
			loop(b, "encode,"+c.name, size, func() error {
				_, err := encoder.EncodeStreams(packed[:0], c.data, sizes)
				return err
			})
		}
	}
}

func benchmarkHuff0(b *testing.B, name string, data []byte) {
	packed, _, err := huff0.Compress4X(data, nil)
	require.NoError(b, err)
	table, streams, err := huff0.ReadTable(packed, nil)
	require.NoError(b, err)
	decoder, room := table.Decoder(), make([]byte, 0, len(data))
	decoded, err := decoder.Decompress4X(room, streams)
	require.NoError(b, err)
	require.True(b, bytes.Equal(data, decoded))
	loop(b, name, len(data), func() error {
		_, err := decoder.Decompress4X(room, streams)
		return err
	})
}

func loop(b *testing.B, name string, size int, kernel func() error) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			if err := kernel(); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(size), "bytes/op")
	})
}
