package filter

import "encoding/binary"

// loadPadded returns the first eight bytes of b, or of padding where b is short.
func loadPadded(b []byte, padding uint64) uint64 {
	if len(b) >= 8 {
		return binary.LittleEndian.Uint64(b)
	}
	for i := range b {
		padding = padding&^(0xff<<(8*i)) | uint64(b[i])<<(8*i)
	}
	return padding
}

// store writes the low n bytes of word to b, or as many as fit.
func store(b []byte, word uint64, n int) {
	switch {
	case n == 8 && len(b) >= 8:
		binary.LittleEndian.PutUint64(b, word)
	case n == 6 && len(b) >= 6:
		binary.LittleEndian.PutUint32(b, uint32(word))
		binary.LittleEndian.PutUint16(b[4:], uint16(word>>32))
	default:
		for i := range min(n, len(b)) {
			b[i] = byte(word >> (8 * i))
		}
	}
}

// A packing does arithmetic on as many elements as fit in a word, all at once.
type packing struct {
	bytes   int    // that the elements fill: 6 for elements of 3, otherwise 8
	top     uint   // the place of an element's top bit
	lowest  uint64 // the bottom bit of each element
	highest uint64 // the top bit of each
}

func packingOf(width int) packing {
	p := packing{bytes: 8 / width * width, top: uint(8*width - 1)}
	for at := 0; at < p.bytes; at += width {
		p.lowest |= 1 << (8 * at)
	}
	p.highest = p.lowest << p.top
	return p
}

// add and subtract keep carries inside each element by handling top bits apart.
func (p packing) add(a, b uint64) uint64 {
	return (a&^p.highest + b&^p.highest) ^ (a^b)&p.highest
}

func (p packing) subtract(a, b uint64) uint64 {
	return (a | p.highest - b&^p.highest) ^ (a^^b)&p.highest
}

func (p packing) rotateLeft(a uint64) uint64 {
	return a&^p.highest<<1 | a&p.highest>>(p.top%64)
}

func (p packing) rotateRight(a uint64) uint64 {
	return a&^p.lowest>>1&^p.highest | a&p.lowest<<(p.top%64)
}

// flipIfOdd inverts all but the bottom bit of the odd elements. After rotateLeft
// it makes the zigzag of a signed number, and before rotateRight it undoes it.
func (p packing) flipIfOdd(a uint64) uint64 {
	odd := a & p.lowest
	return a ^ (odd<<(p.top%64)-odd)<<1
}
