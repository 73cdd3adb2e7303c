package coded

import (
	"sync"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/stream"
)

// A FixedGroup is the fixed codes that were made for one array of a matches content.
type FixedGroup int

// The groups, in the order of their codes.
const (
	LiteralCodes FixedGroup = iota
	TokenCodes
	LengthCodes
	DistanceCodes
	fixedGroups

	groupSize = 4
	// runSize is the length of a run content.
	runSize = 2
	// MaxFixed is the longest part that is tried with fixed codes. Above it a tree header
	// costs less than a code that only roughly fits, and several streams decode faster.
	MaxFixed = 1024
	// Four streams decode in under half the time of one, and cost five bytes more.
	minFourFixedStreams = 96
	// fixedStreamBits is what a stream's length, closing bit and padding are expected to take.
	fixedStreamBits = 12
	// Fewer bytes than minOwnCode cannot repay a tree header, unless they are a run.
	minOwnCode = 48
	// minOwnGain is the bytes that repay the microsecond in which a decoder reads a code
	// and builds its table, and minFixedGain those that repay decoding at all.
	minOwnGain, minFixedGain = 32, 4
)

// packedLengths has, for each group and symbol, the four codeword lengths in 16 bits
// each, so that one sum measures a part in all four codes. A missing symbol has 0.
var packedLengths = sync.OnceValue(func() *[fixedGroups][256]uint64 {
	lengths := new([fixedGroups][256]uint64)
	for number := range FixedCode(fixedGroups * groupSize) {
		code := number.Code()
		for i, symbol := range code.Symbols {
			lengths[number/groupSize][symbol] |= uint64(code.Trees[0][i].Length) << (16 * (number % groupSize))
		}
	}
	return lengths
})

// bestFixed returns the code of a group that suits src, which has at most MaxFixed bytes,
// and the bits that it takes. The codes of a group have the same symbols, and it reports
// false if src has another.
func bestFixed(src []byte, group FixedGroup) (best FixedCode, bits int, ok bool) {
	lengths := &packedLengths()[group]
	var sums uint64
	for _, b := range src {
		if lengths[b] == 0 {
			return 0, 0, false
		}
		sums += lengths[b]
	}
	for i := range groupSize {
		if sum := int(uint16(sums >> (16 * i))); i == 0 || sum < bits {
			best, bits = FixedCode(int(group)*groupSize+i), sum
		}
	}
	return best, bits, true
}

// AppendShort appends a part of at most MaxFixed bytes, in a fixed code of the group
// unless its own is shorter.
func (c *Coder) AppendShort(dst, src []byte, group FixedGroup) []byte {
	number, bits, ok := bestFixed(src, group)
	header := fixedHeader{number: number, streams: 1}
	if len(src) >= minFourFixedStreams {
		header.streams = 4
	}
	size := 1 + (bits+fixedStreamBits*header.streams+7)/8

	// A code of its own takes longer to build, and to read, than all the rest. So it is
	// tried only if it may gain enough. Equal bytes at both ends show what may be a run.
	own := size
	if !ok || len(src) >= minOwnCode || src[0] == src[len(src)-1] {
		s := cost.Summarize(src)
		own = int(s.Entropy)/8 + ownHeaderSize(s.Distinct)
	}
	if !ok || own <= runSize || own < min(size, len(src))-minOwnGain {
		out := c.Append(dst, src, false)
		if !ok || len(out)-len(dst) <= size {
			return out
		}
		dst = out[:len(dst)]
	}
	if size+minFixedGain > len(src) {
		return AppendStored(dst, src)
	}

	// The header's length depends on those of the streams, so they are packed further on
	// and then moved up to it.
	const maxHeader = 1 + 4*2
	room := append(dst, make([]byte, maxHeader)...)
	out, err := fixedEncoders[number]().EncodeStreams(room, src, header.sizes[:header.streams])
	if err != nil || len(out)-len(room) >= len(src) {
		return AppendStored(dst, src) // another goroutine has changed src since it was measured
	}
	return append(header.append(out[:len(dst)]), out[len(room):]...)
}

// ownHeaderSize is the least that the header of a code for so many symbols is likely to take:
// five bytes, and a third of a byte for each symbol. For one symbol it is the size of a run.
func ownHeaderSize(symbols int) int { return min(5+symbols/3, runSize*symbols) }

// fixedEncoders are made when first needed, and are shared.
var fixedEncoders = func() (encoders [fixedGroups * groupSize]func() *stream.Encoder) {
	for number := range encoders {
		encoders[number] = sync.OnceValue(func() *stream.Encoder {
			encoder, _ := stream.NewEncoder(FixedCode(number).Code()) // a test checks the codes
			return encoder
		})
	}
	return encoders
}()
