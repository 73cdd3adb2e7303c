package conformance

// Valid contents and frames drawn at random, far beyond what the encoder chooses.

import (
	"bytes"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/reference"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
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
// of the greatest length, it moves symbols at random wherever they fit.
func (s source) code(symbols []byte, m int) *model.Code {
	code := &model.Code{Symbols: slices.Compact(slices.Sorted(slices.Values(symbols)))}
	n := len(code.Symbols)
	for range m {
		code.Trees = append(code.Trees, slices.Repeat(model.Tree{{Length: reference.MaxLength}}, n))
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

func codedPiece(data []byte, code *model.Code, streams int) piece {
	header := format.Content{Method: format.Coded, Size: len(data), Code: code, Streams: streams}
	payload := must(must(stream.NewEncoder(code)).EncodeStreams(nil, data, header.StreamSizes[:streams]))
	return piece{append(header.Append(nil), payload...), data}
}

// sparsePiece spreads the others over n places, and has pack make the mask's content.
func (s source) sparsePiece(n int, others piece, pack func([]byte) piece) piece {
	dominant := byte(s.Below(256))
	data, mask := bytes.Repeat([]byte{dominant}, n), make([]byte, (n+7)/8)
	for i, left := 0, others.data; i < n; i++ {
		if s.Below(n-i) < len(left) {
			data[i], left = left[0], left[1:]
			mask[i/8] |= 1 << (i % 8)
		}
	}
	count := le(uint64(len(others.data)), reference.Width(uint64(n)))
	return piece{join([]byte{reference.MethodSparse, dominant}, count, others.content, pack(mask).content), data}
}

// planesPiece returns n bytes in the layout. Its data comes from the reference.
func (s source) planesPiece(n int, l format.Layout, plane func(n int) piece) piece {
	header := format.Content{Method: format.Planes, Size: n, Layout: l}
	field := append(header.Append(nil), s.Noise(header.PayloadSize())...)
	for range l.ElementSize {
		field = append(field, plane(l.Elements(n)).content...)
	}
	return piece{field, must(reference.ContentField(field, n))}
}

// layouts has every layout that section 4.4 allows.
var layouts = func() (all []format.Layout) {
	for step, sizes := range reference.ElementSizes {
		for _, e := range sizes {
			for skip := range min(4, 16/e) {
				if skip > 0 && (step == reference.StepNone || step == reference.StepRotate) {
					break
				}
				for offset := range e {
					all = append(all, format.Layout{ElementSize: e, Offset: offset, Skip: skip, Step: format.Step(step)})
				}
			}
		}
	}
	return all
}()

// coding returns a coded piece for data, with any number of trees and streams.
func (s source) coding(data []byte) piece {
	m, streams := 1+s.Below(8), 1<<s.Below(4)
	if s.Below(2) == 0 {
		return codedPiece(data, s.code(data, m), streams)
	}
	return codedPiece(data, builtCode(data, m), streams)
}

// piece returns n bytes under at most the given number of filters.
func (s source) piece(n, filters int) piece {
	part := func(n int) piece { return s.piece(n, s.Below(filters)) }
	l := pick(s, layouts...)
	switch choice := s.Below(6); {
	case filters > 0 && choice < 2 && n > 1:
		return s.sparsePiece(n, part(1+s.Below(n-1)), pick(s, storedPiece, s.coding))
	case filters > 0 && choice < 5 && n >= l.Offset+l.ElementSize:
		return s.planesPiece(n, l, part)
	}
	switch s.Below(5) {
	case 0:
		return storedPiece(s.Noise(n))
	case 1:
		return runPiece(byte(s.Below(256)), n)
	}
	return s.coding(s.Skewed(n, s.Noise(pick(s, 1, 2, 3, 5, 20, 200)), pick(s, 5, 30, 60, 90, 99)))
}

// block returns a piece of up to size bytes that a block can hold.
func (s source) block(size int) piece {
	for {
		if p := s.piece(1+s.Below(size), pick(s, 0, 0, 1, 2, 6)); p.fits() {
			return p
		}
	}
}

// input returns frames of every kind, with blocks of up to size bytes, and their data.
func (s source) input(size int) (input, data []byte) {
	for range 1 + s.Below(2) {
		if s.Below(3) == 0 {
			input = append(input, skippableOf(pick[byte](s, reference.KindApplication, 0x82, 0xFF), s.Noise(1+s.Below(9)))...)
		}
		pieces := make([]piece, s.Below(4))
		for i := range pieces {
			pieces[i] = s.block(size)
		}
		input = append(input, pick(s, frameOf, indexedFrameOf)(pieces...)...)
		data = append(data, dataOf(pieces...)...)
	}
	return input, data
}

// damaged returns a copy of data with one small change, often near the start.
func (s source) damaged(data []byte) []byte {
	i := s.Below(min(len(data), pick(s, 24, len(data), len(data))))
	switch s.Below(8) {
	case 0:
		return join(data[:i], data[i+1:])
	case 1:
		return join(data[:i], s.Noise(1), data[i:])
	case 2:
		return with(data, i, pick(s, 0, 0xFF, data[i]+1, data[i]-1))
	case 3:
		return with(data, i, byte(s.Below(256)))
	}
	return with(data, i, data[i]^1<<s.Below(8))
}
