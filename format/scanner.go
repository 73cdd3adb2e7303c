package format

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
)

// An ItemKind says what part of the input an [Item] is.
type ItemKind int

// A data frame is a FrameStart, any number of Blocks and a FrameEnd. Each of
// the other kinds is a whole skippable frame.
const (
	FrameStart  ItemKind = iota + 1 // the header of a data frame
	Block                           // a block's header, content and checksum
	FrameEnd                        // the end marker
	Index                           // the index of the data frame before it
	Application                     // an application's own data
	Reserved                        // a skippable frame of a later release
)

// An Item is one part of the input. Each starts where the one before ends.
type Item struct {
	Kind   ItemKind
	Offset int64 // of its first byte in the input
	Length int   // in the input
	// Version is that of the item's frame. It is 0 for a frame whose header the
	// Scanner has not seen, after [Scanner.Resume].
	Version Version
	// Dictionary is the identifier of the dictionary that the item's data frame names, or 0 if it
	// names none or the Scanner has not seen its header.
	Dictionary uint32

	// Position counts the decoded bytes of the frame that precede a Block.
	// For a FrameEnd or an Index it is the frame's total.
	Position uint64
	// BlockHeader holds the sizes and the link of a Block.
	BlockHeader

	// Tag and Data are what an Application frame holds. Data is valid until
	// the Scanner's next item.
	Tag  byte
	Data []byte

	spans []byte // the varints of an Index
}

// End returns the offset of the byte after the item.
func (it Item) End() int64 { return it.Offset + int64(it.Length) }

// A Scanner walks the frames and blocks of its input without decoding them. It
// checks all but the contents and checksums of blocks.
//
// It never reads past the item that it returns, and so makes small reads: give
// it a [bufio.Reader] where those are costly.
type Scanner struct {
	in  input
	err error

	inFrame    bool
	version    Version  // of the latest frame
	dictionary uint32   // of the latest frame
	sawData    bool     // a data frame has begun
	last       ItemKind // of the latest item, or 0
	frame      int64    // the offset of the latest data frame, or -1 if unknown
	position   uint64   // the decoded bytes of that frame so far
	group      int      // the decoded bytes of the group that may go on, or 0 if there is none
	body       int      // the unread bytes of the latest block

	header  [MaxEndMarkerSize]byte
	scratch []byte
}

// NewScanner returns a Scanner that reads r from the start of a frame.
func NewScanner(r io.Reader) *Scanner {
	s := new(Scanner)
	s.Reset(r, 0)
	return s
}

// Reset makes s read r, which is at the start of a frame, at the given offset
// of the input. It keeps the memory of s, and works on the zero value.
func (s *Scanner) Reset(r io.Reader, offset int64) {
	*s = Scanner{in: input{r: r, offset: offset}, frame: -1, scratch: s.scratch}
}

// Resume is like Reset for a reader that is inside a data frame, at the first block of
// a group or at the end marker, which position decoded bytes of the frame precede.
func (s *Scanner) Resume(r io.Reader, offset int64, position uint64) {
	s.Reset(r, offset)
	s.inFrame, s.sawData, s.position = true, true, position
}

// Next returns the next item. Of a Block it reads only the header; the call
// after passes over the rest, by seeking if it can, unless [Scanner.AppendBody]
// has taken it.
//
// The error is io.EOF if the input ends between frames, even before any data
// frame, and io.ErrUnexpectedEOF if it ends inside one. What is not a frame is
// [ErrHeader] until a data frame has been read and [ErrTrailingData] after;
// at most [FrameHeaderSize] bytes of it are read. A fault in the input comes in
// an [*OffsetError], but for ErrHeader at offset 0. Errors stick.
func (s *Scanner) Next() (it Item, err error) {
	if s.err == nil && s.body > 0 {
		s.err = s.skipBody()
	}
	if s.err != nil {
		return Item{}, s.err
	}
	it.Offset = s.in.offset
	if s.inFrame {
		s.err = s.scanTagged(&it)
	} else {
		s.err = s.scanFrame(&it)
	}
	if s.err != nil {
		return Item{}, s.err
	}
	it.Length = int(s.in.offset-it.Offset) + s.body
	it.Version, it.Dictionary, s.last = s.version, s.dictionary, it.Kind
	return it, nil
}

// AppendBody appends to dst the content and checksum of the Block that Next has
// just returned. At any other time it appends nothing.
func (s *Scanner) AppendBody(dst []byte) ([]byte, error) {
	if s.err != nil {
		return dst, s.err
	}
	grown := slices.Grow(dst, s.body)[:len(dst)+s.body]
	s.body = 0
	if s.err = s.in.need(grown[len(dst):]); s.err != nil {
		return dst, s.err
	}
	return grown, nil
}

func (s *Scanner) skipBody() error {
	const chunk = 32 << 10
	// A seek succeeds past the end of the input, so the last byte is read.
	if s.in.seek(s.body - 1) {
		s.body = 1
	}
	for s.body > 0 {
		n := min(s.body, chunk)
		if _, err := s.readScratch(n); err != nil {
			return err
		}
		s.body -= n
	}
	return nil
}

func (s *Scanner) readScratch(n int) ([]byte, error) {
	s.scratch = slices.Grow(s.scratch[:0], n)[:n]
	return s.scratch, s.in.need(s.scratch)
}

// fault wraps err with the item's offset.
func (it *Item) fault(err error) error {
	return &OffsetError{Offset: it.Offset, Err: err}
}

