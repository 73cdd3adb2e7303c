package fields

import (
	"bytes"

	"github.com/aifvzip/aifvzip/internal/method"
)

const (
	// maxPicture is the length of the longest picture. With a sign it fills a slot.
	maxPicture = slotSize - 1
	// A byte of a picture from firstPlace up stands for a decimal digit of the number, the units first.
	firstPlace = 0x80
	// places is how many digits a number can have.
	places = 19
)

// A picture says how a number is printed. It is written as its length, with padded in the top
// bit, then lead and trail, and then its text.
type picture struct {
	text   [maxPicture]byte
	length uint8
	// Up to lead zeros are dropped from the start, and up to trail from the end. If trail is not 0 and
	// all of those go, so does a point before them. Together they are under length.
	lead, trail uint8
	// padded says that spaces take the place of what is dropped from the start.
	padded bool
}

const paddedFlag = 0x80

func (p *picture) add(b byte) {
	p.text[p.length] = b
	p.length++
}

func (p *picture) append(dst []byte) []byte {
	first := p.length
	if p.padded {
		first |= paddedFlag
	}
	return append(append(dst, first, p.lead, p.trail), p.text[:p.length]...)
}

var errPicture = method.Corrupt("a picture is too long, drops too much, or has no such digit")

// picture reads what append wrote.
func (r *reader) picture() (p picture) {
	first, lead, trail := r.byte(), r.byte(), r.byte()
	length := first &^ paddedFlag
	r.require(length <= maxPicture && lead+trail < length, errPicture)
	for _, b := range r.bytes(length) {
		r.require(b < firstPlace+places, errPicture)
		p.add(b)
	}
	p.lead, p.trail, p.padded = uint8(lead), uint8(trail), first&paddedFlag != 0
	return p
}

// String shows a digit as 0, or as # if it may be dropped. It shows _ for a space, and ? for a control byte.
func (p *picture) String() string {
	shown := bytes.Clone(p.text[:p.length])
	for i, b := range shown {
		switch {
		case b >= firstPlace && (i < int(p.lead) || i >= int(p.length-p.trail)):
			shown[i] = '#'
		case b >= firstPlace:
			shown[i] = '0'
		case b == ' ':
			shown[i] = '_'
		case b < ' ' || b == 0x7f:
			shown[i] = '?'
		}
	}
	return string(shown)
}
