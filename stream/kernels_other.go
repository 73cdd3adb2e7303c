//go:build (!amd64 && !arm64) || purego

package stream

const useAVX512 = false

func encodeGroups(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	return encodeGroupsGo(p, t, dst, src)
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