// scanTagged reads the header of a block, or an end marker (SPEC.md sections 2
// and 3).
func (s *Scanner) scanTagged(it *Item) error {
	if err := s.in.need(s.header[:1]); err != nil {
		return err
	}
	it.Position = s.position
	typ, width := int(s.header[0]>>4), int(s.header[0]&15)
	switch link, packedWidth := parsePackedType(typ); {
	case typ == tagEnd:
		return s.scanEndMarker(it, width)
	case typ == tagLone && (width < 1 || width > maxSizeWidth):
		return it.fault(corrupt("block header's width is out of range"))
	case typ == tagLone:
		return s.scanBlock(it, Lone, 2*width)
	case link != Lone && (s.version == 0 || s.version >= Version3): // Resume leaves the version unknown
		return s.scanBlock(it, link, packedWidth)
	}
	return it.fault(unsupported("block type", typ))
}

// scanBlock reads the length bytes of a block's header that follow its tag.
func (s *Scanner) scanBlock(it *Item, link Link, length int) (err error) {
	header := s.header[:1+length]
	if err = s.in.need(header[1:]); err != nil {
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
	case link == Lone:
		s.group = 0
	case link == First:
		s.group = it.Size
	case s.group == 0:
		return it.fault(corrupt("linked block has no group before it"))
	case s.group+it.Size > MaxGroupSize:
		return it.fault(corrupt("group is larger than 16 MiB"))
	default:
		s.group += it.Size
	}
	it.Kind = Block
	s.position += uint64(it.Size)
	s.body = it.ContentSize + ChecksumSize
	return nil
}

func (s *Scanner) scanEndMarker(it *Item, width int) error {
	if width != byteWidth(s.position) {
		return it.fault(corrupt("end marker has the wrong width for the frame's total"))
	}
	if err := s.in.need(s.header[:width]); err != nil {
		return err
	}
	if total := parseUint(s.header[:width]); total != s.position {
		return it.fault(corrupt(fmt.Sprintf("end marker counts %d bytes, the blocks %d", total, s.position)))
	}
	it.Kind, s.inFrame, s.group = FrameEnd, false, 0
	return nil
}

// scanFrame reads the header of a data frame, or a whole skippable frame (SPEC.md
// section 2).
func (s *Scanner) scanFrame(it *Item) error {
	header := s.header[:FrameHeaderSize]
	n, err := s.in.read(header)
	if err != nil && (err != io.EOF || n == 0) {
		return err
	}
	if seen := min(n, len(magic)); string(header[:seen]) != magic[:seen] {
		switch {
		case s.sawData:
			return it.fault(ErrTrailingData)
		case it.Offset > 0:
			return it.fault(ErrHeader)
		}
		return ErrHeader
	}
	if err != nil {
		return io.ErrUnexpectedEOF
	}
	if s.version = Version(header[len(magic)]); !s.version.known() {
		return it.fault(unsupported("version", int(s.version)))
	}
	s.dictionary = 0
	switch kind := header[len(magic)+1]; {
	case kind >= minSkippableKind:
		return s.scanSkippable(it, kind)
	case kind == kindDictionary && s.version >= Version3:
		if err := s.in.need(s.header[:identifierSize]); err != nil {
			return err
		}
		if s.dictionary = binary.LittleEndian.Uint32(s.header[:]); s.dictionary == 0 {
			return it.fault(corrupt("dictionary identifier is 0"))
		}
	case kind != kindData:
		return it.fault(unsupported("frame kind", int(kind)))
	}
	it.Kind = FrameStart
	s.inFrame, s.sawData, s.frame, s.position = true, true, it.Offset, 0
	return nil
}

// scanSkippable reads a skippable frame after its header (SPEC.md section 7).
func (s *Scanner) scanSkippable(it *Item, kind byte) error {
	if err := s.in.need(s.header[:payloadLengthSize]); err != nil {
		return err
	}
	length := parseUint(s.header[:payloadLengthSize])
	if length > maxPayloadSize {
		return it.fault(corrupt("skippable frame is too long"))
	}
	rest, err := s.readScratch(int(length) + ChecksumSize)
	if err != nil {
		return err
	}
	payload := rest[:length:length]
	if checksum(payload, uint64(kind)) != binary.LittleEndian.Uint32(rest[length:]) {
		return it.fault(fmt.Errorf("%w of a skippable frame", ErrChecksum))
	}
	switch kind {
	case kindIndex:
		return s.scanIndex(it, payload)
	case kindApplication:
		if length == 0 {
			return it.fault(corrupt("application frame has no tag"))
		}
		it.Kind, it.Tag, it.Data = Application, payload[0], payload[1:]
	default:
		it.Kind = Reserved
	}
	return nil
}

// scanIndex checks an index against the data frame before it (SPEC.md section 7.2).
func (s *Scanner) scanIndex(it *Item, payload []byte) error {
	spans, end, err := parseIndex(payload)
	switch {
	case err != nil:
		return it.fault(err)
	case s.last == 0:
		// The scan began here, after another had stopped at the data frame's end marker.
	case s.last != FrameEnd:
		return it.fault(corrupt("index does not follow a data frame"))
	case end.Position != s.position || s.frame >= 0 && end.frameLength() != uint64(it.Offset-s.frame):
		return it.fault(corrupt("index does not match its data frame"))
	}
	it.Kind, it.Position, it.spans = Index, end.Position, spans
	return nil
}
