package choose

import (
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// Matches are estimated from two sources. An lz.Finder has seen the long repeats, at any
// distance. A trial parse of a sample of the other bytes shows the short and near ones.

const (
	// An array of up to maxUntried bytes is parsed without a trial, which would take about as long.
	maxUntried = 8 << 10
	// A trial's sample has runs of trialRun bytes.
	trialRun = 1024
	// longRepeat is the shortest repeat that is taken as it is. A parser may do better than a
	// shorter one.
	longRepeat = 32
	// matchBits is about what a match costs, apart from a bit for each bit of its distance.
	matchBits = 12
)

// A trial is the memory for estimating matches.
type trial struct {
	parser       lz.Parser
	matches      []lz.Match
	arrays       lz.Arrays
	rest, sample []byte
}

// bidMatches bids copies of earlier bytes.
func (c *Chooser) bidMatches() {
	if c.NoMatches || c.Options.NoMatches || c.Depth > 0 && len(c.Data) < c.level.minMatchedPart {
		return
	}
	p := Plan{Method: format.Matches, Entropy: literalEntropy(c.bytes.Summary)}
	if len(c.Data) <= maxUntried && c.Depth == 0 {
		p.Size = min(c.least(), c.bytes.Plain*3/4)
		c.bid(p)
		return
	}
	rest, long, inShort := c.withoutLongRepeats()
	with, without := c.parseSample(rest, p.Entropy)
	p.Size = long + with + 4*c.bytes.Header()

	// A trial has few earlier bytes to copy from, so it understates the gain. Taking its share
	// several times over gives the best case for the whole array. The literals may also be
	// filtered as the array would be.
	least, share := without, min(with.Over(without), cost.Whole)
	for range 2 {
		least = least.Times(share)
	}
	least -= min(least.Scaled(inShort, max(len(rest), 1)), least) * cost.Bits(50) / 100
	p.Least = long + min(least, c.least().Scaled(len(rest), len(c.Data)))
	c.bid(p)
}

// withoutLongRepeats returns the bytes that no long repeat covers, the size of those repeats as
// matches, and about how many of the other bytes lie in shorter repeats.
func (c *Chooser) withoutLongRepeats() (rest []byte, long cost.Bits, inShort int) {
	rest, at := c.trial.rest[:0], 0
	for _, m := range c.Repeats {
		start, end := max(int(m.Start)-c.Start, 0), min(int(m.End)-c.Start, len(c.Data))
		if length := end - start; length >= longRepeat {
			rest, at = append(rest, c.Data[at:start]...), end
			long += cost.Bits(matchBits + bits.Len32(m.Distance))
		} else if length >= lz.KeySize {
			// It was found only because an anchor has its whole key in it, and stands for those that have none.
			inShort += length * lz.AnchorSpacing / (length - lz.KeySize + 1)
		}
	}
	if at == 0 {
		return c.Data, 0, inShort
	}
	c.trial.rest = append(rest, c.Data[at:]...)
	return c.trial.rest, long, inShort
}

// parseSample estimates src with matches and without, from a quick parse of a sample.
func (c *Chooser) parseSample(src []byte, entropy int) (with, without cost.Bits) {
	if len(src) == 0 {
		return 0, 0
	}
	t := &c.trial
	s := cost.Spread(len(src), min(max(len(src)/c.level.sampleOneIn/2/trialRun, 2), 8), trialRun)
	t.sample = s.Append(buffer.Resize(t.sample, s.Runs*s.Length)[:0], src, 1, 1)
	t.parser.Reset(&lz.Fast, len(t.sample))
	t.matches = t.parser.Parse(t.matches[:0], t.sample, 0, nil, entropy)
	lz.Pack(&t.arrays, t.sample, 0, t.matches, lz.FirstRecent)
	a := &t.arrays
	with = cost.Bytes(len(a.Extra)) + entropyOf(a.Literals) + entropyOf(a.Tokens) + entropyOf(a.Distances) + entropyOf(a.Lengths)
	return with.Scaled(len(src), len(t.sample)), entropyOf(t.sample).Scaled(len(src), len(t.sample))
}

func entropyOf(array []byte) (entropy cost.Bits) {
	for piece := range slices.Chunk(array, cost.MaxSample) {
		entropy += cost.Summarize(piece).Entropy
	}
	return entropy
}

// literalEntropy returns the entropy, in quarter bits, of the bytes that matches are likely to
// leave. A byte that is over a third of the sample mostly goes into matches.
func literalEntropy(s cost.Summary) int {
	if 3*s.Top >= s.Total && s.Top < s.Total {
		s.Entropy, s.Total = s.OthersEntropy(), s.Total-s.Top
	}
	return min((8*int(s.Entropy)/s.Total+1)/2, 32)
}

// AppendLongRepeats appends to dst the array's long repeats, cut to fit it. It leaves out those
// that copy from before origin, and counts positions from there.
func (a *Array) AppendLongRepeats(dst []lz.Match, origin int) []lz.Match {
	for _, m := range a.Repeats {
		start, end := max(int(m.Start), a.Start, origin+int(m.Distance)), min(int(m.End), a.Start+len(a.Data))
		if end-start >= longRepeat {
			dst = append(dst, lz.Match{Start: uint32(start - origin), End: uint32(end - origin), Distance: m.Distance})
		}
	}
	return dst
}
