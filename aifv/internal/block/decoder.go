package block

import (
	"encoding/binary"
	"fmt"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// Slack is how many bytes of any value src should have after the checksum for
// Decode to run at full speed.
const Slack = 256

// A Decoder holds the scratch memory for decoding blocks. Its zero value is
// ready.
type Decoder struct {
	scratch stack
	code    model.Code
	streams stream.Decoder
	// content is the header being read. It is here, not on the stack, because its
	// pointer to code would move it to the heap.
	content format.Content
}

var (
	errStream   = fmt.Errorf("%w: bit stream does not match its code", format.ErrCorrupt)
	errMask     = fmt.Errorf("%w: sparse mask does not match its count", format.ErrCorrupt)
	errLeftOver = fmt.Errorf("%w: block goes on after its content", format.ErrCorrupt)
)

// Decode fills dst with the block that starts at position in its frame, and
// verifies it. src starts with the block's content, of contentSize bytes, and
// its checksum; it may go on past them.
func (d *Decoder) Decode(dst, src []byte, contentSize int, position uint64) error {
	rest, err := d.decode(dst, src[:contentSize:len(src)], 0)
	switch {
	case err != nil:
		return err
	case len(rest) != 0:
		return errLeftOver
	case format.Checksum(dst, position) != binary.LittleEndian.Uint32(src[contentSize:]):
		return format.ErrChecksum
	}
	return nil
}

// decode fills dst from the content at the start of src, and returns what follows
// it. The capacity of src past its length may be read, but has no meaning.
func (d *Decoder) decode(dst, src []byte, depth int) (rest []byte, err error) {
	c := &d.content
	c.Code = &d.code
	if src, err = c.Parse(src, len(dst), depth); err != nil {
		return nil, err
	}
	payload, rest := src[:c.PayloadSize()], src[c.PayloadSize():]

	switch c.Method {
	case format.Stored:
		copy(dst, payload)
	case format.Run:
		fill(dst, c.Value)
	case format.Coded:
		if d.streams.Reset(c.Code) != nil {
			// The header's lengths are within the limit, so the trees must be at fault.
			return nil, fmt.Errorf("%w: %w", format.ErrCorrupt, c.Code.Validate())
		}
		if d.streams.DecodeStreams(dst, src[:cap(src)], c.StreamSizes[:c.Streams]) != nil {
			return nil, errStream
		}
	case format.Sparse:
		return d.decodeSparse(dst, rest, c.Others, c.Value, depth+1)
	case format.Planes:
		return d.decodePlanes(dst, payload, rest, c.Layout, depth+1)
	}
	return rest, nil
}

func (d *Decoder) decodeSparse(dst, src []byte, others int, value byte, depth int) (rest []byte, err error) {
	if src, err = d.decode(dst[len(dst)-others:], src, depth); err != nil {
		return nil, err
	}
	mask := d.scratch.push(filter.MaskSize(len(dst)))
	defer d.scratch.pop(mask)
	if src, err = d.decode(mask, src, depth); err != nil {
		return nil, err
	}
	if !filter.MergeSparse(dst, mask, others, value) {
		return nil, errMask
	}
	return src, nil
}

// decodePlanes takes the bytes before and after the whole elements in edges.
func (d *Decoder) decodePlanes(dst, edges, src []byte, l format.Layout, depth int) (rest []byte, err error) {
	count := l.Elements(len(dst))
	elements := dst[l.Offset:][:count*l.ElementSize]
	copy(dst, edges[:l.Offset])
	copy(dst[l.Offset+len(elements):], edges[l.Offset:])

	// A single plane is merged in place. Others at least halve the size, so
	// however filters nest, the scratch memory stays under twice the block.
	planes := elements
	if l.ElementSize > 1 {
		planes = d.scratch.push(len(elements))
		defer d.scratch.pop(planes)
	}
	for j := range l.ElementSize {
		if src, err = d.decode(planes[j*count:][:count], src, depth); err != nil {
			return nil, err
		}
	}
	filter.MergePlanes(elements, planes, l)
	return src, nil
}

func fill(dst []byte, value byte) {
	const cached = 8 << 10
	dst[0] = value
	for n := 1; n < len(dst); {
		n += copy(dst[n:], dst[:min(n, cached)])
	}
}
