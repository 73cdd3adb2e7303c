package aifv_test

import (
	"bytes"
	"io"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// versionOffset is where a frame header has its version.
const versionOffset = 4

var version2 = &aifv.WriterOptions{Format: 2}

// describeBlocks parses the contents of input's blocks as the given version.
func describeBlocks(t *testing.T, input []byte, v format.Version) (all []format.Description, err error) {
	for _, b := range itemsOf(t, input, format.Block) {
		d, err := v.Describe(input[:b.End()-format.ChecksumSize][int(b.End())-format.ChecksumSize-b.ContentSize:], b.Size)
		if err != nil {
			return nil, err
		}
		all = append(all, d)
	}
	return all, nil
}

func usesMatches(contents []format.Description) bool {
	return slices.ContainsFunc(contents, func(d format.Description) bool {
		return d.Method == "matches" || d.Method == "group-matches" || d.Method == "compact" || usesMatches(d.Parts)
	})
}

// newInVersion2 returns pieces of data that each become one block which version 1 cannot express.
func newInVersion2(t *testing.T) (pieces [][]byte) {
	kinds := datagen.EveryKind(64 << 10)
	for _, name := range slices.Sorted(maps.Keys(kinds)) {
		frame := encode(t, kinds[name], version2)
		if _, err := describeBlocks(t, frame, format.Version1); err != nil && len(itemsOf(t, frame, format.Block)) == 1 {
			pieces = append(pieces, kinds[name])
		}
	}
	require.Greater(t, len(pieces), 3)
	return pieces
}

func TestFormatOption(t *testing.T) {
	for name, data := range datagen.EveryKind(24 << 10) {
		require.Equal(t, encode(t, data, nil), encode(t, data, &aifv.WriterOptions{Format: 3}), name)
		for _, level := range []int{1, 6, 7} {
			var out bytes.Buffer
			z := newWriter(t, &out, &aifv.WriterOptions{Format: 1, Level: level, Index: true})
			write(t, z, data)
			require.NoError(t, z.WriteSkippable(1, nil))
			write(t, z, data[:100])
			require.NoError(t, z.Close())
			for _, kind := range []format.ItemKind{format.FrameStart, format.Index, format.Application} {
				for _, item := range itemsOf(t, out.Bytes(), kind) {
					require.Equal(t, format.Version1, item.Version, name)
				}
			}
			got, err := aifv.Decode(nil, out.Bytes(), nil)
			require.NoError(t, err, name)
			requireBytes(t, slices.Concat(data, data[:100]), got, name)
		}
	}
}

func TestNoMatchesKeepsTheOtherFilters(t *testing.T) {
	text, numbers := logs(20_000), numeric(20_000)
	contents := func(data []byte, o aifv.WriterOptions) []format.Description {
		all, err := describeBlocks(t, encode(t, data, &o), format.Version3)
		require.NoError(t, err)
		return all
	}
	for _, level := range []int{1, 6, 9} {
		require.True(t, usesMatches(contents(text, aifv.WriterOptions{Level: level})), "level %d", level)
		for _, o := range []aifv.WriterOptions{{NoMatches: true}, {NoFilters: true}, {Format: 1}} {
			o.Level = level
			require.False(t, usesMatches(contents(text, o)), "%+v", o)
			require.Equal(t, !o.NoFilters, len(contents(numbers, o)[0].Parts) > 0, "%+v", o)
		}
	}
}

func TestFramesOfAllVersionsConcatenate(t *testing.T) {
	pieces := newInVersion2(t)[:4]
	data := slices.Concat(pieces...)
	for _, indexed := range [][4]bool{{}, {true, true, true, true}, {false, true, true, true}, {true, false, false, true}} {
		for first := range 3 {
			var input []byte
			for i, piece := range pieces {
				input = append(input, encode(t, piece, &aifv.WriterOptions{Format: 1 + (first+i)%3, Index: indexed[i]})...)
			}
			eachDecoder(t, func(t *testing.T, decode decodeFunc) {
				got, err := decode(input, aifv.ReaderOptions{})
				require.NoError(t, err)
				requireBytes(t, data, got)
			})
			z := newReaderAt(t, bytes.NewReader(input))
			for _, off := range []int{len(data) - 1, len(data)/2 - 5, len(data) / 4, 0} {
				got, err := io.ReadAll(io.NewSectionReader(z, int64(off), z.Size()))
				require.NoError(t, err)
				requireBytes(t, data[off:], got, indexed, first, off)
			}
		}
	}
}

func TestVersion1FrameThatUsesVersion2IsRefused(t *testing.T) {
	pieces := newInVersion2(t)
	relabel := func(frame []byte) []byte {
		frame[versionOffset] = byte(format.Version1)
		return frame
	}
	requireRefusedAt := func(z *aifv.ReaderAt, off int64, size int, want error) {
		for _, n := range []int{1, size} {
			got, err := z.ReadAt(make([]byte, n), off)
			require.Equal(t, want, err)
			require.Zero(t, got)
		}
	}
	for i, piece := range pieces {
		// It follows a frame of version 2, whose version must not carry over.
		o := &aifv.WriterOptions{Format: 2, Index: i%2 == 0}
		input := slices.Concat(encode(t, []byte("2"), o), relabel(encode(t, piece, o)))
		delivered, want := aifv.Decode(nil, input, nil)
		require.ErrorIs(t, want, aifv.ErrUnsupported)
		eachDecoder(t, func(t *testing.T, decode decodeFunc) {
			got, err := decode(input, aifv.ReaderOptions{})
			require.Equal(t, want, err)
			requireBytes(t, delivered, got)
		})
		requireBytes(t, []byte("2"), delivered)
		requireRefusedAt(newReaderAt(t, bytes.NewReader(input)), 1, len(piece), want)
	}

	// Among this many blocks only every other has a checkpoint, so a ReaderAt also
	// comes to each frame from one of the other version.
	piece := pieces[0]
	for _, n := range []int{format.MaxCheckpoints, format.MaxCheckpoints + 1} {
		filler := bytes.Repeat(encode(t, []byte("1"), &aifv.WriterOptions{Format: 1}), n)
		input := slices.Concat(filler, encode(t, piece, version2), relabel(encode(t, piece, version2)))
		_, want := aifv.Decode(nil, input, nil)
		z, got := newReaderAt(t, bytes.NewReader(input)), make([]byte, len(piece))
		_, err := z.ReadAt(got, int64(n))
		require.NoError(t, err)
		requireBytes(t, piece, got)
		requireRefusedAt(z, int64(n+len(piece)), len(piece), want)
	}
}
