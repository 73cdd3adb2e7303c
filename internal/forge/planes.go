package forge

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/internal/reference"
)

// A Layout is the header of a planes content.
type Layout struct {
	E, Offset, Skip, Step int
	BigEndian             bool
	Row                   int    // the elements in a row, or 0 for no rows
	Center                uint64 // only with the step of that name
}

// Header returns the header for n bytes.
func (l Layout) Header(n int) []byte {
	header := []byte{byte(reference.MethodPlanes + 8*(l.E-1)), byte(l.Offset + 8*l.Skip + 32*l.Step)}
	if l.BigEndian {
		header[0] += 64
	}
	if l.Row != 0 {
		header[0] += 128
		header = append(header, widthField(l.Row, n)...)
	}
	if l.Step == reference.StepCenter {
		header = append(header, LE(l.Center, l.E)...)
	}
	return header
}

// PlanesOf returns a planes content for the given bytes.
func (l Layout) PlanesOf(data []byte, pack Packer) Piece {
	around, elements := Numbers{l.E, l.Offset, l.BigEndian}.Elements(data)
	x := make([]uint64, len(elements))
	for i, element := range elements {
		x[i] = binary.LittleEndian.Uint64(Join(element, make([]byte, 8)))
	}
	if l.Row != 0 {
		x = l.differences(x, l.Row)
	}
	y := l.residuals(x)
	content := Join(l.Header(len(data)), around)
	for j := range l.E {
		plane := make([]byte, len(y))
		for i := range plane {
			plane[i] = byte(y[i] >> (8 * j))
		}
		content = append(content, pack(plane).Content...)
	}
	return Piece{content, data}
}

// differences takes from each number the one that lies back places before it, in the
// arithmetic of the step. Only the low e bytes of a number count.
func (l Layout) differences(x []uint64, back int) []uint64 {
	out := slices.Clone(x)
	for i := back; i < len(x); i++ {
		if l.Step == reference.StepByteDelta || l.Step == reference.StepColorDelta {
			out[i] = subtractBytewise(x[i], x[i-back])
		} else {
			out[i] -= x[i-back]
		}
	}
	return out
}

// residuals returns the numbers that the step turns into u.
func (l Layout) residuals(u []uint64) []uint64 {
	unused := 64 - 8*l.E
	y := slices.Clone(u)
	switch l.Step {
	case reference.StepByteDelta, reference.StepColorDelta, reference.StepDelta:
		y = l.differences(u, l.Skip+1)
	case reference.StepSecondDelta:
		y = l.differences(l.differences(u, l.Skip+1), l.Skip+1)
	}
	for i, v := range y {
		switch l.Step {
		case reference.StepColorDelta:
			y[i] = subtractBytewise(v, v>>8%256*0x010001)
		case reference.StepRotate:
			y[i] = v<<1 | v<<unused>>63
		case reference.StepDelta, reference.StepSecondDelta, reference.StepCenter:
			signed := int64((v-l.Center)<<unused) >> unused
			y[i] = uint64(signed<<1 ^ signed>>63)
		}
	}
	return y
}

func subtractBytewise(a, b uint64) (difference uint64) {
	for shift := 0; shift < 64; shift += 8 {
		difference |= uint64(byte(a>>shift)-byte(b>>shift)) << shift
	}
	return difference
}
