package conformance

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv/internal/reference"
)

// seeds returns how many seeds a property test tries.
func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 4
	}
	return n
}

func TestValidInputs(t *testing.T) {
	for seed := range seeds(200) {
		s := newSource(seed)
		input, data := s.input(pick(s, 40, 500, 500, 5000, 5000, 60000))
		requireDecodes(t, input, data)
	}
}

func TestEveryTruncation(t *testing.T) {
	for seed := range seeds(12) {
		input, _ := newSource(seed).input(150)
		for n := range input {
			// A cut between frames may leave a valid input.
			_, err := requireAgreement(t, input[:n], outputLimit)
			require.Contains(t, []string{"valid", "ErrUnexpectedEOF"}, verdict(err))
		}
	}
}

func TestDamagedFrames(t *testing.T) {
	seen := map[string]bool{}
	for seed := range seeds(60) {
		s := newSource(seed)
		input, _ := s.input(100)
		for range 30 {
			damaged := s.damaged(input)
			_, err := requireAgreement(t, damaged, outputLimit)
			seen[verdict(err)] = true
			_, err = requireAgreement(t, reference.RepairChecksums(damaged, outputLimit), outputLimit)
			require.NotErrorIs(t, err, reference.ErrChecksum)
		}
	}
	for name := range faults {
		assert.True(t, seen[name] || name == "ErrTooLarge", "no damage gave %s", name)
	}
}

// The checksum is made to suit the damage, so only the rules of contents decide.
func TestDamagedContents(t *testing.T) {
	seen := map[string]int{}
	for seed := range seeds(120) {
		s := newSource(seed)
		p := s.block(pick(s, 200, 200, 3000))
		for range 20 {
			_, err := requireAgreement(t, frameAround(s.damaged(p.content), len(p.data)), outputLimit)
			seen[verdict(err)]++
		}
	}
	for _, name := range []string{"valid", "ErrCorrupt", "ErrUnsupported"} {
		assert.Positive(t, seen[name], name)
	}
	assert.Len(t, seen, 3)
}

// indexedPieces are the blocks behind the forged indexes. Some are alike, so
// that only their positions tell them apart.
func indexedPieces() []piece {
	s := newSource(1)
	twin := storedPiece(s.Noise(40))
	return []piece{twin, twin, runPiece('a', 40), runPiece('b', 40), s.block(200), runPiece(0, 300), storedPiece(s.Noise(1))}
}

// requireIndexIsHarmless puts an index with any payload between two sound frames.
func requireIndexIsHarmless(t *testing.T, pieces []piece, payload []byte) {
	t.Helper()
	input := join(frameOf(pieces...), skippableOf(reference.KindIndex, payload), indexedFrameOf(pieces[0]))
	requireAgreement(t, input, outputLimit)
	requireRangesRightOrRefused(t, input, join(dataOf(pieces...), pieces[0].data))
}

func TestForgedIndexes(t *testing.T) {
	pieces := indexedPieces()
	frameLength := uint64(len(frameOf(pieces...)))
	for seed := range seeds(400) {
		// Moving an amount between two distances keeps the last checkpoint right.
		s, distances := newSource(seed), distancesOf(pieces...)
		from := s.Below(len(distances))
		to := from%2 + 2*s.Below(len(pieces))
		amount := pick(s, 1, distances[from]-distances[to], uint64(s.Below(int(distances[from]))))
		distances[from] -= amount
		distances[to] += amount
		payload := indexPayload(varints(distances...), frameLength)
		requireIndexIsHarmless(t, pieces, payload)
		requireIndexIsHarmless(t, pieces, s.damaged(payload))
	}
}

// These inputs are too long to keep as golden files.
func TestLongestFrames(t *testing.T) {
	requireDecodes(t, join(indexOf(slices.Repeat([]uint64{9, 1}, 65535)...), frameOf()), nil)
	requireDecodes(t, join(skippableOf(0x82, make([]byte, reference.MaxBlock)), frameOf()), nil)
	longest := storedPiece(newSource(1).Noise(reference.MaxBlock))
	requireDecodes(t, frameOf(longest), longest.data)

	_, err := requireAgreement(t, join(skippableOf(0x82, make([]byte, reference.MaxBlock+1)), frameOf()), outputLimit)
	require.ErrorIs(t, err, reference.ErrCorrupt)
}

func TestOutputLimit(t *testing.T) {
	input := join(frameOf(runPiece('a', 5)), frameOf(runPiece('b', 3), runPiece('c', 2)))
	got, err := requireAgreement(t, input, 9)
	require.ErrorIs(t, err, reference.ErrLimit)
	require.Equal(t, "aaaaabbb", string(got))
	_, err = requireAgreement(t, input, 10)
	require.NoError(t, err)
}
