package conformance

// Recipes for the invalid golden files of the rules that version 2 adds. Each breaks one
// rule, and has the checksums of the bytes that it is meant to give.

import (
	"slices"
	"strings"

	. "github.com/aifvzip/aifvzip/internal/forge"
)

// frame2Of returns a frame of version 2 for p, or for p repeated if no block could hold it.
func frame2Of(p Piece) []byte {
	if !p.Fits() {
		p = Repeated(p)
	}
	return InVersion(2, FrameOf(p))
}

// zeros2 returns a frame of version 2 whose content is meant to give n zeros.
func zeros2(n int, content string) []byte {
	return frame2Of(Piece{Content: []byte(content), Data: make([]byte, n)})
}

// cutShort returns a frame of version 2 with the first n bytes of p's content.
func cutShort(p Piece, n int) []byte { return frame2Of(Piece{Content: p.Content[:n], Data: p.Data}) }

// reservedInVersion1 would be valid in frames of version 2.
func reservedInVersion1() []goldenFile {
	zeros := func(content string) []byte { return FrameOf(DecodedPiece([]byte(content), 40)) }
	const tag, planes = "content tag", "unknown planes"
	return []goldenFile{
		reservedFile("matches-in-version-1", FrameOf(echo), tag),
		reservedFile("fixed-in-version-1", FrameOf(FixedPiece(Repeat("e", 40), 0, 1)), tag),
		reservedFile("wide-in-version-1", FrameOf(WidePartsOf(abab, Leaves("ab", 1, 1), 2).Piece(0)), tag),
		reservedFile("columns-in-version-1", zeros("\x0f\x01\x00\x03\x01\x00\x01\x00"), tag),
		reservedFile("values-in-version-1", zeros("\x17\x18\x00\x00\x01\x00\x01\x00"), tag),
		reservedFile("decimals-in-version-1", zeros("\x1f\x18\x00\x00\x01\x00"), tag),
		reservedFile("big-endian-in-version-1", zeros("\x4c\x00\x01\x00\x01\x00"), planes),
		reservedFile("rows-in-version-1", zeros("\x84\x20\x11\x01\x00"), planes),
		reservedFile("center-in-version-1", zeros("\x0c\xc0\x00\x00\x01\x00\x01\x00"), planes),
		reservedFile("matches-in-part-in-version-1", FrameOf(inPlanes(echo, 1)), tag),
		reservedFile("matches-in-version-1-after-2", Join(frame2Of(echo), FrameOf(echo)), tag),
		reservedFile("matches-in-version-1-between-2", Join(InVersion(2, SkippableOf(0x82, nil)),
			FrameOf(echo), InVersion(2, IndexOf(DistancesOf(echo)...))), tag),
	}
}

