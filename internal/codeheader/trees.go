package codeheader

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
	"unsafe"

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

// classes has room past the last symbol, so that it can be read and written eight at a time.
type classes [model.MaxSymbols + 8]uint8

// everyByte times a byte has that byte eight times.
const everyByte = 0x0101010101010101

// AppendTrees appends the tree header of code to dst.
func AppendTrees(dst []byte, code *model.Code) []byte {
	w := bitWriter{dst: dst}
	w.writeAlphabet(code.Symbols)
	var buffers [2]classes
	m, n := len(code.Trees), len(code.Symbols)
	for k, tree := range code.Trees {
		current, previous := buffers[k%2][:n], buffers[1-k%2][:n]
		setClasses(current, tree, m)
		if k == 0 {
			w.writeFirstTree(current)
		} else {
			w.writeLaterTree(current, previous, (MaxLength+1)*m)
		}
	}
	return w.finish()
}

// setClasses and setNodes are not inlined, so that their loops keep their variables in registers.
//
//go:noinline
func setClasses(current []uint8, tree model.Tree, m int) {
	var withinLevel [model.MaxTrees]uint8
	for degree := 1; degree < m; degree++ {
		withinLevel[degree] = uint8(m - degree)
	}
	for i := range tree[:len(current)] {
		current[i] = uint8(tree[i].Length)*uint8(m) + withinLevel[tree[i].Degree%model.MaxTrees]
	}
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
		var ok bool
		if k == 0 {
			ok = r.readFirstTree(current, limit)
		} else {
			ok = r.readLaterTree(current, limit)
		}
		if !ok {
			return nil, r.blame(errTreeClass)
		}
		tree := slices.Grow(code.Trees[k][:0], n)[:n]
		setNodes(tree, current, nodes)
		code.Trees[k] = tree
	}
	return r.finish()
}

//go:noinline
func setNodes(tree model.Tree, current []uint8, nodes *[maxClasses]model.Node) {
	// The compiler would copy a node field by field, which takes three times as long.
	type nodeBytes = [unsafe.Sizeof(model.Node{})]byte
	to := unsafe.Slice((*nodeBytes)(unsafe.Pointer(&tree[0])), len(tree))[:len(current)]
	from := (*[maxClasses]nodeBytes)(unsafe.Pointer(nodes))
	for i, class := range current {
		to[i] = from[class%maxClasses]
	}
}

// writeAlphabet writes the number of symbols, then the lengths of the runs of
// absent and of present byte values. Only the first run can be empty.
func (w *bitWriter) writeAlphabet(symbols []byte) {
	w.write(uint(len(symbols)-1), 8)
	for earliest := 0; len(symbols) > 0; {
		first, run := int(symbols[0]), 1
		// The symbols ascend, so the eighth from here shows whether the run reaches it.
		for run+7 < len(symbols) && int(symbols[run+7]) == first+run+7 {
			run += 8
		}
		for run < len(symbols) && int(symbols[run]) == first+run {
			run++
		}
		// The two numbers add up to at most 255, so their fields fit in 32 bits.
		gap, gapWidth := gamma(uint(first - earliest))
		last, lastWidth := gamma(uint(run - 1))
		w.write(gap|last<<(gapWidth%32), gapWidth+lastWidth)
		symbols, earliest = symbols[run:], first+run+1
	}
}

func (r *bitReader) readAlphabet(symbols []byte) ([]byte, error) {
	// Symbols are written eight at a time, and most runs need only one such store.
	const steps = 0x0706050403020100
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
	sum := setResiduals(residuals, current)
	// One more low bit costs each residual a bit and halves the unary parts.
	k := uint(0)
	for k < 1<<riceBits-1 && 2*sum+uint(len(residuals)) > 4*uint(len(residuals))<<k {
		k++
	}

	w.write(uint(current[0]), classBits)
	w.write(k, riceBits)
	w.writeRices(residuals, k)
}

// setResiduals sets those of all classes but the first, eight at a time, and returns their
// sum. Both slices lie in a classes, and the residuals are followed by zeros.
func setResiduals(residuals, current []uint8) (sum uint) {
	const top, evenBytes = 0x80 * everyByte, 0x00ff00ff00ff00ff
	var sums uint64 // in four fields of 16 bits
	for i, before := 0, everyByte*uint64(current[0]); i < len(residuals); i += 8 {
		c := binary.LittleEndian.Uint64(current[i+1 : i+9])
		a, b := c<<16|before>>48, c<<8|before>>56
		// Classes have seven bits, so nothing carries from byte to byte.
		difference := ((c | top) - (a+b)>>1&^top) ^ top
		negative := difference & top >> 7
		eight := difference&^top<<1 ^ negative*0xff
		if left := len(residuals) - i; left < 8 {
			eight &= 1<<(8*left%64) - 1
		}
		binary.LittleEndian.PutUint64(residuals[i:i+8], eight)
		sums, before = sums+eight&evenBytes+eight>>8&evenBytes, c
	}
	return uint(sums * 0x0001000100010001 >> 48)
}

func (r *bitReader) readFirstTree(current []uint8, limit int) bool {
	a := r.read(classBits)
	b, k := a, uint(r.read(riceBits))
	current[0] = uint8(a)
	for rest := current[1:]; len(rest) > 0 && uint(b) < uint(limit); {
		// Take as many fields as one look at the input holds, or else one long one.
		n, read := readClasses(rest, r.peek(), k, a, b, limit)
		r.position += read
		if n == 0 {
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
func (w *bitWriter) writeLaterTree(current, previous []uint8, limit int) {
	var groups [maxClasses]group
	measureGroups(&groups, current, previous)
	shift := 0
	for i := range groups[:limit] {
		if g := &groups[i]; g.invertedLow != 0 {
			low := ^g.invertedLow
			g.width = uint8(bits.Len8(g.high - low))
			w.write(gamma(zigzag(int(low) - i - shift)))
			w.write(1<<(g.width%8), uint(g.width)+1)
			shift = int(low) - i
		}
	}
	for i := 0; i < len(current); {
		var fields, count uint
		fields, count, i = packDistances(&groups, current, previous, i)
		w.write(fields, count)
	}
}

// A group is the symbols that had one class in the tree before.
type group struct {
	invertedLow, high uint8 // the lowest class is kept inverted, so that zero is an empty group
	width, _          uint8
}

// measureGroups sets the lowest and the highest class of each group.
//
//go:noinline
func measureGroups(groups *[maxClasses]group, current, previous []uint8) {
	for i, class := range current[:len(previous)] {
		// A branch is faster than a store here, as neighbours are often in the same group.
		if g := &groups[previous[i]%maxClasses]; ^class > g.invertedLow || class > g.high {
			g.invertedLow, g.high = max(g.invertedLow, ^class), max(g.high, class)
		}
	}
}

// packDistances returns the fields of the symbols from i on, in at most 32 bits, and the
// symbol that comes next.
//
//go:noinline
func packDistances(groups *[maxClasses]group, current, previous []uint8, i int) (fields, count uint, next int) {
	previous = previous[:len(current)]
	for ; uint(i) < uint(len(current)) && count <= 32-classBits; i++ {
		g := &groups[previous[i]%maxClasses]
		fields, count = fields|uint(current[i]-^g.invertedLow)<<(count%32), count+uint(g.width)
	}
	return fields, count, i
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
