package conformance

// Recipes for the valid golden files of fields.

import (
	"math"
	"slices"
	"strconv"
	"strings"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// table returns fields whose skeleton has a line for each value of the first column, with a
// hole for each column that still has values.
func table(columns ...Column) Fields {
	f := Fields{Columns: columns}
	for row := range columns[0].Ranks {
		for k, c := range columns {
			if row < len(c.Ranks) {
				f.Skeleton = append(f.Skeleton, 0, byte(k+1), ',')
			}
		}
		f.Skeleton = append(f.Skeleton, '\n')
	}
	return f
}

// anyInteger prints every number in full.
var anyInteger = Picture{Text: Digits(18, 0), Lead: 18}

// numberColumn has the integers, and prints each with one picture.
func numberColumn(e int, base int64, p Picture, integers ...uint64) Column {
	return Column{E: e, Base: base, Pictures: []Picture{p}, Ranks: slices.Repeat([]int{FirstPicture}, len(integers)), Integers: integers}
}

func stringColumn(text string, ranks ...int) Column {
	return Column{Strings: strings.Split(text, "|"), Ranks: ranks}
}

func storedFields(f Fields) Piece { return f.Piece(f.Data(), StoredPiece, StoredPiece) }

func validFields() []goldenFile {
	file := func(name string, all ...Fields) goldenFile {
		g := GroupOf()
		for _, f := range all {
			g = g.With(storedFields(f))
		}
		return validFile4("fields-"+name, g)
	}
	// printing has a column for each picture, with the same numbers.
	printing := func(pictures ...Picture) Fields {
		var columns []Column
		for _, p := range pictures {
			columns = append(columns, numberColumn(4, -20000, p, 20000, 20001, 19999, 20050, 19995, 21200, 18800, 20100, 30000, 0, 1<<32-1))
		}
		return table(columns...)
	}
	decimal := Digits(3, 2) + "." + Digits(1, 0)

	var widths, references []Column
	for _, e := range []int{1, 2, 3, 4, 8} {
		most := uint64(math.MaxUint64) >> (64 - 8*e)
		widths = append(widths, numberColumn(e, 0, anyInteger, 0, 1, most/2, most/2+1, most), numberColumn(e, math.MaxInt64-1, anyInteger, 0, 1, 2, most))
		c := numberColumn(e, 900, anyInteger, 0, 1, 2, most, most-1, 0)
		c.Reference = 1 + len(references)
		references = append(references, c)
	}
	referring := func(offset int, integers ...uint64) Column {
		c := numberColumn(2, -7, anyInteger, integers...)
		c.Reference, c.Offset = 1, offset
		return c
	}
	referred := numberColumn(4, 1000, anyInteger, 0, 10, 20, 300, 70000, 50)
	gapped := referring(0, 0, 0)
	gapped.Ranks, gapped.Strings = []int{NewString, FirstPicture, 3, FirstPicture}, []string{"-"}

	oldest := stringColumn("a||ccc|"+strings.Repeat("long ", 20), 0, 2, 0, 0, 2, 3, 4, 0, 5, 2)
	newest := oldest
	newest.FromNewest = true
	many := Column{WideRanks: true, Ranks: make([]int, 300)}
	for i := range many.Ranks {
		many.Strings = append(many.Strings, strconv.Itoa(i))
	}
	many.Ranks = append(many.Ranks, 2, 255, 256, 301)

	echoing := func(source int) Column { return Column{Source: source, Ranks: []int{Echo, Echo, Echo, Echo}} }
	own := Column{Source: 3, E: 1, Pictures: []Picture{anyInteger}, Strings: []string{"own"}, Integers: []uint64{42}, Ranks: []int{Echo, NewString, FirstPicture, Echo}}

	pictured := Column{E: 1, Strings: []string{"s"}, Ranks: []int{NewString, FirstPicture + 64}}
	for i := range 64 {
		pictured.Pictures = append(pictured.Pictures, Picture{Text: strconv.Itoa(i) + ":" + Digits(0, 0)})
		pictured.Ranks, pictured.Integers = append(pictured.Ranks, FirstPicture+i), append(pictured.Integers, uint64(i))
	}
	widest := Fields{Hole: 0xA5}
	for k := 1; k <= 255; k++ {
		widest.Skeleton, widest.Columns = append(widest.Skeleton, widest.Hole, widest.Hole^byte(k)), append(widest.Columns, stringColumn(strconv.Itoa(k), 0))
	}
	// The hole byte may be printed, though no string can hold it.
	zeroHole := Fields{Hole: '0', Skeleton: []byte("<01>"), Columns: []Column{numberColumn(1, 0, Picture{Text: Digits(2, 0)}, 7)}}

	words, longest := storedFields(table(oldest)), RunPiece('-', reference.MaxBlock)
	return []goldenFile{
		file("no-holes", Fields{Skeleton: []byte("x"), Columns: []Column{{}, {Source: 1, WideRanks: true, FromNewest: true}}}),
		file("strings", table(oldest, newest), table(many)),
		file("echoes", table(echoing(2), stringColumn("a|bb|", 0, 0, 2, 0), own, echoing(3), echoing(4), echoing(6), echoing(8), Column{})),
		file("integer-widths", table(widths...), table(numberColumn(1, math.MinInt64, anyInteger, 0, 1))),
		file("references", table(slices.Concat([]Column{referred}, references)...),
			table(referred, referring(-1, 0, 0, 0), referring(1, 0, 0, 0, 0, 0, 0), referring(-128, 2, 3), referring(127, 2, 3), gapped)),
		file("pictures", printing(
			Picture{Text: decimal}, Picture{Text: decimal, Lead: 1, Trail: 2}, Picture{Text: decimal, Lead: 2, Trail: 1},
			Picture{Text: decimal, Lead: 1, Trail: 2, Padded: true}, Picture{Text: decimal, Trail: 4}, Picture{Text: Digits(3, 0), Lead: 3, Padded: true},
			Picture{Text: Digits(1, 0) + "."}, Picture{Text: "00" + Digits(1, 0) + ".00", Lead: 3, Trail: 2}, Picture{Text: Digits(3, 0), Lead: 1, Trail: 2},
			Picture{Text: "\x80\x82\x80\x92\x00\x7f"}, Picture{Text: "x"}, Picture{Text: Digits(18, 0) + "." + Digits(10, 0), Lead: 19, Trail: 11})),
		file("most-pictures", table(pictured)),
		file("most-columns", widest),
		file("hole-bytes", zeroHole),
		validFile4("fields-parts-of-three-times", LoneBlock(emptyEchoes(80, 120))),
		validFile4("fields-with-five-filters-inside", LoneBlock(skeletonInFilters(5))),
		validFile4("fields-join-the-history", GroupOf(hello, words).WithCompact(nil, "", Sequence{0, 30, len(words.Data)}), LoneBlock(words)),
		validFile4("fields-largest", LoneBlock(Piece{Content: Fields{Columns: []Column{{}}}.Content(longest, StoredPiece), Data: longest.Data})),
	}
}

// emptyEchoes has so many holes with nothing in them, and then n bytes of text.
func emptyEchoes(holes, n int) Piece {
	skeleton := MatchesPiece(StoredPiece([]byte("\x00\x01-")), StoredPiece, FirstWay, Sequence{2, 2*holes - 2, 2}, Sequence{1, n - 1, 1})
	content := Join(FieldsHeader(0, 1, len(skeleton.Data)), skeleton.Content, Column{Source: 1}.Header(holes, 0, 0), RunPiece(Echo, holes).Content)
	return Piece{Content: content, Data: Repeat("-", n)}
}

// skeletonInFilters has no holes.
func skeletonInFilters(filters int) Piece {
	skeleton := inPlanes(RunPiece(2, 100), filters)
	return Piece{Content: Fields{Hole: 1, Columns: []Column{{}}}.Content(skeleton, StoredPiece), Data: skeleton.Data}
}
