package compact

import (
	"bytes"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
)

// A link is an Encoder and the Decoder at the other end of its group.
type link struct {
	t              testing.TB
	trees          int
	noMatches      bool
	parser         lz.Parser
	encoder        Encoder
	decoder        Decoder
	arrays         lz.Arrays
	sent, received lz.Recent
}

func newLink(t testing.TB, trees int) *link {
	l := &link{t: t, trees: trees, sent: lz.FirstRecent, received: lz.FirstRecent}
	l.parser.Reset(&lz.Default, 0)
	l.encoder.Reset(nil)
	return l
}

// send returns the content of group[start:]. If keep, it also commits and decodes it.
func (l *link) send(group []byte, start int, keep bool) []byte {
	var matches []lz.Match
	if !l.noMatches {
		matches = l.parser.Parse(nil, group, start, nil, 20)
	}
	recent := lz.Pack(&l.arrays, group, start, matches, l.sent)
	b := NewBlock(&l.arrays, start, len(group), matches)
	b.More, b.Trees = true, l.trees
	content, _ := l.encoder.Append(nil, b)
	if keep {
		l.sent = recent
		l.encoder.Commit()
		decoded := append(slices.Clone(group[:start]), make([]byte, len(group)-start)...)
		require.NoError(l.t, l.decoder.Decode(nil, decoded, start, slices.Clip(content), &l.received))
		require.True(l.t, bytes.Equal(group, decoded))
	}
	return content
}

// sendAll returns the bytes that data takes in blocks of a size.
func (l *link) sendAll(data []byte, size int) (total int) {
	for start := 0; start < len(data); start += size {
		total += len(l.send(data[:min(start+size, len(data))], start, true))
	}
	return total
}

// skewed returns n bytes, of which a share is zero and the rest take a few other values.
func skewed(r *rand.Rand, n int, share float64) []byte {
	data := make([]byte, n)
	for i := range data {
		if r.Float64() > share {
			data[i] = byte(1 + r.IntN(3))
		}
	}
	return data
}

func TestGroupsRoundTripWhenSomeContentsAreDropped(t *testing.T) {
	r, g := rand.New(rand.NewPCG(1, 2)), datagen.New(1)
	for range 20 {
		parts := [][]byte{g.Text(6000), g.Noise(1500), make([]byte, 3000), skewed(r, 4000, 0.7), bytes.Repeat(g.Noise(700), 3)}
		r.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		data, l, longest := slices.Concat(parts...), newLink(t, 2), 1<<(4+r.IntN(9))
		for start, end := 0, 0; end < len(data); start = end {
			end, l.noMatches = min(start+1+r.IntN(longest), len(data)), r.IntN(4) == 0
			l.send(data[:end], start, r.IntN(4) > 0)
		}
	}
}

func TestCodesAreLearnedEvenInVeryShortBlocks(t *testing.T) {
	// These bytes have four bits of entropy, and the fixed codes give them nine or more.
	data := datagen.New(2).Noise(16 << 10)
	for i := range data {
		data[i] |= 0xf0
	}
	for _, size := range []int{32, 256, 4096} {
		l := newLink(t, 1)
		l.noMatches = true
		assert.Less(t, l.sendAll(data, size), len(data)*60/100, "blocks of %d", size)
	}
}

func TestSecondTreeShrinksSkewedLiterals(t *testing.T) {
	data := skewed(rand.New(rand.NewPCG(3, 4)), 16<<10, 0.9)
	one, two := newLink(t, 1), newLink(t, 2)
	one.noMatches, two.noMatches = true, true
	assert.Less(t, two.sendAll(data, 256), one.sendAll(data, 256)*3/4)
}

func TestStartingCodeIsThatOfTheSpec(t *testing.T) {
	spec, err := os.ReadFile("../../../SPEC.md")
	require.NoError(t, err)
	listing := regexp.MustCompile("(?s)```start(.*?)```").FindSubmatch(spec)[1]
	assert.Equal(t, strings.Join(strings.Fields(string(listing)), ""), startingDistanceLengths)
	assert.NoError(t, startingDistances().Validate())
}

func TestDamagedContentsGiveAnErrorOrSomeBytes(t *testing.T) {
	data := slices.Concat(datagen.New(3).Text(1500), skewed(rand.New(rand.NewPCG(7, 8)), 500, 0.8))
	content := newLink(t, 2).send(data, 0, true)
	decode := func(src []byte) error {
		recent := lz.FirstRecent
		return new(Decoder).Decode(nil, make([]byte, len(data)), 0, slices.Clip(src), &recent)
	}
	for n := 1; n < len(content); n++ {
		require.ErrorIs(t, decode(content[:n]), method.ErrCorrupt, "cut to %d", n)
		damaged := slices.Clone(content)
		damaged[n] ^= 1 << (n % 8)
		require.NotPanics(t, func() { _ = decode(damaged) })
	}
	require.ErrorIs(t, decode(append(content, 0)), method.ErrCorrupt)
}
