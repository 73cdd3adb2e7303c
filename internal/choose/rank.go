// Package choose decides how bytes are coded. It returns plans, and writes nothing.
//
// [Chooser.Split] divides an input into segments of one kind of data. [Chooser.Rank] samples
// a segment, or a part that a filter has made of it, and lets each candidate bid an estimated
// size. Package block writes the best plan, and then each other that might still beat it. So
// an estimate that is too low costs only time, and a candidate must only avoid a Least that
// is too high.
//
// Every choice rests on the input's own bytes and on integer or unfused arithmetic, so it is
// the same on any machine and in any order of work.
package choose

import (
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/filter"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// An Array is some bytes to be coded, and what is known of them.
type Array struct {
	Data []byte
	Kind Kind
	// Element is the size of the numbers in a Column or in Integers.
	Element int
	// Depth is how many filters enclose the array.
	Depth int
	// NoMatches rules matches out, as for the literals that a parse has left.
	NoMatches bool
	// Start is where Data lies in its group, and Repeats what an lz.Finder has seen in it.
	Start   int
	Repeats []lz.Match
}

// A Kind says what an array may hold.
type Kind int

const (
	Anything Kind = iota // elements or records of any size, at any offset
	Column               // numbers that start at its first byte
	Integers             // a column that is known to hold little-endian integers
	Symbols              // bytes that make up no numbers, such as a plane or a mask
)

// A Chooser holds the options and the scratch memory for choosing. Its results never depend
// on earlier calls.
type Chooser struct {
	Options Options

	ranking
	*samples // allocated when first needed
	ranker   filter.Ranker
	trial    trial
	indexes  []byte

	// The state of Split.
	group        []byte
	repeats      []lz.Match
	segments     []Segment
	segmentPlans []Plan
}

// A ranking is what the candidates share during a call of Rank.
type ranking struct {
	Array
	level *Level
	// sampler places the sample, in grains. It stops short of the end, so that the sample may start
	// at any offset within an element.
	sampler cost.Sampler
	bytes   cost.Part // the estimate with no filter but sparse
	period  period
	// along is the best layout so far that takes differences along a row, and alongSize its size.
	along     format.Layout
	alongSize cost.Bits
	plans     []Plan // the bids so far, best first
}

// samples is the scratch memory for estimates.
type samples struct {
	cost.Estimator
	// elements and planes have room for a sample and the rows above it.
	elements, planes [2 * maxSample]byte
	converted        [maxSample]byte
	table            table
}

const (
	// A sample is made of grains, which hold whole elements of every size.
	grain     = 24
	runGrains = 8
	maxRuns   = 20
	maxSample = maxRuns * runGrains * grain
	// minRuns is the fewest runs that show the spread of an array.
	minRuns = 4

	// minFiltered is the shortest array in which a filter can repay the headers of its parts.
	minFiltered = 192
	// minSearched is the shortest array that repays the searches for boundaries, for rows and for
	// the periods of text. A shorter one is parsed without a trial, which would take about as long.
	minSearched = 16 << 10
	// If an array has at least minDeeplySearched bytes, the arrays that its parse makes are searched
	// for filters too. They seldom gain, but the literals of a table are still numbers, and its
	// tokens may have a period.
	minDeeplySearched = 128 << 10
	// refinementSaving is the most that a finer plan is expected to save over a rough one, as
	// whole numbers do over their bytes.
	refinementSaving = 12 * cost.Percent
)

// candidates bid in this order. A later one may start from an earlier one's plan, and spares
// itself an estimate that cannot beat the best so far.
var candidates = [...]func(*Chooser){
	(*Chooser).bidSymbols,
	(*Chooser).bidPlanes,
	(*Chooser).bidMatches,
	(*Chooser).bidRows,
	(*Chooser).bidDecimals,
	(*Chooser).bidValues,
	(*Chooser).bidColumns,
}

// Rank appends the plans for an array to dst, best first. One of them is Coded or Sparse,
// which suit any bytes.
func (c *Chooser) Rank(dst []Plan, a Array) []Plan {
	if c.Options.NoFilters || a.Depth == format.MaxFilterDepth {
		return append(dst, Plan{Method: format.Coded})
	}
	c.ranking = ranking{Array: a, level: c.Options.Level, plans: c.plans[:0]}
	c.measure()
	for _, bid := range candidates {
		bid(c)
	}
	c.Data, c.Repeats = nil, nil
	return append(dst, c.plans...)
}

// measure gathers the statistics that the candidates share.
func (c *Chooser) measure() {
	if len(c.Data) < minFiltered {
		c.bytes.EstimatePlain(c.Data, len(c.Data), c.Options.OneTree)
		return
	}
	if c.samples == nil {
		c.samples = new(samples)
	}
	c.Estimator.OneTree = c.Options.OneTree
	runs := len(c.Data) / c.level.sampleOneIn / (runGrains * grain)
	c.sampler = cost.Spread((len(c.Data)-maxElement)/grain, min(max(runs, minRuns), maxRuns), runGrains)
	c.bytes = *c.Estimate(c.sample(0, 1).data, len(c.Data))
	c.period = c.findPeriod()
}

// A sample stands for count elements of size bytes. It has runs of equal length.
type sample struct {
	data              []byte
	size, runs, count int
}

// sample returns the array's sample, as elements that start at an offset.
func (c *Chooser) sample(offset, size int) sample {
	return sample{c.sampler.Append(c.elements[:0], c.Data[offset:], grain, grain), size, c.sampler.Runs, len(c.Data) / size}
}

// bid enters a plan unless its size is Unfit. It fills in Least, which only matches work out for
// themselves. Of each method it keeps the level's number of trials.
func (c *Chooser) bid(p Plan) {
	if p.Size >= cost.Unfit {
		return
	}
	if p.Method != format.Matches {
		p.Least = p.Size - p.Size.Times(terms[p.Method].doubt)
		if c.Depth == 0 {
			p.Least -= min(cost.Bits(len(c.Data)).Times(rareBits), p.Size/2)
		}
	}
	at := 0
	for at < len(c.plans) && c.plans[at].Priced(c.plans[at].Size) <= p.Priced(p.Size) {
		at++
	}
	c.plans = slices.Insert(c.plans, at, p)
	for i, count := 0, 0; i < len(c.plans); i++ {
		if c.plans[i].Method == p.Method {
			if count++; count > c.level.trials {
				c.plans = slices.Delete(c.plans, i, i+1)
				return
			}
		}
	}
}

// mayWin reports whether a refinement of a plan of this size could be the best, and so is worth
// an estimate.
func (c *Chooser) mayWin(size cost.Bits) bool {
	return size-size.Times(refinementSaving) < c.least() || c.level.search == exhaustive
}

// hasTables reports whether decimals, values and columns may be bid. The user asks for them at any
// level by naming the size of a record.
func (c *Chooser) hasTables() bool {
	return c.Options.Format >= format.Version2 && (c.level.search >= tables || c.Options.ElementSize != 0)
}

// least returns the size of the best plan so far.
func (c *Chooser) least() cost.Bits { return c.plans[0].Size }

// find returns the first plan of a method, or nil.
func find(plans []Plan, m format.Method) *Plan {
	for i := range plans {
		if plans[i].Method == m {
			return &plans[i]
		}
	}
	return nil
}

// Part returns the array for some bytes that a filter has made of this one.
func (a *Array) Part(data []byte, kind Kind, element int) Array {
	return Array{Data: data, Kind: kind, Element: element, Depth: a.Depth + 1, NoMatches: a.NoMatches}
}

// MatchesPart returns the array for one of the arrays that a parse has made of this one.
func (a *Array) MatchesPart(data []byte, isLiterals bool) Array {
	if len(a.Data) < minDeeplySearched {
		return Array{Data: data, Kind: Symbols, Depth: a.Depth + 1, NoMatches: true}
	}
	return Array{Data: data, Kind: Anything, Depth: a.Depth + 1, NoMatches: isLiterals}
}

func (a *Array) isShortInput() bool { return a.Depth == 0 && len(a.Data) < minSearched }
