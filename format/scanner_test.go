package format_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cespare/xxhash/v2"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
)

const (
	frameMagic   = "\xA1FV\x1A\x01"
	dataHeader   = frameMagic + "\x00"
	emptyFrame   = dataHeader + "\x20"
	linkedHeader = "\xA1FV\x1A\x03\x00"
	// A Scanner looks at neither the content nor the checksum of this block.
	threeBytes   = "\x11\x03\x04" + "\x00abc" + "SUMS"
	firstOfThree = "\x42\x80\x00" + "\x00abc" + "SUMS"
	linkedThree  = "\x82\x08" + "\x00abc" + "SUMS"
	abcFrame     = dataHeader + threeBytes + "\x21\x03"
)

func skippableFrame(kind byte, payload string) string {
	b := binary.LittleEndian.AppendUint32(append([]byte(frameMagic), kind), uint32(len(payload)))
	d := xxhash.NewWithSeed(uint64(kind))
	d.WriteString(payload)
	return string(binary.LittleEndian.AppendUint32(append(b, payload...), uint32(d.Sum64())))
}

func indexFrame(spans string, frameLength uint64) string {
	b := binary.LittleEndian.AppendUint64([]byte(spans), frameLength)
	return skippableFrame(0x80, string(binary.LittleEndian.AppendUint32(b, uint32(len(b)+4))))
}

var everyItem = skippableFrame(0x81, "\x07note") + abcFrame + indexFrame("\x0B\x03", 19) + skippableFrame(0xFF, "") + emptyFrame

func scanAll(r io.Reader) (items []format.Item, err error) {
	for s := format.NewScanner(r); ; {
		item, err := s.Next()
		if err != nil {
			return items, err
		}
		items = append(items, item)
	}
}

// stuckSeeker is a device that agrees to seek and does not move.
type stuckSeeker struct{ io.Reader }

func (stuckSeeker) Seek(int64, int) (int64, error) { return 0, nil }

// pipeSeeker refuses to seek, as a pipe does.
type pipeSeeker struct{ io.Reader }

func (pipeSeeker) Seek(int64, int) (int64, error) { return 0, errors.ErrUnsupported }

func sourcesOf(input string) []io.Reader {
	r := func() io.Reader { return bytes.NewReader([]byte(input)) }
	return []io.Reader{r(), iotest.OneByteReader(r()), iotest.DataErrReader(r()), stuckSeeker{r()}, pipeSeeker{r()}}
}

func TestAppendedFramesHaveTheSpecifiedBytes(t *testing.T) {
	newest := func(frame string) string { return frame[:4] + "\x04" + frame[5:] }
	require.Equal(t, "\xA1FV\x1A\x04\x00", string(format.AppendFrameHeader(nil)))
	require.Equal(t, emptyFrame, string(format.AppendEndMarker([]byte(dataHeader), 0)))
	require.Equal(t, "\x25\x01\x00\x00\x00\x01", string(format.AppendEndMarker(nil, 1<<32+1)))
	require.Equal(t, "x"+newest(skippableFrame(0x81, "\x07note")), string(format.AppendApplicationFrame([]byte("x"), 7, []byte("note"))))
	require.Equal(t, "x"+newest(indexFrame("\x0B\x03", 19)), string(format.AppendIndex([]byte("x"), []format.Checkpoint{{Offset: 6}, {Offset: 17, Position: 3}})))
}

func TestScannerWalksEveryKindOfItem(t *testing.T) {
	type step struct {
		kind     format.ItemKind
		length   int
		position uint64
	}
	want := []step{
		{format.Application, 19, 0}, {format.FrameStart, 6, 0}, {format.Block, 11, 0}, {format.FrameEnd, 2, 3},
		{format.Index, 28, 3}, {format.Reserved, 14, 0}, {format.FrameStart, 6, 0}, {format.FrameEnd, 1, 0},
	}
	for _, r := range sourcesOf(everyItem) {
		items, err := scanAll(r)
		require.Equal(t, io.EOF, err)
		var got []step
		var offset int64
		for _, item := range items {
			require.Equal(t, offset, item.Offset)
			offset = item.End()
			got = append(got, step{item.Kind, item.Length, item.Position})
		}
		require.Equal(t, want, got)
	}
}

