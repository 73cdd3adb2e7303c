// Package decode decodes and verifies blocks. It follows their headers, and makes no choices.
package decode

import (
	"encoding/binary"
	"fmt"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/compact"
	"github.com/aifvzip/aifvzip/internal/dictionary"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// Slack is how many bytes of any value src should have after the checksum for
// Decode to run at full speed.
const Slack = 256

// A Decoder holds the scratch memory for decoding blocks. Its zero value is
// ready.
type Decoder struct {
	// Dictionary is that of the frame, or nil. It is looked at when a group begins.
	Dictionary *dictionary.Dictionary

	version format.Version
	group   carry
	scratch buffer.Stack
	coded   codedDecoder
	fixed   fixedDecoders
	// content is the header being read. It is here because parsing would move a local
	// variable to the heap.
	content format.Content
}

// A carry is what the blocks of a group hand on, besides their bytes.
type carry struct {
	dictionary []byte
	recent     lz.Recent
	compact    compact.Decoder
}

// reset starts a group from a dictionary, which may be nil.
func (c *carry) reset(d *dictionary.Dictionary) {
	var codes *compact.Codes
	if c.dictionary, c.recent = nil, lz.FirstRecent; d != nil {
		c.dictionary, codes = d.Content, d.Codes
	}
	c.compact.Reset(codes)
}

var (
	errLeftOver = fmt.Errorf("%w: block goes on after its content", format.ErrCorrupt)
	// A Scanner that has resumed within a frame does not know the version, so Decode checks it too.
	errEarlyGroup = fmt.Errorf("%w: a group of blocks in a frame before version 3", format.ErrUnsupported)
)

// Decode fills the last item.Size bytes of group with a block, and verifies them. The
// bytes before are those of the group's earlier blocks, which d decoded last and which may
// since have moved in memory. src starts with the block's content and checksum, and may go
// on past them. item must have the Version of its frame.
func (d *Decoder) Decode(group, src []byte, item *format.Item) error {
	if item.Link != format.Lone && item.Version < format.Version3 {
		return errEarlyGroup
	}
	d.version = item.Version
	switch item.Link {
	case format.Lone:
		d.group.reset(nil)
	case format.First:
		d.group.reset(d.Dictionary)
	}
	group, start := group[:len(group):len(group)], len(group)-item.Size
	dst := group[start:]
	rest, err := d.decodeAt(group, start, src[:item.ContentSize:len(src)], 0)
	switch {
	case err != nil:
		return err
	case len(rest) != 0:
		return errLeftOver
	case item.Version.BlockChecksum(dst, item.Position) != binary.LittleEndian.Uint32(src[item.ContentSize:]):
		return format.ErrChecksum
	}
	return nil
}

// decode fills dst from the content at the start of src, and returns what follows
// it. The capacity of src past its length may be read, but has no meaning.
func (d *Decoder) decode(dst, src []byte, depth int) (rest []byte, err error) {
	return d.decodeAt(dst, 0, src, depth)
}

// decodeAt is decode for group[start:]. Only a block's own content has bytes before it.
func (d *Decoder) decodeAt(group []byte, start int, src []byte, depth int) (rest []byte, err error) {
	c, dst := &d.content, group[start:]
	c.Code = &d.coded.code
	if src, err = c.ParseVersion(src, len(dst), depth, d.version); err != nil {
		return nil, err
	}
	size := c.PayloadSize()
	payload, rest := src[:size], src[size:]

	switch c.Method {
	case format.Stored:
		copy(dst, payload)
		return rest, nil
	case format.Run:
		buffer.Fill(dst, c.Value)
		return rest, nil
	case format.Coded, format.Wide:
		return rest, d.coded.decode(dst, payload, c)
	case format.Sparse:
		return d.decodeSparse(dst, rest, c.Others, c.Value, depth+1)
	case format.Planes:
		return d.decodePlanes(dst, payload, rest, c.Layout, depth+1)
	case format.Matches:
		recent := lz.FirstRecent
		return d.decodeMatches(past{}, &recent, dst, payload, rest, c.Matches, depth+1)
	case format.GroupMatches:
		return d.decodeMatches(past{d.group.dictionary, start}, &d.group.recent, group, payload, rest, c.Matches, depth+1)
	case format.Compact:
		return rest, d.group.compact.Decode(d.group.dictionary, group, start, payload, &d.group.recent)
	case format.Fixed:
		return rest, d.fixed.decode(dst, payload, c)
	case format.Columns:
		return d.decodeColumns(dst, payload, rest, c.Columns, depth+1)
	case format.Values:
		return d.decodeValues(dst, payload, rest, c.Values, depth+1)
	case format.Decimals:
		return d.decodeDecimals(dst, payload, rest, c.Decimals, depth+1)
	}
	return nil, fmt.Errorf("%w: no decoder for method %v", format.ErrUnsupported, c.Method)
}
