package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

const listHeader = "         compressed        uncompressed  ratio uncompressed_name\n"

func listRow(compressed int, uncompressed int64, name string) string {
	return fmt.Sprintf("%19d %19d %5.1f%% %s\n", compressed, uncompressed, 100-100*float64(compressed)/float64(uncompressed), name)
}

func TestList(t *testing.T) {
	joined := indexed + pack("", nil) + packed
	two := files{"a.aifv": packed, "b.aifv": joined}
	rowA, rowB := listRow(len(packed), 20_000, "a"), listRow(len(joined), 40_000, "b")
	runScenarios(t, []scenario{
		{args: "-l a.aifv", before: two, stdout: listHeader + rowA},
		{args: "-l a.aifv b.aifv", before: two, stdout: listHeader + rowA + rowB + listRow(len(packed+joined), 60_000, "(totals)")},
		{args: "-lqr .", before: files{"a.aifv": packed, "other": ""}, stdout: listRow(len(packed), 20_000, "."+string(os.PathSeparator)+"a")},
		{args: "-lq", stdin: joined + padding, stdout: listRow(len(joined), 40_000, "stdout")},
		{args: "-l a", before: files{"a": packed + "x"}, stdout: listHeader + rowA, status: statusWarning, message: "trailing garbage"},
		{args: "-l", status: statusError, message: "stdin: is empty"},
	})
}

func TestListTruncated(t *testing.T) {
	for _, size := range []int{1, format.FrameHeaderSize, 100, len(smallBlocks) / 2, len(smallBlocks) - 3, len(smallBlocks) - 1} {
		cut := smallBlocks[:size]
		s := newSandbox(t, files{"a.aifv": cut})
		s.run("-l", "a.aifv").exits(statusError, "unexpected end of file").prints("")
		s.pipe(cut, "-l").exits(statusError, "unexpected end of file").prints("")
		s.run("-lv", "a.aifv").exits(statusError, "unexpected end of file")
	}
}

func TestListBeyond32Bits(t *testing.T) {
	const frames = 1281
	data := strings.Repeat(pack(strings.Repeat("x", 4<<20), nil), frames)
	s := newSandbox(t, files{"a.aifv": data})
	s.run("-lq", "a.aifv").succeeds().prints(listRow(len(data), frames<<22, "a"))
	s.pipe(data, "-lq").succeeds().prints(listRow(len(data), frames<<22, "stdout"))
	s.run("--offset=5G", "--length=3", "a.aifv").succeeds().prints("xxx")
}

func TestListBlocks(t *testing.T) {
	huffman := pack(plain[:5000], &aifv.WriterOptions{BlockSize: 4096, Trees: 1, NoFilters: true, Format: 1})
	run := pack(strings.Repeat("x", 1000), &aifv.WriterOptions{NoMatches: true, Format: 2})
	s := newSandbox(t, files{"a.aifv": huffman + pack("", nil) + run + flushed(plain[:100], plain[:100])})
	assert.Regexp(t, `^`+
		`   block         offset     size compressed bits/byte  trees            filter
frame 0, format 1
       0              0     4096       1\d\d\d     3\.\d\d\d  1                none
       1           4096      904        \d\d\d     3\.\d\d\d  1                none
frame 1, format 3
frame 2, format 2
       2           5000     1000         11     0\.088  -                none \(run\)
frame 3, format 3
       3           6000      100 .{38} \S.*
       4\+          6100      100 .{38} \S.*

`+regexp.QuoteMeta(legend)+"\n"+listHeader+` +\d+ +6200 +\d\d\.\d% a
$`, s.run("-lv", "a.aifv").succeeds().stdout.String())
	assert.Equal(t, 1, strings.Count(s.run("-lv", "a.aifv", "a.aifv").stdout.String(), legend))
}

