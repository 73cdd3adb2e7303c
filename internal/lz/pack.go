package lz

import (
	"encoding/binary"
	"slices"
)

// batchSize is how many matches are packed at a time. They stay in the level-1 cache.
const batchSize = 512

// A packer is the state of Pack.
type packer struct {
	out *Arrays
	src []byte

	at      int // where the last packed match ends
	recent  Recent
	bits    uint64 // the extra bits that are not yet a whole byte
	pending uint32 // how many

	family  uint32 // of distance symbols for multiples, or 0
	batches int
}

// Pack sets out, reusing its memory, to the arrays of group[start:], within which all the
// matches lie. It takes the recent distances before them, and returns those after.
func Pack(out *Arrays, group []byte, start int, matches []Match, recent Recent) Recent {
	literals := len(group) - start
	if literals+literalStep > cap(out.Literals) {
		for _, m := range matches {
			literals -= int(m.End - m.Start)
		}
	}
	*out = Arrays{slices.Grow(out.Literals[:0], literals+literalStep), out.Tokens[:0], out.Lengths[:0], out.Distances[:0], out.Extra[:0], nil}
	p := packer{out: out, src: group, at: start, recent: recent}
	for batch := range slices.Chunk(matches, batchSize) {
		if p.batches%familyInterval == 0 {
			p.family = chooseFamily(batch)
		}
		p.batches++
		out.grow(len(batch))
		packBatch(&p, batch)
	}
	out.Literals = append(out.Literals, group[p.at:]...)
	if p.pending > 0 {
		out.Extra = append(out.Extra, byte(p.bits))
	}
	return p.recent
}

// grow makes room for n more sequences, apart from their literals.
func (a *Arrays) grow(n int) {
	const longest = 1 + 4 // LongExcess and the varint of 24 bits
	a.Tokens, a.Distances = slices.Grow(a.Tokens, n), slices.Grow(a.Distances, n)
	a.Lengths, a.Extra = slices.Grow(a.Lengths, 2*longest*n), slices.Grow(a.Extra, 3*n+8)
}

func spare(array []byte) []byte { return array[len(array):cap(array)] }

func extend(array *[]byte, n int) { *array = (*array)[:len(*array)+n] }

// packLiteralsGo packs the tokens, the lengths and the literals.
func packLiteralsGo(p *packer, batch []Match) {
	n := putLengths(spare(p.out.Tokens)[:len(batch)], spare(p.out.Lengths), batch, uint32(p.at))
	extend(&p.out.Tokens, len(batch))
	extend(&p.out.Lengths, n)
	p.putLiterals(batch)
}

// putLengths takes where the match before the batch ends, and returns how many lengths it wrote.
func putLengths(tokens, lengths []byte, batch []Match, at uint32) (n int) {
	for i := range batch[:len(tokens)] {
		m := &batch[i]
		literals, length := int(m.Start-at), int(m.End-m.Start-MinMatch)
		tokens[i], at = byte(min(literals, literalEscape)<<matchBits|min(length, matchEscape)), m.End
		n = putLength(lengths, putLength(lengths, n, literals-literalEscape), length-matchEscape)
	}
	return n
}

// putLength writes excess at lengths[n], and moves past it unless it is negative.
func putLength(lengths []byte, n, excess int) int {
	if excess >= LongExcess {
		lengths[n] = LongExcess
		for excess, n = excess-LongExcess, n+1; excess >= 0x80; excess, n = excess>>7, n+1 {
			lengths[n] = byte(excess) | 0x80
		}
	}
	lengths[n] = byte(excess)
	return n + oneIf(excess >= 0)
}

// putLiterals relies on Literals having room for the whole input and a step more.
func (p *packer) putLiterals(batch []Match) {
	src, literals, at, n := p.src, p.out.Literals[:cap(p.out.Literals)], p.at, len(p.out.Literals)
	for i := range batch {
		m := &batch[i]
		if count := int(m.Start) - at; count <= literalStep && at+literalStep <= len(src) {
			*(*[literalStep]byte)(literals[n : n+literalStep : n+literalStep]) = [literalStep]byte(src[at : at+literalStep : at+literalStep])
			n += count
		} else {
			n += copy(literals[n:], src[at:m.Start])
		}
		at = int(m.End)
	}
	p.out.Literals, p.at = literals[:n], at
}

