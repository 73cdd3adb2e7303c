package block

import (
	"cmp"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A detector finds how a block's elements and records are laid out, by filtering samples
// in several ways and estimating the size of each.
type detector struct {
	// What the search in progress is for.
	src     []byte
	effort  *effort
	version format.Version
	scratch *buffer.Stack
	// isLong allows the searches that seldom succeed.
	isLong bool
	// sampling leaves room for every offset.
	sampling sampling

	*samples   // allocated when first needed
	ranker     filter.Ranker
	candidates []guess // all that an exhaustive search has tried
}

// samples is the detector's scratch memory.
type samples struct {
	// elements and planes have room for a sample and the rows above it.
	elements, planes [2 * sampleSize]byte
	converted        [sampleSize]byte
	mask             [sampleSize / 8]byte
}

// A guess is a recipe and its estimated size in bits.
type guess struct {
	recipe
	bits int64
	// planesBits is the estimate for the recipe's layout, or plainBits if that is zero.
	planesBits int64
	// plainBits is the estimate with no filter but sparse.
	plainBits int64
}

// filterGainsMuch reports whether the bytes are clearly numbers or records. Programs and other
// mixed data have stretches on which a filter gains a few percent.
func (g *guess) filterGainsMuch() bool { return g.bits < g.plainBits*7/8 }

// simpler returns the next simpler guess for size bytes: Planes for the methods of version 2,
// and then none. Estimates err, so it may be the better one if g takes over doubtful bits.
func (g guess) simpler(size int) (_ guess, doubtful int64) {
	l, method, isWide := g.layout, g.method, g.columns.RecordSize > nearLags
	if method != format.Planes && l.ElementSize != 0 {
		g.recipe, g.bits = recipe{effort: g.effort, method: format.Planes, layout: l}, g.planesBits
		if isWide && l.Row != 0 {
			// Columns of an image that is mostly blank look better in a sample than they are.
			return g, g.bits * 2 / 3
		}
		return g, g.bits
	}
	g.recipe, g.bits = recipe{effort: g.effort}, g.plainBits
	switch {
	case g.bits < int64(size):
		// A sample of nearly constant bytes holds little to go by.
		return g, g.bits / 2
	case method == format.Planes && l.Row == 0 && !l.Centered && (l.Step == format.NoStep || l.Step == format.Rotate):
		// Splitting alone cannot raise the entropy, and a rotation barely, so they risk
		// only their headers.
		return g, g.bits - g.bits/20
	}
	return g, g.bits - g.bits/7
}

const (
	// minArray is the smallest block in which several planes can repay their headers.
	minArray = 256
	// minRecords is the fewest records that can repay a header for each column.
	minRecords = 48
	// longBlock is the size from which a block can afford searches that seldom succeed.
	longBlock = 16 << 10
)

// guess returns a good recipe for src. It has no estimates if there are no filters to
// choose from, as with the zero shape.
func (e *Encoder) guess(src []byte, s shape, f *effort) guess {
	d := &e.detector
	d.candidates = d.candidates[:0]
	if s.element == 0 || len(src) < minArray {
		return guess{recipe: recipe{effort: f}}
	}
	if d.samples == nil {
		d.samples = new(samples)
	}
	d.src, d.effort, d.version, d.scratch = src, f, e.options.Format, &e.scratch
	d.sampling = byteSampling(len(src)-7, s.aligned && !f.searches)
	d.isLong = len(src) >= longBlock || f.searches
	g := d.search(s)
	d.src = nil
	return g
}

// search goes from the simplest recipes to the most elaborate.
func (d *detector) search(s shape) guess {
	plain := guess{recipe: recipe{effort: d.effort}}
	plain.bits = partBits(d.sampling.take(d.elements[:], d.src, 1).data, d.mask[:], d.sampling.span)
	plain.plainBits = plain.bits

	// Quality scores come in runs and lines, but have so few values that there is no more to find.
	const fewValues = 8
	mayBeScores := s.element == 1 && !s.aligned && !s.given && plain.bits < int64(len(d.src))
	if mayBeScores && (s.smooth || s.record > 1) && !d.effort.searches && quickSummary(d.src).Distinct <= fewValues {
		s.record, s.smooth = 1, false
	}

	// Filters cost time, so they must gain something.
	best := plain
	best.bits -= plain.bits / 80
	d.guessPlanes(&best, s)
	best.planesBits = best.bits
	if d.version >= format.Version2 && !s.inner {
		d.guessDecimals(&best, s)
		d.guessValues(&best, s)
		d.guessColumns(&best, s)
	}
	if best.isPlain() {
		return plain
	}
	return best
}

// consider replaces best with a recipe of the given size if that is better.
func (d *detector) consider(best *guess, r recipe, bits int64) {
	if r.effort = d.effort; r.method != format.Planes {
		r.layout = best.layout
	}
	g := guess{recipe: r, bits: bits, planesBits: best.planesBits, plainBits: best.plainBits}
	if d.effort.searches {
		d.candidates = append(d.candidates, g)
	}
	// A later, more elaborate recipe must win by more than chance.
	if bits < best.bits-best.bits/256 {
		*best = g
	}
}

// A shortlist is the recipes that are worth coding in full.
type shortlist struct {
	recipes [7]recipe
	count   int
}

// shortlist searches src for the few most promising layouts, and for the best recipe of
// each other method.
func (e *Encoder) shortlist(src []byte, s shape) (list shortlist) {
	const layouts = len(list.recipes) - 3
	e.guess(src, s, &thorough)
	candidates := e.detector.candidates
	slices.SortStableFunc(candidates, func(a, b guess) int { return cmp.Compare(a.bits, b.bits) })
	var taken [format.Decimals + 1]int
	taken[format.Planes] = 1 - layouts
	for _, c := range candidates {
		// Estimates are seldom out by a third, and then only for very small sizes.
		promising := c.bits < candidates[0].bits*4/3+int64(len(src))/2
		if promising && taken[c.method] < 1 && !slices.Contains(list.recipes[:list.count], c.recipe) {
			list.recipes[list.count] = c.recipe
			list.count++
			taken[c.method]++
		}
	}
	return list
}
