package lz

import (
	"encoding/binary"
	"math/bits"
)

// A DictionaryIndex finds strings in the bytes that come before a group. It never changes, so
// any number of parsers may share it, and none copies or clears it.
type DictionaryIndex struct {
	content []byte
	// A bucket has entries for the last positions with its hash, which are the cheapest to name.
	// Most matches are found by the long hash, so that has the larger buckets.
	short [][2]uint32
	long  [][4]uint32
	shift uint
}

// An entry of a DictionaryIndex has a position in its low bits, and above them more bits of the
// hash. Those spare the parser most looks at content that does not match, which in a large
// dictionary would miss the cache.
const (
	entryPositionBits = 22
	// MaxDictionarySize is the most bytes that a DictionaryIndex takes.
	MaxDictionarySize = 1 << entryPositionBits
)

// entryCheck returns the high bits of an entry, given a product from dictionaryHashes. They are
// the bits of the product just below those that may choose the bucket.
func entryCheck(product uint64) uint32 {
	return uint32(product>>(64-maxIndexBits-(32-entryPositionBits))) << entryPositionBits
}

// The short hash covers shortKey bytes, and the long one longKey.
const shortKey, longKey = 4, 8

// dictionaryHashes returns two products, whose top bits are the hashes of the bytes in next.
func dictionaryHashes(next uint64) (short, long uint64) {
	return next << (64 - 8*shortKey) * shortMultiplier, next * longMultiplier
}

// The index stays within a level-2 cache, so that a large dictionary is no slower to search. It has
// every position of the last denseSize bytes. Of the bytes before those it has at most 2*denseSize
// positions, evenly spaced, so there it finds only the longer matches.
const maxIndexBits, denseSize = 15, 48 << 10

// NewDictionaryIndex indexes content, which must not change afterwards.
func NewDictionaryIndex(content []byte) *DictionaryIndex {
	hashBits := tableBits(len(content)/2, maxIndexBits)
	x := &DictionaryIndex{content, make([][2]uint32, 1<<hashBits), make([][4]uint32, 1<<hashBits), uint(64 - hashBits)}
	for at, step := 0, 1+len(content)/(2*denseSize); at+longKey <= len(content); at += step {
		if len(content)-at < denseSize {
			step = 1
		}
		short, long := dictionaryHashes(binary.LittleEndian.Uint64(content[at:]))
		s, l := &x.short[short>>x.shift], &x.long[long>>x.shift]
		*s = [...]uint32{entryCheck(short) | uint32(at), s[0]}
		*l = [...]uint32{entryCheck(long) | uint32(at), l[0], l[1], l[2]}
	}
	return x
}

// A DictionaryParser is a Parser for the start of a group that a dictionary precedes. It puts off
// each match while the next position has a better one. Its work does not depend on the size of
// the dictionary.
type DictionaryParser struct {
	index *DictionaryIndex
	// short and long have the latest position in the group for each hash.
	short, long []uint32
	shift       uint

	group  []byte // during Parse
	recent Recent
}

// Reset starts a group of which about size bytes will be parsed.
func (p *DictionaryParser) Reset(index *DictionaryIndex, size int) {
	hashBits := tableBits(size, maxIndexBits)
	p.index, p.shift = index, uint(64-hashBits)
	cleared(&p.short, 1<<hashBits)
	cleared(&p.long, 1<<hashBits)
}

// A saving is a match at some position, and the quarter bits that it saves.
type saving struct{ length, distance, gain int }

// The head is the start of a group, which this parser handles. The costs are in quarter bits, as
// trained codes give them for text.
const (
	headLiteralCost = 20
	headRepeatCost  = 24
	// headStepCost is charged for putting a match off by a position, and for the older of two
	// recent distances.
	headStepCost = 4
	// headInserted is how many of a match's first positions go in the tables, besides its last two.
	headInserted = 16
	// After n bytes without a match, the parser skips n >> headSkipShift positions.
	headSkipShift = 6
)

