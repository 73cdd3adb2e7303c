package fields

import (
	"encoding/binary"
	"math/bits"
)

// The classes of text that is not delimited. A stop ends a string. Each mark of punctuation has
// two of the other five bits, so that one AND gives its mask.
const (
	digitClass = iota
	letterClass
	stopClass
	bitA
	bitB
	bitC
	bitD
	bitE
)

var wordClasses = func() classTable {
	t := classTable{
		'.': 1<<bitA | 1<<bitB, '-': 1<<bitA | 1<<bitC, '/': 1<<bitA | 1<<bitD, ':': 1<<bitA | 1<<bitE, ',': 1<<bitB | 1<<bitC,
		' ': 1<<bitB | 1<<bitD, '=': 1<<bitB | 1<<bitE, '\\': 1<<bitC | 1<<bitD, '>': 1<<bitC | 1<<bitE,
		'"': 1<<bitD | 1<<bitE | 1<<stopClass, '\n': 1 << stopClass, '\r': 1 << stopClass,
	}
	for i := range 26 {
		t['a'+i], t['A'+i], t['0'+i%10] = 1<<letterClass, 1<<letterClass, 1<<digitClass
	}
	return t
}()

func (c *classes) point() uint64     { return c[bitA] & c[bitB] }
func (c *classes) dash() uint64      { return c[bitA] & c[bitC] }
func (c *classes) colon() uint64     { return c[bitA] & c[bitE] }
func (c *classes) comma() uint64     { return c[bitB] & c[bitC] }
func (c *classes) space() uint64     { return c[bitB] & c[bitD] }
func (c *classes) backslash() uint64 { return c[bitC] & c[bitD] }
func (c *classes) closer() uint64    { return c[bitC] & c[bitE] }
func (c *classes) quote() uint64     { return c[bitD] & c[bitE] }

// clock has the dashes, slashes and colons, and assigner the colons and equals signs.
func (c *classes) clock() uint64    { return c[bitA] &^ c[bitB] }
func (c *classes) assigner() uint64 { return c[bitE] & (c[bitA] | c[bitB]) }

// after marks the bytes that come n after a marked one, and before those that come n before.
func after(previous, mask uint64, n uint) uint64 { return mask<<n | previous>>(maskBits-n) }
func before(mask, next uint64, n uint) uint64    { return mask>>n | next<<(maskBits-n) }

// spreadRight marks each run of through from its first seed to its end. The seeds lie within the runs.
// An addition carries along a run, and on into the next mask.
func spreadRight(seeds, through, carry uint64) (spread, carryOut uint64) {
	sum, carryOut := bits.Add64(seeds, through, carry)
	return (sum^through)&through | seeds, carryOut
}

// spreadLeft adds to seeds up to 15 bytes of through before each.
func spreadLeft(seeds, through uint64) uint64 {
	seeds |= seeds >> 1 & through
	through &= through >> 1
	seeds |= seeds >> 2 & through
	through &= through >> 2
	seeds |= seeds >> 4 & through
	return seeds | seeds>>8&through&(through>>4)
}

// markWords sets the masks to the words that have a digit, each from that digit on. A word goes on across
// a decimal point, and across the punctuation of a date or a time.
func (s *scanner) markWords(n int) {
	var carry uint64
	for i := range n {
		previous, c, next := &s.classes[i], &s.classes[i+1], &s.classes[i+2]
		digits, digitsAfter := c[digitClass], next[digitClass]
		one := before(digits, digitsAfter, 1)
		two, third := one&before(digits, digitsAfter, 2), before(digits, digitsAfter, 3)
		joints := c.point()&one | c.clock()&two&^third | c.space()&two&before(c.colon(), next.colon(), 3)
		milliseconds := two & third &^ before(digits, digitsAfter, 4) & after(previous.colon(), c.colon(), 3)
		joints = (joints | (c.comma()|c.colon())&milliseconds) & after(previous[digitClass], digits, 1)
		s.masks[i], carry = spreadRight(digits, digits|c[letterClass]|joints, carry)
	}
}

