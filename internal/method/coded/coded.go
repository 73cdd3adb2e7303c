// Package coded has the methods that rearrange no bytes: stored, run, and the three forms of AIFV-coded
// bit streams. Its Coder chooses among them, and builds a code of as many trees as save enough.
package coded

import (
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/stream"
)

// The fixed facts about the two forms that carry their own code (SPEC.md sections 4.2 and 4.7).
var (
	Info     = &method.Info{ID: 2, Name: "coded", Since: 1, HasParameters: true}
	WideInfo = &method.Info{ID: 7, Name: "wide", Since: 2}
)

// Narrow is the form with up to eight streams. It bids for all the methods of this package.
type Narrow struct{}

// Wide is the form with up to 64 streams.
type Wide struct{}

// Info returns [Info].
func (Narrow) Info() *method.Info { return Info }

// Info returns [WideInfo].
func (Wide) Info() *method.Info { return WideInfo }

// Bid bids the bytes as they are.
func (Narrow) Bid(r *method.Ranking) { r.Bid(method.Plan{Method: Info, Size: r.Bytes.Plain}) }

// Append appends whichever content of this package the Coder finds best.
func (Narrow) Append(w *method.Writer, dst []byte, a method.Array, _ *method.Plan) []byte {
	return CoderOf(w).Append(dst, a.Data, a.Depth > 0)
}

// A decoder holds the code and the tables of the latest coded content.
type decoder struct {
	header  parsedHeader
	streams stream.Decoder
}

var errStream = method.Corrupt("bit stream does not match its code")

// Decode decodes the streams.
func (Narrow) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	return decode(r, dst, c, false)
}

// Decode decodes the streams.
func (Wide) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	return decode(r, dst, c, true)
}

func decode(r *method.Reader, dst []byte, c method.Content, wide bool) (rest []byte, err error) {
	d := method.MemoryOf[decoder](&r.Memory, Info)
	h := &d.header
	streams, rest, err := h.parse(c, wide)
	if err != nil {
		return nil, err
	}
	if err := d.streams.Reset(&h.code); err != nil {
		return nil, h.validate() // the header's lengths are within the limit, so the trees must be at fault
	}
	if err := d.streams.DecodeWide(dst, streams[:cap(streams)], h.sizes[:h.streams]); err != nil {
		return nil, errStream
	}
	return rest, nil
}

// Describe gives the numbers of trees and streams.
func (Narrow) Describe(_ method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	return describe(d, c, false)
}

// Describe gives the numbers of trees and streams.
func (Wide) Describe(_ method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	return describe(d, c, true)
}

func describe(d *method.Description, c method.Content, wide bool) (rest []byte, err error) {
	var h parsedHeader
	if _, rest, err = h.parse(c, wide); err != nil {
		return nil, err
	}
	d.Trees, d.Streams = len(h.code.Trees), h.streams
	d.AddNumber("trees", d.Trees)
	d.AddNumber("streams", d.Streams)
	return rest, h.validate()
}
