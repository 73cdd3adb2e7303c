package lz

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

var thoroughEfforts = map[string]*Effort{"lazy": &Lazy, "optimal": &Optimal, "best": &Best}

// parseInPieces parses a group whose size is not known at first.
func (p *Parser) parseInPieces(group []byte, e *Effort, piece int) (matches []Match) {
	p.Reset(e, piece)
	entropy := quarterBits(group)
	for start := 0; start < len(group); start += piece {
		matches = p.Parse(matches, group[:min(start+piece, len(group))], start, nil, entropy)
	}
	return matches
}

// quarterBits returns the entropy of the bytes of data.
func quarterBits(data []byte) int {
	var end mark
	end.add(&Arrays{Literals: data})
	return int(4 * bitsBetween(&mark{}, &end) / int64(len(data)))
}

// codedSize estimates the bytes of one block with the matches.
func codedSize(group []byte, matches []Match) float64 {
	var a Arrays
	var end mark
	Pack(&a, group, 0, matches, FirstRecent)
	end.add(&a)
	return float64(bitsBetween(&mark{}, &end))/8 + float64(len(a.Extra))
}

func sizeWith(group []byte, e *Effort) float64 {
	return codedSize(group, new(Parser).parseInPieces(group, e, len(group)))
}

// edited returns a block of noise that is saved again and again, with one byte in so many changed.
func edited(n, block, oneIn int) []byte {
	s := datagen.New(1)
	data := s.Noise(n)
	for i := block; i < n; i++ {
		if s.IntN(oneIn) > 0 {
			data[i] = data[i-block]
		}
	}
	return data
}

func TestAHigherEffortIsNotLarger(t *testing.T) {
	const n = 96 << 10
	s := datagen.New(1)
	var rows, bases []byte
	for i := range 1000 {
		rows = fmt.Appendf(rows, "%0*d %x\n", 300, i, s.Noise(8))
	}
	for range n {
		bases = append(bases, datagen.Pick[byte](s, 'A', 'C', 'G', 'T'))
	}
	for kind, group := range map[string][]byte{
		"often edited": edited(n, 2000, 20), "seldom edited": edited(n, 4096, 100), "rows": rows, "bases": bases,
		"records": s.Records(n, 13), "table": s.CSV(n), "log": s.Log(n), "sparse": s.Sparse(n, 0, 99),
	} {
		lazy := sizeWith(group, &Lazy)
		assert.LessOrEqual(t, lazy, 1.02*sizeWith(group, &Default), kind)
		assert.LessOrEqual(t, sizeWith(group, &Optimal), 1.01*lazy, kind)
		assert.LessOrEqual(t, sizeWith(group, &Best), 1.01*lazy, kind)
	}
}

func TestSeveralArrivalsBeatOne(t *testing.T) {
	group, single := datagen.New(1).CSV(64<<10), Optimal
	single.Arrivals = 1
	assert.Less(t, sizeWith(group, &Optimal), 0.998*sizeWith(group, &single))
}

func TestTheOptimalParserLeavesNoLiteralThatAMatchCouldTake(t *testing.T) {
	group := datagen.New(1).CSV(64 << 10)
	var last Match
	for _, m := range new(Parser).parseInPieces(group, &Optimal, len(group)) {
		if last.End > 0 && last.End < m.Start && m.Distance < m.Start {
			require.NotEqual(t, group[last.End-last.Distance], group[last.End], "after %v", last)
			require.NotEqual(t, group[m.Start-1-m.Distance], group[m.Start-1], "before %v", m)
		}
		last = m
	}
}

func TestTheLazyParserWaitsForARecentDistance(t *testing.T) {
	s := datagen.New(1)
	field, rest := s.Noise(repeatAhead), s.Noise(20)
	record := slices.Concat(s.Noise(20), s.Noise(repeatAhead), rest)
	// The last record's new field has a short match of its own, which runs on into the rest.
	group := slices.Concat(field, rest[:2], record, record[:20], field, rest)
	matches := new(Parser).parseInPieces(group, &Lazy, len(group))
	end := uint32(len(group))
	assert.Equal(t, Match{end - 20, end, uint32(len(record))}, matches[len(matches)-1])
}

// The tables grow from a few rows, and the last positions of each piece go in with the next.
func TestShortPiecesFindNearlyAsMuchAsOneLongPiece(t *testing.T) {
	group := datagen.New(1).Text(64 << 10)
	for name, e := range thoroughEfforts {
		assert.Less(t, codedSize(group, new(Parser).parseInPieces(group, e, 200)), 1.04*sizeWith(group, e), name)
	}
}

func TestPricesFollowTheData(t *testing.T) {
	s := datagen.New(1)
	// The text lacks these digits, so at first they all go into matches.
	group := fmt.Appendf(s.Text(32<<10), "%X", s.Noise(32<<10))
	var p Parser
	p.parseInPieces(group, &Optimal, 32<<10)
	assert.InDelta(t, 4*bitPrice, p.thorough.prices.literals.prices['7'], bitPrice/2)
}

func TestNoiseIsPassedOverButItsRepeatsAreFoundWhole(t *testing.T) {
	const n = 128 << 10
	noise := datagen.New(1).Noise(n)
	for name, e := range thoroughEfforts {
		var p Parser
		matches := p.parseInPieces(slices.Concat(noise, noise[n/2:]), e, 2*n)
		require.NotEmpty(t, matches, name)
		assert.Equal(t, Match{n, n + n/2, n / 2}, matches[len(matches)-1], name)

		inserted, tables := 0, p.thorough.searcher.tables
		for _, r := range tables[len(tables)-1].rows {
			for _, entry := range r {
				inserted += oneIf(entry != 0)
			}
		}
		assert.Less(t, inserted, n/5, name)
	}
}

func TestEveryHashedByteChangesTheRowAndTheTag(t *testing.T) {
	for _, hashed := range []int{3, 4, 5, 8, 9, 20, 24} {
		for changed := range hashed {
			rows, tags := map[uint64]bool{}, map[uint32]bool{}
			for value := range 256 {
				var key [24]byte
				var hash [1]uint64
				key[changed] = byte(value)
				hashFrom(hash[:], windowOf(key[:]), 0, hashed)
				rows[hash[0]>>56], tags[tagOf(hash[0])] = true, true
			}
			require.Greater(t, min(len(rows), len(tags)), 32, "byte %d of %d", changed, hashed)
		}
	}
}

func TestResultsDoNotDependOnEarlierGroups(t *testing.T) {
	var reused Parser
	kinds := inputs(6000)
	for i, kind := range slices.Sorted(maps.Keys(kinds)) {
		e, piece := [...]*Effort{&Best, &Lazy, &Optimal}[i%3], 1+i*i*i
		require.Equal(t, new(Parser).parseInPieces(kinds[kind], e, piece), reused.parseInPieces(kinds[kind], e, piece), kind)
	}
}

func TestTheFirstPricesAllocateNothingOnceWarm(t *testing.T) {
	group := datagen.New(1).Geometric(16 << 10)
	for name, e := range thoroughEfforts {
		var p Parser
		var matches []Match
		assert.Zero(t, testing.AllocsPerRun(1, func() {
			p.Reset(e, len(group))
			matches = p.Parse(matches[:0], group, 0, nil, 20)
		}), name)
	}
}
