package conformance

// Recipes for the invalid golden files of the rules that version 3 adds. Each breaks one
// rule, and has the checksums of the bytes that it is meant to give.

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/reference"
)

// framed returns a frame of version 3 around any blocks, which are meant to give total bytes.
func framed(total int, blocks ...[]byte) []byte {
	return join(header3, join(blocks...), endOf(uint64(total)))
}

// reservedInVersion2 would be valid in frames of version 3.
func reservedInVersion2() []goldenFile {
	return []goldenFile{
		reservedFile("first-block-in-version-2", inVersion(2, frame3Of(groupOf(hello))), "block type 4"),
		reservedFile("linked-block-in-version-2", inVersion(2, framed(13, blockOf(hello, 0), linked.blockOf(world, 7))), "block type 8"),
		reservedFile("group-matches-in-version-2", frame2Of(groupOf().withMatches(hello, storedPiece, firstWay, sequence{7, 30, 7}).last()), "content tag 39"),
		reservedFile("compact-in-version-2", frame2Of(groupOf().withCompact(nil, "hello, ", sequence{7, 30, 7}).last()), "content tag 47"),
	}
}

func invalidGroups() []goldenFile {
	const noGroup, width = "no group before it", "wrong width"
	opening, lone := first.blockOf(hello, 0), loneBlock(hello).blocks(0)[0]
	// The two later blocks are of one size, so that only their checksums tell their places.
	three := groupOf(hello, world, storedPiece([]byte("again\n"))).blocks(0)
	whole := frame3Of(greeting())
	return []goldenFile{
		reservedFile("kind-02-in-version-3", with(whole, 5, 2), "frame kind 2"),
		reservedFile("tag-type-3-in-version-3", framed(7, first.blockOfWidth(1, hello, 0)), "block type 3"),
		reservedFile("tag-type-13", framed(13, opening, linked.blockOfWidth(6, world, 7)), "block type 13"),
		truncatedFile("first-block-sizes", whole[:8]),
		truncatedFile("linked-block-sizes", join(header3, opening, linked.blockOf(world, 7)[:1])),
		truncatedFile("linked-block-checksum", whole[:len(whole)-3]),
		corruptFile("linked-at-start", framed(7, linked.blockOf(hello, 0)), noGroup),
		corruptFile("linked-after-lone", framed(13, lone, linked.blockOf(world, 7)), noGroup),
		corruptFile("linked-after-group-and-lone", framed(19, opening, loneBlock(world).blocks(7)[0], linked.blockOf(world, 13)), noGroup),
		corruptFile("linked-at-start-of-second-frame", join(whole, framed(7, linked.blockOf(hello, 0))), noGroup),
		corruptFile("group-over-limit", frame3Of(fullGroup(0).with(runPiece('e', 1))), "larger than 16 MiB"),
		corruptFile("first-block-too-wide", framed(1024, first.blockOfWidth(3, runPiece('a', 1024), 0)), width),
		corruptFile("linked-block-too-wide", framed(71, opening, linked.blockOfWidth(2, runPiece('a', 64), 7)), width),
		corruptFile("linked-block-widest-too-wide", framed(262151, opening, linked.blockOfWidth(5, runPiece('a', 262144), 7)), width),
		corruptFile("first-content-size-over-limit", frame3Of(groupOf(counting(2))), "content size"),
		corruptFile("linked-content-size-over-limit", frame3Of(groupOf(hello, counting(2))), "content size"),
		invalidFile("checksum-of-version-2-in-version-3", inVersion(3, frameOf(hello)), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-of-version-3-in-version-2", inVersion(2, frame3Of(loneBlock(hello))), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-of-linked-block", with(whole, -3, whole[len(whole)-3]^1), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-after-dropped-linked-block", framed(13, three[0], three[2]), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-of-repeated-linked-block", framed(19, three[0], three[1], three[1]), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-of-moved-linked-block", framed(19, three[0], three[2], three[1]), "ErrChecksum", "invalid checksum"),
		corruptFile("last-linked-block-dropped", framed(19, three[0], three[1]), "end marker counts"),
	}
}

func invalidGroupMatches() []goldenFile {
	const counts, sequences, part = "do not fit their size", "do not fit their arrays", "only a whole block"
	start, none := groupOf(hello), piece{}
	zeros := func(content string) []byte { return frame3Of(start.with(piece{[]byte(content), make([]byte, 40)})) }
	tooFar := func(g group, distance int) group {
		return pretending(hello.data, g).withMatches(none, storedPiece, lastWay, sequence{0, 30, distance})
	}
	inPart := func(g group) []byte { return frame3Of(start.with(inPlanes(g.last(), 1))) }
	return []goldenFile{
		reservedFile("escape-6", zeros("\x37\x00"), "content tag 55"),
		corruptFile("group-matches-no-sequences", zeros("\x27\x28\x00\x00\x00\x01\x00"), counts),
		corruptFile("group-matches-too-many-sequences", zeros("\x27\x00\x0e\x00\x00\x01\x00\x01\x00"), counts),
		corruptFile("group-matches-too-few-literals", zeros("\x27\x00\x01\x01\x00\x01\x3f\x01\x00\x01\x05"), sequences),
		corruptFile("group-matches-distance-before-group", frame3Of(tooFar(start, 8)), "match"),
		corruptFile("group-matches-distance-into-earlier-group", frame3Of(start, tooFar(groupOf(), 7)), "match"),
		corruptFile("group-matches-distance-before-lone-block", frame3Of(start, tooFar(loneBlock(), 7)), "match"),
		corruptFile("group-matches-symbol-255-before-group", zeros("\x27\x00\x01\x01\x03\x00\x00\x00\x01\x1f\x01\xff\x01\x06"), "match"),
		corruptFile("group-matches-in-part", inPart(groupOf().withMatches(hello, storedPiece, firstWay, sequence{7, 30, 7})), part),
		corruptFile("compact-in-part", inPart(groupOf().withCompact(nil, "hello, ", sequence{7, 30, 7})), part),
		corruptFile("nesting-too-deep-in-group-matches", frame3Of(start.withMatches(inPlanes(hello, 6), storedPiece, firstWay, sequence{7, 50, 7})), "too deeply"),
		// Plain matches stay as they were in version 2.
		corruptFile("matches-distance-into-history", frame3Of(start.with(piece{[]byte("\x05\x01\x01\x01\x00\x01\x20\x01\x3f\x01\x04\x01\x05"), repeat(" ", 40)})), sequences),
		corruptFile("matches-no-literals-in-group", zeros("\x05\x00\x01\x01\x00\x01\x1f\x01\x00\x01\x06"), counts),
	}
}

func invalidCompact() []goldenFile {
	const runsPast, stream, tooLong = "runs past", "does not match its codes", "does not fit its block"
	start := groupOf(hello)
	sound := func(changes *codeChanges) group { return start.withCompact(changes, "aa", sequence{2, 60, 7}) }
	// edited changes the content of a sound block.
	edited := func(changes *codeChanges, edit func(content []byte) []byte) []byte {
		g := sound(changes)
		return frame3Of(g.withLastContent(edit(g.last().content)))
	}
	setting := func(i int, b byte) func([]byte) []byte { return func(c []byte) []byte { return with(c, i, b) } }
	cut := func(n int) func([]byte) []byte { return func(c []byte) []byte { return c[:n] } }
	lessLastByte := func(g group) []byte { return frame3Of(g.withLastContent(g.last().content[:len(g.last().content)-1])) }
	// spaces is meant to give n spaces, from the token, the excesses, so many literals and any distance symbol.
	spaces := func(n int, token byte, excesses string, literals int, distance ...byte) []byte {
		items := slices.Concat(symbolsOf(reference.Tokens, token), symbolsOf(reference.Excesses, []byte(excesses)...),
			symbolsOf(reference.Literals, repeat(" ", literals)...), symbolsOf(reference.Distances, distance...))
		return frame3Of(start.withItems(nil, items, repeat(" ", n)))
	}
	// spelled has the bits after a sound sequence of 40 spaces, for the literals of a code.
	spelled := func(literals codeChange, tail, bits string) []byte {
		changes := codeChanges{literals}
		g := start.withCompact(&changes, tail, sequence{0, 40, 1})
		match := streamOf(g.codes, start.recent.itemsOf(nil, firstWay, sequence{0, 40, 1}))
		return frame3Of(g.withLastContent(join([]byte{reference.MethodCompact}, changes.apply(&g.codes), packed(match+bits))))
	}
	master, three := rootMaster('a', 'z'), newCode(leaves("abz", 1, 2, 3), 'z')
	overfull := codeChanges{reference.Excesses: newCode(leaves("abc", 1, 1, 1), 'a')}
	header := len((&codeChanges{three}).apply(new([4]symbolCode))) // with the method, it ends before the escape
	return []goldenFile{
		reservedFile("code-changes-bit-1", edited(&codeChanges{}, setting(1, 0x03)), "code changes"),
		reservedFile("code-changes-bit-3", edited(&codeChanges{}, setting(1, 0x09)), "code changes"),
		reservedFile("choice-3-for-literals", edited(&codeChanges{}, setting(1, 0x31)), "code changes"),
		reservedFile("choice-3-for-distances", edited(&codeChanges{}, setting(2, 0x60)), "code changes"),
		corruptFile("code-changes-run-past", edited(&codeChanges{}, cut(2)), runsPast),
		corruptFile("new-code-never-sent", edited(&codeChanges{three}, cut(3)), runsPast),
		corruptFile("new-code-escape-missing", edited(&codeChanges{three}, cut(header)), runsPast),
		corruptFile("new-code-escape-not-in-alphabet", edited(&codeChanges{three}, setting(header, 'y')), "escape is not in"),
		corruptFile("new-code-invalid-and-unused", frame3Of(start.with(piece{join([]byte{reference.MethodCompact}, overfull.apply(new([4]symbolCode)),
			packed(streamOf(start.codes, start.recent.itemsOf(nil, firstWay, sequence{0, 30, 1})))), repeat(" ", 30)})), "runs out of nodes"),

		corruptFile("compact-count-past-end", spaces(6, 0xe0, "\x00", 7), tooLong),
		corruptFile("compact-length-past-end", spaces(20, 0x12, "", 0, 0), tooLong),
		corruptFile("compact-match-in-last-two-bytes", spaces(6, 0x80, "", 4, 0), tooLong),
		corruptFile("compact-length-without-match", spaces(6, 0xc1, "", 6), tooLong),
		corruptFile("compact-excess-varint-padded", spaces(290, 0x1f, "\xff\x81\x00", 0, 0), stream),
		corruptFile("compact-excess-huge", spaces(290, 0x1f, "\xff\x81\x80\x80\x80\x10", 0, 0), tooLong),
		corruptFile("compact-excess-over-64-bits", spaces(290, 0x1f, "\xff\x81\x80\x80\x80\x80\x80\x80\x80\x80\x02", 0, 0), tooLong),
		corruptFile("compact-distance-before-group", frame3Of(pretending(hello.data, start).withCompact(nil, "", sequence{0, 30, 8})), "before its group"),
		corruptFile("compact-distance-into-earlier-group", frame3Of(start, pretending(hello.data, groupOf()).withCompact(nil, "", sequence{0, 30, 7})), "before its group"),
		corruptFile("compact-stream-empty", edited(&codeChanges{}, cut(3)), "corrupt input"),
		corruptFile("compact-stream-ends-too-soon", lessLastByte(sound(nil)), "corrupt input"),
		// A decoder that reads zeros past the end of the stream would accept these two.
		corruptFile("compact-stream-ends-in-codewords", lessLastByte(start.withCompact(&codeChanges{three}, "aaaaaaaaa", sequence{0, 40, 1})), stream),
		corruptFile("compact-stream-ends-in-extra-bits", lessLastByte(start.with(runPiece('-', 5000)).withCompact(nil, "", sequence{0, 30, 4096})), stream),
		corruptFile("compact-byte-left-over", edited(nil, func(c []byte) []byte { return append(c, 0) }), stream),
		corruptFile("compact-padding", spelled(three, "a", "01"), stream),
		corruptFile("compact-no-codeword", spelled(three, "a", "111"), stream),
		corruptFile("compact-last-settling-bit-0", spelled(master, "a", "01"), stream),
		corruptFile("compact-settling-bit-0-before-escaped-byte", spelled(master, "ab", "01"+"0"+bitsField('b', 8)), stream),
	}
}
