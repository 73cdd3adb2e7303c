package format

import (
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/model"
)

// The tree header (SPEC.md section 6). It gives a symbol's length and degree as one number, its
// class, which grows as the code space that the symbol takes shrinks: m for each
// bit of length, plus m - degree for a master. Close counts give close classes,
// in neighbouring symbols and from one tree to the next.

const (
	classBits = 7
	riceBits  = 3
	// maxClasses is past the classes of any tree, and a power of two for masking.
	maxClasses = 1 << classBits
)

type classes [model.MaxSymbols]uint8

func appendTrees(dst []byte, code *model.Code) []byte {
	w := bitWriter{dst: dst}
	w.writeAlphabet(code.Symbols)
	var buffers [2]classes
	m, n := len(code.Trees), len(code.Symbols)
	var withinLevel [model.MaxTrees]uint8
	for degree := 1; degree < m; degree++ {
		withinLevel[degree] = uint8(m - degree)
	}
	for k, tree := range code.Trees {
		current, previous := buffers[k%2][:n], buffers[1-k%2][:n]
		for i, node := range tree[:n] {
			current[i] = uint8(int(node.Length)*m) + withinLevel[node.Degree%model.MaxTrees]
		}
		if k == 0 {
			w.writeFirstTree(current)
		} else {
			w.writeLaterTree(current, previous)
		}
	}
	return w.finish()
}

var errTreeClass = corrupt("tree header gives a codeword length out of range")

// parseTrees reads a tree header for m trees into code, reusing its memory.
func parseTrees(code *model.Code, src []byte, m int) (rest []byte, err error) {
	r := bitReader{src: src}
	if code.Symbols, err = r.readAlphabet(code.Symbols[:0]); err != nil {
		return nil, r.blame(err)
	}
	n := len(code.Symbols)

	var table [maxClasses]model.Node
	nodes := table[:0]
	for length := range uint16(MaxCodewordLength + 1) {
		nodes = append(nodes, model.Node{Length: length})
		for degree := m - 1; degree > 0; degree-- {
			nodes = append(nodes, model.Node{Length: length, Degree: uint8(degree)})
		}
	}

	var buffer classes
	current := buffer[:n]
	code.Trees = slices.Grow(code.Trees[:0], m)[:m]
	for k := range code.Trees {
		if k == 0 && !r.readFirstTree(current, len(nodes)) || k > 0 && !r.readLaterTree(current, len(nodes)) {
			return nil, r.blame(errTreeClass)
		}
		tree := slices.Grow(code.Trees[k][:0], n)[:n]
		for i, class := range current {
			tree[i] = table[class%maxClasses]
		}
		code.Trees[k] = tree
	}
	return r.finish()
}

// writeAlphabet writes the number of symbols, then the lengths of the runs of
// absent and of present byte values. Only the first run can be empty.
func (w *bitWriter) writeAlphabet(symbols []byte) {
	w.write(uint(len(symbols)-1), 8)
	for earliest := 0; len(symbols) > 0; {
		first, run := int(symbols[0]), 1
		for run < len(symbols) && int(symbols[run]) == first+run {
			run++
		}
		w.writeGamma(uint(first - earliest))
		w.writeGamma(uint(run - 1))
		symbols, earliest = symbols[run:], first+run+1
	}
}

func (r *bitReader) readAlphabet(symbols []byte) ([]byte, error) {
	n := r.read(8) + 1
	symbols = slices.Grow(symbols, n)
	for earliest := 0; len(symbols) < n; {
		first := earliest + r.readGamma()
		end := first + r.readGamma() + 1
		if end > model.MaxSymbols || len(symbols)+end-first > n {
			return symbols, corrupt("tree header's alphabet overruns")
		}
		for symbol := first; symbol < end; symbol++ {
			symbols = append(symbols, byte(symbol))
		}
		earliest = end + 1
	}
	return symbols, nil
}

