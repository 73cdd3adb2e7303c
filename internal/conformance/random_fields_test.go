package conformance

// Valid fields contents drawn at random.

import (
	"bytes"

	. "github.com/aifvzip/aifvzip/internal/forge"
)

var fields = groupMethod{"fields", func(s source, g Group, n int) Group {
	parts := generator{source: s, version: 2, filters: pick(s, 1, 1, 2, 5)}
	f := s.fields(n / 8)
	pack := parts.forColumns(len(f.Columns)).packPart
	if n > 5000 {
		pack = StoredPiece // drawing long parts is slow, and other tests do it
	}
	return g.With(f.Piece(f.Data(), pack, pack))
}}

// groupOfVersion is group for any version that has groups.
func (s source) groupOfVersion(version int, g Group, blocks, size int) Group {
	for range blocks {
		if version >= 4 && s.Below(3) == 0 {
			g = s.nextBlock(g, fields, size)
		} else {
			g = s.group(g, 1, size)
		}
	}
	return g
}

// fields draws some with so many holes.
func (s source) fields(holes int) Fields {
	f := Fields{Hole: pick(s, 0, 1, 0xFF, '0', s.Noise(1)[0]), Columns: make([]Column, 1+s.Below(pick(s, 1, 3, 3, 8, min(holes+1, 255))))}
	nextValue := make([]func(), len(f.Columns))
	for k := range f.Columns {
		nextValue[k] = s.column(&f, k)
	}
	longest, inTurn := pick(s, 1, 4, 4, 20, 70), s.Below(2) == 0
	f.Skeleton = s.textWithout(f.Hole, longest)
	for i := range holes {
		k := s.Below(len(f.Columns))
		if inTurn {
			k = i % len(f.Columns)
		}
		nextValue[k]()
		f.Skeleton = append(append(f.Skeleton, f.Hole, f.Hole^byte(k+1)), s.textWithout(f.Hole, longest)...)
	}
	if len(f.Skeleton) == 0 {
		f.Skeleton = []byte{^f.Hole}
	}
	for k := range f.Columns {
		s.finishColumn(&f, k)
	}
	return f
}

// textWithout draws under limit bytes, none of which is the hole.
func (s source) textWithout(hole byte, limit int) []byte {
	return bytes.ReplaceAll(s.Noise(s.Below(limit)), []byte{hole}, nil)
}

// column draws the form of column k, and returns a function that adds a value to it. Many
// columns have one sort of value only, as the decoder has loops for those.
func (s source) column(f *Fields, k int) (nextValue func()) {
	c := &f.Columns[k]
	*c = Column{E: pick(s, 0, 1, 2, 3, 4, 8), WideRanks: s.Below(4) == 0, FromNewest: s.Below(2) == 0}
	if s.Below(2) == 0 {
		c.Source = 1 + pick(s, k, s.Below(len(f.Columns)))
	}
	if c.E > 0 {
		c.Base = pick(s, 0, 0, -300, 1<<63-100, -1<<63, int64(s.Uint64())>>s.Below(64))
		for range 1 + s.Below(pick(s, 1, 1, 3, 3, 64)) {
			c.Pictures = append(c.Pictures, s.picture())
		}
	}
	numbers, echoes, fresh := pick(s, 100, 100, 95, 50), pick(s, 0, 30, 100), pick(s, 2, 30, 100)
	shift, longest := 64-8*c.E+s.Below(8*c.E+1), pick(s, 1, 5, 5, 20, 40, 300)
	return func() {
		firstString, mostRanks := FirstPicture+len(c.Pictures), 1<<8
		if c.WideRanks {
			mostRanks = 1 << 16
		}
		switch {
		case c.E > 0 && s.Below(100) < numbers:
			c.Ranks = append(c.Ranks, FirstPicture+s.Below(len(c.Pictures)))
			c.Integers = append(c.Integers, s.Uint64()>>shift>>pick(s, 0, 0, s.Below(16)))
		case c.Source > 0 && s.Below(100) < echoes:
			c.Ranks = append(c.Ranks, Echo)
		case len(c.Strings) == 0 || s.Below(100) < fresh:
			c.Ranks, c.Strings = append(c.Ranks, NewString), append(c.Strings, string(s.textWithout(f.Hole, longest)))
		default:
			c.Ranks = append(c.Ranks, firstString+s.Below(min(len(c.Strings), mostRanks-firstString)))
		}
	}
}

// finishColumn may give column k a reference. If it got no number, it loses its pictures.
func (s source) finishColumn(f *Fields, k int) {
	c := &f.Columns[k]
	if len(c.Integers) == 0 {
		for i, rank := range c.Ranks {
			if rank >= FirstPicture {
				c.Ranks[i] -= len(c.Pictures)
			}
		}
		c.E, c.Pictures = 0, nil
		return
	}
	if other := s.Below(2*k + 1); other < k && f.Columns[other].E > 0 {
		c.Reference, c.Offset = other+1, pick(s, 0, 0, -1, 1, -128, 127, s.Below(256)-128)
	}
}

// picture draws one for a plain number, for a decimal, or of any bytes.
func (s source) picture() Picture {
	places := 1 + s.Below(pick(s, 4, 9, 19))
	p := Picture{Text: Digits(places-1, 0), Lead: places - 1, Padded: s.Below(5) == 0}
	switch s.Below(3) {
	case 0:
		decimals := s.Below(places)
		p.Text, p.Lead, p.Trail = Digits(places-1, decimals)+"."+Digits(decimals-1, 0), places-1-decimals, pick(s, 0, decimals)
	case 1:
		text := make([]byte, 1+s.Below(pick(s, 5, 17, 31)))
		for i := range text {
			text[i] = pick(s, '0', '.', ' ', byte(s.Below(0x80)), byte(0x80+s.Below(4)), byte(0x80+s.Below(19)))
		}
		p.Text, p.Lead = string(text), s.Below(len(text))
		p.Trail = s.Below(len(text) - p.Lead)
	}
	return p
}
