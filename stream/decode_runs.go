package stream

import "encoding/binary"

// decodeRunsGo is decodeBatchesGo for a table whose batches go on in runs. It writes
// straight to dst, which holds the commonest symbol wherever nothing has been decoded yet.
func decodeRunsGo(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	r, singles, batches := l.emptyRegisters(), t.singles, t.batches
	_ = batches[len(batches)-1]
	narrow, perRound := len(batches) < len(singles), batchesPerRound
	if !narrow && t.perRefill > batchesPerRound {
		perRound++
	}
	common := t.emptyBatch >> 40
	for range rounds {
		l.refill(&r, src, t.treeBits)
		for k := 0; narrow && k < l.live; k++ {
			dst[l.lane[k].out] = lookUpSingle(singles, &r[k])
			l.lane[k].out++
		}
		for range perRound {
			for k := range l.lane[:l.live] {
				entry, out := batches[r[k]&uint64(len(batches)-1)], l.lane[k].out
				r[k], l.lane[k].out = r[k]>>(entry%64)^uint64(byte(entry>>16)), out+int(byte(entry>>8))
				binary.BigEndian.PutUint64(dst[out:out+8:out+8], entry&^batchHead|common)
			}
		}
	}
	l.settle(&r, t.treeBits)
}