func TestScannerReadsExactly(t *testing.T) {
	r := bytes.NewBufferString(everyItem)
	s := format.NewScanner(r)
	for r.Len() > 0 {
		item, err := s.Next()
		require.NoError(t, err)
		body, err := s.AppendBody([]byte("x"))
		require.NoError(t, err)
		require.EqualValues(t, len(everyItem)-r.Len(), item.End())
		switch item.Kind {
		case format.Block:
			require.Equal(t, format.BlockHeader{Size: 3, ContentSize: 4}, item.BlockHeader)
			require.Equal(t, "x\x00abcSUMS", string(body))
		case format.Application:
			require.Equal(t, "\x07note", string(item.Tag)+string(item.Data))
		default:
			require.Equal(t, "x", string(body))
		}
	}
}

func TestScannerTellsCutsFromEnds(t *testing.T) {
	errSource := errors.New("source failed")
	for n := range len(everyItem) {
		want := io.ErrUnexpectedEOF
		if slices.Contains([]int{0, 19, 38, 66, 80}, n) {
			want = io.EOF
		}
		for _, r := range sourcesOf(everyItem[:n]) {
			_, err := scanAll(r)
			require.Equal(t, want, err, "cut at %d", n)
			r = io.MultiReader(bytes.NewBufferString(everyItem[:n]), iotest.ErrReader(errSource))
			_, err = scanAll(iotest.DataErrReader(r))
			require.Equal(t, errSource, err, "failure at %d", n)
		}
	}
}

type idleReader struct{}

func (idleReader) Read([]byte) (int, error) { return 0, nil }

func TestScannerGivesUpOnAReaderThatMakesNoProgress(t *testing.T) {
	_, err := scanAll(idleReader{})
	require.Equal(t, io.ErrNoProgress, err)
}

