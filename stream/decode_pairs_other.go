//go:build !amd64 || purego

package stream

// A pairDecoder suits nothing here, so singles take its place.
type pairDecoder struct{}

func (*pairDecoder) reset() {}

func (*pairDecoder) plan(code *decodeTables, n, packed int) bool { return false }

func (*pairDecoder) decode(l *lanes, code *decodeTables, dst, src []byte, rounds int) {}
