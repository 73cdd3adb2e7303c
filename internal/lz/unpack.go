package lz

import "encoding/binary"

// A sequences is a batch of sequences in full. Unpacking it ahead of copying leaves the copy loop so short
// that the cache misses of many matches overlap, and a mispredicted branch there costs little.
type sequences struct {
	sizes     [unpacked]size
	distances [unpacked]uint32
}

// unpacked is how many sequences a batch has. They stay in the level-1 cache.
const unpacked = 256

// A size has the number of a sequence's literals and the length of its match.
type size struct{ count, length uint32 }

// An unpacker reads sequences from arrays.
type unpacker struct {
	lengths, extra []byte
	length, bit    int // the next place in each
	recent         Recent
	escaped        [2 * unpacked]uint16 // for unpackSizesGo
}

// sizeGroup is how many sizes a kernel unpacks in one step.
const sizeGroup = 8

// unpack fills the start of b. Missing extra bits are taken for zeros.
func (u *unpacker) unpack(b *sequences, tokens, symbols []byte) {
	for n := 0; n < len(tokens); {
		n += unpackSizes(u, b.sizes[n:], tokens[n:])
		n += unpackSizesGo(u, b.sizes[n:], tokens[n:min(n+sizeGroup, len(tokens))])
	}
	for n := unpackDistances(u, b.distances[:], symbols); n < len(symbols); n++ {
		var word [4]byte
		copy(word[:], u.extra[min(u.bit/8, len(u.extra)):])
		width := ExtraBits(symbols[n])
		b.distances[n] = u.recent.Next(symbols[n], binary.LittleEndian.Uint32(word[:])>>(u.bit%8)&(1<<width-1))
		u.bit += int(width)
	}
}

// ParseExcess returns the excess at the start of lengths, and how many bytes it takes there. If it
// is missing or malformed, the excess is longer than any group.
func ParseExcess(lengths []byte) (excess, size int) {
	const tooLong = 1 << 28
	if len(lengths) == 0 {
		return tooLong, 0
	}
	if lengths[0] < LongExcess {
		return int(lengths[0]), 1
	}
	more, n := binary.Uvarint(lengths[1:])
	if n <= 0 || n > 1 && lengths[n] == 0 {
		return tooLong, 1
	}
	return LongExcess + int(min(more, tooLong)), 1 + n
}

// longExcess takes the next of the lengths, where that is not a single byte.
func (u *unpacker) longExcess() uint32 {
	excess, size := ParseExcess(u.lengths[min(u.length, len(u.lengths)):])
	u.length += size
	return uint32(excess)
}

// unpackSizesGo unpacks all the tokens, and returns their number. A kernel takes only whole steps
// of sizeGroup tokens. It stops before a step that has a long length, or when lengths has less than
// two bytes left for each token of a step.
func unpackSizesGo(u *unpacker, sizes []size, tokens []byte) int {
	// The first loop lists the fields that have an excess, without a branch. In that list, 2*i stands
	// for the count of token i, and 2*i+1 for its length. The second loop adds the excesses.
	escaped, n := &u.escaped, uint(0)
	for i, token := range tokens {
		count, length := uint32(token)>>matchBits, uint32(token)&matchEscape
		sizes[i] = size{count, length + MinMatch}
		// An escape is the one value of a field that overflows it by adding 1.
		escaped[n%(2*unpacked)], n = uint16(2*i), n+uint(count+1)>>(8-matchBits)
		escaped[n%(2*unpacked)], n = uint16(2*i+1), n+uint(length+1)>>matchBits
	}
	for _, field := range escaped[:n] {
		var excess uint32
		if at := uint(u.length); at < uint(len(u.lengths)) && u.lengths[at] < LongExcess {
			excess, u.length = uint32(u.lengths[at]), u.length+1
		} else {
			excess = u.longExcess()
		}
		s, ofLength := &sizes[field/2], excess*uint32(field%2)
		s.count, s.length = s.count+excess-ofLength, s.length+ofLength
	}
	return len(tokens)
}

// unpackDistancesGo unpacks pairs of symbols for as long as extra has eight bytes left, and returns
// how many symbols those have.
func unpackDistancesGo(u *unpacker, distances []uint32, symbols []byte) (n int) {
	distances, extra, bit := distances[:len(symbols)], u.extra, uint(u.bit)
	for ; n+1 < len(symbols) && bit/8+8 <= uint(len(extra)); n += 2 {
		word := windowOf(extra).load64(int(bit/8)) >> (bit % 8)
		a, b := &distanceRanges[symbols[n]], &distanceRanges[symbols[n+1]]
		distances[n], distances[n+1] = a.distance(uint32(word)), b.distance(uint32(word>>(a.width%64)))
		bit += uint(a.width + b.width)
	}
	u.bit = int(bit)
	// A loop of its own keeps this one's variables in registers, and so free of branches.
	first, second, third := u.recent[0], u.recent[1], u.recent[2]
	for i, symbol := range symbols[:n] {
		distance := distances[i]
		if symbol == 0 {
			distance = first
		}
		if symbol == 1 {
			distance = second
		}
		if symbol == 2 {
			distance = third
		}
		if symbol > 1 {
			third = second
		}
		if symbol > 0 {
			second = first
		}
		first, distances[i] = distance, distance
	}
	u.recent = Recent{first, second, third}
	return n
}

// distance takes the extra bits from the low end of a word.
func (r *distanceRange) distance(word uint32) uint32 {
	return r.base + word&(1<<(r.width%32)-1)<<(r.shift%32)
}
