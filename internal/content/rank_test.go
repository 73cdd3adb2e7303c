package content

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
	"github.com/aifvzip/aifvzip/internal/method/columns"
	"github.com/aifvzip/aifvzip/internal/method/matches"
	"github.com/aifvzip/aifvzip/internal/method/planes"
	"github.com/aifvzip/aifvzip/internal/method/sparse"
	"github.com/aifvzip/aifvzip/internal/method/values"
)

// These tests look at plans, and so at the work that is spared. The others look at sizes.

const segmentSize = DefaultSize

// chooser returns an Encoder that is ready to rank at a level.
func chooser(level int) *Encoder {
	e := newEncoder()
	e.begin(Input{}, with(func(o *Options) { o.Level = level }))
	return e
}

// segmentsOf splits data.
func (e *Encoder) segmentsOf(data []byte) []segment {
	e.input.Group, e.repeats = data, input(data).Repeats
	e.split(0, len(data))
	return e.segments
}

func input(data []byte) method.Array {
	return method.Array{Data: data, Repeats: new(lz.Finder).Find(nil, data, 0, lz.AnchorSpacing), IsText: isText(data)}
}

func methodsOf(plans []method.Plan) (all []*method.Info) {
	for _, p := range plans {
		all = append(all, p.Method)
	}
	return all
}

// promising returns the methods that the default level would write, if each came out as estimated.
func promising(a method.Array) []*method.Info {
	plans := chooser(6).rank(nil, a)
	smallest := plans[0].Priced(plans[0].Size)
	return append(methodsOf(plans[:1]), methodsOf(slices.DeleteFunc(plans[1:], func(p method.Plan) bool { return !levels[6].promises(&a, &p, smallest) }))...)
}

func TestPlainDataIsWrittenOnce(t *testing.T) {
	s := datagen.New(1)
	for want, data := range map[*method.Info][]byte{
		matches.Info: s.Log(segmentSize), planes.Info: s.Weights(segmentSize, 2),
		columns.Info: s.Records(segmentSize, 28),
	} {
		assert.Equal(t, []*method.Info{want}, promising(input(data)))
	}
}

func TestNoiseIsParsedOnlyIfAStretchOfItHasMatches(t *testing.T) {
	s := datagen.New(1)
	assert.Equal(t, []*method.Info{coded.Info}, promising(input(s.Noise(segmentSize))))

	// The repeats are too short for the finder, and too far apart for a trial.
	pool := s.Noise(7 * 1500)
	tagged := fill(segmentSize, func(int) []byte { return append(s.Noise(3+s.IntN(9)), pool[7*s.IntN(1500):][:7]...) })
	assert.Contains(t, promising(input(tagged)), matches.Info)
}

func TestAFilterMustRepayItsTime(t *testing.T) {
	// In prose the mask of the spaces saves under a percent.
	text := datagen.New(1).Text(segmentSize)
	assert.Equal(t, []*method.Info{coded.Info}, promising(method.Array{Data: text, Kind: method.Symbols, Depth: 1, NoMatches: true}))
}

func TestPlainAndSparseAreBothTriedOnlyAtHighLevels(t *testing.T) {
	a := method.Array{Data: datagen.New(1).Sparse(segmentSize, 0, 95), Kind: method.Symbols, Depth: 1, NoMatches: true}
	assert.Equal(t, []*method.Info{sparse.Info}, methodsOf(chooser(6).rank(nil, a)))
	assert.Equal(t, []*method.Info{sparse.Info, coded.Info}, methodsOf(chooser(7).rank(nil, a)))
}

func TestOneTreeNeedsTheSparseFilterSooner(t *testing.T) {
	a, c := method.Array{Data: datagen.New(1).Scores(segmentSize, 80), Kind: method.Symbols, Depth: 1, NoMatches: true}, chooser(6)
	assert.Equal(t, []*method.Info{coded.Info}, methodsOf(c.rank(nil, a)))
	c.options.Trees = 1
	assert.Equal(t, []*method.Info{sparse.Info}, methodsOf(c.rank(nil, a)))
}

