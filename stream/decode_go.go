package stream

import (
	"encoding/binary"
	"math/bits"
)

// The decoding kernels share a signature and a contract. Each takes the lanes
// through the given number of rounds, for which dst and src both have room with
// eight bytes to spare; for singles, those in dst count from the start of the last
// round. A round is a refill and the look-ups that it is enough for.
//
// A refill sets the top bit of the register as a marker. How far it has moved
// down is how many bits the round has used, so look-ups need not count them.
//
// A look-up waits on the one before it, so each step is written out for all lanes
// before the next, or for the first four if no more are live. The Go kernels keep the bit
// registers in an array, which is faster than the spills that the compiler makes of
// eight variables.

const marker = 1 << 63

// registers holds the bit register of each lane.
type registers [len(lanes{}.lane)]uint64

// decodeSinglesGo decodes t.perRefill symbols a lane a round. It writes them to buffers
// first, where one byte indexes all lanes and needs no bounds check.
func decodeSinglesGo(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	const bufferSize = 256
	var buffers [len(registers{})][bufferSize]byte
	r, singles := l.emptyRegisters(), t.singles
	_ = singles[len(singles)-1]
	for rounds > 0 {
		n := 0
		for ; rounds > 0 && n+t.perRefill < bufferSize; rounds, n = rounds-1, n+t.perRefill {
			if i, end := uint8(n), uint8(n+t.perRefill); t.trees == 1 {
				l.refillOneTree(&r, src)
				for ; i != end; i++ {
					buffers[0][i] = lookUpLeaf(singles, &r[0])
					buffers[1][i] = lookUpLeaf(singles, &r[1])
					buffers[2][i] = lookUpLeaf(singles, &r[2])
					buffers[3][i] = lookUpLeaf(singles, &r[3])
					if l.live > 4 {
						buffers[4][i] = lookUpLeaf(singles, &r[4])
						buffers[5][i] = lookUpLeaf(singles, &r[5])
						buffers[6][i] = lookUpLeaf(singles, &r[6])
						buffers[7][i] = lookUpLeaf(singles, &r[7])
					}
				}
			} else {
				l.refill(&r, src, t.treeBits)
				for ; i != end; i++ {
					buffers[0][i] = lookUpSingle(singles, &r[0])
					buffers[1][i] = lookUpSingle(singles, &r[1])
					buffers[2][i] = lookUpSingle(singles, &r[2])
					buffers[3][i] = lookUpSingle(singles, &r[3])
					if l.live > 4 {
						buffers[4][i] = lookUpSingle(singles, &r[4])
						buffers[5][i] = lookUpSingle(singles, &r[5])
						buffers[6][i] = lookUpSingle(singles, &r[6])
						buffers[7][i] = lookUpSingle(singles, &r[7])
					}
				}
			}
		}
		for k := range l.lane[:l.live] {
			s := &l.lane[k]
			s.out += copy(dst[s.out:], buffers[k][:n])
		}
	}
	l.settle(&r, t.treeBits)
}

// decodeBatchesGo decodes in the rounds described at batchesPerRound. It is also the twin of
// the kernels for batches that go on in runs, where dst holds the commonest symbol wherever
// nothing has been decoded yet. So it stores that symbol in place of an entry's head.
func decodeBatchesGo(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	r, singles, batches := l.emptyRegisters(), t.singles, t.batches
	_, _ = singles[len(singles)-1], batches[len(batches)-1]
	narrow, perRound := len(batches) < len(singles), batchesPerRound
	if !narrow && t.perRefill > batchesPerRound {
		perRound++
	}
	common := t.emptyBatch >> 40
	var out [len(r)]uint
	for k := range out {
		out[k] = uint(l.lane[k].out)
	}
	for range rounds {
		l.refill(&r, src, t.treeBits)
		if narrow {
			// The lanes that run, live or not, must stay in step.
			for k := range (l.live + 3) &^ 3 {
				dst[out[k]] = lookUpSingle(singles, &r[k])
				out[k]++
			}
		}
		for range perRound {
			lookUpBatch(batches, &r[0], dst, &out[0], common)
			lookUpBatch(batches, &r[1], dst, &out[1], common)
			lookUpBatch(batches, &r[2], dst, &out[2], common)
			lookUpBatch(batches, &r[3], dst, &out[3], common)
			if l.live > 4 {
				lookUpBatch(batches, &r[4], dst, &out[4], common)
				lookUpBatch(batches, &r[5], dst, &out[5], common)
				lookUpBatch(batches, &r[6], dst, &out[6], common)
				lookUpBatch(batches, &r[7], dst, &out[7], common)
			}
		}
	}
	for k := range out {
		l.lane[k].out = int(out[k])
	}
	l.settle(&r, t.treeBits)
}

