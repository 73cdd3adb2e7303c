package format

import "slices"

// A planes content (SPEC.md section 4.4) states its layout. The payload is the
// bytes before and after the whole elements.
var planesMethod = methodInfo{
	name:          "planes",
	since:         Version1,
	hasParameters: true,
	parse: func(c *Content, parameters int, src []byte) ([]byte, error) {
		return src[1:], c.Layout.unpack(parameters+1, src[0], c.Size)
	},
	append: func(dst []byte, c Content) []byte {
		return append(Planes.appendTag(dst, c.Layout.ElementSize-1), c.Layout.pack())
	},
	payloadSize: func(c Content) int { return c.Size - c.Layout.Elements(c.Size)*c.Layout.ElementSize },
	parts: func(c Content) []part {
		return slices.Repeat([]part{{"plane", c.Layout.Elements(c.Size)}}, c.Layout.ElementSize)
	},
	describe: func(d *Description, c Content) error {
		d.Layout = c.Layout
		d.Parameters = []Parameter{
			{Name: "element_size", Number: c.Layout.ElementSize},
			{Name: "step", Word: c.Layout.Step.String()},
			{Name: "channels", Number: c.Layout.Skip + 1},
		}
		return nil
	},
}

// A Step is what the Planes filter does to the elements before it splits them.
type Step uint8

// The steps. Elements are little-endian, and those before the first count as 0.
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

// MaxDistance is the farthest back, in bytes, that a step takes a difference.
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
}

// Elements returns the number of whole elements in size bytes.
func (l Layout) Elements(size int) int {
	return (size - l.Offset) / l.ElementSize
}

// Distance returns how many bytes back the step takes its differences.
func (l Layout) Distance() int {
	return (l.Skip + 1) * l.ElementSize
}

// Valid reports whether the format allows the layout.
func (l Layout) Valid() bool {
	switch size := l.ElementSize; {
	case size < 1 || size > 4 && size != 8 || l.Offset < 0 || l.Offset >= size:
		return false
	case l.Skip < 0 || l.Skip > 3 || l.Distance() > MaxDistance:
		return false
	case l.Step == NoStep || l.Step == Rotate:
		return size > 1 && l.Skip == 0
	case l.Step == ColorDelta:
		return size == 3 || size == 4
	case l.Step == Delta || l.Step == SecondDelta:
		return size > 1
	}
	return l.Step == ByteDelta
}

// pack returns Offset in bits 0-2, Skip in bits 3-4 and Step in bits 5-7.
func (l Layout) pack() byte {
	return byte(l.Offset) | byte(l.Skip)<<3 | byte(l.Step)<<5
}

func (l *Layout) unpack(elementSize int, b byte, size int) error {
	*l = Layout{ElementSize: elementSize, Offset: int(b % 8), Skip: int(b >> 3 % 4), Step: Step(b >> 5)}
	switch {
	case !l.Valid():
		return unsupported("planes layout", (elementSize-1)<<8|int(b))
	case l.Elements(size) < 1:
		return corrupt("planes hold no whole element")
	}
	return nil
}
