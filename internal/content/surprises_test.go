package content

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/method"
)

// The inputs here are of kinds that defeat samples taken by position.

// fill joins the pieces that next returns, up to n bytes.
func fill(n int, next func(i int) []byte) (data []byte) {
	for i := 0; len(data) < n; i++ {
		data = append(data, next(i)...)
	}
	return data[:n]
}

// edited returns versions of one block, each with some bytes of the one before changed.
func edited(s datagen.Source, n int, block, alphabet []byte, edits int) []byte {
	return fill(n, func(int) []byte {
		for range edits {
			block[s.IntN(len(block))] = datagen.Pick(s, alphabet...)
		}
		return block
	})
}

func xmlRows(n, filler int) []byte {
	return fill(n, func(i int) []byte {
		return fmt.Appendf(nil, `<row id="%d"><a>none</a><note>%s</note></row>`+"\n", i, bytes.Repeat([]byte("x"), filler))
	})
}

func counting(n int) []byte {
	return fill(n, func(i int) []byte { return fmt.Appendln(nil, 100000+i) })
}

func awkwardInputs(s datagen.Source, n int) map[string][]byte {
	about := func(n int) int { return n*6/10 + s.IntN(n*9/10) }
	bases, pool, twice, width := []byte("ACGT"), s.Noise(16*about(500)), about(1000), about(700)
	return map[string][]byte{
		"genomes":       edited(s, n, s.Skewed(about(18000), bases, 30), bases, 10),
		"edited often":  edited(s, n, s.Noise(about(20000)), s.Noise(999), 1000),
		"edited seldom": edited(s, n, s.Noise(about(4096)), s.Noise(999), 40),
		"sent twice":    fill(n, func(int) []byte { return bytes.Repeat(s.Noise(twice), 2) }),
		"identifiers":   fill(n, func(int) []byte { return pool[16*s.IntN(len(pool)/16):][:16] }),
		"counting":      counting(n),
		"padded hashes": fill(n, func(i int) []byte { return fmt.Appendf(nil, "%0*d %x\n", width, i, s.Noise(16)) }),
		"rows":          xmlRows(n, about(200)),
		"one line":      fill(n, func(int) []byte { return []byte("retrying connection to the database, please wait\n") }),
	}
}

func TestAwkwardInputsKeepUpWithGzipAndWithLowerLevels(t *testing.T) {
	for seed := range uint64(2) {
		for name, src := range awkwardInputs(datagen.New(seed), 300<<10) {
			size := sizeOf(t, src, standard)
			assert.Less(t, size, gzipSize(t, src)*115/100+1024, "%s, seed %d", name, seed)
			lower := min(sizeOf(t, src, arraysOnly), sizeOf(t, src, with(func(o *Options) { o.Level = 1 })))
			assert.Less(t, size, lower*115/100+1024, "%s, seed %d", name, seed)
		}
	}
}

func TestHighLevelsKeepUpOnAwkwardInputs(t *testing.T) {
	for name, src := range awkwardInputs(datagen.New(2), 80<<10) {
		at := func(level int) int { return sizeOf(t, src, with(func(o *Options) { o.Level = level })) }
		seven := at(7)
		assert.LessOrEqual(t, seven, at(DefaultLevel), name)
		assert.LessOrEqual(t, at(9), seven, name)
	}
}

// mixedRepeats returns a few stretches. In each, records of some length and entropy are copied
// from some distance back, whole or with a few bytes changed.
func mixedRepeats(s datagen.Source) (src []byte) {
	for range 1 + s.IntN(3) {
		period, alphabet := 1+s.IntN(1<<(3+s.IntN(13))), s.Noise(2<<s.IntN(9))
		length, copied, edits := 4+s.IntN(4<<s.IntN(10)), 20+s.IntN(80), s.IntN(3)
		for end := len(src) + 1000 + s.IntN(120_000); len(src) < end; {
			isCopy := len(src) > period && s.IntN(100) < copied
			for range length {
				if isCopy && s.IntN(length) >= edits {
					src = append(src, src[len(src)-period])
				} else {
					src = append(src, datagen.Pick(s, alphabet...))
				}
			}
		}
	}
	return src
}

func TestRepeatsOfAnyPeriodLengthAndEntropyKeepUpWithGzip(t *testing.T) {
	for seed := range uint64(60) {
		src := mixedRepeats(datagen.New(seed))
		assert.Less(t, sizeOf(t, src, standard), gzipSize(t, src)*115/100+1024, "seed %d", seed)
	}
}

func TestLinesOfOneLengthGetColumns(t *testing.T) {
	s, reading := datagen.New(1), 5000
	src := fill(DefaultSize, func(i int) []byte {
		reading += s.IntN(21) - 10
		return fmt.Appendf(nil, "2015-02-%02d %02d:%02d:53,%05d\n", 1+i/288%28, i/12%24, i%12*5, reading)
	})
	assert.LessOrEqual(t, sizeOf(t, src, standard), sizeOf(t, src, arraysOnly)*101/100)
	assert.Less(t, sizeOf(t, src, standard), gzipSize(t, src)/2)
}

