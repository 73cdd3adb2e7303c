package conformance

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

// features is a set of things that the format allows, in words.
type features map[string]bool

func codedFeature(m, streams int) string { return fmt.Sprintf("%d trees, %d streams", m, streams) }

func choiceFeature(kind, choice int) string {
	return fmt.Sprintf("choice %d for kind %d", choice, kind)
}

func (f features) addInput(t *testing.T, input []byte) {
	scanner := format.NewScanner(bytes.NewReader(input))
	for frames := 0; ; {
		item, err := scanner.Next()
		if err == io.EOF {
			return
		}
		require.NoError(t, err)
		switch item.Kind {
		case format.FrameStart:
			if item.Dictionary != 0 {
				f["dictionary"] = true
			}
			if frames++; frames > 1 {
				f["concatenated frames"] = true
			}
		case format.FrameEnd:
			f[fmt.Sprint("total of width ", reference.Width(item.Position))] = true
		case format.Index:
			f["index"] = true
		case format.Application:
			f["application frame"] = true
		case format.Reserved:
			f["unknown skippable frame"] = true
		case format.Block:
			f[fmt.Sprint("block of width ", reference.Width(uint64(item.Size)+1))] = true
			tag := input[item.Offset]
			f[fmt.Sprint("tag type ", tag>>4)] = true
			if tag>>4 == 3 {
				f[fmt.Sprint("mark of width ", tag%16)] = true
			}
			field := must(scanner.AppendBody(nil))[:item.ContentSize]
			d := must(item.Version.Describe(field, item.Size))
			f.addContent(d, field, 0)
			if item.Link == format.Linked {
				f[fmt.Sprint("linked ", d.Method)] = true
			}
			if field[0] == reference.MethodCompact && field[1]%2 == 1 {
				for kind := range 4 {
					f[choiceFeature(kind, int(binary.LittleEndian.Uint16(field[1:]))>>(4+3*kind)%8)] = true
				}
			}
		}
	}
}

func (f features) addContent(d format.Description, content []byte, depth int) {
	f[d.Method.String()] = true
	f[fmt.Sprint("depth ", depth)] = true
	for _, p := range d.Parameters {
		f[fmt.Sprint(d.Method, " with ", p.Name)] = true
		f[fmt.Sprint(d.Method, " with ", p.Name, " ", cmp.Or(p.Word, strconv.Itoa(p.Number)))] = true
	}
	switch d.Method.String() {
	case "coded":
		parameters := int(content[0] / 8)
		streams := 1 << (parameters % 4)
		f[codedFeature(parameters/4+1, streams)] = true
		if d.Size < streams {
			f["stream of no symbols"] = true
		}
	case "planes":
		f[layoutFeature(content)] = true
	}
	for part, content := range partsOfContent(d, content) {
		f[fmt.Sprint(part.Method, " in ", d.Method)] = true
		f[part.Role] = true
		f.addContent(part, content, depth+1)
	}
}

// layoutFeature names the first two bytes of a planes content. It leaves out the offset of a
// layout that version 1 lacks.
func layoutFeature(content []byte) string {
	first, second := content[0], content[1]
	if first >= 64 || second/32 == reference.StepCenter {
		second -= second % 8
	}
	return fmt.Sprintf("planes %02x %02x", first, second)
}

func (f features) addCode(code *model.Code) {
	f[fmt.Sprint("alphabet of ", len(code.Symbols))] = true
	used := 0 // the share of tree 0, were all its symbols leaves
	for _, node := range code.Trees[0] {
		used += 1 << (reference.MaxLength - node.Length)
	}
	if used < 1<<reference.MaxLength {
		f["incomplete tree"] = true
	}
	for _, nodes := range code.Trees {
		for _, node := range nodes {
			f[fmt.Sprint("length ", node.Length)] = true
			f[fmt.Sprint("degree ", node.Degree)] = true
		}
	}
}

// upTo returns the numbers from first to last, in steps.
func upTo(first, last, step int) (numbers []int) {
	for ; first <= last; first += step {
		numbers = append(numbers, first)
	}
	return numbers
}

func TestGoldenFilesCoverTheFormat(t *testing.T) {
	want := []string{
		"stored", "run", "coded", "sparse", "planes", "depth 6",
		"matches", "lengths", "values with byte_order", "decimals with byte_order",
		"alphabet of 256", "incomplete tree", "stream of no symbols",
		"index", "application frame", "unknown skippable frame", "concatenated frames", "dictionary",
		"block of width 1", "block of width 2", "block of width 3",
		"total of width 0", "total of width 1", "total of width 2", "total of width 3",
	}
	for m := 1; m <= 8; m++ {
		want = append(want, codedFeature(m, 1), codedFeature(m, 2), codedFeature(m, 4), codedFeature(m, 8), fmt.Sprint("degree ", m-1))
	}
	for length := range reference.MaxLength + 1 {
		want = append(want, fmt.Sprint("length ", length))
	}
	for _, l := range allLayouts[2] {
		want = append(want, layoutFeature(filledIn(l, 1, 0).Header(1)))
	}
	for kind := range 4 {
		for _, choice := range []int{0, 1, 2, 4, 5, 6, 7} {
			want = append(want, choiceFeature(kind, choice))
		}
	}
	want = append(want, "linked group-matches", "linked compact", "linked fields")
	for _, outer := range allMethods {
		want = append(want, "linked "+outer.name)
		for _, inner := range allMethods {
			if outer.isFilter() {
				want = append(want, inner.name+" in "+outer.name)
			}
		}
	}
	for name, numbers := range map[string][]int{
		"tag type": upTo(3, 12, 1), "mark of width": upTo(0, 4, 1),
		"fixed with code": upTo(0, 15, 1), "fixed with streams": {1, 4},
		"wide with trees": upTo(1, 8, 1), "wide with streams": upTo(2, 64, 2),
		"columns with record_size": {2, 256}, "columns with columns": {2, 256},
		"values with element_size": {4, 8}, "values with distinct_values": {1, 256, 257, 65536},
		"decimals with element_size": {4, 8}, "decimals with decimal_places": upTo(0, 22, 1), "decimals with exceptions": {0, 1},
	} {
		for _, number := range numbers {
			want = append(want, fmt.Sprint(name, " ", number))
		}
	}
	found := features{}
	_, codes := validCodes()
	for _, code := range codes {
		found.addCode(code)
	}
	for _, file := range goldenFiles(t) {
		if file.valid() && !file.isDictionary() {
			found.addInput(t, file.input)
		}
	}
	for _, feature := range want {
		assert.True(t, found[feature], "no valid file has: %s", feature)
	}
}

// The files of each release must go on showing all that its encoder could write.
func TestReleasedFilesCoverTheirVersions(t *testing.T) {
	for version := 1; version <= 3; version++ {
		found := features{}
		for _, file := range goldenFiles(t) {
			if strings.HasPrefix(file.path, fmt.Sprintf("valid/released-%d-", version)) {
				found.addInput(t, file.input)
			}
		}
		want := []string{"index", "application frame", "concatenated frames"}
		for _, m := range (generator{version: version, filters: 1}).methods() {
			want = append(want, m.name)
		}
		if version >= 3 {
			want = append(want, "linked group-matches", "linked compact", "dictionary")
		}
		for _, feature := range want {
			assert.True(t, found[feature], "no file of release %d has: %s", version, feature)
		}
	}
}
