package stream

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/model"
)

// A Decoder unpacks streams that were made with one code. It is not safe for
// concurrent use.
type Decoder struct {
	tables decodeTables
	vector vectorDecoder
}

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

// NewDecoder returns a Decoder for code, which must be valid and have no
// codeword longer than MaxLength.
func NewDecoder(code *model.Code) (*Decoder, error) {
	d := new(Decoder)
	if err := d.Reset(code); err != nil {
		return nil, err
	}
	return d, nil
}

// Reset makes d a Decoder for code, reusing its memory. It works on the zero
// value. After an error d has no code.
func (d *Decoder) Reset(code *model.Code) error {
	d.vector.reset()
	return d.tables.reset(code)
}

// Decode fills dst from src, which is one stream. It returns ErrCorrupt unless
// src is exactly what Encode gives for len(dst) symbols.
func (d *Decoder) Decode(dst, src []byte) error {
	return d.DecodeStreams(dst, src, []int{len(src)})
}

// DecodeStreams fills dst from the streams that EncodeStreams made. They are at
// the start of src, with the given sizes. src may go on past them, and decoding
// is a little faster if it does.
func (d *Decoder) DecodeStreams(dst, src []byte, sizes []int) error {
	if len(sizes) < 1 || len(sizes) > MaxStreams {
		return errStreamCount
	}
	return d.DecodeWide(dst, src, sizes)
}

// DecodeWide is DecodeStreams for the streams that EncodeWide made.
func (d *Decoder) DecodeWide(dst, src []byte, sizes []int) error {
	t := &d.tables
	if t.trees == 0 {
		return errNoCode
	}
	if len(sizes) < 1 || len(sizes) > MaxWideStreams {
		return errWideCount
	}
	packed := 0
	for _, size := range sizes {
		if size < 1 || size > len(src)-packed {
			return ErrCorrupt
		}
		packed += size
	}
	if overlap(dst, src[:packed]) {
		src = slices.Clone(src[:packed])
	}

	var ok bool
	if d.vector.suits(t, len(dst), len(sizes), packed) {
		ok = d.vector.decode(t, dst, src, sizes, packed)
	} else {
		ok = decodeScalar(t, dst, src, sizes)
	}
	if !ok {
		return ErrCorrupt
	}
	return nil
}

// decodeScalar decodes the streams eight at a time, and reports whether all are sound.
func decodeScalar(t *decodeTables, dst, src []byte, sizes []int) bool {
	t.buildSingles()
	batches := t.planBatches(len(dst), min(slices.Max(sizes), len(dst)/len(sizes))*len(sizes))
	cuts, packed := newCutter(len(dst), len(sizes)), 0
	for group := range slices.Chunk(sizes, MaxStreams) {
		l := lanes{live: len(group)}
		for k, size := range group {
			s := &l.lane[k]
			s.position, s.out = 8*uint64(packed), cuts.start
			packed += size
			s.end, s.outEnd = packed, cuts.next()
		}
		if !decodeLanes(&l, t, dst, src, batches) {
			return false
		}
	}
	return true
}

func decodeLanes(l *lanes, t *decodeTables, dst, src []byte, batches bool) bool {
	perRound := t.perRefill
	if batches {
		perRound = (1 + batchesPerRound) * maxBatch
	}
	for {
		// A kernel loads and stores eight bytes at a time, and checks neither. A lane
		// that might not have room for another round is finished with care.
		symbols, bits := decodeChunk*perRound, int64(decodeChunk*refillBits)
		for k := 0; k < l.live; {
			s := &l.lane[k]
			symbolsLeft, bitsLeft := s.outEnd-s.out-8, 8*int64(len(src)-8)-int64(s.position)
			if symbolsLeft >= perRound && bitsLeft >= refillBits {
				symbols, bits = min(symbols, symbolsLeft), min(bits, bitsLeft)
				k++
				continue
			}
			if !decodeTail(s, t, dst, src) {
				return false
			}
			l.live--
			*s = l.lane[l.live]
		}
		if l.live == 0 {
			return true
		}
		for k := l.live; k < MaxStreams; k++ {
			l.lane[k] = l.lane[l.live-1]
		}
		if rounds := min(symbols/perRound, int(bits/refillBits)); batches {
			decodeBatches(l, t, dst, src, rounds)
		} else {
			decodeSingles(l, t, dst, src, rounds)
		}
	}
}

// decodeTail decodes the rest of a lane, checking each step, and reports whether
// the stream then closes as it must.
func decodeTail(s *lane, t *decodeTables, dst, src []byte) bool {
	position, tree := s.position, s.tree
	for out := dst[s.out:s.outEnd]; len(out) > 0; {
		register := peek(src, position)<<(t.treeBits%64) | tree
		n := min(len(out), t.perRefill)
		for i := range out[:n] {
			entry := t.singles[register&uint64(len(t.singles)-1)]
			if entry&0xff0000ff == 0 && !t.loneRoot {
				return false
			}
			out[i] = byte(entry >> 16)
			position += uint64(byte(entry))
			register = register>>(entry%64) ^ uint64(entry>>24)
		}
		out, tree = out[n:], register&(1<<(t.treeBits%64)-1)
	}
	return closesAt(src[:s.end], position)
}

// closesAt reports whether the closing bit of the last stream in src is at a position.
func closesAt(src []byte, position uint64) bool {
	return position/8 == uint64(len(src)-1) && src[len(src)-1]>>(position%8) == 1
}

// peek returns at least refillBits bits of src from a position on, with zeros
// past the end.
func peek(src []byte, position uint64) uint64 {
	src = src[min(position/8, uint64(len(src))):]
	if len(src) < 8 {
		var padded [8]byte
		copy(padded[:], src)
		src = padded[:]
	}
	return binary.LittleEndian.Uint64(src) >> (position % 8)
}
