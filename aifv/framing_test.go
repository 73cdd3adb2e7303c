package aifv_test

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"slices"
	"testing"

	"github.com/cespare/xxhash/v2"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// groupsOf returns the groups of an input.
func groupsOf(t testing.TB, input []byte, all ...*aifv.Dictionary) []aifv.Split {
	t.Helper()
	z, err := aifv.NewReaderAtOptions(bytes.NewReader(input), int64(len(input)), holding(all...))
	require.NoError(t, err)
	groups, err := z.Splits(0)
	require.NoError(t, err)
	return groups
}

func bytesOf(input []byte, s aifv.Split) []byte { return input[s.Offset:][:s.Length] }
func dataOf(data []byte, s aifv.Split) []byte   { return data[s.Position:][:s.Size] }

// selfChecked returns records from a small pool, each of which ends in its own checksum, as in a
// write-ahead log. A linear checksum of a block cannot tell one such record from another.
func selfChecked(count int, sum func([]byte) uint32) (data []byte) {
	random := datagen.New(1)
	pool := make([][]byte, 32)
	for i := range pool {
		record := random.Noise(12)
		pool[i] = binary.LittleEndian.AppendUint32(record, sum(record))
	}
	for range count {
		data = append(data, datagen.Pick(random, pool...)...)
	}
	return data
}

func addMethods(to map[format.Method]bool, contents []format.Description) {
	for _, d := range contents {
		to[d.Method] = true
		addMethods(to, d.Parts)
	}
}

// moreKinds returns data that calls for the rarer methods even when it is short.
func moreKinds(n int) map[string][]byte {
	random := datagen.New(1)
	table, steps := slices.Collect(slices.Chunk(random.Noise(6*8), 8)), random.Noise(50)
	var few, ramp, rows []byte
	for i, sum := 0, uint32(0); len(ramp) < n; i++ {
		sum += uint32(steps[i%len(steps)])
		few, ramp = append(few, datagen.Pick(random, table...)...), binary.LittleEndian.AppendUint32(ramp, sum)
		rows = fmt.Appendf(rows, "row %d has %d\n", 1000+7*i, 20+random.Below(2))
	}
	return map[string][]byte{"few values": few, "ramp": ramp, "rows": rows}
}

// smallArchives returns, by name, short data and archives of it that together have every method.
func smallArchives(t *testing.T) (data, archives map[string][]byte) {
	castagnoli := crc32.MakeTable(crc32.Castagnoli)
	data = map[string][]byte{
		"CRC-32C": selfChecked(200, func(p []byte) uint32 { return crc32.Checksum(p, castagnoli) }),
		"xxhash":  selfChecked(200, func(p []byte) uint32 { return uint32(xxhash.Sum64(p)) }),
	}
	archives = map[string][]byte{}
	for name := range data {
		archives[name] = encode(t, data[name], nil)
	}
	data["flushed"], archives["flushed"] = logs(400), flushed(t, logs(400), 100, nil)
	data["groups"], archives["groups"] = shortFrame(t)

	// Of many candidates, the smallest first, keep each that brings a new method.
	type candidate struct {
		name          string
		data, archive []byte
	}
	var candidates []candidate
	kinds := datagen.EveryKind(32 * kib)
	maps.Copy(kinds, moreKinds(32*kib))
	for _, name := range slices.Sorted(maps.Keys(kinds)) {
		for _, size := range []int{200, 1500, 4 * kib, 8 * kib, 32 * kib} {
			for _, o := range []*aifv.WriterOptions{nil, {Level: 7}, {NoMatches: true}} {
				piece := kinds[name][:size]
				candidates = append(candidates, candidate{name, piece, encode(t, piece, o)})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return len(a.archive) - len(b.archive) })
	methods := map[format.Method]bool{}
	for i, c := range candidates {
		contents, err := describeBlocks(t, c.archive)
		require.NoError(t, err)
		before := len(methods)
		addMethods(methods, contents)
		if len(methods) > before {
			name := fmt.Sprint(c.name, " ", i)
			data[name], archives[name] = c.data, c.archive
			t.Log(name, len(c.data), len(c.archive), len(methods))
		}
	}
	require.Subset(t, slices.Collect(maps.Keys(methods)), []format.Method{
		"stored", "run", "coded", "sparse", "planes", "matches", "fixed", "wide", "columns", "values", "decimals", "group-matches", "compact", "fields",
	})
	return data, archives
}

func TestNoFlipOrCutDeliversAWrongByte(t *testing.T) {
	all, archives := smallArchives(t)
	for name, archive := range archives {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data, got := all[name], []byte(nil)
			try := func(damaged []byte) (failed bool) {
				var err error
				got, err = aifv.Decode(got[:0], damaged, nil)
				if !bytes.HasPrefix(data, got) || err == nil && len(got) < len(data) {
					t.Fatalf("wrong data from %x", damaged)
				}
				s := salvage(damaged, 1)
				if !s.isPartOf(data) || (s.err != nil || len(s.gaps) > 0) != (err != nil) || len(s.data) < len(got) {
					t.Fatalf("salvage gives %d bytes, %+v and %v from %x", len(s.data), s.gaps, s.err, damaged)
				}
				return err != nil
			}
			eachFlip(t, archive, try)
			for n := range itemsOf(t, archive, format.FrameEnd)[0].End() {
				require.True(t, try(archive[:n]), "cut at %d", n)
			}
		})
	}
}

