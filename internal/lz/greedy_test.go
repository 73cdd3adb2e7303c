package lz

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

func TestAPieceFindsTheEndOfTheOneBefore(t *testing.T) {
	const first, repeated = 100, 7
	src := datagen.New(1).Noise(first + 40)
	for from := first - 10; from < first; from++ {
		group := append(slices.Clip(src), src[from:][:repeated]...)
		var p Parser
		p.Reset(&Default, first)
		require.Empty(t, p.Parse(nil, group[:first], 0, nil, 32))
		want := Match{uint32(len(src)), uint32(len(group)), uint32(len(src) - from)}
		assert.Equal(t, []Match{want}, p.Parse(nil, group, first, nil, 32))
	}
}

func TestTablesKeepTheirPositionsAsTheyGrow(t *testing.T) {
	const piece = 40
	group := datagen.New(1).Noise(piece)
	group = slices.Concat(group, make([]byte, 100<<10), group)
	start := len(group) - piece
	var p Parser
	p.Reset(&Default, piece)
	p.Parse(nil, group[:piece], 0, nil, 32)
	assert.Equal(t, []Match{{uint32(start), uint32(len(group)), uint32(start)}}, p.Parse(nil, group, start, nil, 32))
}

func TestAWarmParserAllocatesNothing(t *testing.T) {
	src := datagen.New(1).Log(50 << 10)
	for _, e := range []*Effort{&Fastest, &Default} {
		var p Parser
		var a Arrays
		var matches []Match
		assert.Zero(t, testing.AllocsPerRun(1, func() {
			p.Reset(e, 100)
			for start := 0; start < len(src); start += 256 {
				matches = p.Parse(matches[:0], src[:start+256], start, nil, 20)
				Pack(&a, src[:start+256], start, matches, FirstRecent)
			}
		}))
	}
}

func TestRecentDistancesReachPastAStep(t *testing.T) {
	// The three bytes that the records share are too few for a hash.
	const record, records = 8, 1000
	s := datagen.New(1)
	src := slices.Repeat(s.Noise(record), records)
	for at := 2 * record; at < len(src); at += record {
		copy(src[at:], s.Noise(record-MinMatch))
	}
	assert.Greater(t, len(parse(src, &Default).Tokens), records*9/10)
}
