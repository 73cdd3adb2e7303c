package forge

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// streamsOf divides data among so many streams.
func streamsOf(data []byte, encoder *stream.Encoder, count int) (streams [][]byte) {
	for i := range count {
		streams = append(streams, must(encoder.Encode(nil, data[i*len(data)/count:(i+1)*len(data)/count])))
	}
	return streams
}

func FixedPiece(data []byte, number, count int) Piece {
	content := []byte{byte(reference.MethodFixed + 8*number + count/4*128)}
	streams := streamsOf(data, must(stream.NewEncoder(FixedCodes()[number])), count)
	for _, s := range streams {
		content = append(content, Varints(uint64(len(s)))...)
	}
	return Piece{Join(content, Join(streams...)), data}
}

// WideLengths returns the bit fields for streams of the given lengths, which are
// meant to add up to t. They have the parameter k, or the next that keeps every
// unary field within most.
func WideLengths(t, k, most int, lengths ...int) string {
	fields := BitsField(k, 4)
	p, q := t/len(lengths), t/len(lengths)
	for _, length := range lengths[:len(lengths)-1] {
		residual := Zigzag(length - (p+q)/2)
		if residual>>k > most {
			return WideLengths(t, k+1, most, lengths...)
		}
		fields, p, q = fields+RiceField(residual, k), q, length
	}
	return fields
}

// WideParts are the fields of a wide content that follow from its data and code.
type WideParts struct {
	Header, Streams []byte // the header ends with the tree header
	Lengths         []int
	data            []byte
}

func WidePartsOf(data []byte, code *model.Code, count int) WideParts {
	header := []byte{reference.MethodWide, byte(len(code.Trees) - 1 + 8*(count/2-1))}
	w := WideParts{Header: Join(header, treeHeader(code)), data: data}
	for _, s := range streamsOf(data, must(stream.NewEncoder(code)), count) {
		w.Streams, w.Lengths = append(w.Streams, s...), append(w.Lengths, len(s))
	}
	return w
}

// With returns the piece that has the given bit fields for its lengths.
func (w WideParts) With(lengths string) Piece {
	return Piece{Join(w.Header, widthField(len(w.Streams), len(w.data)), w.Streams, Packed(lengths)), w.data}
}

// Piece is valid unless the streams are longer than the data.
func (w WideParts) Piece(k int) Piece {
	return w.With(WideLengths(len(w.Streams), k, 255, w.Lengths...))
}

// CodedPiece divides data among 1, 2, 4 or 8 streams.
func CodedPiece(data []byte, code *model.Code, count int) Piece {
	content := Join(codedByte(len(code.Trees), count), treeHeader(code))
	streams := streamsOf(data, must(stream.NewEncoder(code)), count)
	for _, s := range streams {
		content = append(content, widthField(len(s), (len(data)+count-1)/count*12/8+1)...)
	}
	return Piece{Join(content, Join(streams...)), data}
}

func codedByte(m, streams int) []byte {
	return []byte{byte(reference.MethodCoded + 8*(bits.Len(uint(streams))-1) + 32*(m-1))}
}

// SpelledPiece returns a coded piece with m trees, whose streams have lengths of
// one byte.
func SpelledPiece(data []byte, m int, header string, streams ...string) Piece {
	field := Join(codedByte(m, len(streams)), Packed(header))
	var payload []byte
	for _, stream := range streams {
		field, payload = append(field, byte(len(Packed(stream)))), append(payload, Packed(stream)...)
	}
	return Piece{Join(field, payload), data}
}
