//go:build linux

package main

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
)

// An attack is a piece of input that is repeated to the length under test.
type attack struct {
	name string
	unit func() []byte
	want error // nil if the input is valid
}

var attacks = []attack{
	{"empty frames", func() []byte { return frame(nil, nil, 0) }, nil},
	{"one-byte blocks", func() []byte { return frame([]byte{0}, run, 1<<16) }, nil},
	{"full indexes", func() []byte { return indexed(format.MaxCheckpoints) }, nil},
	{"the largest tables", largestTables, nil},
	{"six nested filters", func() []byte { return nested(format.MaxFilterDepth, 64) }, nil},
	{"a million nested filters", func() []byte { return nested(1<<20, format.MaxBlockSize) }, aifv.ErrCorrupt},
	{"an overfull index", func() []byte { return indexed(format.MaxCheckpoints + 1) }, aifv.ErrCorrupt},
	{"a 4 GiB index", func() []byte { return withField(indexed(2), len(frame([]byte{0}, run, 1))+format.FrameHeaderSize) }, aifv.ErrCorrupt},
	{"a 16 MiB block", func() []byte { return withField(frame(make([]byte, 1<<20), run, 1), format.FrameHeaderSize+1) }, aifv.ErrCorrupt},
	{"4 MiB runs, past MaxSize", func() []byte { return frame(make([]byte, format.MaxBlockSize), run, 4) }, aifv.ErrTooLarge},
}

// run is the content of any number of zeros.
var run = (&format.Content{Method: format.Run}).Append(nil)

// frame returns a data frame of equal blocks.
func frame(data, content []byte, blocks int) []byte {
	dst := format.Version1.AppendFrameHeader(nil)
	for i := range blocks {
		dst = format.BlockHeader{Size: len(data), ContentSize: len(content)}.Append(dst)
		dst = format.AppendChecksum(append(dst, content...), data, uint64(i*len(data)))
	}
	return format.AppendEndMarker(dst, uint64(blocks*len(data)))
}

// withField sets every bit of the four bytes at an offset.
func withField(input []byte, offset int) []byte {
	binary.LittleEndian.PutUint32(input[offset:], 1<<32-1)
	return input
}

// indexed returns a frame of one-byte blocks, and an index with a checkpoint at each.
func indexed(checkpoints int) []byte {
	const blockLength = 9
	list := make([]format.Checkpoint, checkpoints)
	for i := range list {
		list[i] = format.Checkpoint{Offset: int64(format.FrameHeaderSize + i*blockLength), Position: uint64(i)}
	}
	return format.AppendIndex(frame([]byte{0}, run, checkpoints-1), list)
}

func nested(depth, size int) []byte {
	planes := format.Content{Method: format.Planes, Layout: format.Layout{ElementSize: 1, Step: format.ByteDelta}}
	return frame(make([]byte, size), append(bytes.Repeat(planes.Append(nil), depth), run...), 1)
}

// largestTables makes the decoder build 2^15 table entries for every 30 bytes or so.
func largestTables() []byte {
	const size = 24
	tree := model.Tree{{Length: 1}, {Length: format.MaxCodewordLength}}
	content := format.Content{
		Method: format.Coded, Size: size, Streams: 1, StreamSizes: [format.MaxStreams]int{size/8 + 1},
		Code: &model.Code{Symbols: []byte{0, 1}, Trees: slices.Repeat([]model.Tree{tree}, model.MaxTrees)},
	}
	return frame(make([]byte, size), append(content.Append(nil), 0, 0, 0, 1), 1<<10)
}

// A loop is an endless repetition of its bytes, so an input of any length takes no memory.
type loop []byte

func (l loop) ReadAt(p []byte, off int64) (int, error) {
	for n := 0; n < len(p); {
		n += copy(p[n:], l[(off+int64(n))%int64(len(l)):])
	}
	return len(p), nil
}

// input returns the fewest whole units that reach the given length.
func (a attack) input(length int64) *io.SectionReader {
	unit := a.unit()
	n := int64(len(unit))
	return io.NewSectionReader(loop(unit), 0, (length+n-1)/n*n)
}
