package stream

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/model"
)

// A Decoder unpacks streams that were made with one code. It is not safe for
// concurrent use.
type Decoder struct {
	tables decodeTables
	vector vectorDecoder
	padded []byte // a copy of the streams, where src has too little after them
}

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
	if buffer.Overlap(dst, src[:packed]) {
		src = slices.Clone(src[:packed])
	}

	var ok bool
	suits := d.vector.prepare(t, len(dst), len(sizes), packed)
	if suits {
		ok = d.vector.decode(t, dst, d.pad(src, packed, vectorOverread), sizes, packed)
	} else {
		// Near the end of src, the kernels are called for ever fewer rounds. With short
		// streams those calls take longer than a copy.
		if slack := min(len(dst)/len(sizes)*t.longest/8, 2<<10) + 16; packed <= 8<<10 && len(dst) >= 256 {
			src = d.pad(src, packed, slack)
		}
		ok = decodeScalar(t, dst, src, sizes)
	}
	if !ok {
		return ErrCorrupt
	}
	return nil
}

// vectorOverread is how far past the streams the vector kernel loads.
const vectorOverread = 7

// pad returns src, or a copy of its first packed bytes, with slack bytes or more after those.
func (d *Decoder) pad(src []byte, packed, slack int) []byte {
	if len(src) >= packed+slack {
		return src
	}
	d.padded = append(slices.Grow(d.padded[:0], packed+slack), src[:packed]...)
	return d.padded[:packed+slack]
}

// closesAt reports whether the closing bit of the last stream in src is at a position.
func closesAt(src []byte, position uint64) bool {
	return position/8 == uint64(len(src)-1) && src[len(src)-1]>>(position%8) == 1
}

// peek returns at least refillBits bits of src from a position on, with zeros
// past the end.
func peek(src []byte, position uint64) uint64 {
	at := position / 8
	if at+8 <= uint64(len(src)) {
		return binary.LittleEndian.Uint64(src[at:]) >> (position % 8)
	}
	var padded [8]byte
	copy(padded[:], src[min(at, uint64(len(src))):])
	return binary.LittleEndian.Uint64(padded[:]) >> (position % 8)
}
