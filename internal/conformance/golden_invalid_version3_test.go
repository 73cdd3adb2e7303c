package conformance

// Recipes for the invalid golden files of the rules that version 3 adds. Each breaks one
// rule, and has the checksums of the bytes that it is meant to give.

import (
	"slices"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// framed returns a frame of version 3 around any blocks, which are meant to give total bytes.
func framed(total int, blocks ...[]byte) []byte {
	return Join(Header3, Join(blocks...), EndOf(uint64(total)))
}

// reservedInVersion2 would be valid in frames of version 3.
func reservedInVersion2() []goldenFile {
	return []goldenFile{
		reservedFile("first-block-in-version-2", InVersion(2, Frame3Of(GroupOf(hello))), "block type 4"),
		reservedFile("linked-block-in-version-2", InVersion(2, framed(13, BlockOf(hello, 0), Linked.BlockOf(world, 7))), "block type 8"),
		reservedFile("group-matches-in-version-2", frame2Of(GroupOf().WithMatches(hello, StoredPiece, FirstWay, Sequence{7, 30, 7}).Last()), "content tag 39"),
		reservedFile("compact-in-version-2", frame2Of(GroupOf().WithCompact(nil, "hello, ", Sequence{7, 30, 7}).Last()), "content tag 47"),
	}
}

func invalidGroups() []goldenFile {
	const noGroup, width = "no group before it", "wrong width"
	opening, lone := First.BlockOf(hello, 0), LoneBlock(hello).Blocks(0)[0]
	// The two later blocks are of one size, so that only their checksums tell their places.
	three := GroupOf(hello, world, StoredPiece([]byte("again\n"))).Blocks(0)
	whole := Frame3Of(greeting())
	return []goldenFile{
		reservedFile("kind-02-in-version-3", With(whole, 5, 2), "frame kind 2"),
		reservedFile("tag-type-3-in-version-3", framed(7, First.BlockOfWidth(1, hello, 0)), "block type 3"),
		reservedFile("tag-type-13", framed(13, opening, Linked.BlockOfWidth(6, world, 7)), "block type 13"),
		truncatedFile("first-block-sizes", whole[:8]),
		truncatedFile("linked-block-sizes", Join(Header3, opening, Linked.BlockOf(world, 7)[:1])),
		truncatedFile("linked-block-checksum", whole[:len(whole)-3]),
		corruptFile("linked-at-start", framed(7, Linked.BlockOf(hello, 0)), noGroup),
		corruptFile("linked-after-lone", framed(13, lone, Linked.BlockOf(world, 7)), noGroup),
		corruptFile("linked-after-group-and-lone", framed(19, opening, LoneBlock(world).Blocks(7)[0], Linked.BlockOf(world, 13)), noGroup),
		corruptFile("linked-at-start-of-second-frame", Join(whole, framed(7, Linked.BlockOf(hello, 0))), noGroup),
		corruptFile("group-over-limit", Frame3Of(fullGroup(0).With(RunPiece('e', 1))), "larger than 16 MiB"),
		corruptFile("first-block-too-wide", framed(1024, First.BlockOfWidth(3, RunPiece('a', 1024), 0)), width),
		corruptFile("linked-block-too-wide", framed(71, opening, Linked.BlockOfWidth(2, RunPiece('a', 64), 7)), width),
		corruptFile("linked-block-widest-too-wide", framed(262151, opening, Linked.BlockOfWidth(5, RunPiece('a', 262144), 7)), width),
		corruptFile("first-content-size-over-limit", Frame3Of(GroupOf(counting(2))), "content size"),
		corruptFile("linked-content-size-over-limit", Frame3Of(GroupOf(hello, counting(2))), "content size"),
		invalidFile("checksum-of-version-2-in-version-3", InVersion(3, FrameOf(hello)), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-of-version-3-in-version-2", InVersion(2, Frame3Of(LoneBlock(hello))), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-of-linked-block", With(whole, -3, whole[len(whole)-3]^1), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-after-dropped-linked-block", framed(13, three[0], three[2]), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-of-repeated-linked-block", framed(19, three[0], three[1], three[1]), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-of-moved-linked-block", framed(19, three[0], three[2], three[1]), "ErrChecksum", "invalid checksum"),
		corruptFile("last-linked-block-dropped", framed(19, three[0], three[1]), "end marker counts"),
	}
}

func invalidGroupMatches() []goldenFile {
	const counts, sequences, part = "do not fit their size", "do not fit their arrays", "only a whole block"
	start, none := GroupOf(hello), Piece{}
	zeros := func(content string) []byte {
		return Frame3Of(start.With(Piece{Content: []byte(content), Data: make([]byte, 40)}))
	}
	tooFar := func(g Group, distance int) Group {
		return Pretending(hello.Data, g).WithMatches(none, StoredPiece, LastWay, Sequence{0, 30, distance})
	}
	inPart := func(g Group) []byte { return Frame3Of(start.With(inPlanes(g.Last(), 1))) }
	return []goldenFile{
		reservedFile("escape-6", zeros("\x37\x00"), "content tag 55"),
		corruptFile("group-matches-no-sequences", zeros("\x27\x28\x00\x00\x00\x01\x00"), counts),
		corruptFile("group-matches-too-many-sequences", zeros("\x27\x00\x0e\x00\x00\x01\x00\x01\x00"), counts),
		corruptFile("group-matches-too-few-literals", zeros("\x27\x00\x01\x01\x00\x01\x3f\x01\x00\x01\x05"), sequences),
		corruptFile("group-matches-distance-before-group", Frame3Of(tooFar(start, 8)), "match"),
		corruptFile("group-matches-distance-into-earlier-group", Frame3Of(start, tooFar(GroupOf(), 7)), "match"),
		corruptFile("group-matches-distance-before-lone-block", Frame3Of(start, tooFar(LoneBlock(), 7)), "match"),
		corruptFile("group-matches-symbol-255-before-group", zeros("\x27\x00\x01\x01\x03\x00\x00\x00\x01\x1f\x01\xff\x01\x06"), "match"),
		corruptFile("group-matches-in-part", inPart(GroupOf().WithMatches(hello, StoredPiece, FirstWay, Sequence{7, 30, 7})), part),
		corruptFile("compact-in-part", inPart(GroupOf().WithCompact(nil, "hello, ", Sequence{7, 30, 7})), part),
		corruptFile("nesting-too-deep-in-group-matches", Frame3Of(start.WithMatches(inPlanes(hello, 6), StoredPiece, FirstWay, Sequence{7, 50, 7})), "too deeply"),
		// Plain matches stay as they were in version 2.
		corruptFile("matches-distance-into-history", Frame3Of(start.With(Piece{Content: []byte("\x05\x01\x01\x01\x00\x01\x20\x01\x3f\x01\x04\x01\x05"), Data: Repeat(" ", 40)})), sequences),
		corruptFile("matches-no-literals-in-group", zeros("\x05\x00\x01\x01\x00\x01\x1f\x01\x00\x01\x06"), counts),
	}
}

func invalidCompact() []goldenFile {
	const runsPast, stream, tooLong = "runs past", "does not match its codes", "does not fit its block"
	start := GroupOf(hello)
	sound := func(changes *CodeChanges) Group { return start.WithCompact(changes, "aa", Sequence{2, 60, 7}) }
	// edited changes the content of a sound block.
	edited := func(changes *CodeChanges, edit func(content []byte) []byte) []byte {
		g := sound(changes)
		return Frame3Of(g.WithLastContent(edit(g.Last().Content)))
	}
	setting := func(i int, b byte) func([]byte) []byte { return func(c []byte) []byte { return With(c, i, b) } }
	cut := func(n int) func([]byte) []byte { return func(c []byte) []byte { return c[:n] } }
	lessLastByte := func(g Group) []byte { return Frame3Of(g.WithLastContent(g.Last().Content[:len(g.Last().Content)-1])) }
	// spaces is meant to give n spaces, from the token, the excesses, so many literals and any distance symbol.
	spaces := func(n int, token byte, excesses string, literals int, distance ...byte) []byte {
		items := slices.Concat(SymbolsOf(reference.Tokens, token), SymbolsOf(reference.Excesses, []byte(excesses)...),
			SymbolsOf(reference.Literals, Repeat(" ", literals)...), SymbolsOf(reference.Distances, distance...))
		return Frame3Of(start.WithItems(nil, items, Repeat(" ", n)))
	}
	// spelled has the bits after a sound sequence of 40 spaces, for the literals of a code.
	spelled := func(literals CodeChange, tail, bits string) []byte {
		changes := CodeChanges{literals}
		g := start.WithCompact(&changes, tail, Sequence{0, 40, 1})
		match := StreamOf(g.Codes, start.Recent.ItemsOf(nil, FirstWay, Sequence{0, 40, 1}))
		return Frame3Of(g.WithLastContent(Join([]byte{reference.MethodCompact}, changes.Apply(&g.Codes), Packed(match+bits))))
	}
	master, three := rootMaster('a', 'z'), NewCode(Leaves("abz", 1, 2, 3), 'z')
	overfull := CodeChanges{reference.Excesses: NewCode(Leaves("abc", 1, 1, 1), 'a')}
	header := len((&CodeChanges{three}).Apply(new([4]SymbolCode))) // with the method, it ends before the escape
	return []goldenFile{
		reservedFile("code-changes-bit-1", edited(&CodeChanges{}, setting(1, 0x03)), "code changes"),
		reservedFile("code-changes-bit-3", edited(&CodeChanges{}, setting(1, 0x09)), "code changes"),
		reservedFile("choice-3-for-literals", edited(&CodeChanges{}, setting(1, 0x31)), "code changes"),
		reservedFile("choice-3-for-distances", edited(&CodeChanges{}, setting(2, 0x60)), "code changes"),
		corruptFile("code-changes-run-past", edited(&CodeChanges{}, cut(2)), runsPast),
		corruptFile("new-code-never-sent", edited(&CodeChanges{three}, cut(3)), runsPast),
		corruptFile("new-code-escape-missing", edited(&CodeChanges{three}, cut(header)), runsPast),
		corruptFile("new-code-escape-not-in-alphabet", edited(&CodeChanges{three}, setting(header, 'y')), "escape is not in"),
		corruptFile("new-code-invalid-and-unused", Frame3Of(start.With(Piece{Content: Join([]byte{reference.MethodCompact}, overfull.Apply(new([4]SymbolCode)),
			Packed(StreamOf(start.Codes, start.Recent.ItemsOf(nil, FirstWay, Sequence{0, 30, 1})))), Data: Repeat(" ", 30)})), "runs out of nodes"),

		corruptFile("compact-count-past-end", spaces(6, 0xe0, "\x00", 7), tooLong),
		corruptFile("compact-length-past-end", spaces(20, 0x12, "", 0, 0), tooLong),
		corruptFile("compact-match-in-last-two-bytes", spaces(6, 0x80, "", 4, 0), tooLong),
		corruptFile("compact-length-without-match", spaces(6, 0xc1, "", 6), tooLong),
		corruptFile("compact-excess-varint-padded", spaces(290, 0x1f, "\xff\x81\x00", 0, 0), stream),
		corruptFile("compact-excess-huge", spaces(290, 0x1f, "\xff\x81\x80\x80\x80\x10", 0, 0), tooLong),
		corruptFile("compact-excess-over-64-bits", spaces(290, 0x1f, "\xff\x81\x80\x80\x80\x80\x80\x80\x80\x80\x02", 0, 0), tooLong),
		corruptFile("compact-distance-before-group", Frame3Of(Pretending(hello.Data, start).WithCompact(nil, "", Sequence{0, 30, 8})), "before its group"),
		corruptFile("compact-distance-into-earlier-group", Frame3Of(start, Pretending(hello.Data, GroupOf()).WithCompact(nil, "", Sequence{0, 30, 7})), "before its group"),
		corruptFile("compact-stream-empty", edited(&CodeChanges{}, cut(3)), "corrupt input"),
		corruptFile("compact-stream-ends-too-soon", lessLastByte(sound(nil)), "corrupt input"),
		// A decoder that reads zeros past the end of the stream would accept these two.
		corruptFile("compact-stream-ends-in-codewords", lessLastByte(start.WithCompact(&CodeChanges{three}, "aaaaaaaaa", Sequence{0, 40, 1})), stream),
		corruptFile("compact-stream-ends-in-extra-bits", lessLastByte(start.With(RunPiece('-', 5000)).WithCompact(nil, "", Sequence{0, 30, 4096})), stream),
		corruptFile("compact-byte-left-over", edited(nil, func(c []byte) []byte { return append(c, 0) }), stream),
		corruptFile("compact-padding", spelled(three, "a", "01"), stream),
		corruptFile("compact-no-codeword", spelled(three, "a", "111"), stream),
		corruptFile("compact-last-settling-bit-0", spelled(master, "a", "01"), stream),
		corruptFile("compact-settling-bit-0-before-escaped-byte", spelled(master, "ab", "01"+"0"+BitsField('b', 8)), stream),
	}
}
