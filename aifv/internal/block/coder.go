package block

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// A coder is the order-0 stage: it writes bytes as a run, stored, or coded with
// the number of trees that makes them smallest.
type coder struct {
	builder model.Builder
	codes   [3]model.Code // Huffman's, the best so far, and a trial
	streams stream.Encoder
}

// append appends a content of at most len(src)+1 bytes for src.
func (c *coder) append(dst, src []byte, maxTrees int, f *effort, filtered bool) []byte {
	var counts model.Counts
	counts.Add(src)
	if counts[src[0]] == uint64(len(src)) {
		return appendRun(dst, src[0])
	}

	// Stored bytes decode many times faster, so coding must gain something.
	mostBytes := len(src) - len(src)/1024
	if filtered && f.storesNoise {
		mostBytes = len(src) - len(src)/128
	}
	c.builder.Reset(&counts)
	c.builder.Thorough = false
	entropy := c.builder.Entropy() / 8
	if entropy+leastHeader > float64(mostBytes) {
		return appendStored(dst, src)
	}
	worth := entropy * f.worthTrying / 1024
	limit := lengthLimit(&counts, len(src), entropy, worth)

	start := len(dst)
	content := format.Content{Method: format.Coded, Size: len(src), Streams: streamCount(len(src))}
	huffman := &c.codes[0]
	bits, _ := c.builder.Build(huffman, 1, limit) // every alphabet fits in these limits
	content.Code = huffman
	dst = content.Append(dst)
	huffmanSize := len(dst) - start + packedBytes(bits, content.Streams)

	// try builds a code of m trees, and keeps it if it is enough of a gain.
	best, spare, least := huffman, 1, huffmanSize
	try := func(m int, gain float64) bool {
		trial := &c.codes[spare]
		trialBits, err := c.builder.Build(trial, m, limit)
		if err != nil {
			return false
		}
		content.Code = trial
		out := content.Append(dst[:start])
		size := len(out) - start + packedBytes(trialBits, content.Streams)
		if f.measures {
			out = c.appendStreams(out, src, &content)
			size = len(out) - start
		}
		dst = out[:start]
		if float64(size)+gain >= float64(least) {
			return false
		}
		best, spare, least, bits = trial, 3-spare, size, trialBits
		return true
	}
	// Each tree costs a header, and can at best win back the redundancy left.
	treeHeader := float64(6 + len(huffman.Symbols)/6)
	for m := 2; m <= maxTrees; m++ {
		// A third tree leaves the vector encoder, and is where runs in the data
		// start to belie the forecast.
		if m == 3 && !f.measures {
			worth *= 6
		}
		if bits/8-entropy <= worth+treeHeader || !try(m, worth/4) {
			break
		}
	}
	if f.measures && best != huffman && len(src) >= worthPolishing {
		c.builder.Thorough = true
		try(len(best.Trees), 0)
	}
	if least > mostBytes {
		return appendStored(dst[:start], src)
	}

	if content.Code = best; len(dst) == start {
		dst = content.Append(dst)
	}
	dst = c.appendStreams(dst, src, &content)
	// Only Huffman's size was known for certain.
	if len(dst)-start > huffmanSize && best != huffman {
		content.Code = huffman
		dst = c.appendStreams(content.Append(dst[:start]), src, &content)
	}
	if len(dst)-start > len(src) {
		return appendStored(dst[:start], src)
	}
	return dst
}

// leastBytes returns the order-0 entropy of src, which append cannot beat.
func (c *coder) leastBytes(src []byte) int {
	var counts model.Counts
	counts.Add(src)
	c.builder.Reset(&counts)
	return int(c.builder.Entropy() / 8)
}

// appendStreams appends the streams to dst, which ends with content's header.
func (c *coder) appendStreams(dst, src []byte, content *format.Content) []byte {
	// Neither call can fail with a code that was built from src's own counts.
	if err := c.streams.Reset(content.Code); err != nil {
		panic(err)
	}
	out, err := c.streams.EncodeStreams(dst, src, content.StreamSizes[:content.Streams])
	if err != nil {
		panic("aifv: the input changed while it was being encoded: " + err.Error())
	}
	content.PutStreamSizes(out[:len(dst)])
	return out
}

// worthPolishing is the fewest symbols for which a thousandth of a bit is two bytes.
const worthPolishing = 16 << 10

// leastHeader is the size of the smallest coded content's header and closing bit.
const leastHeader = 6

// packedBytes is the expected size of streams that hold the given bits in all.
func packedBytes(bits float64, streams int) int {
	return (int(bits) + 4*streams + 7) / 8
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

// lengthLimit allows the twelfth bit only if it saves more than worth bytes. It
// doubles the decoder's table and costs it one look-up in five a refill. Under four
// bits a symbol, where it decodes several at a time, it costs far more.
func lengthLimit(counts *model.Counts, total int, entropy, worth float64) int {
	const usual = format.MaxCodewordLength - 1
	if 2*entropy < float64(total) {
		worth *= 6
	}
	rare, rareBelow := 0, uint64(total)*3>>(usual+2)
	if rareBelow < 2 {
		return usual
	}
	for _, n := range counts {
		if n-1 < rareBelow-1 {
			rare++
		}
	}
	// Each rare symbol would give up 2^-12 of the code space, which is worth 1/ln 2
	// times that in bits to every symbol, less the bit that it pays itself.
	if saved := rare * (total >> (usual + 1)) / 8; float64(saved) > worth {
		return usual + 1
	}
	return usual
}
