package fields

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// BenchmarkKernel is what bench/kernels runs, with assembly and without. The kernels hand their state to
// each other, so it times the whole filter, with its parts stored.
func BenchmarkKernel(b *testing.B) {
	const size = 1 << 20
	for _, c := range []struct {
		name  string
		text  []byte
		style style
	}{
		{"log", datagen.New(1).Log(size), style{syntax: words, lineEnd: '\n'}},
		{"table", datagen.New(2).CSV(size), style{syntax: delimited, lineEnd: '\n', separator: ','}},
	} {
		codec, decoded := newCodec(), make([]byte, size)
		content := codec.encode(c.text, c.style)
		require.NotEmpty(b, content)
		require.NoError(b, codec.decode(decoded, content))
		require.Equal(b, c.text, decoded)
		simdtest.Time(b, "fields,split,"+c.name, size, func() { codec.encode(c.text, c.style) })
		simdtest.Time(b, "fields,merge,"+c.name, size, func() { _ = codec.decode(decoded, content) })
	}
}
