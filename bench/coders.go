package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/minio/minlz"

	"github.com/aifvzip/aifvzip/aifv"
)

// blockSize is the most that an entropy coder codes with one table. It is
// zstd's block size, which huff0 and fse were made for.
const blockSize = 128 << 10

// dictionarySize is the most bytes in any coder's dictionary.
const dictionarySize = 16 << 10

// A coder is a compressor with its settings.
type coder struct {
	name  string // on the command line
	label string // in tables and charts
	level int    // of aifv with no other option, and otherwise 0
	// family and mark place the coder in a chart: a line joins the marks of a family.
	family, mark string
	// longestPiece, unless 0, is where the benchmark cuts the input of a coder that has no framing.
	longestPiece int
	// open prepares the coder for whole inputs. The dictionary is nil, or comes from train.
	open func(dictionary []byte) (coderFuncs, error)
	// streams is nil if the coder cannot flush.
	streams *streamMaker
	// train returns the file of a dictionary for the samples. It is nil if the coder takes none.
	train func(samples [][]byte) ([]byte, error)
}

// coderFuncs are a coder's two directions, which keep their scratch memory between
// calls. Both get an empty dst with ample capacity and write straight into it, so
// no coder is timed allocating or copying its output.
type coderFuncs struct {
	encode func(dst, src []byte) ([]byte, error)
	decode func(dst, src []byte, size int) ([]byte, error)
}

var allCoders = []*coder{
	aifvLevel(1), aifvLevel(2), aifvLevel(3), aifvLevel(4), aifvLevel(5), aifvLevel(defaultLevel),
	aifvLevel(7), aifvLevel(8), aifvLevel(9),
	noMatches,
	aifvCoder("aifv-nofilters", "AIFV codes alone", aifv.WriterOptions{NoFilters: true, BlockSize: blockSize}),
	aifvCoder("aifv-huffman", "aifvzip, Huffman codes", aifv.WriterOptions{Trees: 1}),
	zstdCoder("zstd-fastest", "Go zstd, fastest", zstd.SpeedFastest).charted("Go zstd", "fastest"),
	zstdCoder("zstd", "Go zstd", zstd.SpeedDefault).charted("Go zstd", "default"),
	zstdCoder("zstd-better", "Go zstd, better", zstd.SpeedBetterCompression).charted("Go zstd", "better"),
	zstdCoder("zstd-best", "Go zstd, best", zstd.SpeedBestCompression).charted("Go zstd", "best"),
	zstdCoder("zstd-literals", "Go zstd, coding all literals", zstd.SpeedDefault, zstd.WithAllLitEntropyCompression(true)),
	minlzCoder(minlz.LevelFastest), minlzCoder(minlz.LevelFastestSIMD), minlzCoder(minlz.LevelBalancedSIMD),
	{name: "gzip", label: "Go gzip", streams: &gzipStreams, open: func([]byte) (coderFuncs, error) { return gzipStreams.open(0) }},
	{name: "huff0", label: "Go huff0", longestPiece: blockSize, open: openHuff0},
	{name: "fse", label: "Go FSE", longestPiece: blockSize, open: openFSE},
}

var noMatches = aifvCoder("aifv-nomatches", "aifvzip, no matches", aifv.WriterOptions{NoMatches: true})

const defaultLevel = 6

func aifvLevel(level int) *coder {
	c := aifvCoder("aifv", "aifvzip", aifv.WriterOptions{})
	if level != defaultLevel {
		c = aifvCoder(fmt.Sprint("aifv-", level), fmt.Sprint("aifvzip, level ", level), aifv.WriterOptions{Level: level})
	}
	c.level = level
	return c.charted("aifvzip", strconv.Itoa(level))
}

func (c *coder) charted(family, mark string) *coder {
	c.family, c.mark = family, mark
	return c
}

func aifvCoder(name, label string, options aifv.WriterOptions) *coder {
	return &coder{
		name: name, label: label,
		open: func(dictionary []byte) (coderFuncs, error) { return openAIFV(options, dictionary) },
		train: func(samples [][]byte) ([]byte, error) {
			dictionary, err := aifv.TrainDictionary(samples, dictionarySize)
			if err != nil {
				return nil, err
			}
			return dictionary.MarshalBinary()
		},
		streams: &streamMaker{
			newWriter: func() (streamWriter, error) { return aifv.NewWriterOptions(io.Discard, &options) },
			newReader: func() (streamReader, error) { return new(aifv.Reader), nil },
		},
	}
}

func openAIFV(writing aifv.WriterOptions, dictionary []byte) (_ coderFuncs, err error) {
	var reading aifv.ReaderOptions
	if dictionary != nil {
		writing.Dictionary, err = aifv.ParseDictionary(dictionary)
		reading.Dictionaries = []*aifv.Dictionary{writing.Dictionary}
	}
	return coderFuncs{
		encode: func(dst, src []byte) ([]byte, error) { return aifv.Encode(dst, src, &writing) },
		decode: func(dst, src []byte, _ int) ([]byte, error) { return aifv.Decode(dst, src, &reading) },
	}, err
}

func findCoder(name string) (*coder, error) {
	var known []string
	for _, c := range allCoders {
		if c.name == name {
			return c, nil
		}
		known = append(known, c.name)
	}
	return nil, fmt.Errorf("unknown coder %q; choose from %s", name, strings.Join(known, ", "))
}
