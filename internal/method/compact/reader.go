package compact

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/stream"
)

// A reader takes symbols and bits from a compact stream. It goes on after a fault, and past the
// end of the stream, so that its user need only check once. What lies past the end does not matter
// to a valid stream, since that ends settled.
type reader struct {
	src      []byte // the stream, and then padding bytes of any value
	position uint   // in bits
	tree     uint
	failed   bool
}

const (
	// padding lets peek load a whole word at any byte of the stream.
	padding = 8
	// peekBits is what remains of that word once up to seven used bits are shifted out.
	peekBits = 57
)

// peek returns at least the next peekBits bits, without taking them.
func (r *reader) peek() uint64 {
	at := min(r.position/8, uint(len(r.src)-padding))
	return binary.LittleEndian.Uint64(r.src[at:at+8:at+8]) >> (r.position % 8)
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
	if width > 0 {
		r.settle()
	}
	value := r.peek() & (1<<(width%64) - 1)
	r.position += width
	return uint32(value)
}

// symbol takes one symbol of a code, and the byte after it if that symbol is the escape.
func (r *reader) symbol(c *code) byte {
	if c.trees == 1 {
		r.settle()
	}
	e := c.table[r.peek()&c.mask+uint64(r.tree)*(c.mask+1)]
	r.position, r.tree = r.position+e.length(), e.nextTree()
	if e&(isEscape|isNone) == 0 {
		return e.symbol()
	}
	r.failed = r.failed || e&isNone != 0
	return byte(r.bits(escapedBits))
}

// isUsual reports whether all that symbol would do with an entry of tree 0 is to pass over it. A call of
// symbol would then take longer than its work.
func (r *reader) isUsual(e entry) bool { return r.tree == 0 && e&unusual == 0 }

// symbols fills dst with symbols of one code.
func (r *reader) symbols(dst []byte, c *code) {
	const perPeek = peekBits / stream.MaxLength
	table, mask := c.table, c.mask
	for i := 0; i < len(dst); {
		end := min(i+perPeek, len(dst))
		if r.tree == 0 {
			window, taken := r.peek(), uint(0)
			for ; i < end; i++ {
				e := table[window&mask]
				if e&unusual != 0 {
					break
				}
				dst[i], window, taken = e.symbol(), window>>e.length(), taken+e.length()
			}
			r.position += taken
		}
		if i < end {
			dst[i] = r.symbol(c)
			i++
		}
	}
}

// excess takes what is added to a full field of a token, which is under 2^29. It is lz.ParseExcess
// for bytes that are each a symbol in the stream.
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
		more |= int(b%0x80) << shift
		if b < 0x80 {
			r.failed = r.failed || b == 0 && shift > 0
			return lz.LongExcess + more
		}
	}
	return method.MaxSize + 1
}

// atEnd reports whether the stream has nothing left but the zeros that fill its last byte.
func (r *reader) atEnd() bool {
	return (r.position+7)/8 == uint(len(r.src)-padding) && r.peek()&(1<<(-r.position%8)-1) == 0
}

// padded returns a reader of src. If src lacks the spare capacity, it is copied to memory.
func padded(src []byte, memory *[]byte) reader {
	if cap(src)-len(src) < padding {
		*memory = append(append((*memory)[:0], src...), make([]byte, padding)...)
		return reader{src: *memory}
	}
	return reader{src: src[:len(src)+padding]}
}
