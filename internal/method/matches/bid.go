package matches

import (
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
)

// Matches are estimated from two sources. An lz.Finder has seen the long repeats, at any
// distance. A trial parse of a sample of the other bytes shows the short and near ones.

const (
	// A trial's method.Sample has runs of trialRun bytes, and is half as large as the level's usual sample.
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

// Bid bids copies of earlier bytes.
func (Filter) Bid(r *method.Ranking) {
	if r.NoMatches || r.Options.NoMatches || r.Depth > 0 && r.Options.PartParser == nil ||
		r.Kind != method.Anything && !r.IsText && len(r.Data) < r.Options.MinMatchedPart {
		return
	}
	entropy := literalEntropy(r.Bytes.Summary)
	p := method.NewPlan(Info, entropy, 0)
	// Short inputs are parsed without a trial, and so is text that has no records, which no other filter suits.
	if r.IsShortInput() || r.IsText && r.Period.Record == 0 {
		p.Size = min(r.Best(), r.Bytes.Plain.Times(untriedShare))
		r.BidWithLeast(p)
		return
	}
	t := &memoryOf(r.Writer).trial
	found := t.weighRepeats(&r.Array)
	runs := min(max(found.rest/r.Options.SampleOneIn/2/trialRun, minTrialRuns), maxTrialRuns)
	with, without := t.parseSample(r.Data, cost.Spread(found.rest, runs, trialRun), found.rest, entropy, &lz.Fast)
	p.Size = found.long + with + matchesArrays*r.Bytes.Header()
	if r.Depth > 0 && p.Size > r.Best().Times(partShare) {
		return
	}

	// A trial has few earlier bytes to copy from, so it understates the gain. In the best case the
	// whole array gains that share four times over, and its shorter repeats become matches as well.
	share := min(with.Over(without), cost.Whole)
	least := without.Times(share).Times(share).Times(share).Times(share)
	if found.inShort > 0 {
		covered := min(found.inShort, found.rest)
		least = min(least, least.Scaled(found.rest-covered, found.rest)+found.short.Scaled(covered, found.inShort))
	}
	// What lies between long repeats may also be filtered as the array would be.
	if cost.Bytes(found.rest) < cost.Bytes(len(r.Data)).Times(filteredRest) {
		least = min(least, r.Best().Scaled(found.rest, len(r.Data)))
	}
	// Repeats of a few bytes, further apart than a trial's runs are long, escape both sources. They
	// cannot beat a filter, but where none gains only a parse can tell. For noise, a part of it is parsed first.
	p.Least = found.long + least
	if r.Depth == 0 && r.Plans[0].Method == coded.Info && (!r.IsNoise() || found.rest < len(r.Data) || t.hasMatches(r.Data, r.Options.Parser)) {
		p.Least = 0
	}
	r.BidWithLeast(p)
}

// hasMatches reports whether a stretch of what looks like noise has more matches than chance would give.
func (t *trial) hasMatches(src []byte, effort *lz.Effort) bool {
	const stretchShare, chanceOneIn, noiseEntropy = 8, 8 << 10, 32
	stretch := src[len(src)/2:][:len(src)/stretchShare]
	t.parser.Reset(effort, len(stretch))
	t.matches = t.parser.Parse(t.matches[:0], stretch, 0, nil, noiseEntropy)
	return len(t.matches)*chanceOneIn > len(stretch)
}

// Try works out the sizes of the filter's plan from a trial of about so many bytes, and puts the plan in its new place
// among the bids. It is for a rival that also gains by repeats, and so must be told from matches more finely.
func Try(r *method.Ranking, length int) (size cost.Bits) {
	const runs = 8
	i := slices.IndexFunc(r.Plans, func(p method.Plan) bool { return p.Method == Info })
	p, t := r.Plans[i], &memoryOf(r.Writer).trial
	found := t.weighRepeats(&r.Array)
	with, without := t.parseSample(r.Data, cost.Spread(found.rest, runs, length/runs), found.rest, LiteralEntropy(&p), r.Options.Parser)
	p.Size = found.long + with + matchesArrays*r.Bytes.Header()

	// The whole array has more to copy from than the trial, so its best case is lower. Four things lower it.
	between := func(size cost.Bits, least, most, share cost.Share) cost.Bits {
		return size.Times(least) + size.Times(most-least).Times(min(share, cost.Whole))
	}
	// The trial has gained much.
	p.Least = between(p.Size, 60*cost.Percent, 90*cost.Percent, with.Over(without))
	// Much of the array is long repeats.
	p.Least = between(p.Least, 75*cost.Percent, cost.Whole, cost.Bytes(found.rest).Over(cost.Bytes(len(r.Data))))
	// The group has a long history before the array.
	p.Least = p.Least.Scaled(len(r.Data), r.Start+len(r.Data))
	// Short repeats cover the other bytes more than usualCover times over.
	const usualCover = 4
	p.Least = p.Least.Scaled(found.rest+1, max(found.rest+1, found.inShort/usualCover))
	r.Plans = slices.Delete(r.Plans, i, i+1)
	r.BidWithLeast(p)
	return p.Size
}

// repeatSizes is what an lz.Finder's repeats say about an array.
type repeatSizes struct {
	// rest is how many bytes no long repeat covers, and inShort at most how many of those lie in
	// shorter repeats.
	rest, inShort int
	// long and short are what the long and the shorter repeats would cost as matches.
	long, short cost.Bits
}

// weighRepeats adds up the array's repeats, and lists the gaps between the long ones.
func (t *trial) weighRepeats(a *method.Array) (found repeatSizes) {
	gaps, at := t.gaps[:0], 0
	for _, m := range a.Repeats {
		start, end := max(int(m.Start)-a.Start, 0), min(int(m.End)-a.Start, len(a.Data))
		size := cost.Bits(matchBits + bits.Len32(m.Distance))
		if length := end - start; length >= longRepeat {
			gaps = append(gaps, gap{int32(at), int32(start)})
			found.rest, found.long, at = found.rest+start-at, found.long+size, end
		} else if length >= lz.KeySize {
			// A short repeat is found only if it holds an anchor and its key, so each stands for
			// several that were missed. Their number is doubled, since it may rest on few strings.
			count := 2 * lz.AnchorSpacing / (length - lz.KeySize + 1)
			found.inShort, found.short = found.inShort+count*length, found.short+cost.Bits(count)*size
		}
	}
	t.gaps = append(gaps, gap{int32(at), int32(len(a.Data))})
	found.rest += len(a.Data) - at
	return found
}

// sampleGaps appends to dst a sample of the bytes in the gaps, which count as one array.
func (t *trial) sampleGaps(dst, src []byte, s cost.Sampler) []byte {
	gaps, passed := t.gaps, 0 // passed is how many bytes the gaps before gaps[0] have
	for run := range s.Runs {
		for at, end := s.Start(run), s.Start(run)+s.Length; at < end; {
			data := src[gaps[0].start:gaps[0].end]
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
func (t *trial) parseSample(src []byte, s cost.Sampler, size, entropy int, effort *lz.Effort) (with, without cost.Bits) {
	if size == 0 {
		return 0, 0
	}
	t.sample = t.sampleGaps(slices.Grow(t.sample[:0], s.Runs*s.Length), src, s)
	t.parser.Reset(effort, len(t.sample))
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

// AppendLongRepeats appends to dst the array's long repeats, cut to fit it.
func AppendLongRepeats(dst []lz.Match, a *method.Array) []lz.Match {
	for _, m := range a.Repeats {
		start, end := max(int(m.Start), a.Start), min(int(m.End), a.Start+len(a.Data))
		if end-start >= longRepeat {
			dst = append(dst, lz.Match{Start: uint32(start), End: uint32(end), Distance: m.Distance})
		}
	}
	return dst
}

// Plan returns the filter's plan for an array without estimating it, for a level that has no other.
func Plan(data []byte) method.Plan {
	const runs, length = 8, 64
	var memory [runs * length]byte
	return method.NewPlan(Info, literalEntropy(cost.Summarize(cost.Spread(len(data), runs, length).Append(memory[:0], data, 1, 1))), 0)
}
