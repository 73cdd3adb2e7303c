package forge

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/internal/reference"
)

func Join(parts ...[]byte) []byte { return slices.Concat(parts...) }

func Repeat(s string, n int) []byte { return bytes.Repeat([]byte(s), n) }

// LE returns x as a number of w bytes.
func LE(x uint64, w int) []byte { return binary.LittleEndian.AppendUint64(nil, x)[:w] }

// With returns a copy of data in which byte i is b. A negative i counts from the end.
func With(data []byte, i int, b byte) []byte {
	data = slices.Clone(data)
	data[(i+len(data))%len(data)] = b
	return data
}

func Varints(values ...uint64) (out []byte) {
	for _, v := range values {
		out = binary.AppendUvarint(out, v)
	}
	return out
}

// widthField returns x as a number of width(n) bytes.
func widthField(x, n int) []byte { return LE(uint64(x), reference.Width(uint64(n))) }

// NumbersOf returns little-endian numbers of e bytes.
func NumbersOf[T int | int64 | uint64](e int, numbers ...T) (data []byte) {
	for _, x := range numbers {
		data = append(data, LE(uint64(x), e)...)
	}
	return data
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
