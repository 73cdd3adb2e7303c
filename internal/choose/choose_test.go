package choose

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// These tests look at plans, and so at the work that is spared. Those of package block look at sizes.

const segmentSize = 256 << 10

func chooser(level int) *Chooser {
	return &Chooser{Options: Options{Level: &Levels[level], Format: format.Version3, Linked: true, SegmentSize: segmentSize}}
}

func input(data []byte) Array {
	return Array{Data: data, Repeats: new(lz.Finder).Find(nil, data, 0)}
}

func methods(plans []Plan) (all []format.Method) {
	for _, p := range plans {
		all = append(all, p.Method)
	}
	return all
}

// promising returns the methods that the default level would write, if each came out as estimated.
func promising(a Array) []format.Method {
	plans := chooser(6).Rank(nil, a)
	smallest := plans[0].Priced(plans[0].Size)
	return append(methods(plans[:1]), methods(slices.DeleteFunc(plans[1:], func(p Plan) bool { return !Levels[6].Promises(&a, &p, smallest) }))...)
}

func TestPlainDataIsWrittenOnce(t *testing.T) {
	s := datagen.New(1)
	for want, data := range map[format.Method][]byte{
		format.Matches: s.Log(segmentSize), format.Planes: s.Weights(segmentSize, 2),
		format.Columns: s.Records(segmentSize, 28),
	} {
		assert.Equal(t, []format.Method{want}, promising(input(data)))
	}
}

func TestBytesThatNoFilterSuitsAreParsed(t *testing.T) {
	assert.Equal(t, []format.Method{format.Coded, format.Matches}, promising(input(datagen.New(1).Noise(segmentSize))))
}

func TestAFilterMustRepayItsTime(t *testing.T) {
	// In prose the mask of the spaces saves under a percent.
	text := datagen.New(1).Text(segmentSize)
	assert.Equal(t, []format.Method{format.Coded}, promising(Array{Data: text, Kind: Symbols, Depth: 1, NoMatches: true}))
}

func TestPlainAndSparseAreBothTriedOnlyAtHighLevels(t *testing.T) {
	a := Array{Data: datagen.New(1).Sparse(segmentSize, 0, 95), Kind: Symbols, Depth: 1, NoMatches: true}
	assert.Equal(t, []format.Method{format.Sparse}, methods(chooser(6).Rank(nil, a)))
	assert.Equal(t, []format.Method{format.Sparse, format.Coded}, methods(chooser(7).Rank(nil, a)))
}

func TestOneTreeNeedsTheSparseFilterSooner(t *testing.T) {
	a, c := Array{Data: datagen.New(1).Scores(segmentSize, 80), Kind: Symbols, Depth: 1, NoMatches: true}, chooser(6)
	assert.Equal(t, []format.Method{format.Coded}, methods(c.Rank(nil, a)))
	c.Options.OneTree = true
	assert.Equal(t, []format.Method{format.Sparse}, methods(c.Rank(nil, a)))
}

func TestShortArraysAreSparedTheSearches(t *testing.T) {
	s := datagen.New(1)
	assert.ElementsMatch(t, []format.Method{format.Coded, format.Matches}, methods(chooser(6).Rank(nil, input(s.Walks(150, 2, 1, 9)))))

	text := input(s.Log(4000))
	plans := chooser(6).Rank(nil, text)
	assert.Equal(t, format.Matches, plans[0].Method)
	assert.Zero(t, plans[0].Least, "no trial")
	assert.NotContains(t, methods(plans), format.Planes)

	assert.Equal(t, Symbols, text.MatchesPart(text.Data, false).Kind)
	assert.True(t, Levels[6].Promises(&text, &Plan{Method: format.Coded, Least: 990}, 1000), "no margin")
}

func TestRefinementsOfAHopelessPlanAreNotEstimated(t *testing.T) {
	plans := chooser(6).Rank(nil, input(bytes.Repeat(datagen.New(1).Records(2800, 28), 50)))
	assert.Equal(t, format.Matches, plans[0].Method)
	assert.NotContains(t, methods(plans), format.Columns)
}

func TestNearlyConstantDataIsDoubted(t *testing.T) {
	p := find(chooser(6).Rank(nil, input(datagen.New(1).Sparse(segmentSize, 0, 99))), format.Sparse)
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
		assert.Contains(t, promising(input(data)), format.Matches, name)
	}
	assert.NotContains(t, promising(input(slices.Concat(walk, walk[:500]))), format.Matches, "one short copy")
}

