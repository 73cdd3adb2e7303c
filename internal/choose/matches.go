package choose

import (
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// Matches are estimated from two sources. An lz.Finder has seen the long repeats, at any
// distance. A trial parse of a sample of the other bytes shows the short and near ones.

const (
	// A trial's sample has runs of trialRun bytes, and is half as large as the level's usual sample.
	trialRun, minTrialRuns, maxTrialRuns = 512, 3, 8
	// longRepeat is the shortest repeat that is taken as it is. A parser may do better than a
	// shorter one.
	longRepeat = 32
	// matchBits is about what a match costs, apart from a bit for each bit of its distance.
	matchBits = 12
	// matchesArrays is how many arrays, each with a header, a parse makes.
	matchesArrays = 4

	// untriedShare is what matches are taken to leave of the plain size if they have had no trial.
	untriedShare = 75 * cost.Percent
	// A filter's part is parsed only if its trial leaves under partShare. Most planes gain a
	// little, which would not be worth several times the time.
	partShare = 88 * cost.Percent
	// filteredRest is the most that long repeats may leave of an array, for a parse to be worth
	// its time even though the array is better filtered.
	filteredRest = 88 * cost.Percent
)

// A trial is the memory for estimating matches.
type trial struct {
	parser  lz.Parser
	matches []lz.Match
	arrays  lz.Arrays
	sample  []byte
	gaps    []gap
}

// A gap is a stretch of an array that no long repeat covers.
type gap struct{ start, end int32 }

// bidMatches bids copies of earlier bytes.
func (c *Chooser) bidMatches() {
	if c.NoMatches || c.Options.NoMatches || c.Depth > 0 && c.level.PartParser == nil ||
		c.Kind != Anything && len(c.Data) < c.level.minMatchedPart {
		return
	}
	p := Plan{Method: format.Matches, Entropy: literalEntropy(c.bytes.Summary)}
	if c.isShortInput() {
		p.Size = min(c.least(), c.bytes.Plain.Times(untriedShare))
		c.bid(p)
		return
	}
	r := c.weighRepeats()
	with, without := c.parseSample(r.rest, p.Entropy)
	if p.Size = r.long + with + matchesArrays*c.bytes.Header(); c.Depth > 0 && p.Size > c.least().Times(partShare) {
		return
	}

	// A trial has few earlier bytes to copy from, so it understates the gain. In the best case the
	// whole array gains that share twice over, and its shorter repeats become matches as well.
	share := min(with.Over(without), cost.Whole)
	least := without.Times(share).Times(share)
	if r.inShort > 0 {
		covered := min(r.inShort, r.rest)
		least = min(least, least.Scaled(r.rest-covered, r.rest)+r.short.Scaled(covered, r.inShort))
	}
	// What lies between long repeats may also be filtered as the array would be.
	if cost.Bytes(r.rest) < cost.Bytes(len(c.Data)).Times(filteredRest) {
		least = min(least, c.least().Scaled(r.rest, len(c.Data)))
	}
	// Repeats of a few bytes, further apart than a trial's runs are long, escape both sources. They
	// cannot beat a filter, but where none gains only a parse can tell.
	if c.Depth > 0 || c.plans[0].Method != format.Coded {
		p.Least = r.long + least
	}
	c.bid(p)
}

// repeatSizes is what an lz.Finder's repeats say about an array.
type repeatSizes struct {
	// rest is how many bytes no long repeat covers, and inShort at most how many of those lie in
	// shorter repeats.
	rest, inShort int
	// long and short are what the long and the shorter repeats would cost as matches.
	long, short cost.Bits
}

// weighRepeats adds up the array's repeats, and lists the gaps between the long ones in c.trial.
func (c *Chooser) weighRepeats() (r repeatSizes) {
	gaps, at := c.trial.gaps[:0], 0
	for _, m := range c.Repeats {
		start, end := max(int(m.Start)-c.Start, 0), min(int(m.End)-c.Start, len(c.Data))
		size := cost.Bits(matchBits + bits.Len32(m.Distance))
		if length := end - start; length >= longRepeat {
			gaps = append(gaps, gap{int32(at), int32(start)})
			r.rest, r.long, at = r.rest+start-at, r.long+size, end
		} else if length >= lz.KeySize {
			// A short repeat is found only if it holds an anchor and its key, so each stands for
			// several that were missed. Their number is doubled, since it may rest on few strings.
			count := 2 * lz.AnchorSpacing / (length - lz.KeySize + 1)
			r.inShort, r.short = r.inShort+count*length, r.short+cost.Bits(count)*size
		}
	}
	c.trial.gaps = append(gaps, gap{int32(at), int32(len(c.Data))})
	r.rest += len(c.Data) - at
	return r
}

// sampleGaps appends to dst a sample of the bytes in the gaps, which count as one array.
func (c *Chooser) sampleGaps(dst []byte, s cost.Sampler) []byte {
	gaps, passed := c.trial.gaps, 0 // passed is how many bytes the gaps before gaps[0] have
	for run := range s.Runs {
		for at, end := s.Start(run), s.Start(run)+s.Length; at < end; {
			data := c.Data[gaps[0].start:gaps[0].end]
			if at >= passed+len(data) {
				gaps, passed = gaps[1:], passed+len(data)
				continue
			}
			data = data[at-passed : min(end-passed, len(data))]
			dst, at = append(dst, data...), at+len(data)
		}
	}
	return dst
}

// parseSample estimates what the gaps cost with matches and without, from a quick parse of a
// sample. size is the number of bytes in all the gaps.
func (c *Chooser) parseSample(size, entropy int) (with, without cost.Bits) {
	if size == 0 {
		return 0, 0
	}
	t := &c.trial
	runs := min(max(size/c.level.sampleOneIn/2/trialRun, minTrialRuns), maxTrialRuns)
	t.sample = c.sampleGaps(slices.Grow(t.sample[:0], runs*trialRun), cost.Spread(size, runs, trialRun))
	t.parser.Reset(&lz.Fast, len(t.sample))
	t.matches = t.parser.Parse(t.matches[:0], t.sample, 0, nil, entropy)
	lz.Pack(&t.arrays, t.sample, 0, t.matches, lz.FirstRecent)
	a := &t.arrays
	with = cost.Bytes(len(a.Extra)) + entropyOf(a.Literals) + entropyOf(a.Tokens) + entropyOf(a.Distances) + entropyOf(a.Lengths)
	return with.Scaled(size, len(t.sample)), entropyOf(t.sample).Scaled(size, len(t.sample))
}

func entropyOf(array []byte) (entropy cost.Bits) {
	for piece := range slices.Chunk(array, cost.MaxSample) {
		entropy += cost.Summarize(piece).Entropy
	}
	return entropy
}

// dominantShare is the share of a sample from which one byte mostly goes into matches.
const dominantShare = 33 * cost.Percent

// literalEntropy returns the entropy, in quarter bits, of the bytes that matches are likely to leave.
func literalEntropy(s cost.Summary) int {
	if cost.Bits(s.Top) >= cost.Bits(s.Total).Times(dominantShare) && s.Top < s.Total {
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