// invalidVersion2 has the rules of section 4 itself, and those of planes.
func invalidVersion2() []goldenFile {
	const runsPast, layout, row, runs = "runs past", "planes layout", "row length", "\x01\x00\x01\x00"
	seventh := func(name string, p Piece) goldenFile {
		return corruptFile("nesting-too-deep-"+name, frame2Of(inPlanes(p, 6)), "too deeply")
	}
	zeros := func(content string) Piece { return DecodedPiece([]byte(content), 40) }
	return []goldenFile{
		reservedFile("matches-parameters", frame2Of(Piece{Content: With(echo.Content, 0, 0x0d), Data: echo.Data}), "content tag 13"),
		reservedFile("escape-4", zeros2(9, "\x27\x00"), "content tag 39"),
		reservedFile("escape-31", zeros2(9, "\xff\x00"), "content tag 255"),
		seventh("matches", MatchesPiece(hello, StoredPiece, FirstWay, Sequence{7, 33, 7})),
		seventh("columns", zeros("\x0f\x01\x00\x03"+runs)),
		seventh("values", zeros("\x17\x18\x00\x00"+runs)),
		seventh("decimals", zeros("\x1f\x18\x00\x00\x01\x00")),
		corruptFile("nesting-too-deep-in-every-filter", frame2Of(inPlanes(everyFilter(hello), 1)), "too deeply"),

		reservedFile("element-size-5-in-version-2", zeros2(40, "\x24\x20"+strings.Repeat("\x01\x00", 5)), layout),
		reservedFile("step-7-in-version-2", zeros2(40, "\x0c\xe0"+runs), layout),
		reservedFile("none-1-in-version-2", zeros2(40, "\x04\x00\x01\x00"), layout),
		reservedFile("big-endian-1", zeros2(40, "\x44\x20\x01\x00"), layout),
		reservedFile("center-1", zeros2(40, "\x04\xc0\x00\x01\x00"), layout),
		reservedFile("center-1-with-rows", zeros2(40, "\x84\xc0\x11\x00\x01\x00"), layout),
		reservedFile("delta-1-with-rows", zeros2(40, "\x84\x60\x11\x01\x00"), layout),
		reservedFile("skip-with-center", zeros2(40, "\x0c\xc8\x00\x00"+runs), layout),
		reservedFile("skip-with-none-and-rows", zeros2(40, "\x84\x08\x11\x01\x00"), layout),
		corruptFile("planes-row-0", zeros2(40, "\x8c\x00\x00"+runs), row),
		corruptFile("planes-row-of-16-bytes", zeros2(40, "\x8c\x00\x08"+runs), row),
		corruptFile("planes-row-of-all-elements", zeros2(40, "\x8c\x00\x14"+runs), row),
		corruptFile("planes-row-runs-past", zeros2(300, "\x8c\x00\x14"), runsPast),
		corruptFile("planes-center-runs-past", zeros2(40, "\x1c\xc0\x00\x00\x00"), runsPast),
	}
}

