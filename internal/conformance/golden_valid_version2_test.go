package conformance

// Recipes for the valid golden files of version 2.

import (
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// validBlocks2 returns a file of one frame of version 2, with a block for each piece. A
// piece that no block could hold is repeated.
func validBlocks2(name string, pieces ...Piece) goldenFile {
	pieces = slices.Clone(pieces)
	for i, p := range pieces {
		if !p.Fits() {
			pieces[i] = Repeated(p)
		}
	}
	return validFile(name, InVersion(2, FrameOf(pieces...)), DataOf(pieces...))
}

// echo is a short matches content.
var echo = MatchesPiece(hello, StoredPiece, FirstWay, Sequence{7, 21, 7})

// counting returns the n bytes 1, 2, 3, … modulo 256, in a content of four bytes.
func counting(n int) Piece { return inPlanes(RunPiece(1, n), 1) }

func validVersion2() []goldenFile {
	s := newSource(5)
	old := []Piece{hello, RunPiece('-', 300), s.smallCoded(100), s.sparsePiece(100, hello, StoredPiece), counting(50)}
	index := IndexOf(DistancesOf(echo)...)
	return []goldenFile{
		validBlocks2("version-2-empty"),
		validBlocks2("version-2-methods-of-version-1", old...),
		validFile("versions-concatenated", Join(FrameOf(hello), InVersion(2, FrameOf(echo)), FrameOf(world)), DataOf(hello, echo, world)),
		validFile("version-2-index", Join(InVersion(2, FrameOf(echo)), InVersion(2, index)), echo.Data),
		validFile("version-2-index-of-version-1", Join(InVersion(2, FrameOf(echo)), index), echo.Data),
		validBlocks2("nesting-every-filter", everyFilter(hello)),
	}
}

// everyFilter encloses p in each of the six filters.
func everyFilter(p Piece) Piece {
	p = MatchesPiece(p, StoredPiece, FirstWay, Sequence{len(p.Data), 64 - len(p.Data), len(p.Data)})
	p = DecodedPiece(Join([]byte{reference.MethodSparse, '.', 64}, p.Content, RunPiece(0x55, 16).Content), 128)
	p = DecodedPiece(DecimalsContent(Numbers{E: 4}, 2, nil, p, Piece{}), 128)
	p = DecodedPiece(Join(ColumnsHeader(0, 2, 2), p.Content, counting(128).Content), 256)
	p = DecodedPiece(ValuesContent(Numbers{E: 8}, nil, p, RunPiece(30, 64)), 512)
	return inPlanes(p, 1)
}

func validMatches() []goldenFile {
	s := newSource(6)
	// of draws the literals, of which tail are left at the end.
	of := func(choose func(int) int, tail int, sequences ...Sequence) Piece {
		for _, q := range sequences {
			tail += q.Count
		}
		literals := StoredPiece(s.Noise(tail))
		if tail > 300 {
			literals = inPlanes(RunPiece(1, tail), 3)
		}
		return MatchesPiece(literals, StoredPiece, choose, sequences...)
	}
	var tokens, overlaps, excesses []Sequence
	for token := range 256 {
		tokens = append(tokens, Sequence{(token/32 + 1) % 8, token%32 + 3, 1 + s.Below(1+token)})
	}
	for distance := 1; distance <= 40; distance++ {
		overlaps = append(overlaps, Sequence{distance, distance + 2, distance}, Sequence{1, 70 + distance, distance})
	}
	for _, excess := range []int{0, 1, 254, 255, 256, 255 + 127, 255 + 128, 255 + 1<<14} {
		excesses = append(excesses, Sequence{7 + excess, 3, 5}, Sequence{1, 34 + excess, 7}, Sequence{7 + excess, 35 + excess, 3})
	}
	recent := []Sequence{{9, 3, 8}, {1, 4, 4}, {1, 3, 1}, {1, 5, 1}, {1, 3, 4}, {1, 6, 8}, {1, 4, 11}, {1, 3, 4}, {1, 3, 8}, {1, 3, 1}}

	// The first match makes room for every distance. Its period is prime, so that a wrong
	// distance gives other bytes.
	const room = reference.MaxBlock - 4000
	far, families := []Sequence{{251, room - 251, 251}}, []int{0}
	for family, unit := range []int{1, 4, 8} {
		for units, span := 1, 1; units*unit < room; units += span {
			span = 1 << max(bits.Len(uint(units))-3, 0)
			far = append(far, Sequence{0, 3, min(unit*(units+s.Below(span)), room)})
			families = append(families, family)
		}
	}
	next := -1
	inFamily := func(n int) int {
		next++
		return n - len(DistanceCodes(far[next].Distance)) + families[next]
	}

	periodic := slices.Repeat([]Sequence{{1, 40, 2}, {0, 3, 1}, {2, 5, 3}}, 60)
	periodic[0].Distance = 1
	inMatches := func(data []byte) Piece {
		return MatchesPiece(StoredPiece(data[:9]), StoredPiece, FirstWay, Sequence{9, len(data) - 9, 3})
	}
	return []goldenFile{
		validBlocks2("matches-shortest", of(FirstWay, 0, Sequence{1, 3, 1})),
		validBlocks2("matches-every-token", of(s.Below, 5, tokens...)),
		validBlocks2("matches-overlapping", of(FirstWay, 0, overlaps...)),
		validBlocks2("matches-excesses", of(FirstWay, 1, excesses...)),
		validBlocks2("matches-recent-distances", of(FirstWay, 0, recent...), of(LastWay, 40, recent...)),
		validBlocks2("matches-every-distance-symbol", of(inFamily, 0, far...)),
		validBlocks2("matches-largest", of(FirstWay, 0, Sequence{1, reference.MaxBlock - 1, 1})),
		validBlocks2("matches-in-matches", MatchesPiece(Repeated(counting(200)), inMatches, FirstWay, periodic...)),
	}
}

func validStreams() []goldenFile {
	s := newSource(7)
	var oneStream, fourStreams, trees, streams, parameters []Piece
	for number, code := range FixedCodes() {
		oneStream = append(oneStream, FixedPiece(code.Symbols, number, 1))
		fourStreams = append(fourStreams, FixedPiece(s.Skewed(40+number, code.Symbols[:8], 40), number, 4))
	}
	wide := func(n, m, streams int) WideParts {
		data := s.Skewed(n, s.Noise(4), 70)
		return WidePartsOf(data, builtCode(data, m), streams)
	}
	for m := 1; m <= 8; m++ {
		trees = append(trees, wide(1000+s.Below(64), m, 32).Piece(1))
	}
	for count := 2; count <= 64; count += 2 {
		streams = append(streams, wide(5*count+s.Below(count), 2, count).Piece(0))
	}
	for k := range 16 {
		parameters = append(parameters, wide(80, 1, 4).Piece(k))
	}
	// The first stream is 128 bytes shorter than the mean, so its unary field is 255.
	uneven := WidePartsOf(Join(Repeat("a", 1024), Repeat("b", 1024)), Leaves("ab", 1, 3), 2)
	return []goldenFile{
		validBlocks2("fixed-every-symbol", oneStream...),
		validBlocks2("fixed-four-streams", fourStreams...),
		validBlocks2("fixed-streams-without-symbols", FixedPiece([]byte("e"), 0, 4), FixedPiece([]byte("tea"), 0, 4)),
		validBlocks2("wide-every-m", trees...),
		validBlocks2("wide-every-count", streams...),
		validBlocks2("wide-every-rice-parameter", parameters...),
		validBlocks2("wide-long", wide(20000, 2, 64).Piece(2), wide(9000, 4, 48).Piece(2)),
		validBlocks2("wide-longest-unary", uneven.Piece(0)),
		validBlocks2("wide-streams-fill-size", WidePartsOf(abab[:8], Leaves("ab", 1, 1), 8).Piece(0)),
		validBlocks2("wide-irregular-code", WidePartsOf(s.Skewed(3000, []byte("abc"), 80), Leaves("abc", 1, 9, 12), 64).Piece(3)),
	}
}

func validPlanes2() (files []goldenFile) {
	s := newSource(8)
	plane := func(n int) Piece { return inPlanes(RunPiece(byte(s.Below(256)), n), 2) }
	pieces := map[string][]Piece{}
	for _, l := range allLayouts[2] {
		if !l.Reserved(1) || l.Offset > 0 {
			continue
		}
		name := "planes-center"
		if l.Rows {
			name = fmt.Sprint("planes-rows-", l.E)
		} else if l.BigEndian {
			name = "planes-big-endian"
		}
		l.Offset = s.Below(l.E)
		n, row := l.Offset+40*l.E+s.Below(l.E), 16/l.E+1+s.Below(12)
		pieces[name] = append(pieces[name], s.planesPiece(n, filledIn(l, row, s.Uint64()), plane))
	}
	for _, e := range []int{1, 2, 3, 4, 8} {
		// The shortest row, the longest, and one whose length takes three bytes.
		l := Layout{E: e, Step: reference.StepByteDelta}
		for _, shape := range [][2]int{{30, 16/e + 1}, {30, 29}, {70000, 66000}} {
			l.Row = shape[1]
			pieces["planes-row-lengths"] = append(pieces["planes-row-lengths"], s.planesPiece(shape[0]*e, l, plane))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(pieces)) {
		files = append(files, validBlocks2(name, pieces[name]...))
	}
	return files
}

func validArrays() []goldenFile {
	s := newSource(9)
	varied := func(n int) Piece { return inPlanes(RunPiece(byte(s.Below(256)), n), 1) }
	columns := func(offset, c, after int, widths ...int) Piece {
		content, n := Join(ColumnsHeader(offset, widths...), s.Noise(offset+after)), offset+after
		for _, width := range widths {
			content, n = append(content, varied(c*width).Content...), n+c*width
		}
		return DecodedPiece(content, n)
	}
	// distinct returns the numbers 1 to k, each times an odd one.
	distinct := func(k, e int) Piece {
		return s.planesPiece(k*e, Layout{E: e, Step: reference.StepDelta}, func(n int) Piece { return RunPiece(0x32, n) })
	}
	values := func(l Numbers, k int, ranks Piece) Piece {
		c, edges := len(ranks.Data)/len(RanksOf(k, 0)), s.Noise(l.Offset+s.Below(l.E))
		return DecodedPiece(ValuesContent(l, edges, distinct(k, l.E), ranks), len(edges)+c*l.E)
	}
	someRanks := func(k int) Piece {
		first := RanksOf(k, k-1, 0, k/2, k-2, 1)
		return MatchesPiece(StoredPiece(first), StoredPiece, FirstWay, Sequence{len(first), len(first) / 5 * (2*k - 5), len(first)})
	}
	decimals := func(l Numbers, places int, integers []int64, exceptions ...uint64) Piece {
		edges, others := s.Noise(l.Offset+s.Below(l.E)), Piece{}
		if len(exceptions) > 0 {
			others = StoredPiece(NumbersOf(l.E, exceptions...))
		}
		return DecodedPiece(DecimalsContent(l, places, edges, StoredPiece(NumbersOf(l.E, integers...)), others), len(edges)+len(integers)*l.E)
	}

	var layouts, places, exceptions []Piece
	for _, e := range []int{4, 8} {
		for _, bigEndian := range []bool{false, true} {
			layouts = append(layouts, values(Numbers{E: e, Offset: 0, BigEndian: bigEndian}, 9, someRanks(9)), values(Numbers{E: e, Offset: e - 1, BigEndian: bigEndian}, 300, someRanks(300)))
			// A NaN with a payload, and −0, stay as they are.
			l, low := Numbers{E: e, Offset: s.Below(e), BigEndian: bigEndian}, Lowest(e)
			exceptions = append(exceptions, decimals(l, 1, []int64{1, 2, 3, low, 5, 6, 7, 8, 9}, math.MaxUint64-1),
				decimals(l, 3, slices.Concat([]int64{low}, slices.Repeat([]int64{-1234}, 14), []int64{low}), uint64(low), 1))
		}
		for p := range 23 {
			places = append(places, decimals(Numbers{E: e}, p, []int64{1, -7, int64(s.Uint64()) >> (64 - 8*e)}))
		}
	}
	// These integers lie halfway between two floats, or just beside. Rounded once, and not
	// first to binary64, the last quotient of four bytes would be another.
	const two24, two53 = 1 << 24, 1 << 53
	rounding := []Piece{
		decimals(Numbers{E: 8}, 0, []int64{0, two53 + 1, two53 + 3, -two53 - 1, 4*two53 + 5, math.MaxInt64, math.MinInt64 + 1}),
		decimals(Numbers{E: 8}, 1, []int64{two53 + 1, two53 + 3, 3, math.MaxInt64}),
		decimals(Numbers{E: 4}, 0, []int64{0, two24 + 1, two24 + 3, -two24 - 1, math.MaxInt32, math.MinInt32 + 1}),
		decimals(Numbers{E: 4}, 1, []int64{two24 + 1, 10*two24 + 10, 10*two24 + 11, 3}),
		decimals(Numbers{E: 4}, 22, []int64{1, math.MaxInt32}),
		decimals(Numbers{E: 4}, 19, []int64{967498269}),
	}
	return []goldenFile{
		validBlocks2("columns", columns(0, 50, 0, 1, 1), columns(2, 40, 2, 1, 1, 1), columns(5, 70, 9, 4, 4, 2, 8, 3, 1, 5, 1)),
		validBlocks2("columns-one-record", columns(0, 1, 0, 1, 1), columns(8, 1, 8, 4, 4, 1)),
		validBlocks2("columns-widest", columns(255, 9, 255, 128, 128), columns(0, 9, 0, slices.Repeat([]int{1}, 256)...)),
		validBlocks2("values-layouts", layouts...),
		validBlocks2("values-table-sizes", values(Numbers{E: 4}, 1, RunPiece(0, 2)), values(Numbers{E: 8}, 256, counting(512)),
			values(Numbers{E: 4}, 257, someRanks(257)), values(Numbers{E: 4}, 65536, someRanks(65536))),
		validBlocks2("values-table-repeats", DecodedPiece(ValuesContent(Numbers{E: 4}, nil,
			StoredPiece([]byte("zzzzaaaazzzzidle")), StoredPiece([]byte{2, 1, 0, 1, 1, 2, 0, 0})), 32)),
		validBlocks2("decimals-every-place", places...),
		validBlocks2("decimals-exceptions", exceptions...),
		validBlocks2("decimals-rounding", rounding...),
	}
}
