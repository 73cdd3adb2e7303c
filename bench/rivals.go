package main

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"

	"github.com/klauspost/compress/fse"
	"github.com/klauspost/compress/huff0"
	"github.com/klauspost/compress/s2"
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

// openZstd starts no goroutine, so there is nothing to close.
func openZstd(options ...zstd.EOption) func() (coderFuncs, error) {
	return func() (coderFuncs, error) {
		encoder, err := zstd.NewWriter(nil, append(options, zstd.WithEncoderConcurrency(1))...)
		if err != nil {
			return coderFuncs{}, err
		}
		decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false))
		return coderFuncs{
			encode: func(dst, src []byte) ([]byte, error) { return encoder.EncodeAll(src, dst), nil },
			decode: func(dst, src []byte, _ int) ([]byte, error) { return decoder.DecodeAll(src, dst) },
		}, err
	}
}

func openS2() (coderFuncs, error) {
	return coderFuncs{
		encode: func(dst, src []byte) ([]byte, error) { return s2.Encode(dst, src), nil },
		decode: func(dst, src []byte, _ int) ([]byte, error) { return s2.Decode(dst, src) },
	}, nil
}

func openGzip(level int) func() (coderFuncs, error) {
	return func() (coderFuncs, error) {
		w, err := gzip.NewWriterLevel(nil, level)
		r := new(gzip.Reader)
		return streamFuncs(w, r, r.Reset), err
	}
}

func openFlate(level int) func() (coderFuncs, error) {
	return func() (coderFuncs, error) {
		w, err := flate.NewWriter(nil, level)
		r := flate.NewReader(bytes.NewReader(nil))
		return streamFuncs(w, r, func(src io.Reader) error { return r.(flate.Resetter).Reset(src, nil) }), err
	}
}

type resettableWriter interface {
	io.WriteCloser
	Reset(io.Writer)
}

// streamFuncs reuses one writer and one reader. The reader's source is an
// io.ByteReader, which spares it a bufio.Reader.
func streamFuncs(w resettableWriter, r io.Reader, resetReader func(io.Reader) error) coderFuncs {
	var sink bytes.Buffer
	var source bytes.Reader
	return coderFuncs{
		encode: func(dst, src []byte) ([]byte, error) {
			sink = *bytes.NewBuffer(dst)
			w.Reset(&sink)
			if _, err := w.Write(src); err != nil {
				return nil, err
			}
			err := w.Close()
			return sink.Bytes(), err
		},
		decode: func(dst, src []byte, _ int) ([]byte, error) {
			source.Reset(src)
			if err := resetReader(&source); err != nil {
				return nil, err
			}
			sink = *bytes.NewBuffer(dst)
			_, err := sink.ReadFrom(r)
			return sink.Bytes(), err
		},
	}
}
