package reference

// Section 4.4: planes.

import "slices"

// The steps of planes.
const (
	StepNone = iota
	StepByteDelta
	StepColorDelta
	StepDelta
	StepSecondDelta
	StepRotate
	StepCenter
)

// ElementSizes has the element sizes of each step. With rows, StepNone has 1 too.
var ElementSizes = [8][]int{
	StepNone:        {2, 3, 4, 8},
	StepByteDelta:   {1, 2, 3, 4, 8},
	StepColorDelta:  {3, 4},
	StepDelta:       {2, 3, 4, 8},
	StepSecondDelta: {2, 3, 4, 8},
	StepRotate:      {2, 3, 4, 8},
	StepCenter:      {2, 3, 4, 8},
}

// A Layout is what the first two bytes of a planes content say.
type Layout struct {
	E, Offset, Skip, Step int
	BigEndian, Rows       bool
}

// Reserved reports whether a frame of the given version may not have the layout.
func (l Layout) Reserved(version int) bool {
	listed := slices.Contains(ElementSizes[l.Step], l.E) || l.Rows && l.Step == StepNone && l.E == 1
	return !listed || l.Offset >= l.E || (l.Skip+1)*l.E > 16 ||
		l.Skip != 0 && slices.Contains([]int{StepNone, StepRotate, StepCenter}, l.Step) ||
		l.E == 1 && l.BigEndian ||
		version < 2 && (l.BigEndian || l.Rows || l.Step == StepCenter)
}

func planes(in *byteFields, n, parameters int, at place) ([]byte, error) {
	layout, err := in.small(1)
	if err != nil {
		return nil, err
	}
	l := Layout{
		E: parameters%8 + 1, BigEndian: parameters/8%2 == 1, Rows: parameters/16 == 1,
		Offset: layout % 8, Skip: layout / 8 % 4, Step: layout / 32,
	}
	if l.Reserved(at.version) {
		return nil, reserved("layout")
	}
	var (
		r      int
		center uint64
	)
	if l.Rows {
		if r, err = in.small(Width(uint64(n))); err != nil {
			return nil, err
		}
	}
	if l.Step == StepCenter {
		if center, err = in.number(l.E); err != nil {
			return nil, err
		}
	}
	a, err := takeArray(in, n, l.Offset, l.E)
	if err != nil {
		return nil, err
	}
	if l.Rows && (r*l.E <= 16 || r >= a.c) {
		return nil, corrupt("elements in a row")
	}
	y := make([]uint64, a.c)
	for j := range l.E {
		plane, err := at.part(in, a.c)
		if err != nil {
			return nil, err
		}
		for i, b := range plane {
			y[i] += uint64(b) << (8 * j)
		}
	}
	x := l.step(y, center)
	for i := r; l.Rows && i < len(x); i++ {
		if l.Step == StepByteDelta || l.Step == StepColorDelta {
			x[i] = addBytewise(x[i], x[i-r])
		} else {
			x[i] += x[i-r]
		}
	}
	return a.of(x, l.BigEndian), nil
}

// step returns u for y. Only the low e bytes of each element count, and nothing
// above them ever reaches them.
func (l Layout) step(y []uint64, center uint64) []uint64 {
	u, d := make([]uint64, len(y)), l.Skip+1
	at := func(i int) uint64 {
		if i < 0 {
			return 0
		}
		return u[i]
	}
	for i := range y {
		switch l.Step {
		case StepNone:
			u[i] = y[i]
		case StepByteDelta:
			u[i] = addBytewise(y[i], at(i-d))
		case StepColorDelta:
			byte1 := y[i] >> 8 % 256
			u[i] = addBytewise(addBytewise(y[i], byte1<<16|byte1), at(i-d))
		case StepDelta:
			u[i] = uint64(signed(y[i])) + at(i-d)
		case StepSecondDelta:
			u[i] = uint64(signed(y[i])) + 2*at(i-d) - at(i-2*d)
		case StepRotate:
			u[i] = y[i]>>1 | y[i]&1<<(8*l.E-1)
		case StepCenter:
			u[i] = uint64(signed(y[i])) + center
		}
	}
	return u
}

func addBytewise(a, b uint64) uint64 {
	var sum uint64
	for shift := 0; shift < 64; shift += 8 {
		sum |= uint64(byte(a>>shift)+byte(b>>shift)) << shift
	}
	return sum
}