func TestScannerRejects(t *testing.T) {
	huge := string(binary.AppendUvarint(nil, math.MaxInt64))
	for _, c := range []struct {
		name, good, bad string
		want            error
		reason          string
	}{
		{"junk before any data", skippableFrame(0x82, ""), "junk", format.ErrHeader, ""},
		{"junk after data", emptyFrame, "j", format.ErrTrailingData, ""},
		{"zeros after data", emptyFrame, "\x00\x00\x00\x00\x00\x00\x00", format.ErrTrailingData, ""},
		{"version", emptyFrame, "\xA1FV\x1A\x05\x00", format.ErrUnsupported, "version 5"},
		{"frame kind", "", frameMagic + "\x7F", format.ErrUnsupported, "kind 127"},
		{"type 0", dataHeader, "\x01", format.ErrUnsupported, "type 0"},
		{"type 3", dataHeader, "\x31", format.ErrUnsupported, "type 3"},
		{"dictionary in version 2", "", "\xA1FV\x1A\x02\x01abcd", format.ErrUnsupported, "kind 1"},
		{"identifier 0", "", "\xA1FV\x1A\x03\x01\x00\x00\x00\x00", format.ErrCorrupt, "identifier"},
		{"type 13", linkedHeader, "\xD0", format.ErrUnsupported, "type 13"},
		{"group in version 1", dataHeader, firstOfThree, format.ErrUnsupported, "type 4"},
		{"linked at the start", linkedHeader, linkedThree, format.ErrCorrupt, "no group"},
		{"linked after lone", linkedHeader + firstOfThree + linkedThree + threeBytes, linkedThree, format.ErrCorrupt, "no group"},
		{"linked across frames", linkedHeader + firstOfThree + "\x21\x03" + linkedHeader, linkedThree, format.ErrCorrupt, "no group"},
		{"large group", linkedHeader + "\x7F\xFF\xFF\x03\x00\x00..SUMS" + strings.Repeat("\xCF\xFF\xFF\x03\x00\x00..SUMS", 3), "\x80\x00", format.ErrCorrupt, "16 MiB"},
		{"padded packed header", linkedHeader + firstOfThree, "\x9F\x03\x00", format.ErrCorrupt, "width"},
		{"long linked content", linkedHeader + firstOfThree, "\x82\x0C", format.ErrCorrupt, "content size"},
		{"width 0", dataHeader, "\x10", format.ErrCorrupt, "width"},
		{"width 4", dataHeader, "\x14", format.ErrCorrupt, "width"},
		{"padded width", dataHeader, "\x12\xFE\x00\x02\x00", format.ErrCorrupt, "width"},
		{"narrow width", dataHeader, "\x11\xFF\x02", format.ErrCorrupt, "width"},
		{"empty block", dataHeader, "\x11\x00\x02", format.ErrCorrupt, "block size"},
		{"large block", dataHeader, "\x13\x01\x00\x40\x02\x00\x00", format.ErrCorrupt, "block size"},
		{"short content", dataHeader, "\x11\x05\x01", format.ErrCorrupt, "content size"},
		{"long content", dataHeader, "\x11\x05\x07", format.ErrCorrupt, "content size"},
		{"padded total", dataHeader, "\x21\x00", format.ErrCorrupt, "width"},
		{"wrong total", dataHeader + threeBytes, "\x21\x04", format.ErrCorrupt, "counts 4 bytes"},
		{"long payload", "", frameMagic + "\x82\x01\x00\x40\x00", format.ErrCorrupt, "too long"},
		{"payload checksum", "", frameMagic + "\x83" + skippableFrame(0x82, "x")[6:], format.ErrChecksum, ""},
		{"no tag", "", skippableFrame(0x81, ""), format.ErrCorrupt, "tag"},
		{"no trailer", abcFrame, skippableFrame(0x80, "short"), format.ErrCorrupt, "trailer"},
		{"half a span", abcFrame, indexFrame("\x0B", 19), format.ErrCorrupt, "impossible"},
		{"empty span", abcFrame, indexFrame("\x0B\x00", 18), format.ErrCorrupt, "impossible"},
		{"padded varint", abcFrame, indexFrame("\x8B\x00\x03", 19), format.ErrCorrupt, "impossible"},
		{"short span", abcFrame, indexFrame("\x08\x03", 16), format.ErrCorrupt, "impossible"},
		{"dense span", abcFrame, indexFrame("\x11\x81\x80\x80\x02", 27), format.ErrCorrupt, "impossible"},
		{"offset overflow", abcFrame, indexFrame(huge+"\x03", 19), format.ErrCorrupt, "impossible"},
		{"many spans", abcFrame, indexFrame(string(bytes.Repeat([]byte{9, 1}, 1<<16)), 0), format.ErrCorrupt, "too many"},
		{"frame length", abcFrame, indexFrame("\x0B\x03", 20), format.ErrCorrupt, "trailer"},
		{"second length", emptyFrame, skippableFrame(0x80, "\x07\x00\x00\x00\x00\x00\x00\x00\x0D\x00\x00\x00"), format.ErrCorrupt, "trailer"},
		{"stray index", emptyFrame + skippableFrame(0x82, ""), indexFrame("", 7), format.ErrCorrupt, "follow"},
		{"another total", abcFrame, indexFrame("\x0B\x04", 19), format.ErrCorrupt, "match"},
		{"another length", abcFrame, indexFrame("\x0C\x03", 20), format.ErrCorrupt, "match"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := format.NewScanner(bytes.NewBufferString(c.good + c.bad))
			var err error
			for err == nil {
				_, err = s.Next()
			}
			require.ErrorIs(t, err, c.want)
			require.ErrorContains(t, err, c.reason)
			var at *format.OffsetError
			require.ErrorAs(t, err, &at)
			require.EqualValues(t, len(c.good), at.Offset)
			_, again := s.Next()
			require.Equal(t, err, again)
		})
	}
}