func invalidMatches() []goldenFile {
	const counts, varint, sequences, runsPast = "do not fit their size", "length is out of range", "do not fit their arrays", "runs past"
	// A sound content gives 40 zeros from two literals, the token 5f, the symbol 0 and the length 4.
	zeros := func(n, literals int, tokens, symbols, lengths, extra string) []byte {
		m := MatchParts{Tokens: []byte(tokens), Symbols: []byte(symbols), Lengths: []byte(lengths), Extra: []byte(extra)}
		return frame2Of(Piece{Content: m.Content(RunPiece(0, literals), StoredPiece), Data: make([]byte, n)})
	}
	const parts = "\x01\x00\x01\x5f\x01\x00\x01\x04"
	sound := DecodedPiece([]byte("\x05\x02\x01\x01\x00"+parts), 40)
	// Among 200 sequences, the fault is met by the product's kernel and not by the Go code that finishes.
	among := func(symbol, extra string) []byte {
		return zeros(200*4, 200, strings.Repeat("\x20", 200),
			strings.Repeat("\x00", 20)+symbol+strings.Repeat("\x00", 179), "", extra)
	}
	return []goldenFile{
		corruptFile("matches-no-literals", zeros2(40, "\x05\x00\x01\x01\x00\x00\x01\x1f\x01\x00\x01\x06"), counts),
		corruptFile("matches-no-sequences", zeros2(40, "\x05\x28\x00\x00\x00\x01\x00\x00\x00"), counts),
		corruptFile("matches-too-many-sequences", zeros2(39, "\x05\x0a\x0a\x00\x00\x01\x00\x01\x20\x01\x00"), counts),
		corruptFile("matches-too-many-lengths", zeros2(40, "\x05\x02\x01\x06\x00"+parts), counts),
		corruptFile("matches-count-padded", zeros2(40, "\x05\x82\x00\x01\x01\x00"+parts), varint),
		corruptFile("matches-count-of-0-padded", zeros2(40, "\x05\x02\x01\x01\x80\x00"+parts), varint),
		// Modulo 2^32, and modulo 2^64, these counts would be sound.
		corruptFile("matches-count-huge", zeros2(40, "\x05\x82\x80\x80\x80\x10\x01\x01\x00"+parts), varint),
		corruptFile("matches-count-over-64-bits", zeros2(40, "\x05\x82\x80\x80\x80\x80\x80\x80\x80\x80\x02\x01\x01\x00"+parts), varint),
		corruptFile("matches-counts-run-past", cutShort(sound, 4), runsPast),
		corruptFile("matches-extra-bits-run-past", zeros2(40, "\x05\x02\x01\x01\x09"+parts), runsPast),
		corruptFile("matches-tokens-missing", cutShort(sound, 7), runsPast),
		corruptFile("matches-lengths-missing", cutShort(sound, 11), runsPast),

		corruptFile("matches-too-few-literals", zeros(40, 2, "\x7f", "\x00", "\x04", ""), sequences),
		corruptFile("matches-no-excess-for-length", zeros(36, 2, "\x5f", "\x00", "", ""), sequences),
		corruptFile("matches-no-excess-for-count", zeros(40, 7, "\xfe", "\x00", "", ""), sequences),
		corruptFile("matches-excess-left-over", zeros(40, 2, "\x5f", "\x00", "\x04\x00", ""), sequences),
		corruptFile("matches-excess-without-varint", zeros(291, 2, "\x5f", "\x00", "\xff", ""), sequences),
		corruptFile("matches-excess-varint-unfinished", zeros(292, 2, "\x5f", "\x00", "\xff\x81", ""), sequences),
		corruptFile("matches-excess-varint-padded", zeros(292, 2, "\x5f", "\x00", "\xff\x81\x00", ""), sequences),
		corruptFile("matches-excess-huge", zeros(292, 2, "\x5f", "\x00", "\xff\x81\x80\x80\x80\x10", ""), sequences),
		corruptFile("matches-result-too-short", zeros(40, 2, "\x5f", "\x00", "\x03", ""), sequences),
		corruptFile("matches-result-too-long", zeros(40, 2, "\x5f", "\x00", "\x05", ""), sequences),
		corruptFile("matches-match-before-any-literal", zeros(40, 2, "\x1f", "\x00", "\x04", ""), sequences),
		corruptFile("matches-distance-before-start", zeros(40, 2, "\x5f", "\x05", "\x04", ""), sequences),
		corruptFile("matches-recent-distance-before-start", zeros(40, 3, "\x7f", "\x01", "\x03", ""), sequences),
		corruptFile("matches-distance-before-start-among-many", among("\x1e", "000000"), sequences),
		// The block has a byte there, but it is not this content's.
		corruptFile("matches-distance-before-part", zeros2(41, "\x1f\x19\x00\x00\x00"+"\x05\x02\x01\x01\x00\x01\x00\x01\x5f\x01\x05\x01\x04"), sequences),
		corruptFile("matches-symbol-252", zeros(40, 2, "\x5f", "\xfc", "\x04", ""), sequences),
		corruptFile("matches-symbol-255-among-many", among("\xff", ""), sequences),
		corruptFile("matches-too-few-extra-bits", zeros(43, 9, "\xff", "\x0a", "\x02\x00", ""), sequences),
		corruptFile("matches-extra-byte-left-over", zeros(40, 2, "\x5f", "\x00", "\x04", "00000000"), sequences),
		corruptFile("matches-extra-bits-padding", zeros(43, 9, "\xff", "\x0a", "\x02\x00", "001"), sequences),
	}
}

