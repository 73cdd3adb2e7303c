package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/klauspost/compress/fse"
	"github.com/klauspost/compress/huff0"
	"github.com/klauspost/compress/zstd"
	"github.com/minio/minlz"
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

func openHuff0([]byte) (coderFuncs, error) {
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

func openFSE([]byte) (coderFuncs, error) {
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
		open: func(dictionary []byte) (coderFuncs, error) {
			if dictionary == nil {
				return openZstd(options)
			}
			return openZstd(append(options, zstd.WithEncoderDict(dictionary)), zstd.WithDecoderDicts(dictionary))
		},
		train: trainZstd,
		streams: &streamMaker{
			newWriter: func() (streamWriter, error) {
				return zstd.NewWriter(io.Discard, append(options, zstd.WithWindowSize(flushedWindow), zstd.WithLowerEncoderMem(true))...)
			},
			newReader: func() (streamReader, error) { return zstd.NewReader(nil, zstd.WithDecoderConcurrency(1)) },
		},
	}
}

// flushedWindow is the history that an aifv.Writer keeps for short flushed messages. zstd
// gets the same, as its default of 8 MiB would only inflate its memory.
const flushedWindow = 256 << 10

// trainZstd runs the zstd command, whose dictionaries are better than those of the Go
// package. All samples but the last have one length.
func trainZstd(samples [][]byte) ([]byte, error) {
	folder, err := os.MkdirTemp("", "bench")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	from, to := filepath.Join(folder, "samples"), filepath.Join(folder, "dictionary")
	if err := os.WriteFile(from, slices.Concat(samples...), 0o600); err != nil {
		return nil, err
	}
	command := exec.Command("zstd", "-q", "--train", fmt.Sprint("-B", len(samples[0])), fmt.Sprint("--maxdict=", dictionarySize), "-o", to, from)
	output, err := command.CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("zstd --train: %w %s", err, bytes.TrimSpace(output))
	}
	return os.ReadFile(to)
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

// minlzCoder codes bare blocks, which is MinLZ's fastest way. They have no checksum.
func minlzCoder(level int) *coder {
	funcs := coderFuncs{
		encode: func(dst, src []byte) ([]byte, error) { return minlz.AppendEncoded(dst, src, level) },
		decode: func(dst, src []byte, _ int) ([]byte, error) { return minlz.AppendDecoded(dst, src) },
	}
	return &coder{
		name: fmt.Sprint("minlz-", level), label: fmt.Sprint("MinLZ, level ", level), family: "MinLZ", mark: strconv.Itoa(level),
		longestPiece: minlz.MaxBlockSize, open: func([]byte) (coderFuncs, error) { return funcs, nil },
	}
}

var gzipStreams = streamMaker{
	newWriter: func() (streamWriter, error) { return gzip.NewWriter(io.Discard), nil },
	newReader: func() (streamReader, error) { return new(gzip.Reader), nil },
}
