package coded

import (
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

const (
	// A further tree is expected to add treeHeaderBytes to the header, and a byte for every
	// symbolsPerHeaderByte symbols.
	treeHeaderBytes, symbolsPerHeaderByte = 6, 6
	// A third tree halves the speed of encoding, and seldom suits the vector decoder. Unless
	// the effort measures, it and each later one must promise manyTreesFactor times as much
	// as the second. It must also promise at least manyTreesBytes, since a tree takes as long to
	// build for a small part as for a large one.
	manyTreesFactor, manyTreesBytes = 6, 32
	// A tree that has been built is kept if it saves keptShare of what it had to promise.
	keptShare = 0.25
	// In a small part, a tree's tables take much of the time of decoding. Unless the effort
	// measures, it must save tableBytes, or else tableShare of the part's coded size.
	tableBytes, tableShare = 32, 0.003
)

// search builds Huffman's code, and then adds trees for as long as each saves enough. It may
// write to the spare capacity of dst.
func (c *Coder) search(p *part, dst []byte) (best *candidate) {
	best, streams := &c.huffman, narrowStreams(len(p.src))
	bits, _ := c.builder.Build(&best.code, 1, p.maxLength) // every alphabet fits in these lengths
	best.setUp(p, bits, streams)

	treeHeader := float64(treeHeaderBytes + len(best.code.Symbols)/symbolsPerHeaderByte)
	for trees, promise, bestSize := 2, p.promise, 0; trees <= p.Trees; trees++ {
		if trees == 3 && !p.Effort.measures {
			promise = max(float64(promise*manyTreesFactor), manyTreesBytes)
		}
		// A tree can at best win back the redundancy that is left.
		if best.payload-p.entropy <= promise+treeHeader {
			break
		}
		next := &c.moreTrees[trees%2]
		bits, err := c.builder.Build(&next.code, trees, p.maxLength)
		if err != nil || !p.Effort.measures && best.payload-bits/8 <= p.minGain(promise) {
			break
		}
		next.setUp(p, bits, streams)
		if trees == 2 {
			bestSize = best.length()
		}
		size := next.length()
		if p.Effort.measures {
			out, ok := c.appendContent(dst, p.src, next)
			dst, size = out[:len(dst)], len(out)-len(dst)
			if !ok {
				break
			}
		}
		if float64(bestSize-size) <= p.minGain(promise) {
			break
		}
		best, bestSize = next, size
	}
	return best
}

// minGain returns the bytes that a tree must save to be kept, given what it had to promise.
func (p *part) minGain(promise float64) float64 {
	if p.Effort.measures {
		return promise * keptShare
	}
	return max(promise*keptShare, min(tableBytes, p.entropy*tableShare))
}

// usualMaxLength is a bit short of the format's limit. The last bit doubles the scalar
// decoder's table, and leaves it four look-ups for each refill in place of five.
const usualMaxLength = stream.MaxLength - 1

// chooseMaxLength allows codewords the format's last bit only if that promises enough.
func (p *part) chooseMaxLength() int {
	// A symbol gains from the last bit if its share of the bytes is nearer to the code space
	// of a codeword with that bit than of one without.
	longest := uint64(len(p.src)) >> stream.MaxLength
	rareBelow := uint64(len(p.src)) * 3 >> (stream.MaxLength + 1)
	// Each such symbol frees the code space of one longest codeword. That saves the others
	// about a bit for each byte that such a codeword would ideally stand for.
	saved := func(rare uint64) float64 { return float64(rare * longest / 8) }
	if rareBelow < 2 || saved(model.MaxSymbols) <= p.promise {
		return usualMaxLength
	}
	var rare uint64
	for _, n := range p.counts {
		if n-1 < rareBelow-1 { // a count of zero wraps around
			rare++
		}
	}
	if saved(rare) <= p.promise {
		return usualMaxLength
	}
	return stream.MaxLength
}