// invalidStreams has the rules of fixed and wide.
func invalidStreams() []goldenFile {
	const runsPast, bitStream, sum = "runs past", "bit stream", "do not add up"
	one, four := FixedPiece(Repeat("e", 40), 0, 1), FixedPiece(Repeat("e", 40), 0, 4)
	fixed := func(content ...[]byte) []byte { return frame2Of(Piece{Content: Join(content...), Data: one.Data}) }

	// Its four streams have two bytes each.
	w := WidePartsOf(abab, Leaves("ab", 1, 1), 4)
	sound, lengths := w.Piece(0), WideLengths(8, 0, 255, w.Lengths...)
	withLengths := func(lengths ...int) []byte { return frame2Of(w.With(WideLengths(8, 0, 255, lengths...))) }
	unclosed := w
	unclosed.Streams = With(w.Streams, 3, 0)
	// The first stream is 128 bytes longer than the mean, so its unary field is 256.
	uneven := WidePartsOf(Join(Repeat("b", 1024), Repeat("a", 1024)), Leaves("ab", 1, 3), 2)
	overfull := w
	overfull.Header = Join(w.Header[:2], Packed(alphabetAB+firstTreeAB(0, 1)))
	return []goldenFile{
		corruptFile("fixed-length-padded", fixed([]byte{one.Content[0], one.Content[1] + 0x80, 0}, one.Content[2:]), "written too long"),
		corruptFile("fixed-lengths-run-past", cutShort(four, 4), runsPast),
		corruptFile("fixed-stream-runs-past", cutShort(one, len(one.Content)-1), runsPast),
		corruptFile("fixed-stream-of-no-bytes", frame2Of(Piece{
			Content: Join([]byte{0x86, 0, 1, 1, 1, 1, 1}, FixedPiece([]byte("e"), 0, 1).Content[2:]), Data: []byte("e")}), bitStream),
		corruptFile("fixed-too-few-symbols", fixed(FixedPiece(Repeat("e", 39), 0, 1).Content), bitStream),
		corruptFile("fixed-too-many-symbols", fixed(FixedPiece(Repeat("e", 41), 0, 1).Content), bitStream),

		corruptFile("wide-tree-overfull", frame2Of(overfull.With(lengths)), "runs out of nodes"),
		corruptFile("wide-total-runs-past", cutShort(sound, len(w.Header)), runsPast),
		corruptFile("wide-streams-run-past", cutShort(sound, len(sound.Content)-2), runsPast),
		corruptFile("wide-lengths-run-past", cutShort(sound, len(sound.Content)-1), runsPast),
		corruptFile("wide-total-over-size", frame2Of(WidePartsOf(abab[:7], Leaves("ab", 1, 1), 8).Piece(0)), "longer than their content"),
		corruptFile("wide-lengths-padding", frame2Of(w.With(lengths+"1")), "not padded"),
		corruptFile("wide-length-0", withLengths(2, 0, 4, 2), sum),
		corruptFile("wide-length-negative", withLengths(2, -1, 5, 2), sum),
		corruptFile("wide-last-length-0", withLengths(2, 2, 4, 0), sum),
		corruptFile("wide-lengths-over-total", withLengths(2, 2, 5, 2), sum),
		corruptFile("wide-unary-over-255", frame2Of(uneven.With(WideLengths(len(uneven.Streams), 0, 256, uneven.Lengths...))), sum),
		corruptFile("wide-streams-split-wrongly", withLengths(1, 3, 2, 2), bitStream),
		corruptFile("wide-stream-without-closing-bit", frame2Of(unclosed.With(lengths)), bitStream),
	}
}

