package pipeline

import (
	"encoding/binary"
	"iter"
	"math"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/block"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A salvager finds where reading can go on after damage. It looks ahead in a source that has been
// wound back to the damage, and accepts a place only once a block there has been verified.
//
// It has two ways forward. Following the headers steps over a bad content, and is all that the
// versions without marks offer. But headers can mislead: if bytes are missing, or a writer crashed
// within a block, a sound header points past the next sound group. Searching for a mark or a frame
// misses no group, but may find a file that was stored inside the bad block. So it does both, and
// prefers the headers if the positions confirm them.
//
// A place in the input is an Item with the fields that Scanner.ResumeAt needs. Its Version is 0
// outside a data frame, and its Kind is Block if a block's header has been read there.
type salvager struct {
	source       *source
	dictionaries Dictionaries

	scanner format.Scanner
	preview preview
	decoder block.Decoder
	decoded []byte

	verified int64 // the bytes that have been delivered
	first    int64 // what each allowance starts with
	// Blocks that the search finds and that overlap no other have an allowance apart, so that a flood of
	// false ones leaves enough for the sound group after it.
	apart, doubtful allowance
	untried         int64 // no item before this offset may be found, so that none is found twice
	confirmed       int64 // the offset up to which the headers are known to count right
	// passed has the places between the latest frame's groups that the reading has got past.
	passed map[joint]bool
}

func newSalvager(source *source, config *ReaderConfig) *salvager {
	// Whoever bounds the output bounds the work that gives none, too.
	first := allowancePerOutputByte * min(config.MaxSize, firstAllowance/allowancePerOutputByte)
	return &salvager{source: source, dictionaries: config.Dictionaries, first: first}
}

// A joint identifies the end of a group.
type joint struct {
	position uint64
	checksum uint32
}

// maxFollowed bounds how far headers are followed, since all the bytes on the way are held for the search.
const maxFollowed = format.MaxGroupSize + format.MaxBlockSize

// An allowance keeps the work on blocks that lead nowhere in proportion to the input and the output.
// A few false bytes can claim megabytes of input, or of output, and such claims can overlap. A block
// for which too little is left is passed over.
type allowance struct {
	spent int64
	reach int64 // the offset up to which the input has been counted
}

const (
	// Work is counted in decoded bytes. A byte of input counts for more, since it can call for tables.
	workPerInputByte = 8
	// An allowance starts with enough for dozens of the longest blocks in a row, and grows with each
	// byte of the input and the output.
	firstAllowance         = 256 << 20
	allowancePerInputByte  = 32
	allowancePerOutputByte = 4
)

func workOf(length, size int) int64 { return workPerInputByte*int64(length) + int64(size) }

// spend takes the work on a block from an allowance, if that has enough once the input is counted up to reach.
func (s *salvager) spend(a *allowance, item *format.Item, reach int64) bool {
	a.reach = max(a.reach, reach)
	spent := a.spent + workOf(item.Length, item.Size)
	if spent > s.first+allowancePerInputByte*a.reach+allowancePerOutputByte*s.verified {
		return false
	}
	a.spent = spent
	return true
}

// pass notes that the reading has got as far as a place where a group may end.
func (s *salvager) pass(at *format.Item) {
	if at.Position == 0 || len(s.passed) >= format.MaxCheckpoints {
		s.passed = nil
	}
	if at.Position == 0 || at.Position == format.UnknownPosition {
		return
	}
	if s.passed == nil {
		s.passed = map[joint]bool{}
	}
	s.passed[joint{at.Position, at.Previous}] = true
}

// find returns the first item after the damage at which reading can go on, and moves the source to it.
// If there is none it reports false, with the source at its end.
func (s *salvager) find(damage *format.Item) (item format.Item, ok bool) {
	if damage.Offset >= s.untried {
		item, ok = s.tryStart(damage.Offset, damage)
	}
	if !ok && damage.Offset >= s.untried && damage.Version == 0 {
		item, ok = s.guessHeader(damage.Offset)
	}
	if !ok {
		item, ok = s.followOrSearch(damage)
	}
	if ok {
		s.source.skipTo(item.Offset)
		s.untried = item.Offset + 1
	}
	return item, ok
}

func (s *salvager) followOrSearch(damage *format.Item) (format.Item, bool) {
	followed, confirmed, ok := s.follow(damage)
	if !ok {
		return s.search(damage, math.MaxInt64)
	}
	// Even confirmed headers have misled if they land in a frame that began within the bad block.
	found, ok := s.search(damage, followed.Offset)
	if ok && (!confirmed || s.leadsTo(&found, followed.Offset)) {
		return found, true
	}
	return followed, true
}

// search returns the first mark or frame that verifies, after the start of the damage and before limit.
func (s *salvager) search(damage *format.Item, limit int64) (format.Item, bool) {
	for offset := damage.Offset; offset < limit; {
		s.source.skipTo(offset)
		ahead := s.source.peek(offset, 1+format.StartSize)
		if len(ahead) <= format.StartSize {
			s.source.skipTo(offset + int64(len(ahead)))
			break
		}
		ahead = ahead[1:min(int64(len(ahead)), min(limit-offset, math.MaxInt32)+int64(format.StartSize)-1)]
		i := format.FindStart(ahead)
		if i < 0 {
			offset += max(int64(len(ahead)-format.StartSize+1), 1)
			continue
		}
		offset += 1 + int64(i)
		item, ok := s.tryStart(offset, damage)
		if ok {
			return item, true
		}
	}
	return format.Item{}, false
}

// tryStart returns the frame header or the marked block at an offset, if there is one and it verifies.
func (s *salvager) tryStart(offset int64, damage *format.Item) (format.Item, bool) {
	ahead := s.source.peek(offset, format.StartSize)
	if len(ahead) < format.StartSize || format.FindStart(ahead[:format.StartSize]) != 0 {
		return format.Item{}, false
	}
	header, ok := s.scanFrameHeader(offset)
	if ok {
		first, err := s.scanner.Next()
		return header, err == nil && (first.Kind == format.FrameEnd || s.tryBlock(&first))
	}
	// The frame's header may be lost, so only the mark's check can tell which dictionary is right.
	for _, id := range append([]uint32{0}, s.dictionaries.IDs()...) {
		item, err := s.scan(format.Item{Offset: offset, Position: format.UnknownPosition, Version: format.Version4, Dictionary: id})
		if err != nil {
			break
		}
		err = s.scanner.SkipBody()
		if err == nil {
			// A lower position is that of a later frame whose start is lost, unless the reading has been there.
			repeated := damage.Position != format.UnknownPosition && item.Position < damage.Position && s.passed[joint{item.Position, item.Previous}]
			return item, !repeated && s.tryBlock(&item)
		}
	}
	return format.Item{}, false
}

// scanFrameHeader returns the header of a data frame at an offset, and leaves the Scanner after it.
func (s *salvager) scanFrameHeader(offset int64) (format.Item, bool) {
	// The Scanner would read all of a skippable frame, and no allowance would pay for that.
	const firstSkippableKind = 0x80
	header := s.source.peek(offset, format.FrameHeaderSize)
	if len(header) < format.FrameHeaderSize || header[format.FrameHeaderSize-1] >= firstSkippableKind {
		return format.Item{}, false
	}
	s.preview = preview{s.source, offset}
	s.scanner.Reset(&s.preview, offset)
	item, err := s.scanner.Next()
	if err == nil {
		_, err = DictionaryOf(&item, s.dictionaries)
	}
	return item, err == nil
}

// guessHeader returns the first block of a frame, supposing that only its header is damaged or cut.
func (s *salvager) guessHeader(offset int64) (format.Item, bool) {
	longest := len(format.AppendDictionaryFrameHeader(nil, 1))
	for length := range longest + 1 {
		ids := []uint32{0}
		if length == longest {
			ids = append(s.dictionaries.IDs(), 0)
		}
		for _, id := range ids {
			item, err := s.scan(format.Item{Offset: offset + int64(length), Version: format.Version4, Dictionary: id})
			found := err == nil && item.Kind == format.Block && s.tryBlock(&item)
			if found {
				return item, true
			}
		}
	}
	return format.Item{}, false
}

// tryBlock reports whether a block that was searched for verifies.
func (s *salvager) tryBlock(item *format.Item) bool {
	bytes := s.source.peek(item.Offset, item.Length)
	if len(bytes) < item.Length {
		return false
	}
	a, reach := &s.apart, item.End()
	if i := format.FindStart(bytes[1:item.Length]); i >= 0 {
		a, reach = &s.doubtful, item.Offset+1+int64(i)
	}
	return s.spend(a, item, reach) && s.verifies(item)
}

// verifies reports whether a block, which has been peeked at, decodes without the blocks before it.
func (s *salvager) verifies(item *format.Item) bool {
	s.decoded = buffer.Resize(s.decoded, item.Size)
	body := s.source.peek(item.End()-int64(item.ContentSize+format.ChecksumSize), 0)
	return DecodeBlock(&s.decoder, s.dictionaries, s.decoded, body, item) == nil
}

// follow returns the first item that verifies of those to which the headers lead from a bad block.
// It is confirmed if its position is what the headers count.
func (s *salvager) follow(damage *format.Item) (_ format.Item, confirmed, ok bool) {
	if damage.Kind != format.Block {
		return format.Item{}, false, false
	}
	for item, counted := range s.walk(damage) {
		switch {
		case item.Kind == format.FrameEnd:
			return item, true, item.Position == counted
		case item.Version >= format.Version4 && item.Link != format.Linked:
			start, ok := s.tryStart(item.Offset, damage)
			return start, counted != format.UnknownPosition && start.Position == counted, ok
		case !s.verifies(&item):
		case item.Version < format.Version4: // the position is the checksum's seed
			return item, true, true
		default:
			item.Position = counted
			confirmed = s.countsRight(&item)
			if !confirmed {
				item.Position = format.UnknownPosition
			}
			return item, confirmed, true
		}
	}
	return format.Item{}, false, false
}

// countsRight reports whether the position of a linked block agrees with the mark or end marker after its group.
func (s *salvager) countsRight(linked *format.Item) bool {
	if linked.Position == format.UnknownPosition {
		return false
	}
	if linked.Offset < s.confirmed {
		return true
	}
	for item, counted := range s.walk(linked) {
		if item.Link != format.Linked {
			if item.Position == counted {
				s.confirmed = item.Offset
			}
			break
		}
	}
	return linked.Offset < s.confirmed
}

// leadsTo reports whether the headers lead from an item to an offset within its frame.
func (s *salvager) leadsTo(from *format.Item, offset int64) bool {
	for item := range s.walk(from) {
		if item.Offset >= offset {
			return item.Offset == offset
		}
	}
	return false
}

// walk yields the whole blocks, and the end marker, that follow a block or a frame header. With each
// it yields the position that the headers count. In a version with marks, an item's own position is
// only what it states.
func (s *salvager) walk(from *format.Item) iter.Seq2[format.Item, uint64] {
	return func(yield func(format.Item, uint64) bool) {
		for last := *from; last.Kind != format.FrameEnd && last.End()-from.Offset <= maxFollowed; {
			ahead := s.source.peek(last.Offset, last.Length)
			if len(ahead) < last.Length {
				return
			}
			previous := binary.LittleEndian.Uint32(ahead[last.Length-format.ChecksumSize:])
			at := placeAfter(&last, 0) // the checksum may be the damage, so no mark is compared with it
			counted := at.Position
			if at.Version >= format.Version4 && counted > 0 {
				at.Position = format.UnknownPosition
			}
			item, err := s.scan(at)
			if err != nil || len(s.source.peek(item.Offset, item.Length)) < item.Length {
				return
			}
			if item.Link == format.Linked {
				item.Previous = previous
			}
			paid := s.spend(&s.doubtful, &item, item.End())
			if !paid || !yield(item, counted) {
				return
			}
			last, last.Position = item, counted
		}
	}
}

// scan returns the item at a place inside a data frame.
func (s *salvager) scan(at format.Item) (format.Item, error) {
	s.preview = preview{s.source, at.Offset}
	s.scanner.ResumeAt(&s.preview, at)
	return s.scanner.Next()
}

// placeAfter returns the place at which an item ends. If that is a block, it has the given checksum.
func placeAfter(item *format.Item, checksum uint32) format.Item {
	at := format.Item{Offset: item.End()}
	if item.Kind == format.FrameStart || item.Kind == format.Block {
		at.Version, at.Dictionary, at.Position, at.Previous = item.Version, item.Dictionary, item.EndPosition(), checksum
	}
	if item.Link != format.Lone {
		at.Link = format.Linked
	}
	return at
}
