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
	s := newSandbox(t, files{"a.aifv": format1 + pack("", nil) + format2 + flushed(plain[:100], plain[:100])})
	assert.Regexp(t, `^`+
		`   block         offset     size compressed bits/byte  trees            filter
frame 0, format 1
       0              0     4096       1\d\d\d     3\.\d\d\d  1                none
       1           4096      904        \d\d\d     3\.\d\d\d  1                none
frame 1, format \d
frame 2, format 2
       2           5000     1000         11     0\.088  -                none \(run\)
frame 3, format \d
       3           6000      100 .{38} \S.*
       4\+          6100      100 .{38} \S.*

`+regexp.QuoteMeta(legend)+"\n"+listHeader+` +\d+ +6200 +\d\d\.\d% a
$`, s.run("-lv", "a.aifv").succeeds().stdout.String())
	assert.Equal(t, 1, strings.Count(s.run("-lv", "a.aifv", "a.aifv").stdout.String(), legend))
}

func TestTreesColumn(t *testing.T) {
	coded := func(trees int) format.Description { return format.Description{Trees: trees} }
	d := format.Description{Parts: []format.Description{{}, {Parts: []format.Description{coded(1), coded(3)}}}}
	assert.Equal(t, "-,1,3", treesColumn(d))
	d.Parts = slices.Repeat([]format.Description{coded(2)}, 34)
	assert.Equal(t, "2 (34 parts)", treesColumn(d))
	d.Parts = append(d.Parts, coded(5), coded(1), format.Description{})
	assert.Equal(t, "1-5 (37 parts)", treesColumn(d))
	d.Parts = slices.Repeat(d.Parts, 100)
	assert.Equal(t, "1-5", treesColumn(d))
}

func TestParametersText(t *testing.T) {
	assert.Equal(t, " (predicted from 1, echoes 2)", parametersText([]format.Parameter{{Name: "predicted_from", Number: 1}, {Name: "echoes", Number: 2}}))
	assert.Equal(t, " 2 delta (2 channels)", parametersText([]format.Parameter{
		{Name: "element_size", Number: 2}, {Name: "step", Word: "delta"}, {Name: "channels", Number: 2},
	}))
	assert.Equal(t, " (row length 640)", parametersText([]format.Parameter{
		{Name: "step", Word: "none"}, {Name: "channels", Number: 1}, {Name: "row_length", Number: 640},
	}))
}

// Scripts depend on the JSON's fields, whose names come from package format.
func TestListFilters(t *testing.T) {
	s := newSandbox(t, files{"a.aifv": pack(ramp(), &aifv.WriterOptions{ElementSize: 2, NoMatches: true}) + format1 + flushed(plain[:100], plain[:100])})
	listing := s.run("-lv", "--json", "a.aifv").succeeds().stdout.String()
	assert.Regexp(t, `"method":"planes","compressed":\d+,"uncompressed":\d+,"element_size":2,"step":"[a-z -]+","channels":\d,("row_length":\d+,)?"parts":\[\{`, listing)
	assert.Regexp(t, `"method":"coded","compressed":\d+,"uncompressed":4096,"trees":1,"streams":\d\}`, listing)
	table := s.run("-lv", "a.aifv").succeeds().stdout.String()
	assert.Regexp(t, ` planes 2 [a-z -]*delta`, table)
	assert.Regexp(t, ` shared +compact\n`, table)
}

func TestListColumns(t *testing.T) {
	column := func(packed, trees int, form string) format.Description {
		return format.Description{
			Role: "column", Size: 800, Packed: packed, Parts: []format.Description{{Trees: trees}},
			Parameters: []format.Parameter{{Name: "form", Word: form}, {Name: "values", Number: 100}},
		}
	}
	parts := []format.Description{{Role: "skeleton", Size: 400, Packed: 25, Trees: 3}, column(50, 1, "numbers"), column(200, 2, "a\nb")}
	var text strings.Builder
	l := tableLister{w: bufio.NewWriter(&text)}
	l.block(block{extent: extent{sizes: sizes{290, 2000}}, content: format.Description{Parts: parts}})
	require.NoError(t, l.w.Flush())
	assert.Regexp(t, `^ +0 +0 +2000 +290 +1.160  3,1,2 .*
 +skeleton +400 +25 +0.500  3 +none
 +column 1 +800 +50 +0.500  1 .* numbers \(100 values\)
 +column 2 +800 +200 +2.000  2 .* a\\nb \(100 values\)
$`, text.String())
}

func TestListCallsAColumnWithoutValuesEmpty(t *testing.T) {
	assert.Equal(t, "empty", filterColumn(format.Description{Method: "strings", Role: columnRole, Packed: 2}))
}

func TestListFields(t *testing.T) {
	var log strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&log, "request %d took %d ms\n", 100_000+7*i, i*i%997)
	}
	s := newSandbox(t, files{"a.aifv": pack(log.String(), &aifv.WriterOptions{Level: 7})})
	assert.Regexp(t, ` fields \(.*\n +skeleton .*\n +column 1 .* numbers `, s.run("-lv", "a.aifv").succeeds().stdout.String())
	listing := s.run("-lv", "--json", "a.aifv").succeeds().stdout.String()
	assert.True(t, json.Valid([]byte(listing)))
	assert.Regexp(t, `"method":"numbers","compressed":\d+,"uncompressed":\d+,"role":"column","values":\d+,"picture":"`, listing)
}

func TestListedGroupsAreTheLibrarysSplits(t *testing.T) {
	archive := linked + indexed + format1 + flushed(plain[:100], plain[:100])
	var listed []struct{ Groups []extent }
	require.NoError(t, json.Unmarshal(newSandbox(t, nil).pipe(archive, "-lv", "--json").succeeds().stdout.Bytes(), &listed))
	var want []extent
	for _, split := range splitsOf(t, archive) {
		want = append(want, extent{split.Offset, split.Position, sizes{split.Length, split.Size}})
	}
	assert.Len(t, want, 2+5+2+1)
	assert.Equal(t, want, listed[0].Groups)
}

func TestListJSON(t *testing.T) {
	joined := indexed + strings.Repeat(format1, 4) + flushed(plain[:100], plain[:100])
	s := newSandbox(t, files{"a.aifv": joined, "cut": smallBlocks[:len(smallBlocks)/2]})
	assert.JSONEq(t, fmt.Sprintf(`[
		{"name": "cut", "error": "cut: unexpected end of file: the compressed data is truncated"},
		{"name": "a.aifv", "uncompressed_name": "a", "compressed": %d, "uncompressed": 40200,
		 "formats": [1, %d], "frame_count": 6, "index_count": 1, "group_count": 14, "block_count": 15}]`, len(joined), newestFormat),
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
		assert.Equal(t, max(offset/5000-3, 0), b.Frame)
		assert.Equal(t, []int{newestFormat, 1, newestFormat}[offset/len(plain)], b.Format)
		assert.Equal(t, offset == 40_100, b.Linked)
		assert.Equal(t, b.Uncompressed, b.Content.Uncompressed)
		offset += b.Uncompressed
	}
	assert.Equal(t, 40_200, offset)
}