// extendWords adds to each word the letters or the sign before its first digit, and all but one of the
// spaces before those. Numbers that are aligned on the right then have the same text before them.
func (s *scanner) extendWords(n int) {
	var carry uint64 // the top bit says that the next mask starts within a word
	for i := n - 1; i >= 0; i-- {
		previous, c, next := &s.classes[i], &s.classes[i+1], &s.classes[i+2]
		letters, digits := c[letterClass], c[digitClass]
		signs := c.dash() & before(digits, next[digitClass], 1) &^ after(previous[letterClass]|previous[digitClass], letters|digits, 1)
		padding := c.space() & after(previous.space(), c.space(), 1)
		through := letters | padding
		s.masks[i] = spreadLeft(s.masks[i]|signs|carry&through, through)
		carry = s.masks[i] << 63
	}
}

// markStrings adds to the masks the strings that follow a key, in XML the text that follows a tag, and in
// FASTQ the quality scores.
func (s *scanner) markStrings(n int) {
	var carry, opened uint64
	for i := range n {
		previous, c := &s.classes[i], &s.classes[i+1]
		through := ^c[stopClass] | c.quote()&after(previous.backslash(), c.backslash(), 1)
		keyed := after(previous.assigner(), c.assigner(), 1) | after(previous.space(), c.space(), 1)&after(previous.colon(), c.colon(), 2)
		opens := c.quote() & keyed
		switch s.syntax {
		case xml:
			opens |= c.closer()
		case reads: // a line that is only a plus sign, which has the class of a closer here
			opens = c[stopClass] & after(previous.closer(), c.closer(), 1) & after(previous[stopClass], c[stopClass], 2)
		}
		var strings uint64
		strings, carry = spreadRight(after(opened, opens, 1)&through, through, carry)
		s.masks[i], opened = s.masks[i]|strings, opens
	}
}

const (
	// lookAhead is more than the bytes after a word that decide where it ends.
	lookAhead = 8
	// A token that follows another after at most maxLink bytes of a line is an item in a list, and its
	// context includes the other's. After maxChain such items, the rest of the list shares one context.
	maxLink, maxChain = 2, 40
)

// findWords returns the tokens in the n masks of a chunk that ends at end, and where the next chunk should start.
func (s *scanner) findWords(n, end int) (_ []token, resume int) {
	s.markWords(n)
	s.extendWords(n)
	if s.syntax != words {
		s.markStrings(n)
	}
	var previous uint64
	for i, mask := range s.masks[:n] {
		s.masks[i], previous = mask^after(previous, mask, 1), mask
	}
	edges := s.positions[:list(&s.positions, s.masks[:n], uint32(s.at))]
	count := len(edges) / 2
	for count > 0 && int(edges[2*count-1])+lookAhead > end {
		count--
	}
	// A context is made of the bytes before a token, so the first few of the text have no tokens.
	for count > 0 && edges[0] < 8 {
		count, edges = count-1, edges[2:]
	}
	tokens := s.tokens[:count]
	if count > 0 {
		name(s, tokens, edges)
	}
	return tokens, int(s.previous.end)
}

// nameGo fills tokens from their starts and ends. A context is a hash of up to eight bytes between a token
// and the one before.
func nameGo(s *scanner, tokens []token, edges []uint32) {
	text, end, context, chain := s.text, s.previous.end, s.previous.context, s.chain
	for i := range tokens {
		start := edges[2*i]
		gap := min(start-end, 8)
		lead := binary.BigEndian.Uint64(text[start-8:]) & (1<<(8*gap) - 1)
		// What comes before a line's end says little about the next line.
		ends := lead ^ '\n'*lowBits
		ends = (ends - lowBits) &^ ends & (0x80 * lowBits)
		lead &= ends ^ (ends - 1)
		chain++
		if gap > maxLink || ends != 0 {
			chain, context = 0, 0
		}
		if chain > maxChain {
			context = 0
		}
		context, end = 5*context+uint32(lead*hashMultiplier>>32), edges[2*i+1]
		tokens[i] = token{start, end, context}
	}
	s.previous, s.chain = token{end: end, context: context}, chain
}

const hashMultiplier = 0x9e3779b97f4a7c15
