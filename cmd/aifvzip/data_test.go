package main

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// The data that most tests share.
var (
	plain       = skewed(20_000)
	packed      = pack(plain, nil)
	smallBlocks = pack(plain, &aifv.WriterOptions{BlockSize: 4096})
	indexed     = pack(plain, &aifv.WriterOptions{BlockSize: 4096, Index: true})
	linked      = pack(plain, &aifv.WriterOptions{BlockSize: 4096, WindowSize: 12 << 10})
	padding     = strings.Repeat("\x00", 200_000)

	newestFormat = int(packed[len("AIFV")])

	source     = files{"a": plain}
	compressed = files{"a.aifv": packed}
	both       = files{"a": plain, "a.aifv": packed}
)

// Frames of the older formats, which are no longer written.
var (
	//go:embed testdata/format1.aifv
	format1 string // 5000 digits and newlines, in two Huffman-coded blocks
	//go:embed testdata/format2.aifv
	format2 string // a run of 1000 bytes
)

// skewed returns seeded letters, the earlier ones likelier.
func skewed(size int) string {
	return string(datagen.New(1).Skewed(size, []byte("abcdefghijklmnopqrstuvwxyz"), 28))
}

// ramp returns 16-bit numbers that rise slowly.
func ramp() string {
	var data []byte
	for i := range 40_000 {
		data = append(data, byte(i*i>>12), byte(i*i>>20))
	}
	return string(data)
}

func pack(data string, o *aifv.WriterOptions) string {
	frame, err := aifv.Encode(nil, []byte(data), o)
	if err != nil {
		panic(err)
	}
	return string(frame)
}

// flushed returns a frame with a Flush after each message, which links their blocks.
func flushed(messages ...string) string {
	var frame strings.Builder
	z := aifv.NewWriter(&frame)
	for _, message := range messages {
		z.Write([]byte(message))
		z.Flush()
	}
	z.Close()
	return frame.String()
}

// damage flips a bit in the byte at offset.
func damage(data string, offset int) string {
	return data[:offset] + string([]byte{data[offset] ^ 0x10}) + data[offset+1:]
}

// numbered returns n files in each directory, all different, before and after
// compression.
func numbered(n int, directories ...string) (before, after files) {
	before, after = files{}, files{}
	for _, dir := range directories {
		for i := range n {
			name := fmt.Sprintf("%s/%03d", dir, i)
			before[name], after[name+".aifv"] = name, pack(name, nil)
		}
	}
	return before, after
}
