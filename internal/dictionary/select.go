package dictionary

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// The content of a dictionary is chosen as a set cover, much as zstd's COVER trainer does. A gram,
// which is a string of a few bytes, is worth the number of other samples that have it. The samples
// are cut into segments, and a segment is worth the sum of its grams that the dictionary still
// lacks. The segments that are worth most for their length are taken until the dictionary is full.

// gramSize is about the length from which a match in a dictionary pays well.
const gramSize = 6

// A selector is the memory for choosing a dictionary's content.
type selector struct {
	// grams is indexed by hash. Grams that collide count as one, which only blurs the choice.
	grams []gram
	shift uint
	visit uint32 // numbers the samples and segments as they are gone through
}

type gram struct {
	worth uint32
	visit uint32 // the latest sample or segment that had the gram, so that each counts it only once
}

// content returns at most size bytes, in segments of at most segmentSize. The best come last, where
// distances are shortest.
func (s *selector) content(samples [][]byte, size, segmentSize int) []byte {
	s.count(samples)

	// A segment's worth only falls as others are taken. So each waits in the tier of its last known
	// worth, and is weighed again when that tier's turn comes. It is taken if it still belongs there,
	// and otherwise moves down. The tiers are few, so the time is linear.
	var tiers [tierCount][][]byte
	for _, sample := range samples {
		for seg := range slices.Chunk(sample, segmentSize) {
			if tier, _ := s.weigh(seg); tier > 0 {
				tiers[tier] = append(tiers[tier], seg)
			}
		}
	}
	content := make([]byte, size)
	free := size
	for tier := tierCount - 1; tier > 0; tier-- {
		for _, seg := range tiers[tier] {
			now, useful := s.weigh(seg)
			if now < tier { // tier 0 has no turn
				tiers[now] = append(tiers[now], seg)
				continue
			}
			if len(useful) >= free {
				copy(content[:free], useful)
				return content
			}
			free -= copy(content[free-len(useful):], useful)
			for at := range len(useful) - gramSize + 1 {
				s.gramAt(useful[at:]).worth = 0
			}
		}
		tiers[tier] = nil
	}
	return content[free:]
}

// count sets the worth of every gram.
func (s *selector) count(samples [][]byte) {
	const maxTableBits = 22
	var total uint64
	for _, sample := range samples {
		total += uint64(len(sample))
	}
	tableBits := min(bits.Len64(total)+2, maxTableBits)
	s.grams, s.shift, s.visit = buffer.Resize(s.grams, 1<<tableBits), uint(64-tableBits), 0
	clear(s.grams)
	for _, sample := range samples {
		s.visit++
		for at := range len(sample) - gramSize + 1 {
			g := s.gramAt(sample[at:])
			if g.visit != s.visit && g.visit != 0 {
				g.worth++
			}
			g.visit = s.visit
		}
	}
}

// gramAt returns the gram at the start of p.
func (s *selector) gramAt(p []byte) *gram {
	var word [8]byte
	if len(p) >= len(word) {
		word = [8]byte(p)
	} else {
		copy(word[:], p)
	}
	const multiplier = 0x9e3779b185ebca87 // mixes every byte of the gram into the top bits
	key := binary.LittleEndian.Uint64(word[:]) << (64 - 8*gramSize)
	return &s.grams[key*multiplier>>s.shift]
}

// A tier is the logarithm of a segment's worth for each byte, in eighths. Tier 0 is worthless.
const tierBits, tierCount = 3, 48 << tierBits

// weigh returns a segment's tier, and the segment without the worthless grams at its ends.
func (s *selector) weigh(seg []byte) (tier int, useful []byte) {
	s.visit++
	var worth uint64
	first, last := len(seg), 0
	for at := range len(seg) - gramSize + 1 {
		if g := s.gramAt(seg[at:]); g.worth > 0 && g.visit != s.visit {
			worth, g.visit = worth+uint64(g.worth), s.visit
			first, last = min(first, at), at
		}
	}
	if worth == 0 {
		return 0, nil
	}
	// A match cannot run on from one segment into the next, so each counts as a little longer.
	const fractionBits, edgeCost = 14, 16
	density := worth << fractionBits / uint64(len(seg)+edgeCost)
	exponent := bits.Len64(density) - 1 - tierBits
	return exponent<<tierBits + int(density>>exponent), seg[first : last+gramSize]
}
