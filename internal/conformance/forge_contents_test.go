package conformance

// The contents of version 2, put together field by field from their parts.

import (
	"math/bits"
	"sync"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// A packer makes a content for the given bytes.
type packer func(data []byte) piece

// decodedPiece returns the piece of a valid content. Its data comes from the reference.
func decodedPiece(content []byte, n int) piece {
	return piece{content, must(reference.ContentField(content, n, 2))}
}

// widthField returns x as a number of width(n) bytes.
func widthField(x, n int) []byte { return le(uint64(x), reference.Width(uint64(n))) }

// numbersOf returns little-endian numbers of e bytes.
func numbersOf[T int | int64 | uint64](e int, numbers ...T) (data []byte) {
	for _, x := range numbers {
		data = append(data, le(uint64(x), e)...)
	}
	return data
}

// streamsOf divides data among so many streams.
func streamsOf(data []byte, encoder *stream.Encoder, count int) (streams [][]byte) {
	for i := range count {
		streams = append(streams, must(encoder.Encode(nil, data[i*len(data)/count:(i+1)*len(data)/count])))
	}
	return streams
}

// fixedCodes are those of SPEC.md, by way of the reference.
var fixedCodes = sync.OnceValue(func() (codes []*model.Code) {
	for _, lengths := range reference.Lengths(reference.FixedCodes) {
		codes = append(codes, leavesOf(lengths))
	}
	return codes
})

// leavesOf returns a code of one tree, with a length for each byte value from 0 on.
func leavesOf(lengths []int) *model.Code {
	code := &model.Code{Trees: make([]model.Tree, 1)}
	for value, length := range lengths {
		code.Symbols = append(code.Symbols, byte(value))
		code.Trees[0] = append(code.Trees[0], model.Node{Length: uint16(length)})
	}
	return code
}

func fixedPiece(data []byte, number, count int) piece {
	content := []byte{byte(reference.MethodFixed + 8*number + count/4*128)}
	streams := streamsOf(data, must(stream.NewEncoder(fixedCodes()[number])), count)
	for _, s := range streams {
		content = append(content, varints(uint64(len(s)))...)
	}
	return piece{join(content, join(streams...)), data}
}

// wideLengths returns the bit fields for streams of the given lengths, which are
// meant to add up to t. They have the parameter k, or the next that keeps every
// unary field within most.
func wideLengths(t, k, most int, lengths ...int) string {
	fields := bitsField(k, 4)
	p, q := t/len(lengths), t/len(lengths)
	for _, length := range lengths[:len(lengths)-1] {
		difference := length - (p+q)/2
		zigzag := max(2*difference, -2*difference-1)
		if zigzag>>k > most {
			return wideLengths(t, k+1, most, lengths...)
		}
		fields, p, q = fields+riceField(zigzag, k), q, length
	}
	return fields
}

// wideParts are the fields of a wide content that follow from its data and code.
type wideParts struct {
	header, streams []byte // the header ends with the tree header
	lengths         []int
	data            []byte
}

func widePartsOf(data []byte, code *model.Code, count int) wideParts {
	// With a Size of 0, the field t takes no bytes.
	header := format.Content{Method: format.Wide, Code: code, Streams: count}
	w := wideParts{header: header.Append(nil), data: data}
	for _, s := range streamsOf(data, must(stream.NewEncoder(code)), count) {
		w.streams, w.lengths = append(w.streams, s...), append(w.lengths, len(s))
	}
	return w
}

// with returns the piece that has the given bit fields for its lengths.
func (w wideParts) with(lengths string) piece {
	return piece{join(w.header, widthField(len(w.streams), len(w.data)), w.streams, packed(lengths)), w.data}
}

// piece is valid unless the streams are longer than the data.
func (w wideParts) piece(k int) piece {
	return w.with(wideLengths(len(w.streams), k, 255, w.lengths...))
}

// A sequence is count literals, and then a match.
type sequence struct{ count, length, distance int }

// matchParts are the parts and the extra bits of a matches content, less its literals.
type matchParts struct {
	tokens, symbols, lengths, extra []byte // extra has a '0' or '1' for each bit
}

// A distanceCode is a distance symbol and its extra bits.
type distanceCode struct {
	symbol byte
	extra  string
}

// distanceCodes returns each way to write a distance that is not recent.
func distanceCodes(distance int) (codes []distanceCode) {
	for family, unit := range []int{1, 4, 8} {
		if units := distance / unit; distance%unit == 0 && units < 1<<22 {
			w := max(bits.Len(uint(units))-3, 0)
			codes = append(codes, distanceCode{byte(2 + 83*family + 4*w + units>>w), bitsField(units, w)})
		}
	}
	if w := bits.Len(uint(distance)) - 2; w == 21 || w == 22 {
		codes = append(codes, distanceCode{byte(252 + 2*(w-21) + distance>>w%2), bitsField(distance, w)})
	}
	return codes
}

// field returns a field of a token, and adds its excess to the lengths.
func (m *matchParts) field(value, allOnes int) byte {
	switch excess := value - allOnes; {
	case excess >= 255:
		m.lengths = append(m.lengths, join([]byte{255}, varints(uint64(excess-255)))...)
	case excess >= 0:
		m.lengths = append(m.lengths, byte(excess))
	}
	return byte(min(value, allOnes))
}

type recentDistances [3]int

var firstDistances = recentDistances{1, 4, 8}

// codeOf writes a distance, and makes it the most recent. Of the n ways to write it, it
// takes the one that choose(n) names. Recent distances come first.
func (r *recentDistances) codeOf(distance int, choose func(n int) int) distanceCode {
	var codes []distanceCode
	for i, recent := range r {
		if recent == distance {
			codes = append(codes, distanceCode{symbol: byte(i)})
		}
	}
	codes = append(codes, distanceCodes(distance)...)
	code := codes[choose(len(codes))]
	copy(r[1:], r[:min(code.symbol, 2)])
	r[0] = distance
	return code
}

func (r *recentDistances) partsOf(choose func(n int) int, sequences ...sequence) (m matchParts) {
	for _, q := range sequences {
		m.tokens = append(m.tokens, m.field(q.count, 7)<<5|m.field(q.length-3, 31))
		code := r.codeOf(q.distance, choose)
		m.symbols, m.extra = append(m.symbols, code.symbol), append(m.extra, code.extra...)
	}
	return m
}

func firstWay(int) int  { return 0 }
func lastWay(n int) int { return n - 1 }

func (m matchParts) content(literals piece, pack packer) []byte {
	extra := packed(string(m.extra))
	content := join([]byte{reference.MethodMatches},
		varints(uint64(len(literals.data)), uint64(len(m.tokens)), uint64(len(m.lengths)), uint64(len(extra))),
		extra, literals.content, pack(m.tokens).content, pack(m.symbols).content)
	if len(m.lengths) > 0 {
		content = append(content, pack(m.lengths).content...)
	}
	return content
}

// expanded returns the result of sequences that follow a history. It is worked out here, as
// a check on the reference.
func expanded(history, literals []byte, sequences []sequence) []byte {
	var data []byte
	for _, q := range sequences {
		data, literals = append(data, literals[:q.count]...), literals[q.count:]
		for range q.length {
			if from := len(data) - q.distance; from < 0 {
				data = append(data, history[len(history)+from])
			} else {
				data = append(data, data[from])
			}
		}
	}
	return append(data, literals...)
}

func matchesPiece(literals piece, pack packer, choose func(n int) int, sequences ...sequence) piece {
	recent := firstDistances
	return piece{recent.partsOf(choose, sequences...).content(literals, pack), expanded(nil, literals.data, sequences)}
}

// repeated returns a piece that a block can hold, whatever the length of p's content:
// p's data, and a match that repeats it.
func repeated(p piece) piece {
	return matchesPiece(p, storedPiece, firstWay, sequence{len(p.data), len(p.content) + 30, len(p.data)})
}

// columnsHeader returns the header for columns of the given widths.
func columnsHeader(offset int, widths ...int) []byte {
	ends := ""
	for _, width := range widths {
		ends += unaryField(width - 1)
	}
	return join([]byte{reference.MethodColumns, byte(len(ends) - 1), byte(offset)}, packed(ends))
}

// numbers says where the elements of a values or decimals content lie.
type numbers struct {
	e, offset int
	bigEndian bool
}

func (l numbers) layout() byte {
	if l.bigEndian {
		return byte(l.offset + 8*(l.e-1) + 64)
	}
	return byte(l.offset + 8*(l.e-1))
}

func valuesContent(l numbers, edges []byte, table, ranks piece) []byte {
	return join([]byte{reference.MethodValues, l.layout()}, le(uint64(len(table.data)/l.e-1), 2), edges, table.content, ranks.content)
}

// ranksOf returns the bytes of the ranks for a table of k values.
func ranksOf(k int, ranks ...int) []byte { return numbersOf(1+min((k-1)/256, 1), ranks...) }

// decimalsContent takes the zero piece for no exceptions.
func decimalsContent(l numbers, places int, edges []byte, integers, exceptions piece) []byte {
	return join([]byte{reference.MethodDecimals, l.layout(), byte(places)},
		widthField(len(exceptions.data)/l.e, len(edges)+len(integers.data)), edges, integers.content, exceptions.content)
}

// lowest returns the integer of e bytes that marks an exception.
func lowest(e int) int64 { return -1 << (8*e - 1) }

// leaves returns a code of one tree, with the given lengths for its symbols.
func leaves(symbols string, lengths ...uint16) *model.Code {
	code := &model.Code{Symbols: []byte(symbols), Trees: make([]model.Tree, 1)}
	for _, length := range lengths {
		code.Trees[0] = append(code.Trees[0], model.Node{Length: length})
	}
	return code
}