func TestScannerResumesPastFourGiB(t *testing.T) {
	var s format.Scanner
	s.ResumeAt(bytes.NewBufferString(threeBytes+"\x25\x03\x00\x00\x00\x01"), format.Item{Offset: 1 << 33, Position: 1 << 32})
	_, err := s.Next()
	require.NoError(t, err)
	end, err := s.Next()
	require.NoError(t, err)
	require.Equal(t, format.Item{Kind: format.FrameEnd, Offset: 1<<33 + 11, Length: 6, Position: 1<<32 + 3}, end)
}

func TestScannerResumesOnlyAtTheStartOfAGroup(t *testing.T) {
	var s format.Scanner
	s.ResumeAt(strings.NewReader(firstOfThree+linkedThree), format.Item{Offset: 100, Position: 100})
	for _, link := range []format.Link{format.First, format.Linked} {
		item, err := s.Next()
		require.NoError(t, err)
		require.Equal(t, link, item.Link)
	}
	s.ResumeAt(strings.NewReader(linkedThree), format.Item{Offset: 100, Position: 100})
	_, err := s.Next()
	require.ErrorIs(t, err, format.ErrCorrupt)
}

func TestItemsNameTheDictionaryOfTheirFrame(t *testing.T) {
	input := string(format.AppendDictionaryFrameHeader(nil, 7)) + firstOfThree + "\x21\x03" + emptyFrame
	items, err := scanAll(strings.NewReader(input))
	require.Equal(t, io.EOF, err)
	var named []uint32
	for _, item := range items {
		named = append(named, item.Dictionary)
	}
	require.Equal(t, []uint32{7, 7, 7, 0, 0}, named)
	require.Equal(t, 10, items[0].Length)
	_, err = scanAll(strings.NewReader(input[:8]))
	require.Equal(t, io.ErrUnexpectedEOF, err)
}

func TestBlockHeadersRoundTripAtEachWidth(t *testing.T) {
	for size, linkedLength := range map[int]int{1: 2, 64: 2, 65: 3, 1024: 3, 1025: 4, 16 << 10: 4, 16<<10 + 1: 5, 256 << 10: 5, 256<<10 + 1: 6, 4 << 20: 6} {
		require.Len(t, format.BlockHeader{Size: size, Link: format.Linked}.Append(nil), linkedLength)
		for _, link := range []format.Link{format.Lone, format.First, format.Linked} {
			for _, contentSize := range []int{2, size + 1} {
				h := format.BlockHeader{Size: size, ContentSize: contentSize, Link: link}
				items, _ := scanAll(bytes.NewReader(h.Append([]byte(linkedHeader + firstOfThree))))
				require.Len(t, items, 3)
				require.Equal(t, h, items[2].BlockHeader)
			}
		}
	}
}

func TestIndexRoundTripsAndIsFoundFromItsEnd(t *testing.T) {
	for _, count := range []int{1, 2, format.MaxCheckpoints} {
		var want []format.Checkpoint
		for i := range int64(count) {
			want = append(want, format.Checkpoint{Offset: 6 + i<<20, Position: uint64(i) << 22})
		}
		index := format.AppendIndex(nil, want)
		item, err := format.NewScanner(bytes.NewReader(index)).Next()
		require.NoError(t, err)
		require.True(t, slices.Equal(want, slices.Collect(item.Checkpoints())))

		last := want[count-1]
		var digest format.Digest
		for range count - 1 {
			digest.Add(0)
		}
		length := last.Offset + int64(len(digest.AppendEndMarker(nil, last.Position)))
		tail := [format.IndexTailSize]byte(index[len(index)-format.IndexTailSize:])
		frame, at, ok := format.LocateIndex(tail, 100+length+int64(len(index)))
		require.True(t, ok)
		require.Equal(t, []int64{100, 100 + length}, []int64{frame, at})
		_, _, ok = format.LocateIndex(tail, length+int64(len(index))-1)
		require.False(t, ok)
	}
}

func TestScannerWithNoReader(t *testing.T) {
	for _, s := range []*format.Scanner{new(format.Scanner), format.NewScanner(nil)} {
		body, err := s.AppendBody(nil)
		require.NoError(t, err)
		require.Empty(t, body)
		_, err = s.Next()
		require.ErrorContains(t, err, "no reader")
	}
}
