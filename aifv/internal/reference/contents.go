package reference

// Section 4: contents.

import (
	"bytes"
	"slices"
)

// The methods of a content.
const (
	MethodStored = iota
	MethodRun
	MethodCoded
	MethodSparse
	MethodPlanes
)

// The steps of planes.
const (
	StepNone = iota
	StepByteDelta
	StepColorDelta
	StepDelta
	StepSecondDelta
	StepRotate
)

// ElementSizes has the element sizes of each step. Steps 6 and 7 have none.
var ElementSizes = [8][]int{
	StepNone:        {2, 3, 4, 8},
	StepByteDelta:   {1, 2, 3, 4, 8},
	StepColorDelta:  {3, 4},
	StepDelta:       {2, 3, 4, 8},
	StepSecondDelta: {2, 3, 4, 8},
	StepRotate:      {2, 3, 4, 8},
}

// content decodes a content of n bytes that the given number of filters enclose.
func content(in *fields, n, filters int) ([]byte, error) {
	if filters > 6 {
		return nil, corrupt("more than six filters")
	}
	first, err := in.small(1)
	if err != nil {
		return nil, err
	}
	switch method, parameters := first%8, first/8; {
	case method == MethodStored && parameters == 0:
		return in.bytes(n)
	case method == MethodRun && parameters == 0:
		repeated, err := in.bytes(1)
		return bytes.Repeat(repeated, n), err
	case method == MethodCoded:
		return coded(in, n, 1<<(parameters%4), parameters/4+1)
	case method == MethodSparse && parameters == 0:
		return sparse(in, n, filters)
	case method == MethodPlanes && slices.Contains([]int{1, 2, 3, 4, 8}, parameters+1):
		return planes(in, n, parameters+1, filters)
	}
	return nil, reserved("method or parameters")
}

// coded follows section 4.2, for s streams and m trees.
func coded(in *fields, n, s, m int) ([]byte, error) {
	alphabet, shapes, err := treeHeader(in, m)
	if err != nil {
		return nil, err
	}
	trees := make([]tree, m)
	for k := range trees {
		if trees[k], err = codewords(k, alphabet, shapes[k]); err != nil {
			return nil, err
		}
	}
	v := Width(uint64((n+s-1)/s*12/8 + 1))
	lengths := make([]int, s)
	for i := range lengths {
		if lengths[i], err = in.small(v); err != nil {
			return nil, err
		}
	}
	var out []byte
	for i, length := range lengths {
		stream, err := in.bytes(length)
		if err != nil {
			return nil, err
		}
		symbols, err := bitStream(stream, trees, (i+1)*n/s-i*n/s)
		if err != nil {
			return nil, err
		}
		out = append(out, symbols...)
	}
	return out, nil
}

// sparse follows section 4.3.
func sparse(in *fields, n, filters int) ([]byte, error) {
	dominant, err := in.bytes(1)
	if err != nil {
		return nil, err
	}
	c, err := in.small(Width(uint64(n)))
	if err != nil {
		return nil, err
	}
	if c < 1 || c > n-1 {
		return nil, corrupt("count of others")
	}
	others, err := content(in, c, filters+1)
	if err != nil {
		return nil, err
	}
	mask, err := content(in, (n+7)/8, filters+1)
	if err != nil {
		return nil, err
	}
	out := bytes.Repeat(dominant, n)
	for i := range 8 * len(mask) {
		if bit(mask, i) == 0 {
			continue
		}
		if i >= n {
			return nil, corrupt("a mask bit past the first n")
		}
		if len(others) == 0 {
			return nil, corrupt("more mask bits than others")
		}
		out[i], others = others[0], others[1:]
	}
	if len(others) > 0 {
		return nil, corrupt("fewer mask bits than others")
	}
	return out, nil
}

// planes follows section 4.4, for elements of e bytes.
func planes(in *fields, n, e, filters int) ([]byte, error) {
	layout, err := in.small(1)
	if err != nil {
		return nil, err
	}
	offset, skip, step := layout%8, layout/8%4, layout/32
	d := skip + 1
	if !slices.Contains(ElementSizes[step], e) || offset >= e || d*e > 16 ||
		skip != 0 && (step == StepNone || step == StepRotate) {
		return nil, reserved("layout")
	}
	if n < offset+e {
		return nil, corrupt("planes without an element")
	}
	before, err := in.bytes(offset)
	if err != nil {
		return nil, err
	}
	after, err := in.bytes((n - offset) % e)
	if err != nil {
		return nil, err
	}
	y := make([]uint64, (n-offset)/e)
	for j := range e {
		plane, err := content(in, len(y), filters+1)
		if err != nil {
			return nil, err
		}
		for i, b := range plane {
			y[i] += uint64(b) << (8 * j)
		}
	}
	out := slices.Clone(before)
	for _, element := range elements(y, step, d, e) {
		for j := range e {
			out = append(out, byte(element>>(8*j)))
		}
	}
	return append(out, after...), nil
}

// elements returns x for y. Only the low e bytes of each element count, and
// nothing above them ever reaches them.
func elements(y []uint64, step, d, e int) []uint64 {
	x := make([]uint64, len(y))
	at := func(i int) uint64 {
		if i < 0 {
			return 0
		}
		return x[i]
	}
	for i := range y {
		switch step {
		case StepNone:
			x[i] = y[i]
		case StepByteDelta:
			x[i] = addBytewise(y[i], at(i-d))
		case StepColorDelta:
			byte1 := y[i] >> 8 % 256
			x[i] = addBytewise(addBytewise(y[i], byte1<<16|byte1), at(i-d))
		case StepDelta:
			x[i] = uint64(signed(y[i])) + at(i-d)
		case StepSecondDelta:
			x[i] = uint64(signed(y[i])) + 2*at(i-d) - at(i-2*d)
		case StepRotate:
			x[i] = y[i]>>1 | y[i]&1<<(8*e-1)
		}
	}
	return x
}

func addBytewise(a, b uint64) uint64 {
	var sum uint64
	for shift := 0; shift < 64; shift += 8 {
		sum |= uint64(byte(a>>shift)+byte(b>>shift)) << shift
	}
	return sum
}
