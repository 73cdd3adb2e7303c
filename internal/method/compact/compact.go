// Package compact writes and reads compact contents (SPEC.md section 4.12): the sequences of
// a short block in one bit stream, in codes that carry over from block to block.
package compact

import "github.com/aifvzip/aifvzip/internal/method"

// Info has the fixed facts about the method.
var Info = &method.Info{ID: 12, Name: "compact", Since: 3, WholeBlock: true}

// Method is the method. It has no bid of its own: a short block is written this way when matches win.
// Its content has no header, and runs to the end of its block.
type Method struct{}

// Info returns [Info].
func (Method) Info() *method.Info { return Info }

// DecoderOf returns the Decoder that holds the codes of a Reader's group.
func DecoderOf(r *method.Reader) *Decoder { return method.MemoryOf[Decoder](&r.Memory, Info) }

// Decode decodes a block after its history.
func (Method) Decode(r *method.Reader, _ []byte, c method.Content) (rest []byte, err error) {
	g := &r.Group
	return nil, DecoderOf(r).Decode(g.Dictionary, g.Bytes, len(g.Bytes)-c.Size, c.Body, &g.Recent)
}

// Describe has nothing to add, since the content can be understood only with its group's codes.
func (Method) Describe(method.PartDescriber, *method.Description, method.Content) (rest []byte, err error) {
	return nil, nil
}
