package format

import (
	"encoding/binary"
	"iter"
	"math"
)

// The payload of an index is a pair of varints for each checkpoint, its
// distances from the one before, and then a trailer: the length of the data
// frame and, once more, the length of the payload (SPEC.md section 7.2).
const (
	frameLengthSize = 8
	trailerSize     = frameLengthSize + payloadLengthSize

	// IndexTailSize is how much of the end of an index [LocateIndex] needs.
	IndexTailSize = trailerSize + ChecksumSize
	// IndexOverhead is the length of an index without its checkpoints.
	IndexOverhead = skippableOverhead + trailerSize
	// MaxCheckpoints is the most checkpoints that an index lists.
	MaxCheckpoints = 1 << 16
)

// A Checkpoint is a place in a data frame where a group or the end marker
// starts.
type Checkpoint struct {
	Offset   int64  // from the first byte of the frame
	Position uint64 // the decoded bytes of the frame that precede it
}

// origin is the checkpoint that every data frame has and no index stores.
var origin = Checkpoint{Offset: int64(FrameHeaderSize)}

// frameLength returns the length of a frame whose end marker is at c.
func (c Checkpoint) frameLength() uint64 {
	return uint64(c.Offset) + 1 + uint64(byteWidth(c.Position))
}

// AppendIndex appends to dst the index of a data frame, which it must follow
// directly. There are 1 to [MaxCheckpoints] checkpoints, in order: the first
// follows the frame header and the last is at the end marker.
func AppendIndex(dst []byte, checkpoints []Checkpoint) []byte {
	dst = openSkippable(dst, kindIndex)
	start := len(dst)
	last := origin
	for _, c := range checkpoints[1:] {
		dst = binary.AppendUvarint(dst, uint64(c.Offset-last.Offset))
		dst = binary.AppendUvarint(dst, c.Position-last.Position)
		last = c
	}
	dst = appendUint(dst, last.frameLength(), frameLengthSize)
	dst = appendUint(dst, uint64(len(dst)-start+payloadLengthSize), payloadLengthSize)
	return closeSkippable(dst, start, kindIndex)
}

// LocateIndex returns the offsets of a data frame and of its index, supposing
// that tail, which ends at offset end, is the end of that index. It reports
// false if it cannot be. Other data can look like a tail, so the offsets mean
// nothing until a [Scanner] has found those frames there.
func LocateIndex(tail [IndexTailSize]byte, end int64) (frame, index int64, ok bool) {
	frameLength := parseUint(tail[:frameLengthSize])
	payloadLength := int64(parseUint(tail[frameLengthSize:trailerSize]))
	index = end - payloadLength - int64(skippableOverhead)
	if payloadLength < trailerSize || payloadLength > maxPayloadSize || index < 0 ||
		frameLength < origin.frameLength() || frameLength > uint64(index) {
		return 0, 0, false
	}
	return index - int64(frameLength), index, true
}

// Checkpoints yields the checkpoints of an [Index] item, as they were given to
// [AppendIndex]. Like Data, they are valid until the Scanner's next item.
func (it Item) Checkpoints() iter.Seq[Checkpoint] {
	return func(yield func(Checkpoint) bool) {
		c, spans, ok := origin, it.spans, it.Kind == Index
		for ok && yield(c) {
			c, spans, ok = c.advance(spans)
		}
	}
}

// advance returns the checkpoint after c, which the start of spans describes,
// and the rest of spans. It reports false if no run of blocks fits.
func (c Checkpoint) advance(spans []byte) (next Checkpoint, rest []byte, ok bool) {
	var distances [2]uint64
	for i := range distances {
		v, n := binary.Uvarint(spans)
		if n <= 0 || spans[n-1] == 0 { // zero, or longer than it need be
			return c, nil, false
		}
		distances[i], spans = v, spans[n:]
	}
	length, size := distances[0], distances[1]
	if length > uint64(math.MaxInt64-c.Offset) || size > math.MaxInt64-c.Position ||
		(size-1)/MaxBlockSize >= length/minGroupLength {
		return c, nil, false
	}
	return Checkpoint{c.Offset + int64(length), c.Position + size}, spans, true
}

// parseIndex checks the payload of an index, and returns its varints and its
// last checkpoint.
func parseIndex(payload []byte) (spans []byte, last Checkpoint, err error) {
	if len(payload) < trailerSize {
		return nil, last, corrupt("index has no trailer")
	}
	spans, trailer := payload[:len(payload)-trailerSize], payload[len(payload)-trailerSize:]
	last = origin
	for rest, count := spans, 1; len(rest) > 0; count++ {
		if count == MaxCheckpoints {
			return nil, last, corrupt("index has too many checkpoints")
		}
		var ok bool
		if last, rest, ok = last.advance(rest); !ok {
			return nil, last, corrupt("index has an impossible checkpoint")
		}
	}
	if parseUint(trailer[:frameLengthSize]) != last.frameLength() ||
		parseUint(trailer[frameLengthSize:]) != uint64(len(payload)) {
		return nil, last, corrupt("index disagrees with its trailer")
	}
	return spans, last, nil
}
