package conformance

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// salvaged is what a Reader gets from damaged input.
type salvaged struct {
	data []byte
	gaps []aifv.Gap
	err  error
}

func (s salvaged) reportsDamage() bool { return s.err != nil || len(s.gaps) > 0 }

// roomy is a limit that no damaged header of a small archive reaches.
const roomy = 1 << 30

func salvage(t *testing.T, input []byte, limit int64, workers int) (s salvaged) {
	s.data, s.err = readAll(input, aifv.ReaderOptions{MaxSize: limit, Concurrency: workers, Salvage: func(g aifv.Gap) error {
		if len(s.gaps) > len(input) {
			require.Failf(t, "salvage makes no progress", "at %+v in %x", g, input)
		}
		s.gaps = append(s.gaps, g)
		return nil
	}})
	return s
}

// requireSalvages checks what holds of any input: the gaps are in order and lie inside it, and the
// number of workers makes no difference.
func requireSalvages(t *testing.T, input []byte, limit int64) salvaged {
	t.Helper()
	s, parallel := salvage(t, input, limit, 1), salvage(t, input, limit, 2)
	require.True(t, bytes.Equal(s.data, parallel.data), "two workers give other bytes for %x", input)
	require.Len(t, parallel.gaps, len(s.gaps), "two workers on %x", input)
	var before aifv.Gap
	for _, g := range s.gaps {
		require.True(t, g.Offset >= before.Offset+before.Length && g.Length >= 0 && g.Offset+g.Length <= int64(len(input)), "%+v after %+v in %x", g, before, input)
		require.True(t, g.Position >= before.Position && g.Position <= int64(len(s.data)) && g.Lost >= -1, "%+v after %+v in %x", g, before, input)
		require.Error(t, g.Err)
		before = g
	}
	return s
}

// explains reports whether data is some of the archive's blocks in order, among them all those
// of each group that lies outside the damaged stretch of the input.
func (a archive) explains(data []byte, from, to int) bool {
	ends := []int{0} // how much of data the blocks so far can account for
	for _, b := range a.blocks {
		var next []int
		if from < b.groupEnd && b.groupStart < to {
			next = slices.Clone(ends)
		}
		for _, end := range ends {
			if bytes.HasPrefix(data[end:], b.data) {
				next = append(next, end+len(b.data))
			}
		}
		slices.Sort(next)
		ends = slices.Compact(next)
	}
	return slices.Contains(ends, len(data))
}

// requireSalvagesRest takes the result for an archive that was damaged from one offset to another.
func (a archive) requireSalvagesRest(t *testing.T, s salvaged, d damage) {
	t.Helper()
	if !a.explains(s.data, d.from, d.to) || len(s.data) < len(a.data()) && !s.reportsDamage() {
		require.Failf(t, "wrong salvage", "damage from %d to %d: %d of %d bytes, gaps %+v, error %v\ninput: %x", d.from, d.to, len(s.data), len(a.data()), s.gaps, s.err, d.input)
	}
}

func TestSalvageOfEveryFlipAndCut(t *testing.T) {
	t.Parallel()
	for _, a := range smallArchives() {
		t.Run(a.name, func(t *testing.T) {
			for d := range flipsAndCuts(a.input) {
				a.requireSalvagesRest(t, salvage(t, d.input, roomy, 1), d)
			}
		})
	}
}

// FuzzSalvageOfGroups replaces a stretch of a frame, drawn from seed, with so many zeros or
// bytes of noise. That costs only the groups that it touches.
func FuzzSalvageOfGroups(f *testing.F) {
	for seed := range seeds(200) {
		s := newSource(seed)
		removed := uint8(s.Below(pick(s, 1, 4, 100)))
		f.Add(seed, uint16(s.Below(1<<16)), removed, pick(s, 0, removed, uint8(s.Below(100))))
	}
	f.Fuzz(func(t *testing.T, seed uint64, at uint16, removed, inserted uint8) {
		s := newSource(seed)
		groups := make([]Group, 2+s.Below(4))
		for i := range groups {
			groups[i] = s.groupOfVersion(newest, GroupOf(), 1+s.Below(3), 60)
			if seed%2 == 0 {
				groups[i] = groups[i].Unplaced()
			}
		}
		a := archiveOf("", groups...)
		from := int(at) % len(a.input)
		to := min(from+int(removed), len(a.input))
		d := damage{Join(a.input[:from], pick(s, make([]byte, inserted), s.Noise(int(inserted))), a.input[to:]), from, to}
		a.requireSalvagesRest(t, requireSalvages(t, d.input, roomy), d)
	})
}

// FuzzSalvage takes any input. Salvage must give at least what the reference does, and report
// damage exactly if the reference does.
func FuzzSalvage(f *testing.F) {
	for _, file := range goldenFiles(f) {
		if len(file.input) < 300 && !file.isDictionary() {
			f.Add(file.input, false)
		}
	}
	f.Fuzz(func(t *testing.T, input []byte, repair bool) {
		if repair {
			input = repaired(input)
		}
		want, err := reference.Decode(input, outputLimit, known().ofReference...)
		s := requireSalvages(t, input, outputLimit)
		require.True(t, bytes.HasPrefix(s.data, want), "other bytes for %x", input)
		require.Equal(t, err != nil, s.reportsDamage(), "reference: %v\nsalvage: %v, %+v\ninput: %x", err, s.err, s.gaps, input)
		require.True(t, err != nil || len(s.data) == len(want), "more bytes for %x", input)
	})
}
