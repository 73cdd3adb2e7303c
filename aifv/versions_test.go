package aifv_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

// versionOffset is where a frame header has its version.
const versionOffset = 4

// describeBlocks parses the contents of input's blocks.
func describeBlocks(t *testing.T, input []byte) (all []format.Description, err error) {
	for _, b := range itemsOf(t, input, format.Block) {
		d, err := b.Version.Describe(input[:b.End()-format.ChecksumSize][int(b.End())-format.ChecksumSize-b.ContentSize:], b.Size)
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

// released returns a frame with an index that the release of a version wrote, and its data.
func released(t *testing.T, version int) (data, frame []byte) {
	frame, err := os.ReadFile(fmt.Sprintf("../testdata/golden/valid/released-%d-index.aifv", version))
	require.NoError(t, err)
	data, err = aifv.Decode(nil, frame, nil)
	require.NoError(t, err)
	return data, frame
}

// withoutIndex returns the first data frame of input.
func withoutIndex(t *testing.T, input []byte) []byte {
	return input[:itemsOf(t, input, format.FrameEnd)[0].End()]
}

func TestNoMatchesKeepsTheOtherFilters(t *testing.T) {
	text, numbers := logs(20_000), numeric(20_000)
	contents := func(data []byte, o aifv.WriterOptions) []format.Description {
		all, err := describeBlocks(t, encode(t, data, &o))
		require.NoError(t, err)
		return all
	}
	for _, level := range []int{1, 6, 9} {
		require.True(t, usesMatches(contents(text, aifv.WriterOptions{Level: level})), "level %d", level)
		for _, o := range []aifv.WriterOptions{{NoMatches: true}, {NoFilters: true}} {
			o.Level = level
			require.False(t, usesMatches(contents(text, o)), "%+v", o)
			require.Equal(t, !o.NoFilters, len(contents(numbers, o)[0].Parts) > 0, "%+v", o)
		}
	}
}

func TestFramesOfAllVersionsConcatenate(t *testing.T) {
	for _, indexed := range [][4]bool{{}, {true, true, true, true}, {false, true, true, true}, {true, false, false, true}} {
		for first := range 4 {
			var data, input []byte
			for i := range indexed {
				piece := logs(3 * small)
				frame := encode(t, piece, &aifv.WriterOptions{BlockSize: small, Index: true})
				if version := (first + i) % 4; version > 0 {
					piece, frame = released(t, version)
				}
				if !indexed[i] {
					frame = withoutIndex(t, frame)
				}
				data, input = append(data, piece...), append(input, frame...)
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
	// The first block of this frame has a method that version 1 lacks.
	piece, frame := released(t, 2)
	relabelled := slices.Clone(frame)
	relabelled[versionOffset] = byte(format.Version1)
	requireRefusedAt := func(z *aifv.ReaderAt, off int64, size int, want error) {
		for _, n := range []int{1, size} {
			got, err := z.ReadAt(make([]byte, n), off)
			require.Equal(t, want, err)
			require.Zero(t, got)
		}
	}
	for _, bad := range [][]byte{relabelled, withoutIndex(t, relabelled)} {
		// It follows a frame of version 2, whose version must not carry over.
		input := slices.Concat(frame, bad)
		delivered, want := aifv.Decode(nil, input, nil)
		require.ErrorIs(t, want, aifv.ErrUnsupported)
		eachDecoder(t, func(t *testing.T, decode decodeFunc) {
			got, err := decode(input, aifv.ReaderOptions{})
			require.Equal(t, want, err)
			requireBytes(t, delivered, got)
		})
		requireBytes(t, piece, delivered)
		requireRefusedAt(newReaderAt(t, bytes.NewReader(input)), int64(len(piece)), len(piece), want)
	}

	// Among this many blocks only every other has a checkpoint, so a ReaderAt also
	// comes to each frame from one of the other version.
	for _, n := range []int{format.MaxCheckpoints, format.MaxCheckpoints + 1} {
		filler := bytes.Repeat(encode(t, []byte("1"), nil), n)
		input := slices.Concat(filler, withoutIndex(t, frame), withoutIndex(t, relabelled))
		_, want := aifv.Decode(nil, input, nil)
		z, got := newReaderAt(t, bytes.NewReader(input)), make([]byte, len(piece))
		_, err := z.ReadAt(got, int64(n))
		require.NoError(t, err)
		requireBytes(t, piece, got)
		requireRefusedAt(z, int64(n+len(piece)), len(piece), want)
	}
}