// emptyRegisters returns registers that hold each lane's tree and have used no bits.
func (l *lanes) emptyRegisters() (r registers) {
	for k := range r {
		r[k] = l.lane[k].tree | marker
	}
	return r
}

func (l *lanes) refill(r *registers, src []byte, treeBits int) {
	stride := uint64(1) << (treeBits & 63)
	r[0] = l.lane[0].fetch(r[0], src)*stride | r[0]&(stride-1) | marker
	r[1] = l.lane[1].fetch(r[1], src)*stride | r[1]&(stride-1) | marker
	r[2] = l.lane[2].fetch(r[2], src)*stride | r[2]&(stride-1) | marker
	r[3] = l.lane[3].fetch(r[3], src)*stride | r[3]&(stride-1) | marker
	if l.live > 4 {
		r[4] = l.lane[4].fetch(r[4], src)*stride | r[4]&(stride-1) | marker
		r[5] = l.lane[5].fetch(r[5], src)*stride | r[5]&(stride-1) | marker
		r[6] = l.lane[6].fetch(r[6], src)*stride | r[6]&(stride-1) | marker
		r[7] = l.lane[7].fetch(r[7], src)*stride | r[7]&(stride-1) | marker
	}
}

func (l *lanes) refillOneTree(r *registers, src []byte) {
	r[0] = l.lane[0].fetch(r[0], src) | marker
	r[1] = l.lane[1].fetch(r[1], src) | marker
	r[2] = l.lane[2].fetch(r[2], src) | marker
	r[3] = l.lane[3].fetch(r[3], src) | marker
	if l.live > 4 {
		r[4] = l.lane[4].fetch(r[4], src) | marker
		r[5] = l.lane[5].fetch(r[5], src) | marker
		r[6] = l.lane[6].fetch(r[6], src) | marker
		r[7] = l.lane[7].fetch(r[7], src) | marker
	}
}

// fetch moves a lane past the bits that its register has used, and returns the next.
func (s *lane) fetch(register uint64, src []byte) uint64 {
	s.position += uint64(bits.LeadingZeros64(register | 1))
	at := s.position / 8
	return binary.LittleEndian.Uint64(src[at:at+8:at+8]) >> (s.position % 8)
}

// settle brings the lanes up to date with their registers.
func (l *lanes) settle(r *registers, treeBits int) {
	for k, register := range r {
		l.lane[k].position += uint64(bits.LeadingZeros64(register))
		l.lane[k].tree = register & (1<<treeBits - 1)
	}
}

func lookUpSingle(singles []uint32, register *uint64) (symbol byte) {
	entry := singles[*register&uint64(len(singles)-1)]
	*register = *register>>(entry%64) ^ uint64(entry>>24)
	return byte(entry >> 16)
}

// lookUpLeaf is lookUpSingle for a code of one tree.
func lookUpLeaf(singles []uint32, register *uint64) (symbol byte) {
	entry := singles[*register&uint64(len(singles)-1)]
	*register >>= entry % 64
	return byte(entry >> 16)
}

func lookUpBatch(batches []uint64, register *uint64, dst []byte, out *uint, common uint64) {
	entry, at := batches[*register&uint64(len(batches)-1)], *out
	*register = *register>>(entry%64) ^ uint64(byte(entry>>16))
	*out = at + uint(byte(entry>>8))
	binary.BigEndian.PutUint64(dst[at:at+8:at+8], entry&^batchHead|common)
}
