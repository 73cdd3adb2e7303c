package format

import "slices"

// A planes content (SPEC.md section 4.4) states its layout. The payload is the
// bytes before and after the whole elements.
var planesMethod = methodInfo{
	name:          "planes",
	since:         Version1,
	hasParameters: true,
	needsVersion2: func(parameters int, layout byte) bool {
		return parameters&(bigEndianFlag|rowFlag) != 0 || layout>>stepShift == centerStep
	},
	parse:       parsePlanes,
	append:      appendPlanes,
	payloadSize: func(c *Content) int { return edgeSize(c.Size, c.Layout.Offset, c.Layout.ElementSize) },
	parts: func(c Content) []part {
		return slices.Repeat([]part{{"plane", c.Layout.Elements(c.Size)}}, c.Layout.ElementSize)
	},
	describe: describePlanes,
}

// A Step is what the Planes filter does to the elements before it splits them.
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

// MaxDistance is the farthest back, in bytes, that a step takes a difference. A row
// is longer.
const MaxDistance = 16

// A Layout says how the Planes filter sees its bytes as elements.
type Layout struct {
	// ElementSize is 1, 2, 3, 4 or 8.
	ElementSize int
	// Offset is where the first whole element starts. It is below ElementSize.
	Offset int
	Step   Step
	// Skip is how many elements lie between the two of a difference: 0, or one less
	// than the number of interleaved channels. It is at most 3, and reaches back
	// at most MaxDistance bytes.
	Skip int

	// The other fields are zero in version 1.

	// BigEndian elements start with their most significant byte.
	BigEndian bool
	// Centered goes with NoStep. Each element is then written as its zigzagged
	// difference from Center. SPEC.md counts this as step 6. It is no Step here, so
	// that a Layout made of the first four fields is Valid only if version 1 allows it.
	Centered bool
	Center   uint64
	// Row is the number of elements in a row, or 0 if there are no rows. The element
	// above is subtracted from each before the step.
	Row int
}

// Elements returns the number of whole elements in size bytes, or 0 for the zero Layout.
func (l Layout) Elements(size int) int {
	return wholeElements(size, l.Offset, l.ElementSize)
}

// wholeElements returns how many elements fit in size bytes after the offset.
func wholeElements(size, offset, elementSize int) int {
	if elementSize < 1 {
		return 0
	}
	return max(size-offset, 0) / elementSize
}

// edgeSize returns how many of size bytes lie before and after the whole elements.
func edgeSize(size, offset, elementSize int) int {
	return size - wholeElements(size, offset, elementSize)*elementSize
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
	case l.Skip < 0 || l.Skip > 3 || l.Distance() > MaxDistance:
		return false
	case l.Row != 0 && (l.Row <= MaxDistance/size || l.Row > MaxBlockSize):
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

func appendPlanes(dst []byte, c Content) []byte {
	l := c.Layout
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
	dst = append(Planes.appendTag(dst, parameters), byte(l.Offset)|byte(l.Skip)<<skipShift|step<<stepShift)
	if l.Row != 0 {
		dst = appendUint(dst, uint64(l.Row), byteWidth(uint64(c.Size)))
	}
	if l.Centered {
		dst = appendUint(dst, l.Center, l.ElementSize)
	}
	return dst
}

func parsePlanes(c *Content, parameters int, src []byte) (rest []byte, err error) {
	layout, rest := src[0], src[1:]
	l := Layout{
		ElementSize: parameters%8 + 1, BigEndian: parameters&bigEndianFlag != 0,
		Offset: int(layout % 8), Skip: int(layout >> skipShift % 4), Step: Step(layout >> stepShift),
	}
	if l.Step == centerStep {
		l.Step, l.Centered = NoStep, true
	}
	hasRow := parameters&rowFlag != 0
	if hasRow {
		l.Row = MaxBlockSize // a reserved layout is reported before a wrong length
	}
	if !l.Valid() {
		return nil, unsupported("planes layout", parameters<<8|int(layout))
	}
	if l.Elements(c.Size) < 1 {
		return nil, corrupt("planes hold no whole element")
	}

	if width := byteWidth(uint64(c.Size)); hasRow {
		if len(rest) < width {
			return nil, errContentCut
		}
		l.Row, rest = int(parseUint(rest[:width])), rest[width:]
		if l.Row*l.ElementSize <= MaxDistance || l.Row >= l.Elements(c.Size) {
			return nil, corrupt("row length is out of range")
		}
	}
	if l.Centered {
		if len(rest) < l.ElementSize {
			return nil, errContentCut
		}
		l.Center, rest = parseUint(rest[:l.ElementSize]), rest[l.ElementSize:]
	}
	c.Layout = l
	return rest, nil
}

func describePlanes(d *Description, c Content) error {
	l := c.Layout
	step := l.Step.String()
	if l.Centered {
		step = "center"
	}
	d.Layout = l
	d.Parameters = appendByteOrder([]Parameter{
		{Name: "element_size", Number: l.ElementSize},
		{Name: "step", Word: step},
		{Name: "channels", Number: l.Skip + 1},
	}, l.BigEndian)
	if l.Row != 0 {
		d.Parameters = append(d.Parameters, Parameter{Name: "row_length", Number: l.Row})
	}
	return nil
}

// appendByteOrder names the byte order, unless it is the usual one.
func appendByteOrder(parameters []Parameter, bigEndian bool) []Parameter {
	if bigEndian {
		return append(parameters, Parameter{Name: "byte_order", Word: "big-endian"})
	}
	return parameters
}