func TestRearrangedGroupsFail(t *testing.T) {
	data, other := flat(5*small), datagen.New(2).Noise(5*small)
	for _, o := range []aifv.WriterOptions{{WindowSize: small}, {WindowSize: small, Rsyncable: true}} {
		a, b := encode(t, data, &o), encode(t, other, &o)
		g := groupsOf(t, a)
		at := func(i int) int64 { return g[i].Offset }
		markLength := g[1].Length - g[0].Length
		for name, c := range map[string]struct {
			input     []byte
			delivered int // groups
		}{
			"spliced":               {slices.Concat(a[:at(2)], b[at(2):]), 2},
			"foreign":               {slices.Concat(a[:at(2)], bytesOf(b, g[2]), a[at(3):]), 2},
			"dropped":               {slices.Concat(a[:at(2)], a[at(3):]), 2},
			"first dropped":         {slices.Concat(a[:at(0)], a[at(1):]), 0},
			"first and mark":        {slices.Concat(a[:at(0)], a[at(1)+markLength:]), 0},
			"last dropped":          {slices.Concat(a[:at(4)], a[at(4)+g[4].Length:]), 4},
			"from a mark to a mark": {slices.Concat(a[:at(2)+markLength], a[at(3)+markLength:]), 2},
			"repeated":              {slices.Concat(a[:at(3)], a[at(2):]), 3},
			"swapped":               {slices.Concat(a[:at(1)], bytesOf(a, g[2]), bytesOf(a, g[1]), a[at(3):]), 1},
		} {
			eachDecoder(t, func(t *testing.T, decode decodeFunc) {
				got, err := decode(c.input, aifv.ReaderOptions{})
				require.Error(t, err, name)
				requireBytes(t, data[:c.delivered*small], got, name)
			})
			_, err := aifv.NewReaderAt(bytes.NewReader(c.input), int64(len(c.input)))
			require.Error(t, err, name)
		}
	}
}

func TestReaderAtChecksTheMarkOfAnIndexedGroup(t *testing.T) {
	o := &aifv.WriterOptions{BlockSize: small, Index: true}
	a, b := encode(t, flat(5*small), o), encode(t, datagen.New(2).Noise(5*small), o)
	foreign := groupsOf(t, a)[2]
	copy(bytesOf(a, foreign), bytesOf(b, foreign))
	_, err := newReaderAt(t, bytes.NewReader(a)).ReadAt(make([]byte, 1), foreign.Position)
	require.ErrorIs(t, err, aifv.ErrChecksum)
}

func TestTheEndMarkerShowsWhatNoMarkCan(t *testing.T) {
	shared, o := logs(small), &aifv.WriterOptions{WindowSize: small, NoFilters: true}
	a := encode(t, slices.Concat(flat(small), shared, flat(small)), o)
	b := encode(t, slices.Concat(skewed(small), shared, skewed(small)), o)
	_, err := aifv.Decode(nil, slices.Concat(a[:groupsOf(t, a)[2].Offset], b[groupsOf(t, b)[2].Offset:]), nil)
	require.ErrorContains(t, err, "not those that were written")

	o.Rsyncable = true
	equal := encode(t, bytes.Repeat(shared, 4), o)
	g := groupsOf(t, equal)
	_, err = aifv.Decode(nil, slices.Concat(equal[:g[2].Offset], equal[g[3].Offset:]), nil)
	require.ErrorIs(t, err, aifv.ErrCorrupt)
}

func TestAFalseCheckpointFailsInOrderToo(t *testing.T) {
	frame := encode(t, flat(4*small), &aifv.WriterOptions{BlockSize: small})
	c := checkpointsOf(t, frame)
	requireDecodes(t, flat(4*small), format.AppendIndex(slices.Clone(frame), c))
	c[2].Offset++
	_, err := aifv.Decode(nil, format.AppendIndex(frame, c), nil)
	require.ErrorContains(t, err, "index does not match")
}

