package planes

// A packing does arithmetic on as many elements as fit in a word, all at once. It has
// no more than four fields, so that the compiler keeps them in registers.
type packing struct {
	top     uint   // the place of an element's top bit
	ones    uint64 // all bits of the first element
	lowest  uint64 // the bottom bit of each element
	highest uint64 // the top bit of each
}

// wordBytes returns how many bytes of a word the elements fill.
func wordBytes(width int) int {
	if width == 3 {
		return 6
	}
	return 8
}

func packingOf(width int) packing {
	p := packing{top: uint(8*width - 1), lowest: everyNth(0, width, wordBytes(width))}
	p.ones, p.highest = 2<<p.top-1, p.lowest<<p.top
	return p
}

// everyNth returns a word with a 1 in every nth byte from first up to end.
func everyNth(first, n, end int) (word uint64) {
	for at := first; at < end; at += n {
		word |= 1 << (8 * at & 63)
	}
	return word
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
	return a>>1&^p.highest | a&p.lowest<<(p.top%64)
}

// zigzag maps the signed numbers 0, -1, 1, -2 and so on to 0, 1, 2, 3.
func (p packing) zigzag(a uint64) uint64 {
	return a&^p.highest<<1 ^ a>>(p.top%64)&p.lowest*p.ones
}

func (p packing) unzigzag(a uint64) uint64 {
	return a>>1&^p.highest ^ a&p.lowest*p.ones
}
