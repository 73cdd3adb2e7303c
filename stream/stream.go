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