func TestShortArraysAreSparedTheSearches(t *testing.T) {
	s := datagen.New(1)
	assert.ElementsMatch(t, []*method.Info{coded.Info, matches.Info}, methodsOf(chooser(6).rank(nil, input(s.Walks(150, 2, 1, 9)))))

	text := input(s.Log(4000))
	plans := chooser(6).rank(nil, text)
	assert.Equal(t, matches.Info, plans[0].Method)
	assert.Zero(t, plans[0].Least, "no trial")
	assert.NotContains(t, methodsOf(plans), planes.Info)

	assert.True(t, levels[6].promises(&text, &method.Plan{Method: coded.Info, Least: 990}, 1000), "no margin")
}

func TestRefinementsOfAHopelessPlanAreNotEstimated(t *testing.T) {
	plans := chooser(6).rank(nil, input(bytes.Repeat(datagen.New(1).Records(2800, 28), 50)))
	assert.Equal(t, matches.Info, plans[0].Method)
	assert.NotContains(t, methodsOf(plans), columns.Info)
}

func TestNearlyConstantDataIsDoubted(t *testing.T) {
	p := method.Find(chooser(6).rank(nil, input(datagen.New(1).Sparse(segmentSize, 0, 99))), sparse.Info)
	assert.Less(t, p.Least, p.Size*3/4)
}

func TestMatchesAreParsedIfTheirBestCaseWins(t *testing.T) {
	s := datagen.New(1)
	pool, weights := s.Noise(20*5000), s.Weights(segmentSize*3/4, 4)
	var identifiers []byte
	for len(identifiers) < segmentSize {
		identifiers = append(identifiers, pool[20*s.IntN(5000):][:20]...)
	}
	walk := s.Walks(segmentSize*3/4, 2, 1, 9)
	for name, data := range map[string][]byte{
		"repeats too short and far for a trial": identifiers,
		"a copy in weights":                     slices.Concat(weights, weights[:segmentSize/4]),
		"a copy in what a filter suits better":  slices.Concat(walk, walk[:segmentSize/4]),
	} {
		assert.Contains(t, promising(input(data)), matches.Info, name)
	}
	assert.NotContains(t, promising(input(slices.Concat(walk, walk[:500]))), matches.Info, "one short copy")
}

func TestLongRepeatsAreChargedAsMatches(t *testing.T) {
	s := datagen.New(1)
	pool := s.Noise(400 * 20)
	data := slices.Clone(pool)
	for len(data) < segmentSize {
		data = append(data, pool[400*s.IntN(20):][:400]...)
	}
	a := method.Array{Data: data[len(pool):], Start: len(pool)}
	for at := a.Start; at < len(data); at += 400 {
		a.Repeats = append(a.Repeats, lz.Match{Start: uint32(at), End: uint32(at + 400), Distance: 1 << 12})
	}
	perMatch := int(method.Find(chooser(6).rank(nil, a), matches.Info).Size) / len(a.Repeats)
	assert.InDelta(t, 30, perMatch, 5)
}

func TestShortRepeatsAreChargedAsMatches(t *testing.T) {
	// Smooth data has short repeats by chance. As matches they would cost more than its differences.
	a := method.Array{Data: datagen.New(1).Walks(segmentSize, 1, 1, 1)}
	for at := uint32(1 << 16); at < segmentSize-lz.KeySize; at += 1000 {
		a.Repeats = append(a.Repeats, lz.Match{Start: at, End: at + lz.KeySize, Distance: 1 << 16})
	}
	assert.Equal(t, []*method.Info{planes.Info}, promising(a))
}

func TestATrialUnderstatesTheGain(t *testing.T) {
	p := method.Find(chooser(6).rank(nil, method.Array{Data: datagen.New(1).CSV(segmentSize), Depth: 1}), matches.Info)
	assert.Less(t, p.Least, p.Size*3/4)
}

func TestAFilterIsDoubted(t *testing.T) {
	p := chooser(6).rank(nil, method.Array{Data: datagen.New(1).Walks(50000, 2, 1, 90), Kind: method.Column, Element: 2, Depth: 1})[0]
	assert.Less(t, p.Least, p.Size)
}

func TestNumbersAreNotTakenForRecordsOrValues(t *testing.T) {
	c := chooser(6)
	plans := c.rank(nil, input(datagen.New(1).Weights(segmentSize, 4)))
	assert.NotContains(t, methodsOf(plans), columns.Info)
	assert.NotContains(t, methodsOf(plans), values.Info)
}

