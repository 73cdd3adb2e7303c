package conformance

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/aifvzip/aifvzip/internal/forge"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// seeds returns how many seeds a property test tries.
func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 4
	}
	return n
}

func TestValidInputs(t *testing.T) {
	t.Parallel()
	for seed := range seeds(100) {
		s := newSource(seed)
		input, data := s.input(pick(s, 40, 500, 500, 5000, 5000, 60000))
		requireDecodes(t, input, data)
		requireSplitsDecode(t, input, data)
	}
}

func TestEveryTruncation(t *testing.T) {
	for seed := range seeds(8) {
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
		for range 15 {
			damaged := s.damaged(input)
			_, err := requireAgreement(t, damaged, outputLimit)
			seen[verdict(err)] = true
			_, err = requireAgreement(t, repaired(damaged), outputLimit)
			require.NotErrorIs(t, err, reference.ErrChecksum)
		}
	}
	for name := range faults {
		assert.True(t, seen[name] || name == "ErrTooLarge", "no damage gave %s", name)
	}
}

// eachMethod runs a subtest for each method of each version.
func eachMethod(t *testing.T, test func(t *testing.T, version int, m method)) {
	for version := 1; version <= 2; version++ {
		for _, m := range (generator{version: version, filters: 1}).methods() {
			t.Run(fmt.Sprint(m.name, ",version=", version), func(t *testing.T) { test(t, version, m) })
		}
	}
}

// The checksum is made to suit the damage, so only the rules of contents decide.
func TestDamagedContents(t *testing.T) {
	eachMethod(t, func(t *testing.T, version int, m method) {
		seen := map[string]bool{}
		for seed := range seeds(16) {
			s := newSource(seed)
			p := generator{source: s, version: version, filters: pick(s, 1, 1, 2, 6)}.blockOf(m, pick(s, 200, 200, 2000))
			for range 25 {
				size := pick(s, 1, 0, 0, 0, 0, 0, 0, 0, -1) + len(p.Data)
				seen[verdict(requireAgreementOnContent(t, s.damaged(p.Content), max(size, 1), version))] = true
			}
		}
		assert.Equal(t, map[string]bool{"valid": true, "ErrCorrupt": true, "ErrUnsupported": true}, seen)
	})
}

// A damaged content of a whole block may leave other recent distances and codes to the blocks after it.
func TestDamagedGroups(t *testing.T) {
	for _, m := range []groupMethod{groupMatches, compact, fields} {
		t.Run(m.name, func(t *testing.T) {
			seen, headers := map[string]bool{}, [][]byte{Header4, Header3}
			if m.name == fields.name {
				headers = headers[:1]
			}
			for seed := range seeds(24) {
				s := newSource(seed)
				size := pick(s, 30, 200, 200, 2000)
				g := s.nextBlock(s.group(GroupOf(), s.Below(3), size), m, size)
				at, p := len(g.Pieces)-1, g.Last()
				g = s.group(g, 1, 40)
				for range 25 {
					g.Pieces[at] = Piece{Content: s.damaged(p.Content), Data: make([]byte, max(len(p.Data)+pick(s, 1, 0, 0, 0, 0, 0, -1), 1))}
					_, err := requireAgreement(t, repaired(FrameAfter(pick(s, headers...), g)), outputLimit)
					seen[verdict(err)] = true
				}
			}
			assert.Equal(t, map[string]bool{"valid": true, "ErrCorrupt": true, "ErrUnsupported": true}, seen)
		})
	}
}

// Many short blocks pass the state on again and again, and long ones reach the kernels.
func TestValidGroups(t *testing.T) {
	for seed := range seeds(40) {
		s := newSource(seed)
		size := pick(s, 10, 100, 1000, 30000)
		g := s.group(GroupOf(), 2+min(3000/size, 30), size)
		requireDecodes(t, Frame3Of(g), DataOfGroups(g))
		if size <= 100 {
			requireRangesRightOrRefused(t, Frame3Of(g), DataOfGroups(g))
		}
	}
}

// Long columns reach the kernels, whole and damaged.
func TestValidFields(t *testing.T) {
	for seed := range seeds(200) {
		s := newSource(seed)
		g := s.nextBlock(LoneBlock(), fields, pick(s, 20, 200, 200, 2000, 2000, 20000))
		requireDecodes(t, Frame4Of(g), DataOfGroups(g))
		if p := g.Last(); seed%4 == 0 {
			requireAgreement(t, repaired(Frame4Of(g.WithLastContent(s.damaged(p.Content)))), 2*len(p.Data))
		}
	}
}

