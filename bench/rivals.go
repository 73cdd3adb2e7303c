package main

import (
	"compress/gzip"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/dict"
	"github.com/klauspost/compress/fse"
	"github.com/klauspost/compress/huff0"
	"github.com/klauspost/compress/zstd"
)

// withFallbacks completes a bare entropy coder, which refuses incompressible
// blocks and runs with the given errors. They are kept at their raw size and in
// one byte. The length tells the three forms apart, so nothing is charged for
// framing.
func withFallbacks(bare coderFuncs, incompressible, run error) coderFuncs {
	return coderFuncs{
		encode: func(dst, src []byte) ([]byte, error) {
			out, err := bare.encode(dst, src)
			switch {
			case errors.Is(err, incompressible):
				return append(dst, src...), nil
			case errors.Is(err, run):
				return append(dst, src[0]), nil
			}
			return out, err
		},
		decode: func(dst, src []byte, size int) ([]byte, error) {
			if len(src) != size && len(src) != 1 {
				return bare.decode(dst, src, size)
			}
			dst = dst[:size]
			for n := copy(dst, src); n < size; n *= 2 {
				copy(dst[n:], dst[:n])
			}
			return dst, nil
		},
	}
}

func openHuff0() (coderFuncs, error) {
	encoder := &huff0.Scratch{Reuse: huff0.ReusePolicyNone}
	table := &huff0.Scratch{}
	return withFallbacks(coderFuncs{
		encode: func(dst, src []byte) ([]byte, error) {
			encoder.Out = dst
			out, _, err := huff0.Compress4X(src, encoder)
			return out, err
		},
		decode: func(dst, src []byte, size int) ([]byte, error) {
			_, streams, err := huff0.ReadTable(src, table)
			if err != nil {
				return nil, err
			}
			return table.Decoder().Decompress4X(dst[:0:size], streams) // the capacity gives the size
		},
	}, huff0.ErrIncompressible, huff0.ErrUseRLE), nil
}

func openFSE() (coderFuncs, error) {
	var encoder, decoder fse.Scratch
	return withFallbacks(coderFuncs{
		encode: func(dst, src []byte) ([]byte, error) {
			encoder.Out = dst
			return fse.Compress(src, &encoder)
		},
		decode: func(dst, src []byte, _ int) ([]byte, error) {
			decoder.Out = dst
			return fse.Decompress(src, &decoder)
		},
	}, fse.ErrIncompressible, fse.ErrUseRLE), nil
}

// zstdCoder keeps zstd's checksum, which is on by default. With a concurrency of one
// zstd starts no goroutine, so there is nothing to close.
func zstdCoder(name, label string, level zstd.EncoderLevel, options ...zstd.EOption) *coder {
	options = slices.Clip(append(options, zstd.WithEncoderLevel(level), zstd.WithEncoderConcurrency(1)))
	return &coder{
		name: name, label: label,
		open: func() (coderFuncs, error) { return openZstd(options) },
		train: func(samples [][]byte) (coderFuncs, error) {
			// HashBytes is the default of klauspost's builddict command. The identifier takes
			// four bytes in each frame, as the random one that it would choose does.
			d, err := dict.BuildZstdDict(samples, dict.Options{MaxDictSize: dictionarySize, HashBytes: 6, ZstdDictID: 1 << 30, ZstdLevel: level})
			if err != nil {
				return coderFuncs{}, err
			}
			return openZstd(append(options, zstd.WithEncoderDict(d)), zstd.WithDecoderDicts(d))
		},
		streams: &streamMaker{
			newWriter: func() (streamWriter, error) { return zstd.NewWriter(io.Discard, options...) },
			newReader: func() (streamReader, error) { return zstd.NewReader(nil, zstd.WithDecoderConcurrency(1)) },
		},
	}
}

func openZstd(encoding []zstd.EOption, decoding ...zstd.DOption) (coderFuncs, error) {
	encoder, err := zstd.NewWriter(nil, encoding...)
	if err != nil {
		return coderFuncs{}, err
	}
	decoder, err := zstd.NewReader(nil, append(decoding, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false))...)
	return coderFuncs{
		encode: func(dst, src []byte) ([]byte, error) { return encoder.EncodeAll(src, dst), nil },
		decode: func(dst, src []byte, _ int) ([]byte, error) { return decoder.DecodeAll(src, dst) },
	}, err
}

var gzipStreams = streamMaker{
	newWriter: func() (streamWriter, error) { return gzip.NewWriter(io.Discard), nil },
	newReader: func() (streamReader, error) { return new(gzip.Reader), nil },
}