func TestAPartIsParsedOnlyForAClearGain(t *testing.T) {
	s := datagen.New(1)
	part := func(data []byte) []*method.Info {
		return methodsOf(chooser(6).rank(nil, method.Array{Data: data, Kind: method.Symbols, Depth: 1}))
	}
	assert.Contains(t, part(bytes.Repeat(s.Noise(97), 600)), matches.Info)
	assert.NotContains(t, part(bytes.Repeat(s.Noise(97), 60)), matches.Info, "too short")
	var slight []byte
	for len(slight) < 60000 {
		slight = append(slight, s.Noise(200)...)
		slight = append(slight, slight[len(slight)-100:][:16]...)
	}
	assert.NotContains(t, part(slight), matches.Info)
}

func TestPeriods(t *testing.T) {
	s := datagen.New(1)
	for want, data := range map[[2]int][]byte{
		{1, 1}: s.Noise(segmentSize), {2, 2}: s.Weights(segmentSize, 2), {3, 3}: s.Pixels(segmentSize), {4, 4}: s.Weights(segmentSize, 4),
	} {
		assert.Equal(t, method.Period{Element: want[0], Record: want[1]}, measurePeriod(data))
	}
	for _, size := range []int{13, 28, 50, 201} {
		assert.Equal(t, size, measurePeriod(s.Records(segmentSize, size)).Record)
	}
	// Runs make the nearest lag as good as the line's.
	var lines []byte
	for len(lines) < segmentSize {
		lines = slices.Concat(lines, []byte("@read/"), s.Skewed(60, []byte("ACGT"), 30), s.Scores(84, 90))
	}
	assert.Equal(t, 150, measurePeriod(lines).Record)
}

func TestRowIsFoundBelowABlankTop(t *testing.T) {
	data := slices.Concat(make([]byte, segmentSize/2), datagen.New(1).Image(segmentSize/2, 1001, 1))
	assert.Equal(t, 1001, planes.LayoutOf(method.Find(chooser(6).rank(nil, input(data)), planes.Info)).Row)
}

func TestValuesAreNotBidForNumbersThatSeldomRecur(t *testing.T) {
	s := datagen.New(1)
	assert.NotContains(t, methodsOf(chooser(6).rank(nil, input(s.Weights(segmentSize, 4)))), values.Info)

	// The sample of a half that has few values suggests that the other half has too.
	mixed := slices.Concat(s.Decimals(segmentSize*2/5), s.Walks(segmentSize*3/5, 2, 1, 90))
	assert.NotContains(t, methodsOf(chooser(6).rank(nil, input(mixed))), values.Info)
}

// lengths returns those of the segments of data, at the default level.
func lengths(data []byte) (all []int) {
	for _, s := range chooser(6).segmentsOf(data) {
		all = append(all, len(s.Data))
	}
	return all
}

func TestOneKindOfDataIsNotCut(t *testing.T) {
	for name, data := range datagen.EveryKind(segmentSize) {
		assert.Len(t, lengths(data), 1, name)
	}
}

func TestTextIsCutOnlyFromNumbers(t *testing.T) {
	s := datagen.New(1)
	c := chooser(6)
	text := slices.Concat(s.Log(100_000), bytes.ToUpper(s.Log(100_000)))
	segments := c.segmentsOf(text)
	require.Len(t, segments, 1)
	assert.Len(t, c.segmentPlans, len(segments[0].plans), "ranked once")
	assert.InDeltaSlice(t, []int{100_000, 100_000}, lengths(slices.Concat(s.Log(100_000), s.Walks(100_000, 2, 1, 9))), 2*method.Grain)
}

func TestACutThatLosesIsNotMade(t *testing.T) {
	// Each side would have too few records for their length to show.
	record, data := datagen.New(1).Noise(240), []byte(nil)
	for i := range 100 {
		for j := range 60 {
			record[4*j] += byte(i / 50)
		}
		data = append(data, record...)
	}
	c := chooser(6)
	c.writer.Options.NoMatches = true
	segments := c.segmentsOf(data)
	require.Len(t, segments, 1)
	assert.NotZero(t, segments[0].findBoundary())
}

func TestOnlyMatchesAndRecordsAreJoined(t *testing.T) {
	s := datagen.New(1)
	assert.Len(t, lengths(s.Log(3*segmentSize)), 1)
	assert.Len(t, lengths(s.Records(3*segmentSize, 28)), 1)
	assert.Len(t, lengths(s.Walks(3*segmentSize, 2, 1, 90)), 3)
}