func TestLongRepeatsAreChargedAsMatches(t *testing.T) {
	s := datagen.New(1)
	pool := s.Noise(400 * 20)
	data := slices.Clone(pool)
	for len(data) < segmentSize {
		data = append(data, pool[400*s.IntN(20):][:400]...)
	}
	a := Array{Data: data[len(pool):], Start: len(pool)}
	for at := a.Start; at < len(data); at += 400 {
		a.Repeats = append(a.Repeats, lz.Match{Start: uint32(at), End: uint32(at + 400), Distance: 1 << 12})
	}
	perMatch := int(find(chooser(6).Rank(nil, a), format.Matches).Size) / len(a.Repeats)
	assert.InDelta(t, 30, perMatch, 5)
}

func TestShortRepeatsAreChargedAsMatches(t *testing.T) {
	// Smooth data has short repeats by chance. As matches they would cost more than its differences.
	a := Array{Data: datagen.New(1).Walks(segmentSize, 1, 1, 1)}
	for at := uint32(1 << 16); at < segmentSize-lz.KeySize; at += 1000 {
		a.Repeats = append(a.Repeats, lz.Match{Start: at, End: at + lz.KeySize, Distance: 1 << 16})
	}
	assert.Equal(t, []format.Method{format.Planes}, promising(a))
}

func TestATrialSamplesTheBytesBetweenLongRepeats(t *testing.T) {
	s, c := datagen.New(1), chooser(6)
	c.Data, c.Start = s.Noise(20000), 1000
	var rest []byte
	for at := 0; at < len(c.Data); at += 1000 {
		start := at + s.IntN(2)*s.IntN(900)
		rest = append(rest, c.Data[at:start]...)
		c.Repeats = append(c.Repeats, lz.Match{Start: uint32(c.Start + start), End: uint32(c.Start + at + 1000), Distance: 1})
	}
	require.Equal(t, len(rest), c.weighRepeats().rest)
	for runs := 1; runs < 20; runs++ {
		sampler := cost.Spread(len(rest), runs, trialRun)
		assert.Equal(t, sampler.Append(make([]byte, 0, len(rest)), rest, 1, 1), c.sampleGaps(nil, sampler))
	}
}

func TestATrialUnderstatesTheGain(t *testing.T) {
	p := find(chooser(6).Rank(nil, Array{Data: datagen.New(1).CSV(segmentSize), Depth: 1}), format.Matches)
	assert.Less(t, p.Least, p.Size*3/4)
}

func TestAFilterIsDoubted(t *testing.T) {
	p := chooser(6).Rank(nil, Array{Data: datagen.New(1).Walks(50000, 2, 1, 90), Kind: Column, Element: 2, Depth: 1})[0]
	assert.Less(t, p.Least, p.Size)
}

func TestNumbersAreNotTakenForRecordsOrValues(t *testing.T) {
	c := chooser(6)
	plans := c.Rank(nil, input(datagen.New(1).Weights(segmentSize, 4)))
	assert.NotContains(t, methods(plans), format.Columns)
	assert.Zero(t, c.ranker, "no table of values was built")
}

func TestAPartIsParsedOnlyForAClearGain(t *testing.T) {
	s := datagen.New(1)
	part := func(data []byte) []format.Method {
		return methods(chooser(6).Rank(nil, Array{Data: data, Kind: Symbols, Depth: 1}))
	}
	assert.Contains(t, part(bytes.Repeat(s.Noise(97), 600)), format.Matches)
	assert.NotContains(t, part(bytes.Repeat(s.Noise(97), 60)), format.Matches, "too short")
	var slight []byte
	for len(slight) < 60000 {
		slight = append(slight, s.Noise(200)...)
		slight = append(slight, slight[len(slight)-100:][:16]...)
	}
	assert.NotContains(t, part(slight), format.Matches)
}

func TestLiteralsAreNotPricedByADominantByte(t *testing.T) {
	assert.Greater(t, literalEntropy(cost.Summarize(datagen.New(1).Sparse(4000, 0, 80))), 4*7)
}

