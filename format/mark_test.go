package format_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"io"
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
)

// markExample returns the bytes of SPEC.md's example of marks.
func markExample(t *testing.T) []byte {
	spec, err := os.ReadFile("../SPEC.md")
	require.NoError(t, err)
	listing := regexp.MustCompile("(?s)### [0-9.]+ Marks\n\nThis is.*?```[a-z]+(.*?)```").FindSubmatch(spec)[1]
	example, err := hex.DecodeString(regexp.MustCompile(`#.*|\s`).ReplaceAllString(string(listing), ""))
	require.NoError(t, err)
	return example
}

// An assembly is a frame that is put together with the Append functions.
type assembly struct {
	frame       []byte
	position    uint64
	previous    uint32
	digest      format.Digest
	checkpoints []format.Checkpoint
}

func (a *assembly) addBlock(link format.Link, data, content string, markPosition uint64) {
	seed := a.previous
	if link != format.Linked {
		seed = format.GroupSeed(a.position)
		a.checkpoints = append(a.checkpoints, format.Checkpoint{Offset: int64(len(a.frame)), Position: a.position})
	}
	if link != format.Linked && a.position > 0 {
		a.digest.Add(a.previous)
		a.frame = format.Mark{Position: markPosition, Previous: a.previous, First: format.Checksum([]byte(data), seed)}.Append(a.frame)
	}
	a.frame = format.BlockHeader{Size: len(data), ContentSize: len(content), Link: link}.Append(a.frame)
	a.frame = format.AppendChecksum(append(a.frame, content...), []byte(data), seed)
	a.position, a.previous = a.position+uint64(len(data)), binary.LittleEndian.Uint32(a.frame[len(a.frame)-format.ChecksumSize:])
}

// end returns the frame, and the checkpoint of its end marker.
func (a *assembly) end() ([]byte, format.Checkpoint) {
	digest := a.digest
	digest.Add(a.previous)
	return digest.AppendEndMarker(slices.Clip(a.frame), a.position), format.Checkpoint{Offset: int64(len(a.frame)), Position: a.position}
}

func TestAppendFunctionsGiveTheExampleOfMarks(t *testing.T) {
	a := assembly{frame: format.AppendFrameHeader(nil)}
	a.addBlock(format.First, "one ", "\x00one ", 0)
	a.addBlock(format.Linked, "two ", "\x00two ", 0)
	a.addBlock(format.Lone, "three ", "\x00three ", 8)
	a.addBlock(format.Lone, "zzzz", "\x01z", 0)
	frame, end := a.end()
	require.Equal(t, markExample(t), format.AppendIndex(frame, append(a.checkpoints, end)))
}

func TestAMarkIsPartOfItsBlock(t *testing.T) {
	for _, r := range sourcesOf(string(markExample(t))) {
		items, err := scanAll(r)
		require.Equal(t, io.EOF, err)
		var offsets []int64
		for _, item := range items {
			offsets = append(offsets, item.Offset)
		}
		require.Equal(t, []int64{0, 6, 18, 29, 56, 77, 83}, offsets)
		require.Equal(t, uint32(0x50AFC96C), items[3].Previous)
	}
}

func TestScannerChecksMarksAndEndMarkers(t *testing.T) {
	example := markExample(t)
	flipped := func(at int) []byte { return slices.Concat(example[:at], []byte{example[at] ^ 1}, example[at+1:]) }
	for reason, input := range map[string][]byte{
		"no magic number":            flipped(30),
		"mark counts 9 bytes":        flipped(33),
		"not follow the one before":  flipped(34),
		"checksum of a mark":         flipped(38),
		"of a mark (at offset 29)":   flipped(55),
		"not those that were":        flipped(80),
		"no mark":                    slices.Concat(example[:29], example[42:]),
		"two groups (at offset 6)":   slices.Concat(example[:6], example[29:]),
		"two groups (at offset 29)":  slices.Concat(example[:42], example[18:]),
		"wrong width for its posit":  slices.Concat(example[:29], []byte("\x32FV\x1A\x08\x00"), example[34:]),
		"groups (at offset 77)":      slices.Concat(example[:77], []byte("\x21\x12")),
		"number of groups (at offse": slices.Concat(example[:29], []byte("\xD1\x08SUMS")),
		"index does not match":       format.AppendIndex(slices.Clone(example[:83]), []format.Checkpoint{{Offset: 6}, {Offset: 56, Position: 14}, {Offset: 77, Position: 18}}),
	} {
		_, err := scanAll(bytes.NewReader(input))
		require.ErrorContains(t, err, reason)
	}
}

func TestAnIndexMustListEveryPowerOfTwoGroups(t *testing.T) {
	a := assembly{frame: format.AppendFrameHeader(nil)}
	for groups, right := range slices.All([]int{format.MaxCheckpoints - 1: 1, format.MaxCheckpoints: 2, 2*format.MaxCheckpoints - 2: 2, 2*format.MaxCheckpoints - 1: 4}) {
		if groups > 0 {
			a.addBlock(format.Lone, "z", "\x00z", a.position)
		}
		if right == 0 {
			continue
		}
		frame, end := a.end()
		for _, step := range []int{right, 2 * right} {
			var listed []format.Checkpoint
			for i := 0; i < groups; i += step {
				listed = append(listed, a.checkpoints[i])
			}
			s := format.NewScanner(bytes.NewReader(format.AppendIndex(frame, append(listed, end))))
			var err error
			for err == nil {
				_, err = s.Next()
			}
			require.Equal(t, step == right, err == io.EOF, "%d groups in steps of %d: %v", groups, step, err)
		}
	}
}

func TestScannerResumesAtAMark(t *testing.T) {
	example := markExample(t)
	var s format.Scanner
	positions := func() (all []uint64) {
		for {
			item, err := s.Next()
			if err != nil {
				require.Equal(t, io.EOF, err)
				return all
			}
			all = append(all, item.Position)
		}
	}
	s.ResumeAt(bytes.NewReader(example[29:]), format.Item{Offset: 29, Position: 8})
	require.Equal(t, []uint64{8, 14, 18, 18}, positions())
	s.ResumeAt(bytes.NewReader(example[29:]), format.Item{Offset: 29, Position: format.UnknownPosition, Version: format.Version4})
	require.Equal(t, []uint64{8, 14, 18, 18}, positions())
	s.ResumeAt(bytes.NewReader(example[56:]), format.Item{Offset: 56, Position: format.UnknownPosition, Version: format.Version4})
	require.Equal(t, []uint64{format.UnknownPosition, 18, 18}, positions())
}

func TestFindStart(t *testing.T) {
	for input, want := range map[string]int{"": -1, "FV\x1A": -1, "\xA1FV": -1, "\xA1FV\x1A": 0, "xFV\x1A\x33FV\x1A": 4, "xFV\x1A": -1} {
		require.Equal(t, want, format.FindStart([]byte(input)), "%q", input)
	}
}