// writeFirstTree writes each class in a Rice code, as its distance from the mean
// of the two before.
func (w *bitWriter) writeFirstTree(current []uint8) {
	var buffer classes
	residuals := buffer[:len(current)-1]
	var sum uint
	a, b := int(current[0]), int(current[0])
	for i, class := range current[1:] {
		residual := zigzag(int(class) - (a+b)>>1)
		residuals[i], sum = uint8(residual), sum+residual
		a, b = b, int(class)
	}
	// One more low bit costs each residual a bit and halves the unary parts.
	k := uint(0)
	for k < 1<<riceBits-1 && 2*sum+uint(len(residuals)) > 4*uint(len(residuals))<<k {
		k++
	}

	w.write(uint(current[0]), classBits)
	w.write(k, riceBits)
	for _, residual := range residuals {
		w.writeRice(uint(residual), k)
	}
}

func (r *bitReader) readFirstTree(current []uint8, limit int) bool {
	a := r.read(classBits)
	b, k := a, uint(r.read(riceBits))%8
	current[0] = uint8(a)
	for i := 1; i < len(current) && uint(b) < uint(limit); {
		// Take as many fields as one look at the input holds, or else one long one.
		window, left := r.peek(), uint(peekBits)
		for ; i < len(current) && uint(b) < uint(limit); i++ {
			zeros := uint(bits.TrailingZeros64(window | 1<<peekBits))
			width := zeros + 1 + k
			if width > left {
				break
			}
			a, b = b, (a+b)>>1+unzigzag(int(zeros<<k|uint(window>>((zeros+1)%64))&(1<<k-1)))
			current[i], window, left = uint8(b), window>>(width%64), left-width
		}
		if r.position += peekBits - left; left == peekBits {
			a, b = b, (a+b)>>1+unzigzag(r.readUnary()<<k|r.read(k))
			current[i] = uint8(b)
			i++
		}
	}
	return uint(b) < uint(limit)
}

// writeLaterTree groups the symbols by their class in the tree before. Each group
// states its lowest class and a width, and each symbol its distance from that
// class in so many bits: mostly none or one.
func (w *bitWriter) writeLaterTree(current, previous []uint8) {
	// A group's lowest class is kept inverted, so that zero is an empty group.
	var invertedLow, high, width [maxClasses]uint8
	for i, class := range current {
		group := previous[i] % maxClasses
		invertedLow[group], high[group] = max(invertedLow[group], ^class), max(high[group], class)
	}
	shift := 0
	for group, inverted := range &invertedLow {
		if inverted != 0 {
			width[group] = uint8(bits.Len8(high[group] - ^inverted))
			w.writeGamma(zigzag(int(^inverted) - group - shift))
			w.writeRice(uint(width[group]), 0)
			shift = int(^inverted) - group
		}
	}
	for i, class := range current {
		group := previous[i] % maxClasses
		w.write(uint(class-^invertedLow[group]), uint(width[group]))
	}
}

// readLaterTree replaces the classes of one tree with those of the next.
func (r *bitReader) readLaterTree(current []uint8, limit int) bool {
	var used [maxClasses]bool
	var low, width [maxClasses]uint8
	for _, group := range current {
		used[group%maxClasses] = true
	}
	shift := 0
	for group := range limit {
		if used[group] {
			shift += unzigzag(r.readGamma())
			lowest, wide := group+shift, r.readUnary()
			if uint(lowest) >= uint(limit) || wide > classBits {
				return false
			}
			low[group], width[group] = uint8(lowest), uint8(wide)
		}
	}
	var highest uint8
	for i, group := range current {
		current[i] = low[group%maxClasses] + uint8(r.read(uint(width[group%maxClasses])))
		highest = max(highest, current[i])
	}
	return int(highest) < limit
}

// zigzag maps 0, -1, 1, -2, … to 0, 1, 2, 3, ….
func zigzag(v int) uint  { return uint(v<<1 ^ v>>(bits.UintSize-1)) }
func unzigzag(v int) int { return v>>1 ^ -(v & 1) }
