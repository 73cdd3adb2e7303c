package entropy

import (
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// A Coder is the order-0 stage: it writes bytes as a run, stored, or coded with as
// many trees as save enough.
type Coder struct {
	builder model.Builder
	streams stream.Encoder
	huffman model.Code
	others  [2]model.Code // the best so far, and a trial
	regular [2]model.Code // for Huffman's code, and for the best
	sizes   [format.MaxWideStreams]int
	// paidTo is how many bytes of the output have had their wideShare spent.
	paidTo int
}

// Append appends a content of at most len(src)+1 bytes for src. mayBeNoise lets the
// effort store bytes that would barely shrink.
func (c *Coder) Append(dst, src []byte, o Options, mayBeNoise bool) []byte {
	var counts model.Counts
	counts.Add(src)
	return c.appendCounted(dst, src, &counts, o, mayBeNoise)
}

// appendCounted is Append once src has been counted. Another goroutine may have changed it since.
func (c *Coder) appendCounted(dst, src []byte, counts *model.Counts, o Options, mayBeNoise bool) []byte {
	f := o.Effort
	if value := slices.Index(counts[:], uint64(len(src))); value >= 0 {
		return AppendRun(dst, byte(value))
	}

	maxSize := len(src) - len(src)/minSavingDivisor
	if mayBeNoise && f.storesNoise {
		maxSize = len(src) - len(src)/noiseSavingDivisor
	}
	c.builder.Reset(counts)
	entropy := c.builder.Entropy() / 8
	if entropy+minCodedSize > float64(maxSize) {
		return AppendStored(dst, src)
	}
	s := newCodeSearch(src, counts, entropy, f)

	bits, _ := c.builder.Build(&c.huffman, 1, s.limit) // every alphabet fits in these limits
	huffman := c.narrowContent(&c.huffman, len(src), o.Format)
	out := huffman.Append(dst)
	s.huffman = codeChoice{huffman, len(out) - len(dst) + packedBytes(bits, &huffman), bits / 8}
	s.best = s.huffman
	out = c.tryMoreTrees(out, &s, o.Trees)
	if s.best.size > maxSize {
		return AppendStored(out[:len(dst)], src)
	}

	out, wideCost := c.appendBest(out, len(dst), &s)
	// Only Huffman's size was known for certain, to about a byte for each wide stream.
	toBeat := s.huffman.size
	if huffman.Method == format.Wide {
		toBeat -= huffman.Streams
	}
	if size := len(out) - len(dst); s.best.trees() > 1 && (size-wideCost > toBeat || size > len(src)) {
		s.best = s.huffman
		out, wideCost = c.appendBest(huffman.Append(out[:len(dst)]), len(dst), &s)
	}
	if len(out)-len(dst) > len(src) {
		return AppendStored(out[:len(dst)], src)
	}
	c.pay(len(dst), wideCost, f)
	return out
}

// appendBest writes the best content at out[start:], which has the header of Huffman's. It
// returns the bytes that it expects to have spent on more streams and a regular code.
func (c *Coder) appendBest(out []byte, start int, s *codeSearch) (_ []byte, wideCost int) {
	chosen := s.best
	if wide, ok := c.widen(s, c.allowance(start, s)); ok {
		chosen = wide
	}
	if chosen.content.Code != s.huffman.content.Code {
		out = chosen.content.Append(out[:start])
	}
	return c.appendStreams(out, s.src, &chosen.content), max(chosen.size-s.best.size, 0)
}

// EntropyBytes returns the order-0 entropy of src, which Append cannot beat.
func (c *Coder) EntropyBytes(src []byte) int {
	var counts model.Counts
	counts.Add(src)
	c.builder.Reset(&counts)
	return int(c.builder.Entropy() / 8)
}

// appendStreams appends the streams to dst, which ends with content's header. If another
// goroutine has put a byte in src that the code lacks, it appends src itself. That makes the
// content too long, so the caller stores src after all.
func (c *Coder) appendStreams(dst, src []byte, content *format.Content) []byte {
	if err := c.streams.Reset(content.Code); err != nil {
		panic(err) // the builder makes only valid codes
	}
	out, err := c.streams.EncodeWide(dst, src, content.Sizes())
	if err != nil {
		return append(dst, src...)
	}
	if content.Method == format.Wide {
		return content.FinishWide(out)
	}
	content.PutStreamSizes(out[:len(dst)])
	return out
}

const (
	// minCodedSize is the size of the smallest coded content's header and closing bit.
	minCodedSize = 6
	// Stored bytes decode many times faster, so coding must save a 1024th of them, or a
	// 128th where the effort storesNoise.
	minSavingDivisor, noiseSavingDivisor = 1024, 128
)

// packedBytes is the expected size of a content's payload that holds the given bits.
func packedBytes(bits float64, content *format.Content) int {
	if content.Method == format.Wide {
		return int(bits/8 + float64(wideStreamBytes*float64(content.Streams)))
	}
	return (int(bits) + 4*content.Streams + 7) / 8
}

// streamCount trades decoding speed against some three bytes a stream.
func streamCount(symbols int) int {
	switch {
	case symbols < 384:
		return 1
	case symbols < 768:
		return 2
	case symbols < 3072:
		return 4
	}
	return 8
}
