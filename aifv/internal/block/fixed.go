package block

import (
	"sync"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/stream"
)

// A fixedGroup is the fixed codes that were made for one array of a matches content.
type fixedGroup int

const (
	literalCodes fixedGroup = iota
	tokenCodes
	lengthCodes
	distanceCodes
	fixedGroups

	groupSize = 4
	// maxFixed is the longest part that is tried with fixed codes. Above it a tree header
	// costs less than a code that only roughly fits, and several streams decode faster.
	maxFixed = 1024
)

// fixedLengths has, for each group and symbol, the four codeword lengths in 16 bits
// each, so that one sum measures a part in all four codes. A missing symbol has 0.
var fixedLengths = sync.OnceValue(func() *[fixedGroups][256]uint64 {
	lengths := new([fixedGroups][256]uint64)
	for number := range format.FixedCode(fixedGroups * groupSize) {
		code := number.Code()
		for i, symbol := range code.Symbols {
			lengths[number/groupSize][symbol] |= uint64(code.Trees[0][i].Length) << (16 * (number % groupSize))
		}
	}
	return lengths
})

// bestFixed returns the code of a group that suits src, which has at most maxFixed bytes,
// and the bits that it takes. The codes of a group have the same symbols, and it reports
// false if src has another.
func bestFixed(src []byte, group fixedGroup) (best format.FixedCode, bits int, ok bool) {
	lengths := &fixedLengths()[group]
	var sums uint64
	for _, b := range src {
		if lengths[b] == 0 {
			return 0, 0, false
		}
		sums += lengths[b]
	}
	for i := range groupSize {
		if sum := int(uint16(sums >> (16 * i))); i == 0 || sum < bits {
			best, bits = format.FixedCode(int(group)*groupSize+i), sum
		}
	}
	return best, bits, true
}

// appendShort appends a part of at most maxFixed bytes, in a fixed code of the group
// unless its own is shorter.
func (e *Encoder) appendShort(dst, src []byte, group fixedGroup) []byte {
	number, bits, ok := bestFixed(src, group)
	header := format.Content{Method: format.Fixed, Fixed: number, StreamSizes: [format.MaxStreams]int{bits/8 + 1}}
	size := len(header.Append(dst)) - len(dst) + header.StreamSizes[0]

	// Building a code takes longer than all the rest, so it is done only if it may win.
	s := summarize(src)
	if own := int(s.entropy)/8 + 5 + s.distinct/3; !ok || s.distinct == 1 || own < min(size, len(src)) {
		out := e.coder.append(dst, src, &e.options, &e.effort.codingEffort, false)
		if !ok || len(out)-len(dst) <= size {
			return out
		}
		dst = out[:len(dst)]
	}
	if size > len(src) {
		return appendStored(dst, src)
	}
	out, _ := fixedEncoders[number]().Encode(header.Append(dst), src) // it has every symbol
	return out
}

// fixedEncoders are made when first needed, and are shared.
var fixedEncoders = func() (encoders [fixedGroups * groupSize]func() *stream.Encoder) {
	for number := range encoders {
		encoders[number] = sync.OnceValue(func() *stream.Encoder {
			encoder, _ := stream.NewEncoder(format.FixedCode(number).Code()) // a test checks the codes
			return encoder
		})
	}
	return encoders
}()

// fixedDecoders keeps the tables of each fixed code that a Decoder has met.
type fixedDecoders [fixedGroups * groupSize]*stream.Decoder

// decode fills dst from the stream in payload, whose spare capacity it may read.
func (f *fixedDecoders) decode(dst, payload []byte, c *format.Content) error {
	if f[c.Fixed] == nil {
		f[c.Fixed], _ = stream.NewDecoder(c.Fixed.Code())
	}
	if f[c.Fixed].DecodeStreams(dst, payload[:cap(payload)], c.StreamSizes[:1]) != nil {
		return errStream
	}
	return nil
}
