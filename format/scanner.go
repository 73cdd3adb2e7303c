package format

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/internal/word"
)

// An ItemKind says what part of the input an [Item] is.
type ItemKind int

// A data frame is a FrameStart, any number of Blocks and a FrameEnd. Each of
// the other kinds is a whole skippable frame.
const (
	FrameStart  ItemKind = iota + 1 // the header of a data frame
	Block                           // a block's header, content and checksum, with any mark before it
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
	// Scanner has not seen, after [Scanner.ResumeAt].
	Version Version
	// Dictionary is the identifier of the dictionary that the item's data frame names, or 0 if it
	// names none or the Scanner has not seen its header.
	Dictionary uint32

	// Position counts the decoded bytes of the frame that precede a Block.
	// For a FrameEnd or an Index it is the frame's total.
	Position uint64
	// BlockHeader holds the sizes and the link of a Block.
	BlockHeader
	// Previous is the checksum of the block before a Block in its frame, or 0 if there is none.
	Previous uint32

	// Tag and Data are what an Application frame holds. Data is valid until
	// the Scanner's next item.
	Tag  byte
	Data []byte

	spans []byte // the varints of an Index
}

// End returns the offset of the byte after the item.
func (it Item) End() int64 { return it.Offset + int64(it.Length) }

// UnknownPosition is the Position of a Block after [Scanner.ResumeAt] was given none, until a mark gives one.
const UnknownPosition uint64 = math.MaxUint64

// EndPosition returns the Position of what follows a Block.
func (it Item) EndPosition() uint64 {
	if it.Position == UnknownPosition {
		return UnknownPosition
	}
	return it.Position + uint64(it.Size)
}

// A Scanner walks the frames and blocks of its input without decoding them. It
// checks all but the contents of blocks, and whether their checksums match them.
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

	frame    frameState
	listings listings
	body     unreadBody

	header  [MaxMarkSize + 1]byte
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
	*s = Scanner{in: input{r: r, offset: offset}, scratch: s.scratch}
}

// ResumeAt is like Reset for a reader that is inside a data frame, at a Block or a FrameEnd. It needs
// these fields of that item:
//
//   - Offset, Version and Dictionary. If Version is 0, the Scanner takes what any version allows,
//     and verifies no mark.
//   - Position, which from [Version4] may be [UnknownPosition].
//   - Link, only to know whether a [Linked] block may come.
//   - Previous. If it is 0, the first mark is not compared with it.
//
// The digest and the checkpoints of the frame go unchecked.
func (s *Scanner) ResumeAt(r io.Reader, at Item) {
	s.Reset(r, at.Offset)
	s.inFrame, s.sawData, s.version, s.dictionary = true, true, at.Version, at.Dictionary
	s.frame = frameState{offset: -1, position: at.Position, previous: at.Previous, noPrevious: at.Previous == 0}
	if at.Link == Linked {
		s.frame.group = 1
	}
	if at.Version > newest {
		s.err = at.fault(unsupported("version", int(at.Version)))
	}
}

// Next returns the next item. Of a Block it reads only the header; the call
// after passes over the rest, unless [Scanner.AppendBody] or [Scanner.SkipBody]
// has taken it.
//
// The error is io.EOF if the input ends between frames, even before any data
// frame, and io.ErrUnexpectedEOF if it ends inside one. What is not a frame is
// [ErrHeader] until a data frame has been read and [ErrTrailingData] after;
// at most [FrameHeaderSize] bytes of it are read. A fault in the input comes in
// an [*OffsetError], but for ErrHeader at offset 0. Errors stick.
func (s *Scanner) Next() (it Item, err error) {
	if err := s.SkipBody(); err != nil {
		return Item{}, err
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
	it.Length = int(s.in.offset-it.Offset) + s.body.length
	it.Version, it.Dictionary, s.last = s.version, s.dictionary, it.Kind
	return it, nil
}

// AppendBody appends to dst the content and checksum of the Block that Next has
// just returned, and verifies the block's mark. At any other time it appends nothing.
func (s *Scanner) AppendBody(dst []byte) ([]byte, error) {
	if s.err != nil || s.body.length == 0 {
		return dst, s.err
	}
	grown := slices.Grow(dst, s.body.length)[:len(dst)+s.body.length]
	s.err = s.in.need(grown[len(dst):])
	if s.err == nil {
		s.err = s.endBlock(grown[len(grown)-ChecksumSize:])
	}
	if s.err != nil {
		return dst, s.err
	}
	return grown, nil
}

// SkipBody is like AppendBody, but passes over the bytes, by seeking if it can.
func (s *Scanner) SkipBody() error {
	if s.err == nil && s.body.length > 0 {
		s.err = s.skipBody()
	}
	return s.err
}

func (s *Scanner) skipBody() error {
	const chunk = 32 << 10
	left := s.body.length - ChecksumSize
	sought := s.in.seek(left)
	for ; left > 0 && !sought; left -= chunk {
		if _, err := s.readScratch(min(left, chunk)); err != nil {
			return err
		}
	}
	sum := s.header[:ChecksumSize]
	if err := s.in.need(sum); err != nil {
		return err
	}
	return s.endBlock(sum)
}

func (s *Scanner) readScratch(n int) ([]byte, error) {
	s.scratch = slices.Grow(s.scratch[:0], n)[:n]
	return s.scratch, s.in.need(s.scratch)
}

// fault wraps err with the item's offset.
func (it *Item) fault(err error) error {
	return &OffsetError{Offset: it.Offset, Err: err}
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
	s.version = Version(header[len(magic)])
	if !s.version.known() {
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
		s.dictionary = binary.LittleEndian.Uint32(s.header[:])
		if s.dictionary == 0 {
			return it.fault(corrupt("dictionary identifier is 0"))
		}
	case kind != kindData:
		return it.fault(unsupported("frame kind", int(kind)))
	}
	it.Kind = FrameStart
	s.inFrame, s.sawData, s.frame = true, true, frameState{offset: it.Offset, marked: s.version >= Version4}
	return nil
}

// scanSkippable reads a skippable frame after its header (SPEC.md section 7).
func (s *Scanner) scanSkippable(it *Item, kind byte) error {
	if err := s.in.need(s.header[:payloadLengthSize]); err != nil {
		return err
	}
	length := word.Parse(s.header[:payloadLengthSize])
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
	x, err := parseIndex(payload, s.version)
	switch f := &s.frame; {
	case err != nil:
		return it.fault(err)
	case s.last == 0:
		// The scan began here, after another had stopped at the data frame's end marker.
	case s.last != FrameEnd:
		return it.fault(corrupt("index does not follow a data frame"))
	case x.last.Position != f.position,
		f.whole() && x.frameLength != uint64(it.Offset-f.offset),
		f.whole() && f.marked != (s.version >= Version4),
		f.whole() && f.marked && !s.listings.match(&x, f.digest.groups):
		return it.fault(corrupt("index does not match its data frame"))
	}
	it.Kind, it.Position, it.spans = Index, x.last.Position, x.spans
	return nil
}