func TestFilteredBlock(t *testing.T) {
	coded := func(trees int) format.Description { return format.Description{Method: format.Coded, Trees: trees} }
	d := format.Description{
		Method: format.Planes, Size: 100, Packed: 40,
		Parameters: []format.Parameter{{Name: "element_size", Number: 2}, {Name: "step", Word: "delta"}, {Name: "channels", Number: 2}},
		Parts: []format.Description{
			{Method: format.Stored, Role: "plane"},
			{Method: format.Sparse, Parts: []format.Description{coded(1), coded(3)}},
		},
	}
	assert.Equal(t, "-,1,3", treesColumn(d))
	assert.Equal(t, "planes 2 delta (2 channels) + sparse", filterColumn(d))

	var text strings.Builder
	lister := jsonLister{w: bufio.NewWriter(&text)}
	lister.writeContent(d)
	require.NoError(t, lister.w.Flush())
	assert.JSONEq(t, `{"method": "planes", "compressed": 40, "uncompressed": 100, "element_size": 2, "step": "delta", "channels": 2, "parts": [
		{"method": "stored", "compressed": 0, "uncompressed": 0, "role": "plane"},
		{"method": "sparse", "compressed": 0, "uncompressed": 0, "parts": [
			{"method": "coded", "compressed": 0, "uncompressed": 0}, {"method": "coded", "compressed": 0, "uncompressed": 0}]}]}`, text.String())

	compact := format.Description{Method: format.Compact}
	assert.Equal(t, "shared compact", treesColumn(compact)+" "+filterColumn(compact))

	d.Parameters = []format.Parameter{{Name: "step", Word: "none"}, {Name: "channels", Number: 1}, {Name: "row_length", Number: 640}}
	d.Parts = slices.Repeat([]format.Description{coded(2)}, 34)
	assert.Equal(t, "planes (row length 640)", filterColumn(d))
	assert.Equal(t, "2 (34 parts)", treesColumn(d))
	d.Parts = append(d.Parts, coded(5), coded(1), format.Description{Method: format.Run})
	assert.Equal(t, "1-5 (37 parts)", treesColumn(d))
	d.Parts = slices.Repeat(d.Parts, 100)
	assert.Equal(t, "1-5", treesColumn(d))
}

// Scripts depend on these fields, whose names come from package format.
func TestJSONFieldsOfFormat1(t *testing.T) {
	frames := pack(ramp(), &aifv.WriterOptions{Format: 1, ElementSize: 2}) + pack(plain, &aifv.WriterOptions{Format: 1, NoFilters: true})
	listing := newSandbox(t, nil).pipe(frames, "-lv", "--json").succeeds().stdout.String()
	assert.Regexp(t, `"method":"planes","compressed":\d+,"uncompressed":\d+,"element_size":2,"step":"[a-z -]+","channels":\d,"parts":\[\{`, listing)
	assert.Regexp(t, `"method":"coded","compressed":\d+,"uncompressed":20000,"trees":\d,"streams":\d\}`, listing)
}

func TestListJSON(t *testing.T) {
	joined := indexed + pack(plain, &aifv.WriterOptions{Format: 1}) + flushed(plain[:100], plain[:100])
	s := newSandbox(t, files{"a.aifv": joined, "cut": smallBlocks[:len(smallBlocks)/2]})
	assert.JSONEq(t, fmt.Sprintf(`[
		{"name": "cut", "error": "cut: unexpected end of file: the compressed data is truncated"},
		{"name": "a.aifv", "uncompressed_name": "a", "compressed": %d, "uncompressed": 40200,
		 "formats": [1, 3], "frame_count": 3, "index_count": 1, "group_count": 7, "block_count": 8}]`, len(joined)),
		s.run("-l", "--json", "cut", "a.aifv").exits(statusError, "cut: ").stdout.String())
	assert.JSONEq(t, "[]", s.run("-l", "--json", "missing").exits(statusError, "missing: ").stdout.String())

	var listed []struct {
		Error  string
		Blocks []struct {
			Offset, Uncompressed, Frame, Format int
			Linked                              bool
			Content                             struct{ Uncompressed int }
		}
	}
	require.NoError(t, json.Unmarshal(s.run("-lv", "--json", "cut", "a.aifv").stdout.Bytes(), &listed))
	require.Len(t, listed, 2)
	assert.NotEmpty(t, listed[0].Error)
	offset := 0
	for _, b := range listed[1].Blocks {
		assert.Equal(t, offset, b.Offset)
		assert.Equal(t, offset/len(plain), b.Frame)
		assert.Equal(t, []int{3, 1, 3}[b.Frame], b.Format)
		assert.Equal(t, offset == 40_100, b.Linked)
		assert.Equal(t, b.Uncompressed, b.Content.Uncompressed)
		offset += b.Uncompressed
	}
	assert.Equal(t, 40_200, offset)
}
