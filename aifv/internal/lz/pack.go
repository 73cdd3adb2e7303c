package lz

import (
	"encoding/binary"
	"slices"
)

// A match says that the bytes from start to end equal those distance before them.
type match struct{ start, end, distance uint32 }

// batchSize is how many matches are packed at a time. They stay in the level-1 cache.
const batchSize = 512

// A packer turns a parser's matches into arrays.
type packer struct {
	out *Arrays
	src []byte

	at      int // where the last packed match ends
	recent  recent
	bits    uint64 // the extra bits that are not yet a whole byte
	pending uint32 // how many

	count int
	batch [batchSize]match
}

func (p *packer) reset(out *Arrays, src []byte) {
	*out = Arrays{out.Literals[:0], out.Tokens[:0], out.Lengths[:0], out.Distances[:0], out.Extra[:0]}
	p.out, p.src, p.at, p.recent, p.bits, p.pending, p.count = out, src, 0, firstRecent, 0, 0, 0
}

// add takes a match of at least minMatch bytes that starts after those before it.
func (p *packer) add(start, end, distance int) {
	p.batch[p.count&(batchSize-1)] = match{uint32(start), uint32(end), uint32(distance)}
	p.added(1)
}

// room returns where a kernel may put the next matches, of which added takes the count.
func (p *packer) room() []match { return p.batch[p.count:] }

func (p *packer) added(n int) {
	if p.count += n; p.count == batchSize {
		p.flush()
	}
}

func (p *packer) flush() {
	batch := p.batch[:p.count]
	p.packLengths(batch)
	p.packLiterals(batch)
	p.packDistances(batch)
	p.count = 0
}

// finish packs what is left, and lets go of the input.
func (p *packer) finish() {
	if p.count > 0 {
		p.flush()
	}
	p.out.Literals = append(p.out.Literals, p.src[p.at:]...)
	if p.pending > 0 {
		p.out.Extra = append(p.out.Extra, byte(p.bits))
	}
	p.src = nil
}

// spare returns room for n more bytes in array, which keeps its length.
func spare(array *[]byte, n int) []byte {
	*array = slices.Grow(*array, n)
	return (*array)[len(*array):][:n]
}

func extend(array *[]byte, n int) { *array = (*array)[:len(*array)+n] }

func (p *packer) packLengths(batch []match) {
	const longest = 1 + 4 // longLength and the varint of 22 bits
	tokens, lengths := spare(&p.out.Tokens, len(batch)), spare(&p.out.Lengths, 2*longest*len(batch))
	at, n := uint32(p.at), 0
	for i, m := range batch {
		literals, length := int(m.start-at), int(m.end-m.start-minMatch)
		tokens[i], at = byte(min(literals, literalEscape)<<matchBits|min(length, matchEscape)), m.end
		n = putLength(lengths, n, literals-literalEscape)
		n = putLength(lengths, n, length-matchEscape)
	}
	extend(&p.out.Tokens, len(batch))
	extend(&p.out.Lengths, n)
}

// putLength writes excess at lengths[n], and moves past it unless it is negative.
func putLength(lengths []byte, n, excess int) int {
	if excess >= longLength {
		lengths[n] = longLength
		for excess, n = excess-longLength, n+1; excess >= 0x80; excess, n = excess>>7, n+1 {
			lengths[n] = byte(excess) | 0x80
		}
	}
	lengths[n] = byte(excess)
	return n + oneIf(excess >= 0)
}

func (p *packer) packLiterals(batch []match) {
	const step = 16
	src, at, n := p.src, p.at, 0
	total := step + int(batch[len(batch)-1].end) - at
	for _, m := range batch {
		total -= int(m.end - m.start)
	}
	literals := spare(&p.out.Literals, total)
	for _, m := range batch {
		if count := int(m.start) - at; count <= step && at+step <= len(src) {
			*(*[step]byte)(literals[n : n+step : n+step]) = [step]byte(src[at : at+step : at+step])
			n += count
		} else {
			n += copy(literals[n:], src[at:m.start])
		}
		at = int(m.end)
	}
	extend(&p.out.Literals, n)
	p.at = at
}

func (p *packer) packDistances(batch []match) {
	symbols, extra := spare(&p.out.Distances, len(batch)), spare(&p.out.Extra, 3*len(batch)+8)
	family := chooseFamily(batch)
	shift := uint32(familyShifts[family])
	first, second, third := p.recent[0], p.recent[1], p.recent[2]
	bits, pending, n := p.bits, p.pending, 0
	for i, m := range batch {
		units, base := m.distance, uint32(repeats)
		if family != 0 && units&(1<<(shift%32)-1) == 0 {
			units, base = units>>(shift%32), base+family*buckets
		}
		symbol, width := bucketOf(units)
		symbol += base
		if m.distance == third {
			symbol = 2
		}
		if m.distance == second {
			symbol = 1
		}
		if m.distance == first {
			symbol = 0
		}
		if symbol > 1 {
			third = second
		}
		if symbol > 0 {
			second = first
		}
		if symbol < repeats {
			width = 0
		}
		symbols[i], first = byte(symbol), m.distance

		bits |= uint64(units&(1<<(width%32)-1)) << (pending % 64)
		binary.LittleEndian.PutUint64(extra[n:n+8:n+8], bits)
		pending += width
		bits, pending, n = bits>>(pending&56), pending%8, n+int(pending/8)
	}
	p.recent, p.bits, p.pending = recent{first, second, third}, bits, pending
	extend(&p.out.Distances, len(batch))
	extend(&p.out.Extra, n)
}

// chooseFamily returns the family of distance symbols for the multiples in a batch. A
// family saves its shift in bits on each multiple, and telling those from the other
// distances costs up to a bit each.
func chooseFamily(batch []match) uint32 {
	const sampled, chance = 128, 8
	var all, fours, eights int
	previous := uint32(0)
	for _, m := range batch[:min(len(batch), sampled)] {
		isNew := oneIf(m.distance != previous)
		all, fours, eights = all+isNew, fours+isNew&oneIf(m.distance%4 == 0), eights+isNew&oneIf(m.distance%8 == 0)
		previous = m.distance
	}
	switch {
	case max(2*fours, 3*eights) < all+all/4+chance:
		return 0
	case 2*fours > 3*eights:
		return 1
	}
	return 2
}