// literalStep is how many bytes are copied for any short run of literals.
const literalStep = 32

// packDistancesGo makes three passes, each of which fits in the machine's registers.
func packDistancesGo(p *packer, batch []Match) {
	// A code has the symbol in its low byte, then the number of extra bits, then those.
	var memory [batchSize]uint64
	codes := memory[:len(batch)]
	if p.family == 0 {
		codeDistances(codes, batch)
	} else {
		codeMultiples(codes, batch, p.family)
	}
	p.recent = codeRepeats(codes, batch, p.recent)

	n := p.putCodes(spare(p.out.Distances)[:len(codes)], spare(p.out.Extra), codes)
	extend(&p.out.Distances, len(codes))
	extend(&p.out.Extra, n)
}

func codeOf(units, symbol, width uint32) uint64 {
	return uint64(symbol|width<<8) | uint64(units&(1<<width-1))<<16
}

func codeDistances(codes []uint64, batch []Match) {
	for i := range batch[:len(codes)] {
		symbol, width := symbolOf(batch[i].Distance)
		codes[i] = codeOf(batch[i].Distance, symbol, width)
	}
}

func codeMultiples(codes []uint64, batch []Match, family uint32) {
	shift := uint32(familyShifts[family]) % 32
	for i := range batch[:len(codes)] {
		distance := batch[i].Distance
		ifMultiple := -uint32(oneIf(distance&(1<<shift-1) == 0))
		units := distance >> (shift & ifMultiple)
		symbol, width := symbolOf(units)
		codes[i] = codeOf(units, symbol+family*buckets&ifMultiple, width)
	}
}

// codeRepeats replaces the codes of recent distances. It is recent.use without branches.
func codeRepeats(codes []uint64, batch []Match, r Recent) Recent {
	first, second, third := r[0], r[1], r[2]
	for i := range batch[:len(codes)] {
		code, distance := codes[i], batch[i].Distance
		if distance == third {
			code = 2
		}
		if distance == second {
			code = 1
		}
		if distance == first {
			code = 0
		}
		if code > 1 {
			third = second
		}
		if code > 0 {
			second = first
		}
		codes[i], first = code, distance
	}
	return Recent{first, second, third}
}

// putCodes writes the symbols and the extra bits, and returns how many bytes those fill.
func (p *packer) putCodes(symbols, extra []byte, codes []uint64) (n int) {
	bits, pending := p.bits, p.pending
	for i, code := range codes[:len(symbols)] {
		symbols[i] = byte(code)
		bits |= code >> 16 << (pending % 64)
		binary.LittleEndian.PutUint64(extra[n:n+8:n+8], bits)
		pending += uint32(byte(code >> 8))
		bits, pending, n = bits>>(pending&56), pending%8, n+int(pending/8)
	}
	p.bits, p.pending = bits, pending
	return n
}

// familyInterval is how many batches keep a family.
const familyInterval = 8

// chooseFamily returns the family of distance symbols for the multiples in a batch. A
// family saves its shift in bits on each multiple, and telling those from the other
// distances costs up to a bit each.
func chooseFamily(batch []Match) uint32 {
	const sampled, chance = 128, 8
	var all, fours, eights int
	previous := uint32(0)
	for _, m := range batch[:min(len(batch), sampled)] {
		isNew := oneIf(m.Distance != previous)
		all, fours, eights = all+isNew, fours+isNew&oneIf(m.Distance%4 == 0), eights+isNew&oneIf(m.Distance%8 == 0)
		previous = m.Distance
	}
	switch {
	case max(2*fours, 3*eights) < all+all/4+chance:
		return 0
	case 2*fours > 3*eights:
		return 1
	}
	return 2
}
