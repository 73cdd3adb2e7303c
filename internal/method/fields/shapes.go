package fields

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/internal/word"
)

// A shape is a value with '0' for each digit. It says how to read the values that look like it.
type shape struct {
	// key is the shape, and then zeros.
	key [slotSize]byte
	// low and high pick the digit for each of the places 31 down to 0, from the first and the second
	// half of a value. They have pickNothing where the digit is in the other, or there is none.
	low, high [slotSize]byte
	length    uint32
	// The shared picture prints a value unless a byte that nonzero marks is '0', or it is minus zero. The
	// exact one prints any, and has the sign among its bytes. Each is a rank, or 0 if it is not in the column.
	nonzero       uint32
	shared, exact uint32
	// sign is -1 if the shared picture takes the number as negative, and otherwise 0.
	sign int64
	_    [8]byte // the kernel indexes by multiples of 128
}

// maxShapes is the most shapes of one column. Its table of them is then half full.
const maxShapes = 128

// A numberReader turns the values of a column into numbers.
type numberReader struct {
	notation notation
	shapes   []shape
	// table has 1 more than the index of a shape, at its hash or soon after.
	table    [2 * maxShapes]uint8
	pictures []picture
}

func (r *numberReader) reset() {
	r.shapes, r.pictures, r.table = r.shapes[:0], r.pictures[:0], [2 * maxShapes]uint8{}
}

// A reading is what the bytes of a value show.
type reading struct {
	key [slotSize]byte
	// digits and zeros mark the bytes that are digits, and those that are '0'.
	digits, zeros uint32
}

// set takes a slot that starts with a value.
func (v *reading) set(slot *[slotSize]byte, length uint32) {
	*v = reading{}
	const low = 0x7f * lowBits
	for at := uint32(0); at < length; at += 8 {
		inside := uint64(math.MaxUint64) >> (64 - 8*min(length-at, 8))
		w := word.Load(slot[:], int(at)) & inside
		digit := w ^ '0'*lowBits
		digits := ^(digit&low + (0x80-10)*lowBits | digit) >> 7 & lowBits
		word.Store(v.key[:], int(at), w&^(digits*0x0f))
		v.digits |= uint32(gatherBits(digits)) << at
		v.zeros |= uint32(gatherBits(^(digit&low+low|digit)>>7)) << at
	}
}

// shapeMultiplier mixes the places of a shape's digits, its length and its first bytes into the top byte.
const shapeMultiplier = 0x2c1b3c6d

// find returns the entry of the table that has the value's shape, or else the free one for it.
func (r *numberReader) find(v *reading, length uint32) *uint8 {
	at := uint8((v.digits + 1<<length + binary.LittleEndian.Uint32(v.key[:])) * shapeMultiplier >> 24)
	for ; r.table[at] != 0; at++ {
		if s := &r.shapes[r.table[at]-1]; s.length == length && s.key == v.key {
			break
		}
	}
	return &r.table[at]
}

// maxTop is the most that the places from 16 up may hold, for a number to fit in 63 bits.
const maxTop = 921

// number returns the number in a slot that starts with a value of the shape, and its rank. The rank is 0 if the
// column lacks the picture. ok is false if the number is too large.
func (s *shape) number(slot *[slotSize]byte, zeros uint32) (number int64, rank uint32, ok bool) {
	var eights [3]int64
	for i := range eights {
		if word.Load(s.low[:], 8+8*i)&word.Load(s.high[:], 8+8*i) == pickNothing*lowBits {
			continue
		}
		for j := 8 + 8*i; j < 16+8*i; j++ {
			eights[i] *= 10
			if s.low[j] != pickNothing {
				eights[i] += int64(slot[s.low[j]%slotSize] % 16)
			} else if s.high[j] != pickNothing {
				eights[i] += int64(slot[(16+s.high[j])%slotSize] % 16)
			}
		}
	}
	number = eights[0]*1e16 + eights[1]*1e8 + eights[2]
	if zeros&s.nonzero != 0 || number == 0 && s.sign != 0 || s.shared == 0 {
		return number, s.exact, eights[0] <= maxTop
	}
	return (number ^ s.sign) - s.sign, s.shared, eights[0] <= maxTop
}