// Every value of the first two bytes meets the same verdict, before parts that are all runs.
// Later versions differ from 2 only behind the escape, and only decoding reads the second byte
// of a compact content.
func TestEveryHeader(t *testing.T) {
	rest := Repeat("\x01", 24)
	for version := 1; version <= newest; version++ {
		for header := range 1 << 16 {
			if testing.Short() && header%7 != 0 || version >= 3 && (header%8 != 7 || header%256 == reference.MethodCompact) {
				continue
			}
			field := Join(LE(uint64(header), 2), rest)
			_, wantErr := reference.ContentField(field, 64, version)
			_, err := format.Version(version).Describe(field, 64)
			if errors.Is(wantErr, reference.ErrUnsupported) != errors.Is(err, format.ErrUnsupported) {
				require.Failf(t, "verdicts differ", "version %d, %x: %v\nreference: %v", version, field, err, wantErr)
			}
		}
	}
}

func TestEveryLayout(t *testing.T) {
	s := newSource(1)
	noise := func(n int) Piece { return StoredPiece(s.Noise(n)) }
	for i, l := range allLayouts[2] {
		if testing.Short() && i%5 != 0 {
			continue
		}
		// The longer ones span the chunks in which the product merges planes.
		n := pick(s, 100, 100, 100, 400, 7000) + s.Below(100)
		row := 16/l.E + 1 + s.Below(pick(s, 3, (n-24)/l.E-1))
		p := Repeated(s.planesPiece(n, filledIn(l, row, s.Uint64()), noise))
		require.Equal(t, p.Data, must(aifv.Decode(nil, InVersion(2, FrameOf(p)), nil)), "%+v", l)
	}
}

// Each method is each part of each filter.
func TestEveryNesting(t *testing.T) {
	for _, outer := range allMethods {
		for _, inner := range allMethods {
			missing := slices.Clone(outer.roles)
			for seed := uint64(0); len(missing) > 0; seed++ {
				require.Less(t, seed, uint64(1000), "%v is never the %v of %v", inner.name, missing, outer.name)
				p := generator{newSource(seed), 2, 1, &inner}.draw(outer, 1200)
				if p.Content == nil {
					continue
				}
				d, before := must(format.Version(2).Describe(p.Content, len(p.Data))), len(missing)
				for _, part := range d.Parts {
					missing = slices.DeleteFunc(missing, func(role string) bool { return part.Method.String() == inner.name && part.Role == role })
				}
				if len(missing) < before {
					requireDescribes(t, d, p.Content)
					p = Repeated(p)
					requireDecodes(t, InVersion(2, FrameOf(p)), p.Data)
				}
			}
		}
	}
}

func TestDeepContents(t *testing.T) {
	deepest := 0
	for seed := range uint64(240) {
		s := newSource(seed)
		g := generator{source: s, version: 2, filters: pick(s, 3, 5, 6, 6)}
		filters := slices.DeleteFunc(g.methods(), func(m method) bool { return !m.isFilter() })
		p := g.blockOf(pick(s, filters...), pick(s, 300, 1500))
		requireDecodes(t, InVersion(2, FrameOf(p)), p.Data)
		d := must(format.Version(2).Describe(p.Content, len(p.Data)))
		if deepest = max(deepest, depthOf(d)); seed%4 == 0 {
			requireDescribes(t, d, p.Content)
		}
	}
	assert.Equal(t, 6, deepest)
}

// depthOf returns the most filters that enclose a part of d.
func depthOf(d format.Description) (depth int) {
	for _, part := range d.Parts {
		depth = max(depth, 1+depthOf(part))
	}
	return depth
}

// Long streams reach the vector kernels, whole and damaged.
func TestLongStreams(t *testing.T) {
	for seed := range seeds(60) {
		s := newSource(seed)
		data := s.Skewed(2000+s.Below(pick(s, 2000, 30000)), s.Noise(pick(s, 1, 2, 5, 20, 60, 200)), pick(s, 5, 30, 60, 90))
		w := WidePartsOf(data, s.anyCode(data), 64-2*s.Below(pick(s, 1, 22)))
		if len(w.Streams) > len(data) {
			continue
		}
		p := Repeated(w.Piece(s.Below(8)))
		requireDecodes(t, InVersion(2, FrameOf(p)), p.Data)
		for range 3 {
			requireAgreementOnContent(t, s.damaged(p.Content), len(p.Data), 2)
		}
	}
}

