package coded

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// A Coder writes the bytes of a part as a run, stored, or coded with as many trees as save
// enough. Its zero value is ready once it has Options.
type Coder struct {
	Options Options
	// memory is allocated for the first part that needs it, which short messages never do.
	*memory
	// paidTo is how many bytes of the output have had their wideShare spent.
	paidTo int
}

// CoderOf returns the Coder that all the methods of a Writer share.
func CoderOf(w *method.Writer) *Coder { return method.MemoryOf[Coder](&w.Memory, Info) }

// memory is what a Coder reuses from part to part.
type memory struct {
	builder model.Builder
	streams stream.Encoder
	sizes   [stream.MaxWideStreams]int // of the latest streams

	huffman     candidate
	moreTrees   [2]candidate // the best so far, and the next to be tried
	wideHuffman candidate
	wideTrees   candidate
}

// A part is some bytes that are being coded, with what is known of them.
type part struct {
	Options
	src     []byte
	counts  *model.Counts
	entropy float64 // in bytes
	// promise is the bytes that a slower code must be able to save, to be tried.
	promise   float64
	maxLength int // of a codeword
}

const (
	// minCodedSize is the size of the smallest coded content's header and closing bit.
	minCodedSize = 6
	// Stored bytes decode many times as fast as coded ones. So coding must save one byte in
	// minSavingOneIn, or one in noiseSavingOneIn where the effort storesNoise.
	minSavingOneIn, noiseSavingOneIn = 1024, 128
)

// Append appends a content of at most len(src)+1 bytes for src. mayBeNoise lets the
// effort store bytes that would barely shrink.
func (c *Coder) Append(dst, src []byte, mayBeNoise bool) []byte {
	var counts model.Counts
	counts.Add(src)
	return c.appendCounted(dst, src, &counts, mayBeNoise)
}

// appendCounted is Append once src has been counted. Another goroutine may have changed it since.
func (c *Coder) appendCounted(dst, src []byte, counts *model.Counts, mayBeNoise bool) []byte {
	if c.memory == nil {
		c.memory = new(memory)
	}
	c.builder.Reset(counts)
	p := part{Options: c.Options, src: src, counts: counts, entropy: c.builder.Entropy() / 8}
	if p.entropy == 0 {
		return AppendRun(dst, byte(slices.Index(counts[:], uint64(len(src)))))
	}
	maxSize := len(src) - len(src)/minSavingOneIn
	if mayBeNoise && p.Effort.storesNoise {
		maxSize = len(src) - len(src)/noiseSavingOneIn
	}
	if p.entropy+minCodedSize > float64(maxSize) {
		return AppendStored(dst, src)
	}
	p.promise = float64(p.entropy * p.Effort.minPromise)
	p.maxLength = p.chooseMaxLength()

	best := c.search(&p, dst)
	out, wideCost, ok := c.appendCoded(dst, &p, best, maxSize)
	// The size of a code of several trees was expected for bytes in random order. Runs can
	// lead through the trees in other proportions, and make it worse than Huffman's.
	if best != &c.huffman && (!ok || len(out)-len(dst)-wideCost > c.huffman.length()) {
		out, wideCost, ok = c.appendCoded(out[:len(dst)], &p, &c.huffman, maxSize)
	}
	if !ok {
		return AppendStored(out[:len(dst)], src)
	}
	c.pay(len(dst), wideCost, p.Effort)
	return out
}

// appendCoded appends a part in the code of a candidate, or in a regular code close to it and
// with more streams, for which it expects to spend wideCost bytes. It fails if the content
// would be over maxSize even without those.
func (c *Coder) appendCoded(dst []byte, p *part, code *candidate, maxSize int) (out []byte, wideCost int, ok bool) {
	if wide, cost := c.widen(p, code, c.allowance(len(dst), code, p.Effort)); wide != nil {
		code, wideCost = wide, cost
	}
	if code.length()-wideCost > maxSize {
		return dst, 0, false
	}
	out, ok = c.appendContent(dst, p.src, code)
	return out, wideCost, ok && len(out)-len(dst) <= len(p.src)
}

// appendContent appends a candidate's header and its streams. It fails only if another
// goroutine has put a byte in src that the code lacks.
func (c *Coder) appendContent(dst, src []byte, code *candidate) (_ []byte, ok bool) {
	if err := c.streams.Reset(&code.code); err != nil {
		panic(err) // the builder makes only valid codes
	}
	dst = append(dst, code.headerBytes()...)
	out, err := c.streams.EncodeWide(dst, src, c.sizes[:code.streams])
	if err != nil {
		return dst, false
	}
	return code.finish(out, len(dst), c.sizes[:code.streams]), true
}
