package reference

// Section 6: the tree header.

import (
	"maps"
	"slices"
)

// huge stands in for any larger value of a field, since no field allows it.
const huge = 1 << 20

// bitFields takes bit fields from the front of a content. Past its end, err is
// set and every bit is 1, so that unary fields end.
type bitFields struct {
	in     *byteFields
	unread int // what is left of the current byte, next bit lowest
	count  int // how many bits that is
	err    error
}

func (f *bitFields) bit() int {
	if f.count == 0 {
		if f.unread, f.err = f.in.small(1); f.err != nil {
			return 1
		}
		f.count = 8
	}
	b := f.unread % 2
	f.unread, f.count = f.unread/2, f.count-1
	return b
}

func (f *bitFields) bits(w int) int {
	x := 0
	for i := range w {
		x += f.bit() << i
	}
	return x
}

func (f *bitFields) unary() int {
	zeros := 0
	for f.bit() == 0 {
		zeros++
	}
	return min(zeros, huge)
}

func (f *bitFields) rice(k int) int {
	q := f.unary()
	return q<<k + f.bits(k)
}

func (f *bitFields) gamma() int {
	q := f.unary()
	if q > 20 {
		return huge
	}
	return 1<<q + f.bits(q) - 1
}

// treeHeader returns the alphabet, in ascending order, and its shapes in each
// of m trees.
func treeHeader(in *byteFields, m int) (alphabet []byte, shapes [][]shape, err error) {
	f := &bitFields{in: in}
	alphabet, err = f.alphabet()
	var classes []int
	for k := 0; k < m && err == nil; k++ {
		if k == 0 {
			classes, err = f.firstTree(len(alphabet), m)
		} else {
			classes, err = f.laterTree(classes, m)
		}
		shapes = append(shapes, shapesOf(classes, m))
	}
	switch {
	case f.err != nil:
		return nil, nil, f.err
	case err != nil:
		return nil, nil, err
	case f.unread != 0:
		return nil, nil, corrupt("padding of the tree header")
	}
	return alphabet, shapes, nil
}

func validClass(class, m int) bool { return class >= 0 && class <= 13*m-1 }

func shapesOf(classes []int, m int) []shape {
	var shapes []shape
	for _, class := range classes {
		shapes = append(shapes, shape{length: class / m, degree: (m - class%m) % m})
	}
	return shapes
}

func (f *bitFields) alphabet() ([]byte, error) {
	size := f.bits(8) + 1
	var alphabet []byte
	for next := 0; len(alphabet) < size; {
		a := f.gamma()
		b := f.gamma()
		last := next + a + b
		if last > 255 {
			return nil, corrupt("a symbol past 255")
		}
		if b+1 > size-len(alphabet) {
			return nil, corrupt("more symbols than the alphabet's size")
		}
		for value := next + a; value <= last; value++ {
			alphabet = append(alphabet, byte(value))
		}
		next = last + 2
	}
	return alphabet, nil
}

func (f *bitFields) firstTree(size, m int) ([]int, error) {
	first := f.bits(7)
	if !validClass(first, m) {
		return nil, corrupt("class of the first symbol")
	}
	k := f.bits(3)
	classes := []int{first}
	for p, q := first, first; len(classes) < size; {
		class := int(signed(uint64(f.rice(k)))) + (p+q)/2
		if !validClass(class, m) {
			return nil, corrupt("class in tree 0")
		}
		classes = append(classes, class)
		p, q = q, class
	}
	return classes, nil
}

// laterTree returns the classes of a tree, given those of the tree before it.
func (f *bitFields) laterTree(before []int, m int) ([]int, error) {
	type group struct{ base, width int }
	groups := map[int]group{}
	for _, c := range before {
		groups[c] = group{}
	}
	shift := 0
	for _, c := range slices.Sorted(maps.Keys(groups)) {
		shift += int(signed(uint64(f.gamma())))
		if !validClass(c+shift, m) {
			return nil, corrupt("base of a group")
		}
		groups[c] = group{base: c + shift, width: f.unary()}
		if groups[c].width > 7 {
			return nil, corrupt("width of a group")
		}
	}
	var classes []int
	for _, c := range before {
		class := groups[c].base + f.bits(groups[c].width)
		if !validClass(class, m) {
			return nil, corrupt("class in a later tree")
		}
		classes = append(classes, class)
	}
	return classes, nil
}