// Parse appends the matches of the piece group[start:], given the recent distances before it.
// Pieces come in ascending order. It also returns how many bytes it matched in the dictionary.
func (p *DictionaryParser) Parse(matches []Match, group []byte, start int, recent Recent) (_ []Match, fromDictionary int) {
	p.group, p.recent = group, recent
	last := len(group) - shortKey
	for at, literals := start, start; at <= last; {
		best := p.search(at, 0)
		if best.length == 0 {
			at += 1 + (at-literals)>>headSkipShift
			continue
		}
		for ; at < last; at++ {
			next := p.search(at+1, best.gain+headStepCost)
			if next.length == 0 {
				break
			}
			best = next
		}
		p.insert(at+2, at+best.length)
		end := at + best.length
		for at > literals && p.repeats(at-1, best.distance) {
			at--
		}
		matches = append(matches, Match{uint32(at), uint32(end), uint32(best.distance)})
		p.recent.use(uint32(best.distance))
		if best.distance > at {
			fromDictionary += end - at
		}
		at, literals = end, end
	}
	p.group = nil
	return matches, fromDictionary
}

// insert puts positions of a match in the tables.
func (p *DictionaryParser) insert(start, end int) {
	end = min(end, len(p.group)-longKey+1)
	for at := start; at < end; at++ {
		if at == start+headInserted {
			at = max(at, end-2)
		}
		short, long := dictionaryHashes(binary.LittleEndian.Uint64(p.group[at:]))
		p.short[short>>(p.shift%64)], p.long[long>>(p.shift%64)] = uint32(at), uint32(at)
	}
}

// source returns the bytes from distance before a position to the end of the dictionary or the group.
func (p *DictionaryParser) source(at, distance int) []byte {
	if distance <= at {
		return p.group[at-distance:]
	}
	if from := len(p.index.content) + at - distance; from >= 0 {
		return p.index.content[from:]
	}
	return nil
}

// repeats reports whether the byte at a position equals the one distance before it.
func (p *DictionaryParser) repeats(at, distance int) bool {
	source := p.source(at, distance)
	return len(source) > 0 && source[0] == p.group[at]
}

// search returns the best match at a position, or one of no length if none gains more than toBeat.
// At least shortKey bytes follow the position.
func (p *DictionaryParser) search(at, toBeat int) saving {
	ahead, best, x := p.group[at:], saving{gain: toBeat}, p.index
	consider := func(source []byte, distance, cost int) {
		length := commonPrefix(ahead, source)
		if gain := length*headLiteralCost - cost; gain > best.gain && length >= MinMatch {
			best = saving{length, distance, gain}
		}
	}
	next := uint64(binary.LittleEndian.Uint32(ahead))
	if len(ahead) >= longKey {
		next = binary.LittleEndian.Uint64(ahead)
	}
	short, long := dictionaryHashes(next)

	// A recent distance is cheap, so it is worth a look if only the first three bytes match.
	for i, distance := range p.recent[:2] {
		if source := p.source(at, int(distance)); len(source) >= shortKey && (binary.LittleEndian.Uint32(source)^uint32(next))<<8 == 0 {
			consider(source, int(distance), headRepeatCost+i*headStepCost)
		}
	}

	// In the group, the short hash is used only if the long one finds nothing.
	longSlot, shortSlot := &p.long[long>>(p.shift%64)], &p.short[short>>(p.shift%64)]
	from := int(*longSlot)
	if binary.LittleEndian.Uint32(p.group[from:]) != uint32(next) {
		from = int(*shortSlot)
	}
	*longSlot, *shortSlot = uint32(at), uint32(at)
	if binary.LittleEndian.Uint32(p.group[from:]) == uint32(next) && from < at {
		consider(p.group[from:], at-from, matchCost(at-from))
	}

	// In the dictionary, the XOR leaves just the position of an entry whose check bits match.
	for _, entry := range &x.long[long>>(x.shift%64)] {
		if from := entry ^ entryCheck(long); from < MaxDictionarySize {
			distance := at + len(x.content) - int(from)
			consider(x.content[from:], distance, matchCost(distance))
		}
	}
	// A short match seldom beats one that has been found already.
	if best.length >= longKey || toBeat > 0 {
		return best
	}
	for _, entry := range &x.short[short>>(x.shift%64)] {
		if from := entry ^ entryCheck(short); from < MaxDictionarySize {
			distance := at + len(x.content) - int(from)
			consider(x.content[from:], distance, matchCost(distance))
		}
	}
	return best
}

// commonPrefix returns how many bytes at the start of a and b are equal.
func commonPrefix(a, b []byte) (n int) {
	most := min(len(a), len(b))
	for ; n+8 <= most; n += 8 {
		if differs := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); differs != 0 {
			return n + bits.TrailingZeros64(differs)/8
		}
	}
	for n < most && a[n] == b[n] {
		n++
	}
	return n
}
