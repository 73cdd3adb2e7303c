package main

import (
	"compress/flate"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/aifv"
)

// blockSize is the most that an entropy coder codes with one table. It is
// zstd's block size, which huff0 and fse were made for.
const blockSize = 128 << 10

// A coder is one row of the comparison.
type coder struct {
	name  string
	about string
	// blocks is set if the coder has no framing, so that the benchmark cuts its
	// input at blockSize.
	blocks bool
	// newCodec is nil for the entropy, which has only a size.
	newCodec func() (codec, error)
}

// reference is the coder that the others are measured against.
const reference = "huff0"

var allCoders = []coder{
	aifvCoder("aifv", "the default options", aifv.WriterOptions{}),
	aifvCoder("aifv-1", "Level 1", aifv.WriterOptions{Level: 1}),
	aifvCoder("aifv-9", "Level 9", aifv.WriterOptions{Level: 9}),
	aifvCoder("aifv-huffman", "the default with Trees = 1: the filters before a Huffman code", aifv.WriterOptions{Trees: 1}),
	aifvCoder("aifv-plain", "NoFilters and 128 KiB blocks: AIFV codes alone", aifv.WriterOptions{NoFilters: true, BlockSize: blockSize}),
	{name: reference, about: "klauspost's Compress4X, and ReadTable with Decompress4X; a new table for each 128 KiB block", blocks: true, newCodec: newHuff0},
	{name: "fse", about: "klauspost's Compress and Decompress on 128 KiB blocks", blocks: true, newCodec: newFSE},
	{name: "zstd", about: "klauspost's EncodeAll and DecodeAll at the default level, with a checksum", newCodec: newZstd},
	{name: "s2", about: "klauspost's Encode and Decode on the whole input, with no checksum", newCodec: newS2},
	{name: "gzip", about: "compress/gzip at the default level", newCodec: func() (codec, error) { return newGzip(gzip.DefaultCompression) }},
	{name: "flate-huffman", about: "compress/flate with HuffmanOnly, with no checksum", newCodec: func() (codec, error) { return newFlate(flate.HuffmanOnly) }},
	{name: "entropy", about: "the order-0 entropy of each 128 KiB block or message, with nothing added for tables", blocks: true},
}

func aifvCoder(name, about string, options aifv.WriterOptions) coder {
	c := codec{
		encode: func(dst, src []byte) ([]byte, error) { return aifv.Encode(dst, src, &options) },
		decode: func(dst, src []byte, _ int) ([]byte, error) { return aifv.Decode(dst, src, nil) },
	}
	return coder{name: name, about: about, newCodec: func() (codec, error) { return c, nil }}
}

// chooseCoders returns the named coders and the reference, or all if none is named.
func chooseCoders(names []string) ([]coder, error) {
	var known []string
	var chosen []coder
	for _, c := range allCoders {
		known = append(known, c.name)
		if len(names) == 0 || c.name == reference || slices.Contains(names, c.name) {
			chosen = append(chosen, c)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("unknown coder %q; choose from %s", name, strings.Join(known, ", "))
		}
	}
	return chosen, nil
}
