//go:build !amd64 || purego

package stream

// A vectorDecoder suits nothing here, so the scalar kernels decode all streams.
type vectorDecoder struct{}

func (*vectorDecoder) reset() {}

func (*vectorDecoder) prepare(code *decodeTables, n, streams, packed int) bool { return false }

func (*vectorDecoder) decode(code *decodeTables, dst, src []byte, sizes []int, packed int) bool {
	return false
}