func TestAFlushedBlockThatContinuesItsGroupHasNoMark(t *testing.T) {
	for _, o := range []*aifv.WriterOptions{nil, {NoMatches: true}, {NoFilters: true}} {
		for _, b := range itemsOf(t, flushed(t, flat(500), 50, o), format.Block)[1:] {
			require.Equal(t, 2+1+50+format.ChecksumSize, b.Length, "%+v", o)
		}
	}
}

func TestMaxEncodedLenHoldsForTheSmallestGroups(t *testing.T) {
	data := flat(100*small + 1)
	d, _ := someDictionaries(t)
	for _, window := range []int{small, small + 1, 2*small + 1} {
		for _, rsyncable := range []bool{false, true} {
			frame := encode(t, data, &aifv.WriterOptions{BlockSize: small, WindowSize: window, Rsyncable: rsyncable, Index: true, Dictionary: d})
			require.LessOrEqual(t, len(frame), aifv.MaxEncodedLen(len(data)))
		}
	}
}

// monotonous returns a log that has a few lines, in a random order.
func monotonous(n int) (data []byte) {
	for lines, random := bytes.SplitAfter(logs(1000), []byte("\n")), datagen.New(1); len(data) < n; {
		data = append(data, datagen.Pick(random, lines...)...)
	}
	return data[:n]
}

// newBytes returns how many bytes of after are in groups that before does not have.
func newBytes(t *testing.T, before, after []byte) int {
	had := map[string]bool{}
	for _, g := range groupsOf(t, before) {
		had[string(bytesOf(before, g))] = true
	}
	n := len(after)
	for _, g := range groupsOf(t, after) {
		if had[string(bytesOf(after, g))] {
			n -= int(g.Length)
		}
	}
	return n
}

func TestRsyncable(t *testing.T) {
	data := monotonous(3 * mib)
	o := &aifv.WriterOptions{Level: 1, Rsyncable: true, WindowSize: 64 * kib, BlockSize: 4 * small, Index: true}
	before := encode(t, data, o)
	requireDecodes(t, data, before)
	require.Len(t, itemsOf(t, before, format.FrameStart), 1)

	after := encode(t, slices.Insert(slices.Clone(data), 5000, []byte("one more line\n")...), o)
	require.Less(t, newBytes(t, before, after), len(after)/20)

	for _, o.Concurrency = range []int{1, 3} {
		var out bytes.Buffer
		z := newWriter(t, &out, o)
		write(t, z, data[:100])
		write(t, z, data[100:mib])
		_, err := io.CopyBuffer(z, plain{bytes.NewReader(data[mib:])}, make([]byte, 777))
		require.NoError(t, err)
		require.NoError(t, z.Close())
		requireBytes(t, before, out.Bytes(), o.Concurrency)
	}
	require.Equal(t, groupSizes(t, before), groupSizes(t, flushed(t, data, 10_000, o)))

	tail, err := io.ReadAll(io.NewSectionReader(newReaderAt(t, bytes.NewReader(before)), 2*mib, 5*mib))
	require.NoError(t, err)
	requireBytes(t, data[2*mib:], tail)
}

func TestRsyncableKeepsMostOfALogAfterFourEdits(t *testing.T) {
	data, o := logs(32*mib), &aifv.WriterOptions{Level: 1, Rsyncable: true}
	before := encode(t, data, o)
	for _, at := range []int{3 * mib, 11 * mib, 19 * mib, 27 * mib} {
		data = slices.Insert(data, at, []byte("one more line\n")...)
	}
	after := encode(t, data, o)
	require.LessOrEqual(t, newBytes(t, before, after), len(after)*8/100)
}

func TestSizesOfRsyncableGroups(t *testing.T) {
	twoValues, sparse := flat(8*mib), flat(8*mib)
	for i := range twoValues {
		twoValues[i], sparse[i] = twoValues[i]&1, sparse[i]/255
	}
	for name, data := range map[string][]byte{"monotonous": monotonous(8 * mib), "two values": twoValues, "sparse": sparse} {
		for _, c := range []struct {
			options aifv.WriterOptions
			average int
		}{
			{aifv.WriterOptions{}, 256 * kib},
			{aifv.WriterOptions{BlockSize: 16 * kib, Index: true}, 256 * kib},
			{aifv.WriterOptions{WindowSize: 64 * kib}, 32 * kib},
			{aifv.WriterOptions{WindowSize: 5000}, 4600},
		} {
			o := c.options
			o.Rsyncable, o.Level = true, aifv.HuffmanOnly
			sizes := groupSizes(t, encode(t, data[:32*c.average], &o))
			require.InDelta(t, 32, len(sizes), 7, "%s, %+v", name, o)
			require.GreaterOrEqual(t, slices.Min(sizes[:len(sizes)-1]), small)
			require.LessOrEqual(t, slices.Max(sizes), cmp.Or(o.WindowSize, 4*mib))
		}
	}
}
