package stream

import "encoding/binary"

// The encoding kernels share a signature and a contract. Each packs a prefix of
// src into dst, which has room for packedBound(len(src)) bytes. It returns how
// many symbols it read and how many whole bytes it wrote, and may overwrite
// the rest of dst.
//
// Codewords enter the bit register from the top. A table word can be ORed in
// whole, since its low nine bits stay below the 4×12 + 7 bits in use, and added
// whole to the bit count, since only the count's low byte is read.

// encodePrefixGo packs as many groups of four symbols as src holds, or else all of src.
func encodePrefixGo(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	switch {
	case len(src) < 4:
		return encodeTail(p, t, dst, src)
	case t.trees == 1:
		return encodeOneTreeGo(p, t, dst, src)
	case t.trees == 2:
		return encodeTwoTreesGo(p, t, dst, src)
	}
	return encodeTreesGo(p, t, dst, src)
}

// encodeOneTreeGo packs groups of four symbols with a code of one tree.
func encodeOneTreeGo(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	bits, count, words := p.bits, p.count, &t.words[0]
	_ = words[0]
	for i := 0; i < len(src)-3; i += 4 {
		// putPair is written out, because the compiler spills a word to inline it here.
		a, b := words[src[i]], words[src[i+1]]
		bits, count = bits>>((a+b)%64)|(a>>(b%64)|b), count+(a+b)
		a, b = words[src[i+2]], words[src[i+3]]
		bits, count = bits>>((a+b)%64)|(a>>(b%64)|b), count+(a+b)
		written, count = flushBits(dst, written, bits, count)
	}
	p.save(bits, count, 0)
	return len(src) &^ 3, written
}

// encodeTwoTreesGo packs groups of four symbols with a code of two trees.
func encodeTwoTreesGo(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	bits, count, state := p.bits, p.count, 8*p.tree
	_ = t.trees
	var a, b uint64
	for i := 0; i < len(src)-3; i += 4 {
		a, state = t.lookUpOfTwo(src[i], state)
		b, state = t.lookUpOfTwo(src[i+1], state)
		bits, count = putPair(bits, count, a, b)
		a, state = t.lookUpOfTwo(src[i+2], state)
		b, state = t.lookUpOfTwo(src[i+3], state)
		bits, count = putPair(bits, count, a, b)
		written, count = flushBits(dst, written, bits, count)
	}
	p.save(bits, count, state)
	return len(src) &^ 3, written
}

// encodeTreesGo packs groups of four symbols with a code of any number of trees. Its
// look-ups leave time to shift the words in one by one, which takes fewer registers.
func encodeTreesGo(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	bits, count, state := p.bits, p.count, 8*p.tree
	_ = t.trees
	var a, b uint64
	for i := 0; i < len(src)-3; i += 4 {
		a, state = t.words[state/8%8][src[i]], t.next[src[i]]>>(state%64)
		b, state = t.words[state/8%8][src[i+1]], t.next[src[i+1]]>>(state%64)
		bits, count = (bits>>(a%64)|a)>>(b%64)|b, count+(a+b)
		a, state = t.words[state/8%8][src[i+2]], t.next[src[i+2]]>>(state%64)
		b, state = t.words[state/8%8][src[i+3]], t.next[src[i+3]]>>(state%64)
		bits, count = (bits>>(a%64)|a)>>(b%64)|b, count+(a+b)
		written, count = flushBits(dst, written, bits, count)
	}
	p.save(bits, count, state)
	return len(src) &^ 3, written
}

// encodeTail packs all of src, one symbol at a time, with any code.
func encodeTail(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	bits, count, state := p.bits, p.count, 8*p.tree
	for _, s := range src {
		var word uint64
		word, state = t.lookUp(s, state)
		bits = bits>>(word%64) | word
		written, count = flushBits(dst, written, bits, count+word)
	}
	p.save(bits, count, state)
	return len(src), written
}

// lookUp returns a symbol's word and the next state. The low six bits of a
// state are 8 × its tree.
func (t *encodeTables) lookUp(symbol byte, state uint64) (word, next uint64) {
	return t.words[state/8%8][symbol], t.next[symbol] >> (state % 64)
}

// lookUpOfTwo is lookUp for two trees. Loading both words and keeping one takes fewer
// instructions than finding the address of either.
func (t *encodeTables) lookUpOfTwo(symbol byte, state uint64) (word, next uint64) {
	word, other := t.words[0][symbol], t.words[1][symbol]
	if state&8 != 0 {
		word = other
	}
	return word, t.next[symbol] >> (state % 64)
}

// putPair joins two words before it shifts them in, which halves the chain of
// shifts on the bit register.
func putPair(bits, count, a, b uint64) (uint64, uint64) {
	pair, length := a>>(b%64)|b, a+b
	return bits>>(length%64) | pair, count + length
}

// flushBits stores the register at dst[written:] and steps over its whole bytes.
func flushBits(dst []byte, written int, bits, count uint64) (int, uint64) {
	binary.LittleEndian.PutUint64(dst[written:written+8:written+8], bits>>(-count%64))
	return written + int(count>>3&31), count &^ 0xf8
}

func (p *packer) save(bits, count, state uint64) {
	p.bits, p.count, p.tree = bits, count%8, state/8%8
	p.missing = p.missing || uint32(count) >= missingWord
}