func TestPeriods(t *testing.T) {
	s := datagen.New(1)
	for want, data := range map[period][]byte{
		{1, 1}: s.Noise(segmentSize), {2, 2}: s.Weights(segmentSize, 2), {3, 3}: s.Pixels(segmentSize), {4, 4}: s.Weights(segmentSize, 4),
	} {
		assert.Equal(t, want, measurePeriod(data))
	}
	for _, size := range []int{13, 28, 50, 201} {
		assert.Equal(t, size, measurePeriod(s.Records(segmentSize, size)).record)
	}
	// Runs make the nearest lag as good as the line's.
	var lines []byte
	for len(lines) < segmentSize {
		lines = slices.Concat(lines, []byte("@read/"), s.Skewed(60, []byte("ACGT"), 30), s.Scores(84, 90))
	}
	assert.Equal(t, 150, measurePeriod(lines).record)
}

func TestRowIsFoundBelowABlankTop(t *testing.T) {
	data := slices.Concat(make([]byte, segmentSize/2), datagen.New(1).Image(segmentSize/2, 1001, 1))
	assert.Equal(t, 1001, find(chooser(6).Rank(nil, input(data)), format.Planes).Layout.Row)
}

func TestIndexOfLeast(t *testing.T) {
	s := datagen.New(1)
	for range 2000 {
		sums := make([]uint16, 1+s.IntN(40))
		for i, most := 0, 2<<s.IntN(15); i < len(sums); i++ {
			sums[i] = uint16(s.IntN(most))
		}
		require.Equal(t, slices.Index(sums, slices.Min(sums)), indexOfLeast(sums), sums)
	}
}

func TestRowsAreNotMadeUp(t *testing.T) {
	c := chooser(6)
	c.Rank(nil, input(datagen.New(1).Walks(segmentSize, 2, 1, 90)))
	c.Data = datagen.New(1).Walks(segmentSize, 2, 1, 90)
	assert.Zero(t, c.findRows(c.along))
}

func TestValuesAreNotBidForNumbersThatSeldomRecur(t *testing.T) {
	s := datagen.New(1)
	assert.NotContains(t, methods(chooser(6).Rank(nil, input(s.Weights(segmentSize, 4)))), format.Values)

	// The sample of a half that has few values suggests that the other half has too.
	mixed := slices.Concat(s.Decimals(segmentSize*2/5), s.Walks(segmentSize*3/5, 2, 1, 90))
	assert.NotContains(t, methods(chooser(6).Rank(nil, input(mixed))), format.Values)
}

func TestColumnsHoldWholeNumbers(t *testing.T) {
	s, time := datagen.New(1), uint32(0)
	names := s.Noise(4 * 20)
	var data []byte
	for len(data) < segmentSize {
		time += uint32(s.IntN(600))
		data = binary.LittleEndian.AppendUint32(data, time)
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(float64(s.IntN(50000))/100))
		data = append(append(data, names[4*s.IntN(20):][:4]...), byte(s.IntN(4)))
	}
	p := chooser(6).Rank(nil, input(data))[0]
	require.Equal(t, format.Columns, p.Method)
	var widths []int
	for _, width := range p.Columns.All() {
		widths = append(widths, width)
	}
	assert.ElementsMatch(t, []int{4, 8, 4, 1}, widths)
}

// lengths returns those of the segments of data, at the default level.
func lengths(data []byte) (all []int) {
	for _, s := range chooser(6).Split(data, 0, input(data).Repeats) {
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
	segments := c.Split(text, 0, input(text).Repeats)
	require.Len(t, segments, 1)
	assert.Len(t, c.segmentPlans, len(segments[0].Plans), "ranked once")
	assert.InDeltaSlice(t, []int{100_000, 100_000}, lengths(slices.Concat(s.Log(100_000), s.Walks(100_000, 2, 1, 9))), 2*grain)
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
	c.Options.NoMatches = true
	segments := c.Split(data, 0, nil)
	require.Len(t, segments, 1)
	assert.NotZero(t, segments[0].findBoundary())
}

func TestOnlyMatchesAndRecordsAreJoined(t *testing.T) {
	s := datagen.New(1)
	assert.Len(t, lengths(s.Log(3*segmentSize)), 1)
	assert.Len(t, lengths(s.Records(3*segmentSize, 28)), 1)
	assert.Len(t, lengths(s.Walks(3*segmentSize, 2, 1, 90)), 3)
}
