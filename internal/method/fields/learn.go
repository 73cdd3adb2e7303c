package fields

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/cost"
)

// A candidate is a context in the sample.
type candidate struct {
	context uint32
	// Its tokens are those that learner.sorted lists from first on.
	first, count int32
	total        int // about how many tokens it has in the whole text
	rule         rule
	// size is the estimate for a value in a column, and gain what the column saves in the whole text.
	size, gain cost.Bits
	// source is the candidate whose values these often repeat, or nil.
	source *candidate
	column uint8
}

// A learner decides from a sample which contexts get columns.
type learner struct {
	scanner   scanner
	estimator estimator
	text      []byte
	judged    int // the most values from which a column is judged
	// tokens are those of the sample. Each has the index of its candidate in place of its context.
	tokens     []token
	sorted     []int32
	slots      []int32 // a hash table of 1 more than the candidates' indexes
	candidates []candidate
	chosen     []*candidate
	// values and indexes are those of the tokens from which a candidate is being judged.
	values  []span
	indexes []int32
}

// A sample has at least minRuns runs, of up to sampleRun bytes.
const minRuns, sampleRun = 4, 4 << 10

// learn sets l.chosen to the contexts that gain from a column, from a sample of about so many bytes.
// It returns what they gain together, and what their columns take.
func (l *learner) learn(text []byte, st *style, length int) (gain, size cost.Bits) {
	l.text = text
	l.sample(st, length)
	if st.syntax == delimited {
		before := st.joined
		l.join(st)
		if st.joined != before {
			l.sample(st, length)
		}
	}
	l.chosen = l.chosen[:0]
	for i := range l.candidates {
		c := &l.candidates[i]
		if c.count >= minSampled && c.total >= minValues {
			l.judge(c)
			l.chosen = append(l.chosen, c)
		}
	}
	for _, c := range l.chosen {
		if st.syntax != reads { // quality scores resemble any others, and that is no reason to leave them with the bases
			l.compareWithNeighbours(c)
		}
	}
	l.chosen = slices.DeleteFunc(l.chosen, func(c *candidate) bool { return c.gain <= 0 })
	slices.SortStableFunc(l.chosen, func(a, b *candidate) int { return cmp.Compare(b.gain, a.gain) })
	// The columns are numbered in the order of the text, which puts a reference before the column that it predicts.
	l.chosen = l.chosen[:min(len(l.chosen), maxColumns)]
	slices.SortFunc(l.chosen, func(a, b *candidate) int { return cmp.Compare(a.first, b.first) })
	for _, c := range l.chosen {
		gain, size = gain+c.gain, size+c.size*cost.Bits(c.total)
	}
	l.text = nil
	return gain, size
}

// A context needs minValues in the text to repay its headers, and minSampled in the sample to be judged.
const minValues, minSampled = 24, 6

// sample finds the tokens of a sample, and sorts them by their contexts.
func (l *learner) sample(st *style, size int) {
	length := min(size/minRuns, sampleRun)
	runs, s := cost.Spread(len(l.text), size/length, length), &l.scanner
	l.tokens = l.tokens[:0]
	for run := range runs.Runs {
		start := runs.Start(run)
		if start > 0 {
			start += 1 + bytes.IndexByte(l.text[start:min(start+4*sampleRun, len(l.text))], st.lineEnd)
		}
		if start > 0 && st.syntax != delimited {
			start-- // the line's end is the context of the word after it
		}
		for s.reset(st, l.text, start, start+runs.Length); !s.done(); {
			l.tokens = append(l.tokens, s.next()...)
		}
	}
	s.text = nil

	const maxSlotBits = 14
	slotBits := min(bits.Len(uint(len(l.tokens)))+1, maxSlotBits)
	l.slots, l.candidates = buffer.Resize(l.slots, 1<<slotBits), append(l.candidates[:0], candidate{})
	clear(l.slots)
	for i := range l.tokens {
		t := &l.tokens[i]
		t.context = uint32(l.candidateOf(t.context))
		l.candidates[t.context].count++
	}
	end := int32(0)
	for i := range l.candidates {
		c := &l.candidates[i]
		end += c.count
		c.first, c.total = end, int(int64(c.count)*int64(len(l.text))/int64(runs.Runs*runs.Length))
	}
	l.sorted = buffer.Resize(l.sorted, len(l.tokens))
	for i := len(l.tokens) - 1; i >= 0; i-- {
		c := &l.candidates[l.tokens[i].context]
		c.first--
		l.sorted[c.first] = int32(i)
	}
	l.candidates[0].count = 0
}

// candidateOf returns the index of a context's candidate. If there is no room for it, that is 0, which
// never gets a column.
func (l *learner) candidateOf(context uint32) int32 {
	for probe := range uint32(maxProbes) {
		slot := &l.slots[(context+probe)&uint32(len(l.slots)-1)]
		if *slot == 0 {
			*slot, l.candidates = int32(len(l.candidates)), append(l.candidates, candidate{context: context})
		}
		if l.candidates[*slot].context == context {
			return *slot
		}
	}
	return 0
}

// gather sets l.indexes and l.values to runs of a candidate's tokens.
func (l *learner) gather(c *candidate) {
	all, runs := l.sorted[c.first:][:c.count], cost.Spread(int(c.count), l.judged/judgedRun, judgedRun)
	l.indexes, l.values = l.indexes[:0], l.values[:0]
	for i := range runs.Runs {
		l.indexes = append(l.indexes, all[runs.Start(i):][:runs.Length]...)
	}
	for _, i := range l.indexes {
		l.values = append(l.values, l.tokens[i].span())
	}
}

// These are what a column is charged for its headers, and each of its values for its time.
const (
	columnBits = 160
	valueShare = 25 * cost.Percent // of a bit
)

// judge works out a candidate's rule and its gain.
func (l *learner) judge(c *candidate) {
	l.gather(c)
	r, e := &c.rule, &l.estimator
	r.prefix, r.suffix = commonEnds(l.text, l.values)
	if r.prefix+r.suffix > 0 {
		for _, i := range l.sorted[c.first:][:c.count] {
			l.tokens[i].start, l.tokens[i].end = r.trim(l.tokens[i])
		}
		l.gather(c)
	}
	census := e.count(l.text, l.values, c.total)
	size := census.asStrings()
	if census.distinct > 2 {
		asNumbers := e.chooseNotation(l.text, l.values, &r.notation)
		r.numeric, size = asNumbers < size, min(size, asNumbers)
	}
	// Strings that often equal the one before are their own source.
	const runShare = 4
	if !r.numeric && census.runs*runShare > len(l.values) && census.distinct > 2 {
		c.source = c
	}
	c.size = size / cost.Bits(len(l.values))
	saved := census.inSkeleton() - size - cost.Bits(len(l.values)).Times(valueShare) - breakBits
	if !r.numeric {
		saved += census.strings / (2 * byteBits) // about half a bit a byte, for having a code of their own
	}
	c.gain = saved.Scaled(c.total, len(l.values)) - columnBits
}
