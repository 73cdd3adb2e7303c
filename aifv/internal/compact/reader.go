package compact

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
)

// A reader takes symbols and bits from a compact stream. It goes on after a fault, and past the
// end of the stream, so that its user need only check once. What lies past the end does not matter
// to a valid stream, since that ends settled.
type reader struct {
	src      []byte // the stream, and any bytes after it
	position uint   // in bits
	tree     uint
	failed   bool
}

// peek returns at least the next 57 bits, with zeros past the end of src.
func (r *reader) peek() uint64 {
	if at := r.position / 8; at+8 <= uint(len(r.src)) {
		return binary.LittleEndian.Uint64(r.src[at:]) >> (r.position % 8)
	}
	return r.peekAtEnd()
}

func (r *reader) peekAtEnd() uint64 {
	var last [8]byte
	copy(last[:], r.src[min(r.position/8, uint(len(r.src))):])
	return binary.LittleEndian.Uint64(last[:]) >> (r.position % 8)
}

// settle takes the bit that leads from tree 1 back to tree 0.
func (r *reader) settle() {
	if r.tree != 0 {
		r.failed = r.failed || r.peek()%2 == 0
		r.position, r.tree = r.position+1, 0
	}
}

// bits takes a number of up to 32 bits.
func (r *reader) bits(width uint) uint32 {
	if r.tree != 0 && width > 0 {
		r.settle()
	}
	value := r.peek() & (1<<(width%64) - 1)
	r.position += width
	return uint32(value)
}

func (r *reader) symbol(c *code) byte {
	if c.trees == 1 {
		r.settle()
	}
	e := c.table[r.peek()&c.mask+uint64(r.tree)*(c.mask+1)]
	r.position, r.tree = r.position+e.length(), e.nextTree()
	switch {
	case e&isPlain != 0:
		return e.symbol()
	case e&isEscape == 0:
		r.failed = true
	}
	return byte(r.bits(escapedBits))
}

// symbols fills dst with symbols of one code.
func (r *reader) symbols(dst []byte, c *code) {
	for i := range dst {
		dst[i] = r.symbol(c)
	}
}

// excess takes what is added to a full field of a token. It is under 2^29.
func (r *reader) excess(c *code) int {
	first := r.symbol(c)
	if first < lz.LongExcess {
		return int(first)
	}
	// A longer varint than this would be more than a block holds.
	const maxVarintBits = 28
	more := 0
	for shift := 0; shift < maxVarintBits; shift += 7 {
		b := r.symbol(c)
		if more |= int(b%0x80) << shift; b < 0x80 {
			r.failed = r.failed || b == 0 && shift > 0
			return lz.LongExcess + more
		}
	}
	return format.MaxBlockSize + 1
}

// endsWith reports whether a stream of size bytes has nothing left but its padding.
func (r *reader) endsWith(size int) bool {
	return (r.position+7)/8 == uint(size) && r.bits(-r.position%8) == 0
}
