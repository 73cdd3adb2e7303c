package main

import (
	"compress/flate"
	"compress/gzip"
	"fmt"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/aifvzip/aifvzip/aifv"
)

// blockSize is the most that an entropy coder codes with one table. It is
// zstd's block size, which huff0 and fse were made for.
const blockSize = 128 << 10

// A coder is a compressor with its settings.
type coder struct {
	name  string
	rival string // the coder that it is usually compared with, if any
	main  bool   // it is measured unless others are named
	// unframed is set if the coder has no framing, so that the benchmark cuts its
	// input at blockSize.
	unframed bool
	// open is nil for the entropy, which has only a size.
	open  func() (coderFuncs, error)
	about string
}

// coderFuncs are a coder's two directions, which keep their scratch memory between
// calls. Both get an empty dst with ample capacity and write straight into it, so
// no coder is timed allocating or copying its output.
type coderFuncs struct {
	encode func(dst, src []byte) ([]byte, error)
	decode func(dst, src []byte, size int) ([]byte, error)
}

var allCoders = []coder{
	{name: "aifv-1", rival: "zstd-fastest", main: true, open: openAIFV(aifv.WriterOptions{Level: 1}), about: "level 1"},
	{name: "aifv", rival: "zstd", main: true, open: openAIFV(aifv.WriterOptions{}), about: "the default options"},
	{name: "aifv-7", rival: "zstd-better", main: true, open: openAIFV(aifv.WriterOptions{Level: 7}), about: "level 7"},
	{name: "aifv-9", rival: "zstd-best", main: true, open: openAIFV(aifv.WriterOptions{Level: 9}), about: "level 9"},
	{name: "aifv-nomatches", rival: "zstd", main: true, open: openAIFV(aifv.WriterOptions{NoMatches: true}), about: "NoMatches"},
	{name: "aifv-format1", rival: "zstd", main: true, open: openAIFV(aifv.WriterOptions{Format: 1}), about: "Format 1"},
	{name: "aifv-nofilters", rival: "huff0", main: true, open: openAIFV(aifv.WriterOptions{NoFilters: true, BlockSize: blockSize}), about: "NoFilters and 128 KiB blocks: AIFV codes alone"},
	{name: "aifv-huffman", rival: "aifv", open: openAIFV(aifv.WriterOptions{Trees: 1}), about: "Trees 1: the default's filters before Huffman codes"},
	{name: "zstd-fastest", main: true, open: openZstd(zstd.WithEncoderLevel(zstd.SpeedFastest)), about: "zstd at SpeedFastest"},
	{name: "zstd", main: true, open: openZstd(), about: "klauspost's EncodeAll and DecodeAll at SpeedDefault, with a checksum"},
	{name: "zstd-better", main: true, open: openZstd(zstd.WithEncoderLevel(zstd.SpeedBetterCompression)), about: "zstd at SpeedBetterCompression"},
	{name: "zstd-best", main: true, open: openZstd(zstd.WithEncoderLevel(zstd.SpeedBestCompression)), about: "zstd at SpeedBestCompression"},
	{name: "zstd-literals", main: true, open: openZstd(zstd.WithAllLitEntropyCompression(true)), about: "zstd with WithAllLitEntropyCompression, which also codes blocks that have no matches"},
	{name: "gzip", main: true, open: openGzip(gzip.DefaultCompression), about: "compress/gzip at its default level"},
	{name: "huff0", main: true, unframed: true, open: openHuff0, about: "klauspost's Compress4X, and ReadTable with Decompress4X; a new table for each 128 KiB block"},
	{name: "fse", main: true, unframed: true, open: openFSE, about: "klauspost's Compress and Decompress on 128 KiB blocks"},
	{name: "s2", open: openS2, about: "klauspost's Encode and Decode, with no checksum"},
	{name: "flate-huffman", open: openFlate(flate.HuffmanOnly), about: "compress/flate with HuffmanOnly, with no checksum"},
	{name: "entropy", unframed: true, about: "the order-0 entropy of each 128 KiB block or message, with nothing added for tables"},
}

// baselines are the coders whose sizes every table needs, timed or not.
var baselines = []string{"zstd", "gzip", "huff0"}

func openAIFV(options aifv.WriterOptions) func() (coderFuncs, error) {
	return func() (coderFuncs, error) {
		return coderFuncs{
			encode: func(dst, src []byte) ([]byte, error) { return aifv.Encode(dst, src, &options) },
			decode: func(dst, src []byte, _ int) ([]byte, error) { return aifv.Decode(dst, src, nil) },
		}, nil
	}
}

func findCoder(name string) (coder, error) {
	var known []string
	for _, c := range allCoders {
		if c.name == name {
			return c, nil
		}
		known = append(known, c.name)
	}
	return coder{}, fmt.Errorf("unknown coder %q; choose from %s", name, strings.Join(known, ", "))
}