func TestNoCliffAtTheEndOfASegment(t *testing.T) {
	s := datagen.New(1)
	for name, src := range map[string][]byte{"text": s.Text(DefaultSize + 1), "log": s.Log(DefaultSize + 1), "audio": s.Walks(DefaultSize+1, 2, 1, 90)} {
		sizes := []int{sizeOf(t, src[:DefaultSize-1], standard), sizeOf(t, src[:DefaultSize], standard), sizeOf(t, src, standard)}
		assert.InEpsilon(t, slices.Min(sizes), slices.Max(sizes), 0.01, name)
	}
}

func TestMatchesReachAcrossATable(t *testing.T) {
	s := datagen.New(1)
	text, table := s.Text(100_000), s.Walks(400_000, 2, 1, 90)
	size, blocks := roundTrip(t, slices.Concat(text, table, text), standard)
	assert.True(t, anyUses(blocks, "planes"))
	assert.Less(t, size, sizeOf(t, slices.Concat(text, table), standard)*103/100)
}

func TestArraysOfMatchesAreFilteredInALongBlock(t *testing.T) {
	_, blocks := roundTrip(t, xmlRows(2*DefaultSize, 300), standard)
	assert.True(t, slices.ContainsFunc(blocks[0].Parts, func(part method.Description) bool {
		return part.Method == "matches" || part.Method == "planes" || part.Method == "columns"
	}))
}

// chessboard returns an image of flat squares with soft edges, whose rows are nearly all repeats.
func chessboard(s datagen.Source) []byte {
	side, square := 120+s.IntN(200), 10+s.IntN(30)
	shade := func(at int) int { return min(at%square, square-1-at%square, 2) * (at/square%2*2 - 1) }
	return fill(2*side*side, func(i int) []byte { return []byte{0, byte(128 + 30*shade(i%side)*shade(i/side))} })
}

// strata returns rows of smooth numbers, each made of short stretches of the row before.
func strata(s datagen.Source) []byte {
	width, stretch := 300+s.IntN(1000), 2+s.IntN(8)
	row := s.Floats(4 * width)
	return fill(200<<10, func(int) []byte {
		for at := 0; at+2*stretch < width; at += stretch {
			copy(row[4*at:][:4*stretch], datagen.Pick(s, row[4*at:], row[4*at+4:], row[4*at+8:], s.Floats(4*stretch)))
		}
		return row
	})
}

func TestNoLevelIsMuchLargerThanALowerOne(t *testing.T) {
	inputs := awkwardInputs(datagen.New(1), 100<<10)
	for seed := range uint64(8) {
		for name, generate := range map[string]func(datagen.Source) []byte{"chessboard": chessboard, "strata": strata} {
			inputs[fmt.Sprint(name, seed)] = generate(datagen.New(seed))
		}
	}
	for name, src := range inputs {
		least := len(src)
		for level := 1; level <= 7; level++ {
			size, percent := sizeOf(t, src, with(func(o *Options) { o.Level = level })), 110
			if level == 7 {
				percent = 102
			}
			assert.LessOrEqual(t, size, least*percent/100+32, "%s, level %d", name, level)
			least = min(least, size)
		}
	}
}

func TestLinesOfOneLengthAreFoundAfterOtherText(t *testing.T) {
	s := datagen.New(1)
	prose, bases := s.Text(110_000), fill(200_000, func(i int) []byte {
		line := fmt.Appendf(nil, "%9d", 60*i+1)
		for range 6 {
			line = append(append(line, ' '), s.Skewed(10, []byte("acgt"), 30)...)
		}
		return append(line, '\n')
	})
	apart := sizeOf(t, prose, standard) + sizeOf(t, bases, standard)
	assert.Less(t, sizeOf(t, slices.Concat(prose, bases), standard), apart*105/100)
}

func TestNumbersThatPassForTextAreFiltered(t *testing.T) {
	s := datagen.New(1)
	for name, middle := range map[string]int{"gray": 80, "sound": 128} {
		level := 0
		src := fill(4000, func(int) []byte {
			level = min(max(level+s.IntN(7)-3, -40), 40)
			return []byte{byte(middle + level)}
		})
		assert.LessOrEqual(t, sizeOf(t, src, standard), sizeOf(t, src, arraysOnly), name)
	}
}

func TestEachOfTwoTextsGetsItsOwnFields(t *testing.T) {
	s := datagen.New(1)
	prose, table := s.Text(600<<10), fill(300<<10, func(int) []byte {
		return fmt.Appendf(nil, "%s;%s;%s\n", datagen.Pick(s, "north", "south", "east", "up"), datagen.Pick(s, "ok", "failed", "late"), datagen.Pick(s, "GET", "POST", "HEAD"))
	})
	size, blocks := roundTrip(t, slices.Concat(prose, table), standard)
	assert.Equal(t, "fields", blocks[len(blocks)-1].Method)
	assert.Less(t, size, (sizeOf(t, prose, standard)+sizeOf(t, table, standard))*102/100)
}

func TestReadsOfASequencerBeatGzip(t *testing.T) {
	s := datagen.New(1)
	src := fill(300<<10, func(i int) []byte {
		return fmt.Appendf(nil, "@run:%d\n%s\n+\n%s\n", i, s.Skewed(150, []byte("ACGT"), 25), s.Skewed(150, []byte("F:,#"), 92))
	})
	assert.Less(t, sizeOf(t, src, standard), gzipSize(t, src)*95/100)
}
