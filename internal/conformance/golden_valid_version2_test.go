package conformance

// Recipes for the valid golden files of version 2.

import (
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// validBlocks2 returns a file of one frame of version 2, with a block for each piece. A
// piece that no block could hold is repeated.
func validBlocks2(name string, pieces ...piece) goldenFile {
	pieces = slices.Clone(pieces)
	for i, p := range pieces {
		if !p.fits() {
			pieces[i] = repeated(p)
		}
	}
	return validFile(name, inVersion(2, frameOf(pieces...)), dataOf(pieces...))
}

// echo is a short matches content.
var echo = matchesPiece(hello, storedPiece, firstWay, sequence{7, 21, 7})

// counting returns the n bytes 1, 2, 3, … modulo 256, in a content of four bytes.
func counting(n int) piece { return inPlanes(runPiece(1, n), 1) }

func validVersion2() []goldenFile {
	s := newSource(5)
	old := []piece{hello, runPiece('-', 300), s.smallCoded(100), s.sparsePiece(100, hello, storedPiece), counting(50)}
	index := indexOf(distancesOf(echo)...)
	files := []goldenFile{
		validBlocks2("version-2-empty"),
		validBlocks2("version-2-methods-of-version-1", old...),
		validFile("versions-concatenated", join(frameOf(hello), inVersion(2, frameOf(echo)), frameOf(world)), dataOf(hello, echo, world)),
		validFile("version-2-index", join(inVersion(2, frameOf(echo)), inVersion(2, index)), echo.data),
		validFile("version-2-index-of-version-1", join(inVersion(2, frameOf(echo)), index), echo.data),
		validBlocks2("nesting-every-filter", everyFilter(hello)),
	}
	for _, outer := range allMethods {
		var pieces []piece
		for _, inner := range allMethods {
			for outer.IsFilter() {
				p := generator{s, 2, 1, &inner}.draw(outer, 120)
				if p.content != nil && len(p.content) < 400 && slices.ContainsFunc(must(format.Describe(p.content, 120)).Parts,
					func(part format.Description) bool { return part.Method == inner.Method }) {
					pieces = append(pieces, p)
					break
				}
			}
		}
		if outer.IsFilter() {
			files = append(files, validBlocks2(fmt.Sprint("nesting-every-method-in-", outer), pieces...))
		}
	}
	return files
}

// everyFilter encloses p in each of the six filters.
func everyFilter(p piece) piece {
	p = matchesPiece(p, storedPiece, firstWay, sequence{len(p.data), 64 - len(p.data), len(p.data)})
	p = decodedPiece(join([]byte{reference.MethodSparse, '.', 64}, p.content, runPiece(0x55, 16).content), 128)
	p = decodedPiece(decimalsContent(numbers{e: 4}, 2, nil, p, piece{}), 128)
	p = decodedPiece(join(columnsHeader(0, 2, 2), p.content, counting(128).content), 256)
	p = decodedPiece(valuesContent(numbers{e: 8}, nil, p, runPiece(30, 64)), 512)
	return inPlanes(p, 1)
}

func validMatches() []goldenFile {
	s := newSource(6)
	// of draws the literals, of which tail are left at the end.
	of := func(choose func(int) int, tail int, sequences ...sequence) piece {
		for _, q := range sequences {
			tail += q.count
		}
		literals := storedPiece(s.Noise(tail))
		if tail > 300 {
			literals = inPlanes(runPiece(1, tail), 3)
		}
		return matchesPiece(literals, storedPiece, choose, sequences...)
	}
	var tokens, overlaps, excesses []sequence
	for token := range 256 {
		tokens = append(tokens, sequence{(token/32 + 1) % 8, token%32 + 3, 1 + s.Below(1+token)})
	}
	for distance := 1; distance <= 40; distance++ {
		overlaps = append(overlaps, sequence{distance, distance + 2, distance}, sequence{1, 70 + distance, distance})
	}
	for _, excess := range []int{0, 1, 254, 255, 256, 255 + 127, 255 + 128, 255 + 1<<14} {
		excesses = append(excesses, sequence{7 + excess, 3, 5}, sequence{1, 34 + excess, 7}, sequence{7 + excess, 35 + excess, 3})
	}
	recent := []sequence{{9, 3, 8}, {1, 4, 4}, {1, 3, 1}, {1, 5, 1}, {1, 3, 4}, {1, 6, 8}, {1, 4, 11}, {1, 3, 4}, {1, 3, 8}, {1, 3, 1}}

	// The first match makes room for every distance. Its period is prime, so that a wrong
	// distance gives other bytes.
	const room = reference.MaxBlock - 4000
	far, families := []sequence{{251, room - 251, 251}}, []int{0}
	for family, unit := range []int{1, 4, 8} {
		for units, span := 1, 1; units*unit < room; units += span {
			span = 1 << max(bits.Len(uint(units))-3, 0)
			far = append(far, sequence{0, 3, min(unit*(units+s.Below(span)), room)})
			families = append(families, family)
		}
	}
	next := -1
	inFamily := func(n int) int {
		next++
		return n - len(distanceCodes(far[next].distance)) + families[next]
	}

	periodic := slices.Repeat([]sequence{{1, 40, 2}, {0, 3, 1}, {2, 5, 3}}, 60)
	periodic[0].distance = 1
	inMatches := func(data []byte) piece {
		return matchesPiece(storedPiece(data[:9]), storedPiece, firstWay, sequence{9, len(data) - 9, 3})
	}
	return []goldenFile{
		validBlocks2("matches-shortest", of(firstWay, 0, sequence{1, 3, 1})),
		validBlocks2("matches-every-token", of(s.Below, 5, tokens...)),
		validBlocks2("matches-overlapping", of(firstWay, 0, overlaps...)),
		validBlocks2("matches-excesses", of(firstWay, 1, excesses...)),
		validBlocks2("matches-recent-distances", of(firstWay, 0, recent...), of(lastWay, 40, recent...)),
		validBlocks2("matches-every-distance-symbol", of(inFamily, 0, far...)),
		validBlocks2("matches-largest", of(firstWay, 0, sequence{1, reference.MaxBlock - 1, 1})),
		validBlocks2("matches-in-matches", matchesPiece(repeated(counting(200)), inMatches, firstWay, periodic...)),
	}
}

func validStreams() []goldenFile {
	s := newSource(7)
	var oneStream, fourStreams, trees, streams, parameters []piece
	for number, code := range fixedCodes() {
		oneStream = append(oneStream, fixedPiece(code.Symbols, number, 1))
		fourStreams = append(fourStreams, fixedPiece(s.Skewed(40+number, code.Symbols[:8], 40), number, 4))
	}
	wide := func(n, m, streams int) wideParts {
		data := s.Skewed(n, s.Noise(4), 70)
		return widePartsOf(data, builtCode(data, m), streams)
	}
	for m := 1; m <= 8; m++ {
		trees = append(trees, wide(1000+s.Below(64), m, 32).piece(1))
	}
	for count := 2; count <= 64; count += 2 {
		streams = append(streams, wide(5*count+s.Below(count), 2, count).piece(0))
	}
	for k := range 16 {
		parameters = append(parameters, wide(80, 1, 4).piece(k))
	}
	// The first stream is 128 bytes shorter than the mean, so its unary field is 255.
	uneven := widePartsOf(join(repeat("a", 1024), repeat("b", 1024)), leaves("ab", 1, 3), 2)
	return []goldenFile{
		validBlocks2("fixed-every-symbol", oneStream...),
		validBlocks2("fixed-four-streams", fourStreams...),
		validBlocks2("fixed-streams-without-symbols", fixedPiece([]byte("e"), 0, 4), fixedPiece([]byte("tea"), 0, 4)),
		validBlocks2("wide-every-m", trees...),
		validBlocks2("wide-every-count", streams...),
		validBlocks2("wide-every-rice-parameter", parameters...),
		validBlocks2("wide-long", wide(20000, 2, 64).piece(2), wide(9000, 4, 48).piece(2)),
		validBlocks2("wide-longest-unary", uneven.piece(0)),
		validBlocks2("wide-streams-fill-size", widePartsOf(abab[:8], leaves("ab", 1, 1), 8).piece(0)),
		validBlocks2("wide-irregular-code", widePartsOf(s.Skewed(3000, []byte("abc"), 80), leaves("abc", 1, 9, 12), 64).piece(3)),
	}
}

func validPlanes2() (files []goldenFile) {
	s := newSource(8)
	plane := func(n int) piece { return inPlanes(runPiece(byte(s.Below(256)), n), 2) }
	pieces := map[string][]piece{}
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
		pieces[name] = append(pieces[name], s.planesPiece(n, productLayout(l, row, s.Uint64()), plane))
	}
	for _, e := range []int{1, 2, 3, 4, 8} {
		// The shortest row, the longest, and one whose length takes three bytes.
		l := format.Layout{ElementSize: e, Step: format.ByteDelta}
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
	varied := func(n int) piece { return inPlanes(runPiece(byte(s.Below(256)), n), 1) }
	columns := func(offset, c, after int, widths ...int) piece {
		content, n := join(columnsHeader(offset, widths...), s.Noise(offset+after)), offset+after
		for _, width := range widths {
			content, n = append(content, varied(c*width).content...), n+c*width
		}
		return decodedPiece(content, n)
	}
	// distinct returns the numbers 1 to k, each times an odd one.
	distinct := func(k, e int) piece {
		return s.planesPiece(k*e, format.Layout{ElementSize: e, Step: format.Delta}, func(n int) piece { return runPiece(0x32, n) })
	}
	values := func(l numbers, k int, ranks piece) piece {
		c, edges := len(ranks.data)/len(ranksOf(k, 0)), s.Noise(l.offset+s.Below(l.e))
		return decodedPiece(valuesContent(l, edges, distinct(k, l.e), ranks), len(edges)+c*l.e)
	}
	someRanks := func(k int) piece {
		first := ranksOf(k, k-1, 0, k/2, k-2, 1)
		return matchesPiece(storedPiece(first), storedPiece, firstWay, sequence{len(first), len(first) / 5 * (2*k - 5), len(first)})
	}
	decimals := func(l numbers, places int, integers []int64, exceptions ...uint64) piece {
		edges, others := s.Noise(l.offset+s.Below(l.e)), piece{}
		if len(exceptions) > 0 {
			others = storedPiece(numbersOf(l.e, exceptions...))
		}
		return decodedPiece(decimalsContent(l, places, edges, storedPiece(numbersOf(l.e, integers...)), others), len(edges)+len(integers)*l.e)
	}

	var layouts, places, exceptions []piece
	for _, e := range []int{4, 8} {
		for _, bigEndian := range []bool{false, true} {
			layouts = append(layouts, values(numbers{e, 0, bigEndian}, 9, someRanks(9)), values(numbers{e, e - 1, bigEndian}, 300, someRanks(300)))
			// A NaN with a payload, and −0, stay as they are.
			l, low := numbers{e, s.Below(e), bigEndian}, lowest(e)
			exceptions = append(exceptions, decimals(l, 1, []int64{1, 2, 3, low, 5, 6, 7, 8, 9}, math.MaxUint64-1),
				decimals(l, 3, slices.Concat([]int64{low}, slices.Repeat([]int64{-1234}, 14), []int64{low}), uint64(low), 1))
		}
		for p := range 23 {
			places = append(places, decimals(numbers{e: e}, p, []int64{1, -7, int64(s.Uint64()) >> (64 - 8*e)}))
		}
	}
	// These integers lie halfway between two floats, or just beside. Rounded once, and not
	// first to binary64, the last quotient of four bytes would be another.
	const two24, two53 = 1 << 24, 1 << 53
	rounding := []piece{
		decimals(numbers{e: 8}, 0, []int64{0, two53 + 1, two53 + 3, -two53 - 1, 4*two53 + 5, math.MaxInt64, math.MinInt64 + 1}),
		decimals(numbers{e: 8}, 1, []int64{two53 + 1, two53 + 3, 3, math.MaxInt64}),
		decimals(numbers{e: 4}, 0, []int64{0, two24 + 1, two24 + 3, -two24 - 1, math.MaxInt32, math.MinInt32 + 1}),
		decimals(numbers{e: 4}, 1, []int64{two24 + 1, 10*two24 + 10, 10*two24 + 11, 3}),
		decimals(numbers{e: 4}, 22, []int64{1, math.MaxInt32}),
		decimals(numbers{e: 4}, 19, []int64{967498269}),
	}
	return []goldenFile{
		validBlocks2("columns", columns(0, 50, 0, 1, 1), columns(2, 40, 2, 1, 1, 1), columns(5, 70, 9, 4, 4, 2, 8, 3, 1, 5, 1)),
		validBlocks2("columns-one-record", columns(0, 1, 0, 1, 1), columns(8, 1, 8, 4, 4, 1)),
		validBlocks2("columns-widest", columns(255, 9, 255, 128, 128), columns(0, 9, 0, slices.Repeat([]int{1}, 256)...)),
		validBlocks2("values-layouts", layouts...),
		validBlocks2("values-table-sizes", values(numbers{e: 4}, 1, runPiece(0, 2)), values(numbers{e: 8}, 256, counting(512)),
			values(numbers{e: 4}, 257, someRanks(257)), values(numbers{e: 4}, 65536, someRanks(65536))),
		validBlocks2("values-table-repeats", decodedPiece(valuesContent(numbers{e: 4}, nil,
			storedPiece([]byte("zzzzaaaazzzzidle")), storedPiece([]byte{2, 1, 0, 1, 1, 2, 0, 0})), 32)),
		validBlocks2("decimals-every-place", places...),
		validBlocks2("decimals-exceptions", exceptions...),
		validBlocks2("decimals-rounding", rounding...),
	}
}

// validEncodings2 are what the encoder itself makes in format 2.
func validEncodings2() (files []goldenFile) {
	for _, kind := range kinds {
		if slices.Contains([]string{"log", "copies", "record", "image", "tenths", "prices", "palette"}, kind.name) {
			data := kind.make(newSource(4), 9000)
			files = append(files, validFile("encoded-2-"+kind.name, must(aifv.Encode(nil, data, &aifv.WriterOptions{Format: 2})), data))
		}
	}
	message := []byte(`{"level":"info","message":"request served","status":200,"request":"GET /status"}`)
	return append(files, validFile("encoded-2-message", must(aifv.Encode(nil, message, &aifv.WriterOptions{Format: 2})), message))
}