// invalidArrays has the rules of columns, values and decimals.
func invalidArrays() []goldenFile {
	const runsPast, layout, noNumber, count = "runs past", "layout of numbers", "no whole number", "count of exceptions"
	const run, runs = "\x01\x00", "\x01\x00\x01\x00"
	// decimals has 16 integers, of which the first few mark exceptions.
	decimals := func(marked, k int) []byte {
		integers, exceptions := slices.Concat(slices.Repeat([]int64{Lowest(4)}, marked), make([]int64, 16-marked)), Piece{}
		if k > 0 {
			exceptions = RunPiece(0, 4*k)
		}
		return zeros2(64, string(DecimalsContent(Numbers{E: 4}, 0, nil, StoredPiece(NumbersOf(4, integers...)), exceptions)))
	}
	return []goldenFile{
		corruptFile("columns-record-of-1", zeros2(40, "\x0f\x00\x00\x01"+run), "wider than half"),
		corruptFile("columns-one-column", zeros2(40, "\x0f\x03\x00\x08"+run), "wider than half"),
		corruptFile("columns-wider-than-half", zeros2(40, "\x0f\x04\x00\x14"+runs), "wider than half"),
		corruptFile("columns-no-ends", zeros2(40, "\x0f\x03\x00\x00"), "do not fill"),
		corruptFile("columns-last-end-missing", zeros2(40, "\x0f\x03\x00\x06"+runs), "do not fill"),
		corruptFile("columns-end-past-record", zeros2(40, "\x0f\x03\x00\x1a"+runs+run), "do not fill"),
		corruptFile("columns-offset", zeros2(40, "\x0f\x01\x02\x03\x00\x00"+runs), "past their first record"),
		corruptFile("columns-no-record", zeros2(4, "\x0f\x03\x01\x0a\x00\x00\x00\x00"+runs), "no whole record"),
		corruptFile("columns-ends-run-past", zeros2(40, "\x0f\x0f\x00\x80"), runsPast),
		corruptFile("columns-edges-run-past", zeros2(43, "\x0f\x03\x00\x0a\x00\x00"), runsPast),
		corruptFile("columns-column-missing", zeros2(40, "\x0f\x01\x00\x03"+run), runsPast),

		reservedFile("values-size-2", zeros2(40, "\x17\x08\x00\x00"+runs), layout),
		reservedFile("values-size-5", zeros2(40, "\x17\x20\x00\x00"+runs), layout),
		reservedFile("values-offset", zeros2(40, "\x17\x1c\x00\x00\x00\x00\x00\x00"+runs), layout),
		reservedFile("values-bit-7", zeros2(40, "\x17\x98\x00\x00"+runs), layout),
		corruptFile("values-no-element", zeros2(4, "\x17\x19\x00\x00\x00\x00\x00\x00"+runs), noNumber),
		corruptFile("values-table-too-long", zeros2(36, "\x17\x18\x04\x00"+runs), "too long"),
		corruptFile("values-rank-past-table", zeros2(40, "\x17\x18\x01\x00"+run+"\x01\x02"), "rank is past"),
		corruptFile("values-long-rank-past-table", zeros2(4*514, "\x17\x18\x00\x01"+run+"\x01\x01"), "rank is past"),
		corruptFile("values-count-runs-past", zeros2(40, "\x17\x18\x00"), runsPast),
		corruptFile("values-edges-run-past", zeros2(43, "\x17\x18\x00\x00\x00\x00"), runsPast),
		corruptFile("values-ranks-missing", zeros2(40, "\x17\x18\x00\x00"+run), runsPast),

		reservedFile("decimals-size-2", zeros2(40, "\x1f\x08\x00\x00"+run), layout),
		reservedFile("decimals-offset", zeros2(40, "\x1f\x1c\x00\x00\x00\x00\x00\x00"+run), layout),
		reservedFile("decimals-bit-7", zeros2(40, "\x1f\xb8\x00\x00"+run), layout),
		corruptFile("decimals-no-element", zeros2(7, "\x1f\x38\x00\x00"+strings.Repeat("\x00", 7)+run), noNumber),
		corruptFile("decimals-23-places", zeros2(40, "\x1f\x18\x17\x00"+run), "decimal places"),
		corruptFile("decimals-too-many-exceptions", decimals(3, 3), "too many exceptions"),
		corruptFile("decimals-exception-left-over", decimals(1, 2), count),
		corruptFile("decimals-too-few-exceptions", decimals(2, 1), count),
		corruptFile("decimals-lowest-without-exceptions", decimals(1, 0), count),
		corruptFile("decimals-count-runs-past", zeros2(400, "\x1f\x18\x00\x00"), runsPast),
		corruptFile("decimals-edges-run-past", zeros2(43, "\x1f\x18\x00\x00\x00\x00"), runsPast),
		corruptFile("decimals-exceptions-missing", zeros2(40, "\x1f\x18\x00\x01"+run), runsPast),
	}
}
