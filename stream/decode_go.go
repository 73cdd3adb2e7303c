package stream

import (
	"encoding/binary"
	"math/bits"
)

// The decoding kernels share a signature and a contract. Each takes the lanes
// through the given number of rounds, for which dst and src both have room with
// eight bytes to spare. A round is a refill and the look-ups that it is enough for.
//
// A refill sets the top bit of the register as a marker. How far it has moved
// down is how many bits the round has used, so look-ups need not count them.

// decodeSinglesGo decodes t.perRefill symbols a lane a round.
func decodeSinglesGo(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	// Four lanes fit in the machine's registers, but only with one index for their
	// output. So they write to a buffer.
	var buffer [4][256]byte
	singles := t.singles
	_ = singles[len(singles)-1]
	for k := 0; k < l.live; k += 4 {
		s := (*[4]lane)(l.lane[k:])
		for left := rounds; left > 0; {
			n := 0
			for ; left > 0 && n+t.perRefill < len(buffer[0]); left, n = left-1, n+t.perRefill {
				a, b, c, d := t.refill(&s[0], src), t.refill(&s[1], src), t.refill(&s[2], src), t.refill(&s[3], src)
				if i, end := uint8(n), uint8(n+t.perRefill); t.trees == 1 {
					for ; i != end; i++ {
						a, buffer[0][i] = lookUpLeaf(singles, a)
						b, buffer[1][i] = lookUpLeaf(singles, b)
						c, buffer[2][i] = lookUpLeaf(singles, c)
						d, buffer[3][i] = lookUpLeaf(singles, d)
					}
				} else {
					for ; i != end; i++ {
						a, buffer[0][i] = lookUpSingle(singles, a)
						b, buffer[1][i] = lookUpSingle(singles, b)
						c, buffer[2][i] = lookUpSingle(singles, c)
						d, buffer[3][i] = lookUpSingle(singles, d)
					}
				}
				t.settle(&s[0], a)
				t.settle(&s[1], b)
				t.settle(&s[2], c)
				t.settle(&s[3], d)
			}
			for i := range s {
				s[i].out += copy(dst[s[i].out:], buffer[i][:n])
			}
		}
	}
}

// decodeBatchesGo decodes in the rounds described at batchesPerRound.
func decodeBatchesGo(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	singles, batches := t.singles, t.batches
	narrow, perRound := len(batches) < len(singles), batchesPerRound
	if !narrow && t.perRefill > batchesPerRound {
		perRound++
	}
	for k := 0; k < l.live; k += 4 {
		s := (*[4]lane)(l.lane[k:])
		for range rounds {
			var registers [4]uint64
			for i := range s {
				if registers[i] = t.refill(&s[i], src); narrow {
					registers[i], dst[s[i].out] = lookUpSingle(singles, registers[i])
					s[i].out++
				}
			}
			a, b, c, d := registers[0], registers[1], registers[2], registers[3]
			for range perRound {
				a = lookUpBatch(batches, a, &s[0], dst)
				b = lookUpBatch(batches, b, &s[1], dst)
				c = lookUpBatch(batches, c, &s[2], dst)
				d = lookUpBatch(batches, d, &s[3], dst)
			}
			t.settle(&s[0], a)
			t.settle(&s[1], b)
			t.settle(&s[2], c)
			t.settle(&s[3], d)
		}
	}
}

func (t *decodeTables) refill(s *lane, src []byte) (register uint64) {
	at := s.position / 8
	return binary.LittleEndian.Uint64(src[at:at+8:at+8])>>(s.position%8)<<(t.treeBits&63) | s.tree | 1<<63
}

// settle moves a lane past the bits that were shifted out of its register.
func (t *decodeTables) settle(s *lane, register uint64) {
	s.position += uint64(bits.LeadingZeros64(register | 1))
	s.tree = register & (1<<(t.treeBits&63) - 1)
}

func lookUpSingle(singles []uint32, register uint64) (uint64, byte) {
	entry := singles[register&uint64(len(singles)-1)]
	return register>>(entry%64) ^ uint64(byte(entry>>16)), byte(entry >> 24)
}

// lookUpLeaf is lookUpSingle for a code of one tree.
func lookUpLeaf(singles []uint32, register uint64) (uint64, byte) {
	entry := singles[register&uint64(len(singles)-1)]
	return register >> (entry % 64), byte(entry >> 24)
}

func lookUpBatch(batches []uint64, register uint64, s *lane, dst []byte) uint64 {
	entry := batches[register&uint64(len(batches)-1)]
	binary.BigEndian.PutUint64(dst[s.out:s.out+8:s.out+8], entry)
	s.out += int(byte(entry >> 8))
	return register>>(entry%64) ^ uint64(byte(entry>>16))
}