// readKnownGo sets a rank and a number for each value, and returns how many it has done. It stops before
// one whose shape or picture the column lacks, or that is too large.
func readKnownGo(r *numberReader, ranks []uint16, numbers []int64, values []span, text []byte) int {
	var v reading
	for i, value := range values {
		if value.length > maxPicture {
			return i
		}
		slot := (*[slotSize]byte)(text[value.start:])
		v.set(slot, value.length)
		index := *r.find(&v, value.length)
		if index == 0 {
			return i
		}
		number, rank, ok := r.shapes[index-1].number(slot, v.zeros)
		if !ok || rank == 0 {
			return i
		}
		ranks[i], numbers[i] = uint16(rank), number
	}
	return len(values)
}

// read sets a rank and a number for each value, up to one that cannot be a number. It returns how many it has set.
func (r *numberReader) read(ranks []uint16, numbers []int64, values []span, text []byte) (n int) {
	for ; n < len(values) && values[n].length > 0; n++ {
		n += readKnown(r, ranks[n:], numbers[n:], values[n:], text)
		if n == len(values) {
			break
		}
		number, rank := r.readNew(text, values[n])
		if rank == 0 {
			break
		}
		ranks[n], numbers[n] = uint16(rank), number
	}
	return n
}

// readNew reads a value at which readKnownGo has stopped, after adding what the column lacks for it. The rank
// is 0 if the value cannot be a number of this column.
func (r *numberReader) readNew(text []byte, value span) (number int64, rank uint32) {
	if value.length > maxPicture {
		return 0, 0
	}
	// The text may be changing, so all that follows looks at one copy.
	slot := [slotSize]byte(text[value.start:])
	var v reading
	v.set(&slot, value.length)
	entry := r.find(&v, value.length)
	if v.digits == 0 || *entry == 0 && len(r.shapes) == maxShapes {
		return 0, 0
	}
	var n numeral
	if !n.read(slot[:value.length]) {
		return 0, 0
	}
	exact, ok := r.notation.exact(slot[:value.length], &n)
	if !ok {
		return 0, 0
	}
	if *entry == 0 {
		r.addShape(&v, &exact, &n)
		*entry = uint8(len(r.shapes))
	}
	s := &r.shapes[*entry-1]
	number, rank, ok = s.number(&slot, v.zeros)
	if !ok {
		return 0, 0
	}
	if rank == 0 {
		s.exact = r.rankOf(exact)
		rank = s.exact
	}
	return number, rank
}

func (r *numberReader) addShape(v *reading, exact *picture, n *numeral) {
	s := shape{key: v.key, length: uint32(exact.length)}
	for i := range s.low {
		s.low[i], s.high[i] = pickNothing, pickNothing
	}
	for i, b := range exact.text[:exact.length] {
		switch at := slotSize - 1 - (b - firstPlace); {
		case b < firstPlace:
		case i < 16:
			s.low[at] = byte(i)
		default:
			s.high[at] = byte(i - 16)
		}
	}
	if shared, nonzero, ok := r.notation.shared(exact, n); ok {
		s.shared, s.nonzero = r.rankOf(shared), nonzero
	}
	if n.plain && n.negative {
		s.sign = -1
	}
	r.shapes = append(r.shapes, s)
}

// rankOf returns the rank of a picture, which it adds if need be, or 0 if the column has no room.
func (r *numberReader) rankOf(p picture) uint32 {
	for i, b := range p.text {
		if b >= firstPlace+places {
			p.text[i] = '0'
		}
	}
	i := slices.Index(r.pictures, p)
	if i < 0 {
		if len(r.pictures) == maxPictures {
			return 0
		}
		i, r.pictures = len(r.pictures), append(r.pictures, p)
	}
	return uint32(firstPicture + i)
}
