package stream

import (
	"encoding/binary"
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A lane is a stream in the middle of being decoded.
type lane struct {
	position uint64 // of its next bit, in src
	tree     uint64
	out      int // of its next symbol, in dst

	end    int // of the stream, in src
	outEnd int // of its stretch, in dst
}

// lanes is the streams that a kernel works on. Those past the live ones repeat
// the last, so kernels need not count them: in step with it, they write the same
// bytes again.
type lanes struct {
	lane [MaxStreams]lane
	live int
}

// decodeChunk bounds the rounds of a kernel call.
const decodeChunk = 1 << 10

// The kernel for pairs takes pairsPerRound look-ups in a round, and then stores pairStore bytes.
const pairsPerRound, pairStore = 5, 16

// A route is the neighbouring streams that one lane decodes in turn. So it reads and
// writes straight through memory, and what it writes past one stretch it later replaces.
type route struct {
	next, end int // streams
	outEnd    int // of the last one
}

// decodeScalar decodes the streams eight at a time, and reports whether all are sound.
func decodeScalar(t *decodeTables, dst, src []byte, sizes []int) bool {
	var starts [MaxWideStreams + 1]int
	cut(starts[:len(sizes)+1], len(dst))
	var routes [MaxStreams]route
	l := lanes{live: min(len(sizes), MaxStreams)}
	busiest := 0
	for k, stream, packed := 0, 0, 0; k < l.live; k++ {
		end := max((k+1)*len(sizes)/MaxStreams, k+1)
		l.lane[k] = lane{position: 8 * uint64(packed), out: starts[stream], end: packed + sizes[stream], outEnd: starts[stream+1]}
		routes[k] = route{next: stream + 1, end: end, outEnd: starts[end]}
		first := packed
		for ; stream < end; stream++ {
			packed += sizes[stream]
		}
		busiest = max(busiest, packed-first)
	}

	t.buildSingles()
	dense := min(busiest, len(dst)/l.live) * l.live
	pairs := t.pairs.plan(t, len(dst), dense)
	batches := !pairs && t.planBatches(len(dst), dense, len(sizes))
	perRound, spare := t.perRefill, 8-t.perRefill
	switch {
	case batches:
		perRound, spare = (1+batchesPerRound)*t.maxRun, 8
	case pairs:
		perRound, spare = 2*pairsPerRound, pairStore-2*pairsPerRound
	}
	runs := batches && t.maxRun > maxBatch
	if runs {
		buffer.Fill(dst, byte(t.emptyBatch>>56))
	}

	for {
		// A kernel loads and stores whole words, and checks neither. Singles and pairs
		// are stored a round at a time. A stream that might not have room for another round
		// is finished by decodeTail, which also decodes and checks every stream's last symbol.
		symbols, furthest := decodeChunk*perRound, uint64(0)
		lastPosition := 8*int64(len(src)-8) - refillBits
		for k := 0; k < l.live; {
			s, r := &l.lane[k], &routes[k]
			if left := min(s.outEnd-1, r.outEnd-spare) - s.out; left >= perRound && int64(s.position) <= lastPosition {
				symbols, furthest = min(symbols, left), max(furthest, s.position)
				k++
				continue
			}
			if batches {
				decodeBatchesTail(s, t, dst[:r.outEnd], src)
			}
			sound := decodeTail(s, t, dst, src)
			if !sound {
				return false
			}
			if r.next < r.end {
				s.position, s.tree, s.out = 8*uint64(s.end), 0, s.outEnd
				s.end, s.outEnd = s.end+sizes[r.next], starts[r.next+1]
				r.next++
			} else {
				l.live--
				*s, *r = l.lane[l.live], routes[l.live]
			}
		}
		if l.live == 0 {
			return true
		}
		for k := l.live; k < MaxStreams; k++ {
			l.lane[k] = l.lane[l.live-1]
		}
		switch rounds := int(min(uint64(symbols/perRound), (uint64(lastPosition)-furthest)/refillBits+1)); {
		case runs:
			decodeRuns(&l, t, dst, src, rounds)
		case batches:
			decodeBatches(&l, t, dst, src, rounds)
		case pairs:
			t.pairs.decode(&l, t, dst, src, rounds)
		default:
			decodeSingles(&l, t, dst, src, rounds)
		}
	}
}

// decodeBatchesTail decodes batches while they stay short of the stream's last symbol, and
// their stores inside dst.
func decodeBatchesTail(s *lane, t *decodeTables, dst, src []byte) {
	table, common, treeBits := t.batches, t.emptyBatch>>40, t.treeBits%64
	position, tree, out, end := s.position, s.tree, s.out, min(s.outEnd, len(dst)-7)
	for more := true; more; {
		register := peek(src, position)<<treeBits | tree | marker
		for range batchesPerRound {
			entry := table[register&uint64(len(table)-1)]
			if byte(entry>>8) == 0 {
				single := uint64(t.singles[register&uint64(len(t.singles)-1)])
				entry = t.batchOf(single)
			}
			next := out + int(byte(entry>>8))
			more = next < end
			if !more {
				break
			}
			binary.BigEndian.PutUint64(dst[out:], entry&^batchHead|common)
			register, out = register>>(entry%64)^uint64(byte(entry>>16)), next
		}
		position, tree = position+uint64(bits.LeadingZeros64(register)), register&(1<<treeBits-1)
	}
	s.position, s.tree, s.out = position, tree, out
}

// decodeTail decodes the rest of a stream, and reports whether it then closes as it
// must. A stream stays where no codeword matches, so only its last symbol is checked.
func decodeTail(s *lane, t *decodeTables, dst, src []byte) bool {
	table, treeBits := t.singles, t.treeBits%64
	position, tree, entry := s.position, s.tree, uint32(1)
	for out := dst[s.out:s.outEnd]; len(out) > 0; {
		register := peek(src, position)<<treeBits | tree | marker
		n := min(len(out), t.perRefill)
		for i := range out[:n] {
			entry = table[register&uint64(len(table)-1)]
			out[i] = byte(entry >> 16)
			register = register>>(entry%64) ^ uint64(entry>>24)
		}
		position, tree, out = position+uint64(bits.LeadingZeros64(register)), register&(1<<treeBits-1), out[n:]
	}
	return (entry&0xff0000ff != 0 || t.loneRoot) && closesAt(src[:s.end], position)
}
