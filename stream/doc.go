// Package stream packs bytes into bit streams with an AIFV-m code, and unpacks
// them, at table speed.
//
// A stream holds the canonical codewords of its symbols (see [model.Code]),
// starting in tree 0, then a 1 bit, then zeros up to a whole byte. Bytes fill
// from the least significant bit. The closing 1 lets a final master node be
// told from the codewords below it. Symbols may take no bits at all, so a
// stream does not say how many it holds: the caller keeps that number, and the
// code.
//
// Decoding one stream is a chain of dependent table look-ups. To go faster,
// [Encoder.EncodeStreams] cuts its input into up to eight stretches with a
// stream each, which [Decoder.DecodeStreams] works on at once.
//
// On amd64 the inner loops are assembly, chosen at run time; the build tag
// purego turns them off. Every kernel gives the same bytes.
package stream

import "errors"

const (
	// MaxLength is the longest codeword that the tables hold. Build codes with
	// this limit or a lower one.
	MaxLength = 12
	// MaxStreams is the most streams that one input can be cut into.
	MaxStreams = 8
)

var (
	// ErrSymbol means that the input holds a byte that the code lacks.
	ErrSymbol = errors.New("stream: symbol is not in the code")
	// ErrCorrupt means that a stream is not the encoding of as many symbols as
	// were asked for.
	ErrCorrupt = errors.New("stream: corrupt bit stream")

	errNoCode      = errors.New("stream: no code has been set")
	errStreamCount = errors.New("stream: the number of streams must be 1 to 8")
)

// stretchStart returns where stream k's stretch of n symbols begins.
func stretchStart(n, k, streams int) int {
	return int(uint64(n) * uint64(k) / uint64(streams))
}
