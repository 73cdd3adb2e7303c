//go:build (!amd64 && !arm64) || purego

package stream

func encodePrefix(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	return encodePrefixGo(p, t, dst, src)
}

func decodeSingles(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	decodeSinglesGo(l, t, dst, src, rounds)
}

func decodeBatches(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	decodeBatchesGo(l, t, dst, src, rounds)
}

func decodeRuns(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	decodeBatchesGo(l, t, dst, src, rounds)
}
