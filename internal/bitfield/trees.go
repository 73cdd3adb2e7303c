package bitfield

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/model"
)

// The tree header (SPEC.md section 6) gives a symbol's length and degree as one number,
// its class: m for each bit of length, plus m - degree for a master. The class grows as
// the code space that the symbol takes shrinks. So close counts give close classes, in
// neighbouring symbols and from one tree to the next.

const (
	// MaxLength is the longest codeword that a tree header can give.
	MaxLength = 12

	classBits = 7
	riceBits  = 3
	// maxClasses is past the classes of any tree, and a power of two for masking.
	maxClasses = 1 << classBits
)

type classes [model.MaxSymbols]uint8

// AppendTrees appends the tree header of code to dst.
func AppendTrees(dst []byte, code *model.Code) []byte {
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

var errTreeClass = errors.New("tree header gives a codeword length out of range")

// classNodes[m-1][class] is the length and degree of a class in a code of m trees.
var classNodes = func() (nodes [model.MaxTrees][maxClasses]model.Node) {
	for m := 1; m <= model.MaxTrees; m++ {
		for class := range maxClasses {
			nodes[m-1][class] = model.Node{Length: uint16(class / m), Degree: uint8((m - class%m) % m)}
		}
	}
	return nodes
}()

// ParseTrees reads a tree header for m trees into code, reusing its memory.
func ParseTrees(code *model.Code, src []byte, m int) (rest []byte, err error) {
	r := bitReader{src: src}
	if code.Symbols, err = r.readAlphabet(code.Symbols[:0]); err != nil {
		return nil, r.blame(err)
	}
	n := len(code.Symbols)

	nodes, limit := &classNodes[m-1], (MaxLength+1)*m
	var buffer classes
	current := buffer[:n]
	code.Trees = slices.Grow(code.Trees[:0], m)[:m]
	for k := range code.Trees {
		if k == 0 && !r.readFirstTree(current, limit) || k > 0 && !r.readLaterTree(current, limit) {
			return nil, r.blame(errTreeClass)
		}
		tree := slices.Grow(code.Trees[k][:0], n)[:n]
		setNodes(tree, current, nodes)
		code.Trees[k] = tree
	}
	return r.finish()
}

// setNodes is not inlined, so that its loop keeps its variables in registers.
//
//go:noinline
func setNodes(tree model.Tree, current []uint8, nodes *[maxClasses]model.Node) {
	tree = tree[:len(current)]
	for i, class := range current {
		tree[i] = nodes[class%maxClasses]
	}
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
	// Symbols are written eight at a time, and most runs need only one such store.
	const steps, everyByte = 0x0706050403020100, 0x0101010101010101
	n := r.read(8) + 1
	room := slices.Grow(symbols[:0], n+8)[:n+8]
	for known, earliest := 0, 0; known < n; {
		window := r.peek()
		gap, gapWidth := parseGamma(window)
		last, lastWidth := parseGamma(window >> (gapWidth % 64))
		r.position += gapWidth + lastWidth
		first := earliest + gap
		if first+last >= model.MaxSymbols || known+last >= n {
			return room[:known], errors.New("tree header's alphabet overruns")
		}
		for i := 0; i <= last; i += 8 {
			binary.LittleEndian.PutUint64(room[known+i:], everyByte*uint64(first+i)+steps)
		}
		known, earliest = known+last+1, first+last+2
	}
	return room[:n], nil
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
	w.writeRices(residuals, k)
}

func (r *bitReader) readFirstTree(current []uint8, limit int) bool {
	a := r.read(classBits)
	b, k := a, uint(r.read(riceBits))
	current[0] = uint8(a)
	for rest := current[1:]; len(rest) > 0 && uint(b) < uint(limit); {
		// Take as many fields as one look at the input holds, or else one long one.
		n, read := readClasses(rest, r.peek(), k, a, b, limit)
		if r.position += read; n == 0 {
			a, b, n = b, (a+b)>>1+unzigzag(r.readUnary()<<k|r.read(k)), 1
			rest[0] = uint8(b)
		} else {
			done := len(current) - len(rest) + n
			a, b = int(current[done-2]), int(current[done-1])
		}
		rest = rest[n:]
	}
	return uint(b) < uint(limit)
}

// readClasses fills a prefix of classes from the Rice fields in window, after the classes a
// and b. It stops before a field that is not all there or is out of range, and returns the
// numbers of classes and bits read.
//
//go:noinline
func readClasses(classes []uint8, window uint64, k uint, a, b, limit int) (n int, read uint) {
	// A marker above the valid bits ends a unary field that runs past them.
	k %= 8
	window = window&(1<<peekBits-1) | 1<<peekBits
	scale := uint64(1) << k
	for ; n < len(classes); n++ {
		zeros := uint64(bits.TrailingZeros64(window | 1<<63))
		low := window >> 1 >> (zeros % 64)
		class := (a+b)>>1 + unzigzag(int(zeros*scale+low&(scale-1)))
		if low < scale || uint(class) >= uint(limit) {
			break
		}
		a, b, window, classes[n] = b, class, low>>k, uint8(class)
	}
	return n, uint(peekBits + 1 - bits.Len64(window))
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
	var fields, count uint
	for i, class := range current {
		group := previous[i] % maxClasses
		fields |= uint(class-^invertedLow[group]) << (count % 32)
		if count += uint(width[group]); count > 32-classBits {
			w.write(fields, count)
			fields, count = 0, 0
		}
	}
	w.write(fields, count)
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
	for len(current) > 0 {
		fields := current[:min(len(current), peekBits/classBits)]
		window, read := r.peek(), uint(0)
		for i, group := range fields {
			wide := uint(width[group%maxClasses] % 8)
			fields[i] = low[group%maxClasses] + uint8(window>>(read%64))&(1<<wide-1)
			highest, read = max(highest, fields[i]), read+wide
		}
		r.position, current = r.position+read, current[len(fields):]
	}
	return int(highest) < limit
}

// zigzag maps 0, -1, 1, -2, … to 0, 1, 2, 3, ….
func zigzag(v int) uint  { return uint(v<<1 ^ v>>(bits.UintSize-1)) }
func unzigzag(v int) int { return v>>1 ^ -(v & 1) }
