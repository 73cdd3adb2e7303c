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
// [Encoder.EncodeWide] makes up to 64. With a code from
// [model.Builder.Regularize], [Decoder.DecodeWide] takes them all at once on
// a CPU with AVX-512 VBMI2, several times as fast. Otherwise it takes them
// eight at a time.
//
// On amd64 and arm64 the inner loops are assembly; the build tag purego turns
// them off. Every kernel gives the same bytes.
package stream

import "errors"

const (
	// MaxLength is the longest codeword that the tables hold. Build codes with
	// this limit or a lower one.
	MaxLength = 12
	// MaxStreams is the most streams that EncodeStreams makes.
	MaxStreams = 8
	// MaxWideStreams is the most streams that EncodeWide makes.
	MaxWideStreams = 64
)

var (
	// ErrSymbol means that the input holds a byte that the code lacks.
	ErrSymbol = errors.New("stream: symbol is not in the code")
	// ErrCorrupt means that a stream is not the encoding of as many symbols as
	// were asked for.
	ErrCorrupt = errors.New("stream: corrupt bit stream")

	errNoCode      = errors.New("stream: no code has been set")
	errStreamCount = errors.New("stream: the number of streams must be 1 to 8")
	errWideCount   = errors.New("stream: the number of wide streams must be 1 to 64")
)

// cut sets starts[k] to k×n/s, where stretch k of n symbols in s = len(starts)-1 streams
// begins. It divides only once.
func cut(starts []int, n int) {
	streams := len(starts) - 1
	shortest, leftOver := n/streams, n%streams
	for k, start, excess := 0, 0, 0; k < len(starts); k++ {
		starts[k] = start
		start, excess = start+shortest, excess+leftOver
		if excess >= streams {
			start, excess = start+1, excess-streams
		}
	}
}
