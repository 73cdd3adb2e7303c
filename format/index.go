package format

import (
	"encoding/binary"
	"iter"
	"math"
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/word"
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

// frameLength returns the length of a frame whose end marker is at c, the last of count checkpoints.
func (c Checkpoint) frameLength(v Version, count int) uint64 {
	length := uint64(c.Offset) + 1 + uint64(word.Width(c.Position))
	if v >= Version4 && count > 2 {
		length += ChecksumSize // the digest
	}
	return length
}

// AppendIndex appends to dst the index of a data frame, which it must follow
// directly. The checkpoints are those of the frame's groups in order, and then that of its end
// marker. If that makes more than [MaxCheckpoints], every second group must be left out, as often
// as it takes. The first always stays.
func AppendIndex(dst []byte, checkpoints []Checkpoint) []byte {
	dst = openSkippable(dst, kindIndex)
	start := len(dst)
	last := origin
	for _, c := range checkpoints[1:] {
		dst = binary.AppendUvarint(dst, uint64(c.Offset-last.Offset))
		dst = binary.AppendUvarint(dst, c.Position-last.Position)
		last = c
	}
	dst = word.Append(dst, last.frameLength(newest, len(checkpoints)), frameLengthSize)
	dst = word.Append(dst, uint64(len(dst)-start+payloadLengthSize), payloadLengthSize)
	return closeSkippable(dst, start, kindIndex)
}

// LocateIndex returns the offsets of a data frame and of its index, supposing
// that tail, which ends at offset end, is the end of that index. It reports
// false if it cannot be. Other data can look like a tail, so the offsets mean
// nothing until a [Scanner] has found those frames there.
func LocateIndex(tail [IndexTailSize]byte, end int64) (frame, index int64, ok bool) {
	frameLength := word.Parse(tail[:frameLengthSize])
	payloadLength := int64(word.Parse(tail[frameLengthSize:trailerSize]))
	index = end - payloadLength - int64(skippableOverhead)
	if payloadLength < trailerSize || payloadLength > maxPayloadSize || index < 0 ||
		frameLength < origin.frameLength(newest, 1) || frameLength > uint64(index) {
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

// A parsedIndex is the payload of an index that keeps the rules of its own.
type parsedIndex struct {
	spans       []byte // the varints
	last        Checkpoint
	frameLength uint64
	count       int     // of the checkpoints
	listing     listing // of those between the first and the last
}

func parseIndex(payload []byte, v Version) (x parsedIndex, err error) {
	if len(payload) < trailerSize {
		return x, corrupt("index has no trailer")
	}
	trailer := payload[len(payload)-trailerSize:]
	x.spans, x.last, x.count = payload[:len(payload)-trailerSize], origin, 1
	for rest := x.spans; len(rest) > 0; x.count++ {
		if x.count == MaxCheckpoints {
			return x, corrupt("index has too many checkpoints")
		}
		if x.count > 1 {
			x.listing.add(x.last)
		}
		var ok bool
		x.last, rest, ok = x.last.advance(rest)
		if !ok {
			return x, corrupt("index has an impossible checkpoint")
		}
	}
	x.frameLength = x.last.frameLength(v, x.count)
	if word.Parse(trailer[:frameLengthSize]) != x.frameLength || word.Parse(trailer[frameLengthSize:]) != uint64(len(payload)) {
		return x, corrupt("index disagrees with its trailer")
	}
	return x, nil
}

// A listing is a hash of a series of checkpoints. That of none is 0.
type listing uint32

func (l *listing) add(c Checkpoint) {
	var b [16]byte
	binary.LittleEndian.PutUint64(b[:], uint64(c.Offset))
	binary.LittleEndian.PutUint64(b[8:], c.Position)
	*l = listing(Checksum(b[:], uint32(*l)))
}

// listings has, for each k, the listing of every 2^k-th group of a frame after the first. An index
// must match one of them, and which is known only at the end of the frame.
type listings [48]listing

// add takes the group with a number from 1 up. Each frame's numbers start again.
func (all *listings) add(number uint64, c Checkpoint) {
	for k := range min(bits.TrailingZeros64(number)+1, len(all)) {
		if number == 1<<k {
			all[k] = 0
		}
		all[k].add(c)
	}
}

// match reports whether x is the index of the frame whose groups have been added.
func (all *listings) match(x *parsedIndex, groups uint64) bool {
	if groups < 2 {
		return uint64(x.count) == groups+1
	}
	k := 0
	for (groups-1)>>k+1 >= MaxCheckpoints {
		k++
	}
	return uint64(x.count) == (groups-1)>>k+2 && x.listing == all[k]
}
