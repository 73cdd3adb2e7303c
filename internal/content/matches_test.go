package content

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
)

func uses(d method.Description, m string) bool {
	// The other two forms of matches count as matches.
	isMatches := m == "matches" && (d.Method == "group-matches" || d.Method == "compact")
	return d.Method == m || isMatches || slices.ContainsFunc(d.Parts, func(part method.Description) bool { return uses(part, m) })
}

func anyUses(blocks []method.Description, m string) bool {
	return uses(method.Description{Parts: blocks}, m)
}

func gzipSize(t *testing.T, src []byte) int {
	var out bytes.Buffer
	z := gzip.NewWriter(&out)
	_, err := z.Write(src)
	require.NoError(t, err)
	require.NoError(t, z.Close())
	return out.Len()
}

func TestLevelsAreALadder(t *testing.T) {
	s := datagen.New(1)
	for name, src := range map[string][]byte{"log": s.Log(300 << 10), "json": s.JSON(300 << 10)} {
		previous := sizeOf(t, src, unfiltered) / 2
		for _, level := range []int{1, 3, DefaultLevel, 7, 8, 9} {
			size := sizeOf(t, src, with(func(o *Options) { o.Level = level }))
			assert.Less(t, size, previous, "%s, level %d", name, level)
			previous = size
		}
		assert.Less(t, sizeOf(t, src, standard), gzipSize(t, src), name)
	}
}

func TestOptionsLeaveMatchesOut(t *testing.T) {
	for _, size := range []int{1000, testSize} {
		src := datagen.New(1).Log(size)
		for name, o := range map[string]Options{
			"NoMatches": arraysOnly, "NoFilters": unfiltered,
		} {
			for _, o.Level = range []int{DefaultLevel, 9} {
				_, blocks := roundTrip(t, src, o)
				assert.False(t, anyUses(blocks, "matches") || anyUses(blocks, "fixed"), name)
			}
		}
	}
}

func TestMatchesCostNothingWhereTheyDoNotPay(t *testing.T) {
	for _, n := range []int{300, 4000, 20000, DefaultSize + 50000} {
		for name, src := range datagen.EveryKind(n) {
			without := sizeOf(t, src, arraysOnly)
			assert.LessOrEqual(t, sizeOf(t, src, standard), without+without/200, "%s, %d bytes", name, n)
		}
	}
}

func TestFindsRepeatsThatNoSampleShows(t *testing.T) {
	s := datagen.New(2)
	const size = 300_001
	for name, copied := range map[string][]byte{"noise": s.Noise(size), "weights": s.Weights(size+3, 4)} {
		once := sizeOf(t, copied, standard)
		src := slices.Concat(copied, s.Weights(100_000, 4), copied)
		for _, level := range []int{1, DefaultLevel, 7} {
			o := with(func(o *Options) { o.Level = level })
			assert.Less(t, sizeOf(t, src, o), once*3/2, "%s, level %d", name, level)
		}
	}
}

func TestOnlyMatchesGetLongBlocks(t *testing.T) {
	s := datagen.New(3)
	_, blocks := roundTrip(t, slices.Concat(s.Text(2*DefaultSize), s.Weights(2*DefaultSize, 2)), standard)
	require.Len(t, blocks, 3)
	for i, want := range []string{"group-matches", "planes", "planes"} {
		assert.Equal(t, want, blocks[i].Method)
	}
	assert.Equal(t, 1<<20, standard.Size())
	assert.Equal(t, DefaultSize, arraysOnly.Size())
	assert.Equal(t, 5000, with(func(o *Options) { o.BlockSize = 5000 }).Size())
}

// Each record has a counter, a field that goes round a long cycle, and noise.
func TestMatchesWithinColumns(t *testing.T) {
	s := datagen.New(4)
	cycle := s.Noise(97)
	var src []byte
	for i := range 20000 {
		src = append(src, byte(i), byte(i>>8), 0, 0, 0, 0, 0, 0, cycle[i%len(cycle)], 0, 0, 0, byte(s.IntN(16)))
	}
	size, blocks := roundTrip(t, src, standard)
	assert.NotEqual(t, "group-matches", blocks[0].Method)
	assert.True(t, anyUses(blocks, "matches"))
	assert.Less(t, size, 20000*4/8*11/10)
}

func TestMessagesKeepUpWithGzip(t *testing.T) {
	const frame = 9 // the bytes of a frame's header and end marker
	s := datagen.New(5)
	for _, n := range []int{200, 1024, 4096} {
		for name, src := range map[string][]byte{"log": s.Log(n), "json": s.JSON(n), "text": s.Text(n)} {
			size, blocks := roundTrip(t, src, standard)
			assert.Less(t, size+frame, gzipSize(t, src)*11/10, "%s, %d bytes", name, n)
			assert.True(t, anyUses(blocks, "fixed") || anyUses(blocks, "compact"), "%s, %d bytes", name, n)
		}
	}
}

func TestRunsStayRuns(t *testing.T) {
	for _, n := range []int{1, 50, 1000, 20000, 1 << 20} {
		segments := (n-1)/DefaultSize + 1
		assert.LessOrEqual(t, sizeOf(t, bytes.Repeat([]byte("x"), n), standard), segments*(testFraming.MaxOverhead+1), "%d bytes", n)
	}
}

// BenchmarkAwkwardInputs shows that no level is quadratic: a speed is about the same at
// both sizes.
func BenchmarkAwkwardInputs(b *testing.B) {
	const most = 4 << 20
	s := datagen.New(6)
	twoSymbols, nearlyPeriodic := s.Noise(most), bytes.Repeat(s.Noise(251), most/251+1)
	for i := range twoSymbols {
		twoSymbols[i] &= 1
	}
	for i := 0; i < most; i += 200 + s.IntN(50) {
		nearlyPeriodic[i]++
	}
	for _, input := range []struct {
		name string
		data []byte
	}{
		{"zeros", make([]byte, most)}, {"period", bytes.Repeat([]byte("abcdefg"), most/7+1)},
		{"nearly periodic", nearlyPeriodic}, {"noise", s.Noise(most)}, {"two symbols", twoSymbols},
	} {
		for _, level := range []int{1, DefaultLevel, 7, 9} {
			for _, size := range []int{most / 8, most} {
				// The parser is called directly, since the Encoder would not parse most of these.
				b.Run(fmt.Sprintf("%s/level=%d/size=%d", input.name, level, size), func(b *testing.B) {
					var parser lz.Parser
					var matches []lz.Match
					b.SetBytes(int64(size))
					for b.Loop() {
						parser.Reset(levels[level].Parser, size)
						matches = parser.Parse(matches[:0], input.data[:size], 0, nil, 20)
					}
				})
			}
		}
	}
}

// Programs have text, and tables of small numbers in which entries recur. A filter gains a
// little on those, and matches gain more.
func TestMixedInputsGetMatchesInEverySegment(t *testing.T) {
	for seed := range uint64(20) {
		s := datagen.New(seed)
		entries := s.Sparse(8<<10, 0, 60)
		for i := 7; i < len(entries); i += 8 {
			entries[i] = 0
		}
		var src []byte
		for len(src) < 20000 {
			src = append(src, entries[8*s.IntN(1000):][:8*(2+s.IntN(4))]...)
		}
		src = append(src, s.Log(20000)...)
		// Level 1 looks for no boundaries, and so parses all of it.
		uncut := sizeOf(t, src, with(func(o *Options) { o.Level = 1 }))
		assert.Less(t, sizeOf(t, src, standard), uncut*11/10, "seed %d", seed)
	}
}
