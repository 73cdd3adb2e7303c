package lz

import (
	"bytes"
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
	for start := 0; start < len(group); start += piece {
		matches = p.Parse(matches, group[:min(start+piece, len(group))], start, nil, 20)
	}
	return matches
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
	var rows []byte
	for i := 0; len(rows) < n; i++ {
		rows = fmt.Appendf(rows, "<row id=\"%d\"><note>%s</note></row>\n", i, bytes.Repeat([]byte("x"), 200))
	}
	s := datagen.New(1)
	for kind, group := range map[string][]byte{
		"often edited": edited(n, 2000, 20), "seldom edited": edited(n, 4096, 100), "rows": rows,
		"records": s.Records(n, 13), "table": s.CSV(n), "log": s.Log(n), "sparse": s.Sparse(n, 0, 99),
	} {
		lazy := sizeWith(group, &Lazy)
		assert.LessOrEqual(t, lazy, 1.05*sizeWith(group, &Default), kind)
		assert.LessOrEqual(t, sizeWith(group, &Optimal), 1.01*lazy, kind)
		assert.LessOrEqual(t, sizeWith(group, &Best), 1.01*lazy, kind)
	}
}

func TestSeveralArrivalsBeatOne(t *testing.T) {
	group, single := datagen.New(1).CSV(64<<10), Optimal
	single.Arrivals = 1
	assert.Less(t, sizeWith(group, &Optimal), 0.998*sizeWith(group, &single))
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
	// Short matches pay in the log, and not among the cheap literals that follow.
	log, skewed := s.Log(maxTrial), s.Skewed(64<<10, []byte{200, 201, 202, 203}, 50)
	var p Parser
	p.Reset(&Optimal, len(log))
	p.Parse(nil, log, 0, nil, 20)
	matches := p.Parse(nil, slices.Concat(log, skewed), len(log), nil, 20)
	for i := range matches {
		matches[i].Start -= uint32(len(log))
		matches[i].End -= uint32(len(log))
	}
	assert.Less(t, codedSize(skewed, matches), 1.05*sizeWith(skewed, &Optimal))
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

func TestHashesSpreadSmoothData(t *testing.T) {
	const levels, rowBits = 16, 12
	for _, hashed := range []int{3, 5, 16} {
		rows := map[uint64]bool{}
		for i := range levels * levels * levels {
			var samples [16]byte
			var hash [1]uint64
			samples[0], samples[hashed/2], samples[hashed-1] = byte(i%levels), byte(i/levels%levels), byte(i/levels/levels)
			hashFrom(hash[:], windowOf(samples[:]), 0, hashed)
			rows[hash[0]>>(64-rowBits)] = true
		}
		assert.Greater(t, len(rows), 1<<rowBits*6/10, "chance fills 63%% of the rows; %d bytes", hashed)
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