// Streams of under a bit a symbol, with runs of one, reach the kernels for batches and runs.
func TestLongRuns(t *testing.T) {
	for seed := range seeds(16) {
		s := newSource(seed)
		data := s.Skewed(20000+s.Below(30000), s.Noise(pick(s, 2, 3, 20)), pick(s, 90, 97, 99))
		p := CodedPiece(data, builtCode(data, 1+int(seed%8)), 1<<s.Below(4))
		requireDecodes(t, FrameOf(p), p.Data)
		for range 3 {
			requireAgreementOnContent(t, s.damaged(p.Content), len(p.Data), 1)
		}
	}
}

// indexedPieces are the blocks behind the forged indexes. Some are alike, so
// that only their positions tell them apart.
func indexedPieces() []Piece {
	s := newSource(1)
	twin := StoredPiece(s.Noise(40))
	return []Piece{twin, twin, RunPiece('a', 40), RunPiece('b', 40), s.block(200, 1), RunPiece(0, 300), StoredPiece(s.Noise(1))}
}

// requireIndexIsHarmless puts an index with any payload between two sound frames.
func requireIndexIsHarmless(t *testing.T, pieces []Piece, payload []byte) {
	t.Helper()
	input := Join(FrameOf(pieces...), SkippableOf(reference.KindIndex, payload), IndexedFrameOf(pieces[0]))
	requireAgreement(t, input, outputLimit)
	requireRangesRightOrRefused(t, input, Join(DataOf(pieces...), pieces[0].Data))
}

func TestForgedIndexes(t *testing.T) {
	pieces := indexedPieces()
	frameLength := uint64(len(FrameOf(pieces...)))
	for seed := range seeds(400) {
		// Moving an amount between two distances keeps the last checkpoint right.
		s, distances := newSource(seed), DistancesOf(pieces...)
		from := s.Below(len(distances))
		to := from%2 + 2*s.Below(len(pieces))
		amount := pick(s, 1, distances[from]-distances[to], uint64(s.Below(int(distances[from]))))
		distances[from] -= amount
		distances[to] += amount
		payload := IndexPayload(Varints(distances...), frameLength)
		requireIndexIsHarmless(t, pieces, payload)
		requireIndexIsHarmless(t, pieces, s.damaged(payload))
	}
}

// These inputs are too long to keep as golden files.
func TestLongestFrames(t *testing.T) {
	requireDecodes(t, Join(IndexOf(slices.Repeat([]uint64{9, 1}, 65535)...), FrameOf()), nil)
	requireDecodes(t, Join(SkippableOf(0x82, make([]byte, reference.MaxBlock)), FrameOf()), nil)
	longest := StoredPiece(newSource(1).Noise(reference.MaxBlock))
	requireDecodes(t, FrameOf(longest), longest.Data)

	_, err := requireAgreement(t, Join(SkippableOf(0x82, make([]byte, reference.MaxBlock+1)), FrameOf()), outputLimit)
	require.ErrorIs(t, err, reference.ErrCorrupt)
}

// An index lists every group up to 65535 of them, then every second, and then every fourth.
func TestIndexOfManyGroups(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ groups, step, wrongStep int }{{65535, 1, 2}, {65536, 2, 4}, {131070, 2, 4}, {131071, 4, 8}} {
		if testing.Short() && c.groups != 65536 {
			continue
		}
		f := NewFrame(Header4, slices.Repeat([]Group{LoneBlock(RunPiece('a', 1))}, c.groups)...)
		frame := f.Bytes()
		for step, want := range map[int]string{c.step: "valid", c.wrongStep: "ErrCorrupt"} {
			input := Join(frame, IndexIn(4, f.Distances(step)...))
			_, err := reference.Decode(input, c.groups)
			assert.Equal(t, want, verdict(err), "reference: %d groups in steps of %d", c.groups, step)
			_, err = aifv.Decode(nil, input, nil)
			assert.Equal(t, want, verdict(err), "%d groups in steps of %d", c.groups, step)
		}
	}
}

func TestOutputLimit(t *testing.T) {
	input := Join(FrameOf(RunPiece('a', 5)), FrameOf(RunPiece('b', 3), RunPiece('c', 2)))
	got, err := requireAgreement(t, input, 9)
	require.ErrorIs(t, err, reference.ErrLimit)
	require.Equal(t, "aaaaabbb", string(got))
	_, err = requireAgreement(t, input, 10)
	require.NoError(t, err)
}
