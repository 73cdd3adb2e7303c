package format

import (
	"encoding/binary"
	"fmt"

	"github.com/aifvzip/aifvzip/internal/word"
)

// A frameState is what a Scanner knows of the latest data frame.
type frameState struct {
	offset   int64  // of its header, or -1 if the Scanner resumed after that
	position uint64 // the decoded bytes so far, or UnknownPosition
	group    int    // the decoded bytes of the group that may go on, or 0 if there is none

	previous   uint32 // the checksum of the latest block
	noPrevious bool   // that is not known
	marked     bool   // it is of a version that has marks
	digest     Digest // of the groups that have ended
}

// whole reports whether the Scanner has seen the frame from its header on.
func (f *frameState) whole() bool { return f.offset >= 0 }

// An unreadBody is the rest of a block whose header a Scanner has returned.
type unreadBody struct {
	length int   // of the content and the checksum, or 0 if they have been read
	offset int64 // of the block's item
	marked bool
	mark   Mark   // but for First, which is in the body
	check  uint32 // that the mark states
}

var (
	errStrayMark = corrupt("mark is not between two groups")
	errNoMark    = corrupt("group has no mark")
)

// allows reports whether the frame may have what came with version v.
func (s *Scanner) allows(v Version) bool { return s.version == 0 || s.version >= v }

// scanTagged reads an end marker, or the header of a block with any mark before it (SPEC.md
// sections 2 and 3).
func (s *Scanner) scanTagged(it *Item) error {
	s.body = unreadBody{offset: it.Offset}
	err := s.in.need(s.header[:1])
	if err == nil && s.header[0]>>4 == tagMark && s.allows(Version4) {
		err = s.scanMark(it)
	}
	if err != nil {
		return err
	}
	typ, width := int(s.header[0]>>4), int(s.header[0]&15)
	isEnd := typ == tagEnd || typ == tagDigestEnd && s.allows(Version4)
	switch link, packedWidth := parsePackedType(typ); {
	case s.body.marked && (isEnd || typ == tagMark || link == Linked):
		return it.fault(errStrayMark)
	case isEnd:
		return s.scanEndMarker(it, typ, width)
	case typ == tagLone && (width < 1 || width > maxSizeWidth):
		return it.fault(corrupt("block header's width is out of range"))
	case typ == tagLone:
		return s.scanBlock(it, Lone, 2*width)
	case link != Lone && s.allows(Version3):
		return s.scanBlock(it, link, packedWidth)
	}
	return it.fault(unsupported("block type", typ))
}

// scanMark reads the rest of a mark, and leaves the tag that follows it in s.header[0].
func (s *Scanner) scanMark(it *Item) error {
	f, width := &s.frame, int(s.header[0]&15)
	switch {
	case f.position == 0:
		return it.fault(errStrayMark)
	case width > maxPositionWidth:
		return it.fault(corrupt("mark's width is out of range"))
	}
	size := minMarkSize + width
	if err := s.in.need(s.header[1 : size+1]); err != nil {
		return err
	}
	sums := s.header[markPositionAt+width:]
	m := Mark{Position: word.Parse(s.header[markPositionAt:][:width]), Previous: binary.LittleEndian.Uint32(sums), Dictionary: s.dictionary}
	switch {
	case string(s.header[1:markPositionAt]) != markMagic:
		return it.fault(corrupt("mark has no magic number"))
	case width != word.Width(m.Position):
		return it.fault(corrupt("mark has the wrong width for its position"))
	case m.Previous != f.previous && !f.noPrevious:
		return it.fault(fmt.Errorf("%w: group does not follow the one before it", ErrChecksum))
	case width > 0 && m.Position != f.position && f.position != UnknownPosition:
		return it.fault(corrupt(fmt.Sprintf("mark counts %d bytes, the blocks before it %d", m.Position, f.position)))
	case width > 0:
		f.position = m.Position
	}
	s.body.marked, s.body.mark, s.body.check = true, m, binary.LittleEndian.Uint32(sums[ChecksumSize:])
	s.header[0], f.previous = s.header[size], m.Previous
	f.digest.Add(m.Previous)
	s.listings.add(f.digest.groups, Checkpoint{it.Offset - f.offset, f.position})
	return nil
}

// scanBlock reads the length bytes of a block's header that follow its tag.
func (s *Scanner) scanBlock(it *Item, link Link, length int) error {
	f, header := &s.frame, s.header[:1+length]
	err := s.in.need(header[1:])
	if err != nil {
		return err
	}
	if link == Lone {
		it.BlockHeader, err = parseLoneHeader(header[1:])
	} else {
		it.BlockHeader, err = parsePackedHeader(header, link)
	}
	switch {
	case err != nil:
		return it.fault(err)
	case link != Linked && s.version >= Version4 && f.position > 0 && !s.body.marked:
		return it.fault(errNoMark)
	case link == Lone:
		f.group = 0
	case link == First:
		f.group = it.Size
	case f.group == 0:
		return it.fault(corrupt("linked block has no group before it"))
	case f.group+it.Size > MaxGroupSize:
		return it.fault(corrupt("group is larger than 16 MiB"))
	default:
		f.group += it.Size
	}
	it.Kind, it.Position, it.Previous = Block, f.position, f.previous
	f.position = it.EndPosition()
	s.body.length = it.ContentSize + ChecksumSize
	return nil
}

// endBlock takes the checksum that closes the latest block, and checks the block's mark with it.
func (s *Scanner) endBlock(sum []byte) error {
	b := &s.body
	b.length, b.mark.First = 0, binary.LittleEndian.Uint32(sum)
	s.frame.previous, s.frame.noPrevious = b.mark.First, false
	if !b.marked || s.version == 0 { // without the version, the dictionary is unknown too
		return nil
	}
	want := b.mark.Append(s.header[:0])
	if binary.LittleEndian.Uint32(want[len(want)-ChecksumSize:]) != b.check {
		return &OffsetError{Offset: b.offset, Err: fmt.Errorf("%w of a mark", ErrChecksum)}
	}
	return nil
}

func (s *Scanner) scanEndMarker(it *Item, typ, width int) error {
	f, hasDigest := &s.frame, typ == tagDigestEnd
	known := f.position != UnknownPosition
	if known && width != word.Width(f.position) || width > maxPositionWidth {
		return it.fault(corrupt("end marker has the wrong width for the frame's total"))
	}
	if f.position > 0 {
		f.digest.Add(f.previous)
	}
	if f.whole() && hasDigest != (f.digest.groups > 1) {
		return it.fault(corrupt("end marker has the wrong type for the number of groups"))
	}
	rest := s.header[:width]
	if hasDigest {
		rest = s.header[:width+ChecksumSize]
	}
	if err := s.in.need(rest); err != nil {
		return err
	}
	switch total := word.Parse(rest[:width]); {
	case known && total != f.position:
		return it.fault(corrupt(fmt.Sprintf("end marker counts %d bytes, the blocks %d", total, f.position)))
	case f.whole() && hasDigest && binary.LittleEndian.Uint32(rest[width:]) != f.digest.sum:
		return it.fault(fmt.Errorf("%w: the frame's groups are not those that were written", ErrChecksum))
	default:
		it.Kind, it.Position, f.position, s.inFrame = FrameEnd, total, total, false
		return nil
	}
}
