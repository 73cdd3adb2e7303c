package conformance

// Valid codes, blocks and frames drawn at random, far beyond what the encoder chooses.

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/internal/datagen"
	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

// A source draws data, codes, contents and frames.
type source struct{ datagen.Source }

func newSource(seed uint64) source { return source{datagen.New(seed)} }

func pick[T any](s source, choices ...T) T { return datagen.Pick(s.Source, choices...) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// code returns a valid code of m trees, mostly with nodes left over. From leaves
// of the given length, or one that has room for them, it moves symbols at random wherever
// they fit.
func (s source) code(symbols []byte, m, length int) *model.Code {
	code := &model.Code{Symbols: slices.Compact(slices.Sorted(slices.Values(symbols)))}
	n := len(code.Symbols)
	if m > 1 {
		length = max(length, m, bits.Len(uint(n-1))+1) // a slave takes up to a quarter of its tree
	}
	length = max(length, bits.Len(uint(n-1)))
	for range m {
		code.Trees = append(code.Trees, slices.Repeat(model.Tree{{Length: uint16(length)}}, n))
	}
	for _, nodes := range code.Trees {
		for range min(6*n, 100) {
			node := &nodes[s.Below(n)]
			old := *node
			*node = model.Node{Length: uint16(s.Below(int(old.Length) + 1)), Degree: uint8(s.Below(m))}
			if code.Validate() != nil {
				*node = old
			}
		}
	}
	return code
}

// builtCode returns the product's code of exactly m trees for data.
func builtCode(data []byte, m int) *model.Code {
	var (
		counts  model.Counts
		builder model.Builder
		code    model.Code
	)
	counts.Add(data)
	builder.Reset(&counts)
	must(builder.Build(&code, m, reference.MaxLength))
	return &code
}

// sparsePiece spreads the others over n places, and has pack make the mask's content.
func (s source) sparsePiece(n int, others Piece, pack Packer) Piece {
	dominant := byte(s.Below(256))
	data, mask := bytes.Repeat([]byte{dominant}, n), make([]byte, (n+7)/8)
	for i, left := 0, others.Data; i < n; i++ {
		if s.Below(n-i) < len(left) {
			data[i], left = left[0], left[1:]
			mask[i/8] |= 1 << (i % 8)
		}
	}
	return Piece{Content: Join(SparseHeader(dominant, len(others.Data), n), others.Content, pack(mask).Content), Data: data}
}

// planesPiece returns n bytes in the layout. Its data comes from the reference.
func (s source) planesPiece(n int, l Layout, plane func(n int) Piece) Piece {
	c := (n - l.Offset) / l.E
	field := Join(l.Header(n), s.Noise(n-c*l.E))
	for range l.E {
		field = append(field, plane(c).Content...)
	}
	return DecodedPiece(field, n)
}

// allLayouts has, by version, every layout that section 4.4 allows. Small elements come first.
var allLayouts = func() (all [3][]reference.Layout) {
	for version := 1; version <= 2; version++ {
		for i := range 8 << 10 {
			l := reference.Layout{
				E: i>>10 + 1, Step: i >> 7 % 8, Rows: i&64 != 0, BigEndian: i&32 != 0, Skip: i >> 3 % 4, Offset: i % 8,
			}
			if !l.Reserved(version) {
				all[version] = append(all[version], l)
			}
		}
	}
	return all
}()

// filledIn takes the elements in a row and the center, if the layout has them.
func filledIn(l reference.Layout, row int, center uint64) Layout {
	filled := Layout{E: l.E, Offset: l.Offset, Skip: l.Skip, Step: l.Step, BigEndian: l.BigEndian}
	if l.Step == reference.StepCenter {
		filled.Center = center >> (64 - 8*l.E)
	}
	if l.Rows {
		filled.Row = row
	}
	return filled
}

// anyCode returns a code of any number of trees for data. A third have short codewords
// and few trees, as the decoder of many streams at once requires.
func (s source) anyCode(data []byte) *model.Code {
	switch s.Below(3) {
	case 0:
		return builtCode(data, 1+s.Below(8))
	case 1:
		return s.code(data, 1+s.Below(8), reference.MaxLength)
	}
	return s.code(data, 1+s.Below(4), 3+s.Below(5))
}

// blockOf returns a piece of the method that a block can hold. It has up to size bytes,
// unless it is the first bytes of a matches content that makes room for it.
func (g generator) blockOf(m method, size int) Piece {
	for {
		switch p := g.draw(m, 1+g.Below(size)); {
		case p.Content == nil:
		case p.Fits():
			return p
		case g.version > 1 && g.filters < 6:
			return Repeated(p)
		}
	}
}

// block returns a piece of about size bytes at most, which a block of the version can hold.
func (s source) block(size, version int) Piece {
	g := generator{source: s, version: version, filters: pick(s, 0, 1, 1, 2, 3, 5, 6)}
	return g.blockOf(pick(s, g.methods()...), size)
}

// input returns frames of every kind and version, with blocks of up to size bytes, and
// their data.
func (s source) input(size int) (input, data []byte) {
	for range 1 + s.Below(2) {
		if s.Below(3) == 0 {
			skippable := SkippableOf(pick[byte](s, reference.KindApplication, 0x82, 0xFF), s.Noise(1+s.Below(9)))
			input = append(input, InVersion(1+s.Below(newest), skippable)...)
		}
		version := pick(s, 1, 2, 3, 3, 4, 4, 4)
		frame, index, decoded := s.frame(size, version)
		input, data = append(input, frame...), append(data, decoded...)
		if index != nil && s.Below(2) == 0 {
			if version < 4 {
				version = 1 + s.Below(3)
			}
			input = append(input, InVersion(version, index)...)
		}
	}
	return input, data
}

// frame returns a data frame with blocks of up to size bytes, its index if it can have one,
// and its data.
func (s source) frame(size, version int) (frame, index, data []byte) {
	if version >= 3 {
		return s.frameOfGroups(size, version)
	}
	pieces := make([]Piece, s.Below(4))
	for i := range pieces {
		pieces[i] = s.block(size, version)
	}
	return InVersion(version, FrameOf(pieces...)), IndexOf(DistancesOf(pieces...)...), DataOf(pieces...)
}

// damaged returns a copy of data with one small change, often near the start.
func (s source) damaged(data []byte) []byte {
	i := s.Below(min(len(data), pick(s, 24, len(data), len(data))))
	switch s.Below(8) {
	case 0:
		return Join(data[:i], data[i+1:])
	case 1:
		return Join(data[:i], s.Noise(1), data[i:])
	case 2:
		return With(data, i, pick(s, 0, 0xFF, data[i]+1, data[i]-1))
	case 3:
		return With(data, i, byte(s.Below(256)))
	}
	return With(data, i, data[i]^1<<s.Below(8))
}
