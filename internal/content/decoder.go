package content

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/dictionary"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/compact"
)

// A walk is how far a decoder or a describer has come into a block's content.
type walk struct {
	version int
	depth   int // how many filters enclose the next content
}

// open reads the first byte of the content at the start of src, which stands for size bytes.
func (w *walk) open(src []byte, size int) (method.Method, method.Content, error) {
	const shortest = 2
	if len(src) < shortest {
		return nil, method.Content{}, method.ErrCut
	}
	id, parameters := method.ParseTag(src[0])
	m, c := byID[id], method.Content{Body: src[1:], Parameters: parameters, Size: size, Version: w.version}
	if m == nil {
		return nil, c, method.Unsupported("content tag", int(src[0]))
	}
	switch info := m.Info(); {
	case info.Since > w.version || parameters != 0 && !info.HasParameters:
		return nil, c, method.Unsupported("content tag", int(src[0]))
	case info.IsFilter && w.depth >= method.MaxDepth:
		return nil, c, method.Corrupt("filters are nested too deeply")
	case info.WholeBlock && w.depth > 0:
		return nil, c, method.Corrupt("a part uses a method that only a whole block may")
	}
	return m, c, nil
}

var errLeftOver = method.Corrupt("block goes on after its content")

// A Decoder decodes the contents of a group's blocks. It follows their headers, and makes no choices.
// It needs a call of BeginGroup before each group.
type Decoder struct {
	walk
	reader method.Reader
}

// BeginGroup starts a group from a dictionary, which may be nil.
func (d *Decoder) BeginGroup(from *dictionary.Dictionary) {
	var codes *compact.Codes
	d.reader.Group = method.Group{Recent: lz.FirstRecent}
	if from != nil {
		d.reader.Group.Dictionary, codes = from.Content, from.Codes
	}
	compact.DecoderOf(&d.reader).Reset(codes)
}

// Decode fills the last size bytes of group from a block's content, in a version of the format. The
// bytes before are those of the group's earlier blocks, which d decoded last and which may since have
// moved in memory. The spare capacity of content may be read.
func (d *Decoder) Decode(group, content []byte, size, version int) error {
	r := &d.reader
	d.walk, r.Parts, r.Group.Bytes = walk{version: version}, d, slices.Clip(group)
	r.Scratch.Reset() // an earlier call may have ended in a panic, such as a fault in a mapped file
	rest, err := d.DecodePart(r.Group.Bytes[len(group)-size:], content)
	r.Group.Bytes = nil
	if err == nil && len(rest) > 0 {
		return errLeftOver
	}
	return err
}

// DecodePart is for the filters. It fills dst from the content at the start of src, and returns what follows that.
func (d *Decoder) DecodePart(dst, src []byte) (rest []byte, err error) {
	m, c, err := d.open(src, len(dst))
	if err != nil {
		return nil, err
	}
	d.depth++
	rest, err = m.Decode(&d.reader, dst, c)
	d.depth--
	return rest, err
}
