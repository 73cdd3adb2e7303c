package planes

import (
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/word"
)

// A Step is what the filter does to the elements before it splits them.
type Step uint8

// The steps. Elements before the first count as 0.
const (
	NoStep      Step = iota
	ByteDelta        // each byte less the same byte of an earlier element
	ColorDelta       // ByteDelta, then bytes 0 and 2 less byte 1
	Delta            // each element less an earlier one, zigzagged
	SecondDelta      // the same difference taken twice, then zigzagged
	Rotate           // left by one bit, so that a float's exponent fills the top byte
)

// String returns the step's name in lower case.
func (s Step) String() string {
	names := [...]string{"none", "byte-delta", "color-delta", "delta", "second-delta", "rotate"}
	if int(s) >= len(names) {
		return "unknown"
	}
	return names[s]
}

// maxDistance is the farthest back, in bytes, that a step takes a difference. A row
// is longer.
const maxDistance = 16

// A Layout says how the filter sees its bytes as elements.
type Layout struct {
	// ElementSize is 1, 2, 3, 4 or 8.
	ElementSize int
	// Offset is where the first whole element starts. It is below ElementSize.
	Offset int
	Step   Step
	// Skip is how many elements lie between the two of a difference: 0, or one less
	// than the number of interleaved channels. It is at most 3, and reaches back
	// at most maxDistance bytes.
	Skip int

	// The other fields are zero in version 1.

	// BigEndian elements start with their most significant byte.
	BigEndian bool
	// Centered goes with NoStep. Each element is then written as its zigzagged
	// difference from Center. SPEC.md counts this as step 6.
	Centered bool
	Center   uint64
	// Row is the number of elements in a row, or 0 if there are no rows. The element
	// above is subtracted from each before the step.
	Row int
}

// Elements returns the number of whole elements in size bytes.
func (l Layout) Elements(size int) int {
	return method.CountElements(size, l.Offset, l.ElementSize)
}

// Distance returns how many bytes back the step takes its differences.
func (l Layout) Distance() int {
	return (l.Skip + 1) * l.ElementSize
}

// Valid reports whether the newest version of the format allows the layout.
func (l Layout) Valid() bool {
	switch size := l.ElementSize; {
	case size < 1 || size > 4 && size != 8 || l.Offset < 0 || l.Offset >= size:
		return false
	case l.Skip < 0 || l.Skip > 3 || l.Distance() > maxDistance:
		return false
	case l.Row != 0 && (l.Row <= maxDistance/size || l.Row > method.MaxSize):
		return false
	case size == 1 && (l.BigEndian || l.Centered):
		return false
	case l.Centered && l.Step != NoStep || !l.Centered && l.Center != 0 || l.Center>>(8*size) != 0:
		return false
	case l.Step == NoStep:
		return (size > 1 || l.Row != 0) && l.Skip == 0
	case l.Step == Rotate:
		return size > 1 && l.Skip == 0
	case l.Step == ColorDelta:
		return size == 3 || size == 4
	case l.Step == Delta || l.Step == SecondDelta:
		return size > 1
	}
	return l.Step == ByteDelta
}

// The parameters have ElementSize-1 in bits 0-2, and two flags. The layout byte has
// Offset in bits 0-2, Skip in bits 3-4 and the step in bits 5-7.
const (
	bigEndianFlag = 1 << 3
	rowFlag       = 1 << 4

	skipShift  = 3
	stepShift  = 5
	centerStep = 6 // NoStep with Centered
)

// AppendHeader appends the header of a content that stands for size bytes.
func (l Layout) AppendHeader(dst []byte, size int) []byte {
	parameters, step := l.ElementSize-1, byte(l.Step)
	if l.BigEndian {
		parameters |= bigEndianFlag
	}
	if l.Row != 0 {
		parameters |= rowFlag
	}
	if l.Centered {
		step = centerStep
	}
	dst = append(Info.AppendTag(dst, parameters), byte(l.Offset)|byte(l.Skip)<<skipShift|step<<stepShift)
	if l.Row != 0 {
		dst = method.AppendCount(dst, l.Row, size)
	}
	if l.Centered {
		dst = word.Append(dst, l.Center, l.ElementSize)
	}
	return dst
}

// parse reads a header and the edges, and returns the parts that follow them.
func parse(c method.Content) (l Layout, edges, parts []byte, err error) {
	layout, src := c.Body[0], c.Body[1:]
	l = Layout{
		ElementSize: c.Parameters%8 + 1, BigEndian: c.Parameters&bigEndianFlag != 0,
		Offset: int(layout % 8), Skip: int(layout >> skipShift % 4), Step: Step(layout >> stepShift),
	}
	if l.Step == centerStep {
		l.Step, l.Centered = NoStep, true
	}
	hasRow := c.Parameters&rowFlag != 0
	if hasRow {
		l.Row = method.MaxSize // a reserved layout is reported before a wrong length
	}
	switch {
	case !l.Valid() || c.Version < 2 && (l.BigEndian || l.Centered || hasRow):
		return l, nil, nil, method.Unsupported("planes layout", c.Parameters<<8|int(layout))
	case l.Elements(c.Size) < 1:
		return l, nil, nil, method.Corrupt("planes hold no whole element")
	}
	if hasRow {
		if l.Row, src, err = method.ParseCount(src, c.Size); err != nil {
			return l, nil, nil, err
		}
		if l.Row*l.ElementSize <= maxDistance || l.Row >= l.Elements(c.Size) {
			return l, nil, nil, method.Corrupt("row length is out of range")
		}
	}
	if l.Centered {
		if len(src) < l.ElementSize {
			return l, nil, nil, method.ErrCut
		}
		l.Center, src = word.Parse(src[:l.ElementSize]), src[l.ElementSize:]
	}
	edges, parts, err = method.TakeEdges(src, c.Size, l.Offset, l.ElementSize)
	return l, edges, parts, err
}
