package conformance

// Recipes for the invalid golden files of the framing of version 4. Each breaks one rule, or
// shows one way in which a file can be damaged.

import (
	"strings"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

func checksumFile(name string, input []byte, phrase string) goldenFile {
	return invalidFile("checksum-"+name, input, "ErrChecksum", phrase)
}

// words returns a group for each word, with no position in its mark.
func words(text string) (groups []Group) {
	for word := range strings.FieldsSeq(text) {
		groups = append(groups, LoneBlock(StoredPiece([]byte(word))).Unplaced())
	}
	return groups
}

// withGroups returns the bytes of f with other groups, and an end marker that suits them.
func withGroups(f Frame, groups ...FramedGroup) []byte {
	var total uint64
	for _, g := range groups {
		total += uint64(g.Size)
	}
	f.Groups, f.End = groups, EndOf(total)
	if len(groups) > 1 {
		f.End = EndOfGroups(total, groups...)
	}
	return f.Bytes()
}

func invalidChecksums4() []goldenFile {
	const block = "invalid checksum"
	again := StoredPiece([]byte("again\n"))
	three := GroupOf(hello, world, again).ChainedBlocks(0)
	oneGroup := func(total uint64, blocks ...[]byte) []byte { return Join(Header4, Join(blocks...), EndOf(total)) }

	f := NewFrame(Header4, words("one two")...)
	unseeded := f.Groups[1]
	unseeded.Blocks = LoneBlock(StoredPiece([]byte("two"))).ChainedBlocks(0)
	unseeded.Mark = Checked(MarkStart(0, 0, f.Groups[0].LastChecksum()), unseeded.Blocks[0], 0)
	return []goldenFile{
		checksumFile("of-version-3-in-version-4", InVersion(4, Frame3Of(GroupOf(hello))), block),
		checksumFile("seeded-with-position-in-version-4", oneGroup(13, three[0], Resealed(three[1], world.Data, 7)), block),
		checksumFile("of-later-group-with-seed-0", withGroups(f, f.Groups[0], unseeded), block),
		checksumFile("of-later-group-at-start", oneGroup(3, f.Groups[1].Blocks...), block),
		checksumFile("chain-after-dropped-block", oneGroup(13, three[0], three[2]), block),
		checksumFile("chain-of-repeated-block", oneGroup(19, three[0], three[1], three[1]), block),
		checksumFile("chain-of-moved-block", oneGroup(19, three[0], three[2], three[1]), block),
		checksumFile("chain-from-other-group", oneGroup(13, three[0], GroupOf(StoredPiece([]byte("HELLO, ")), world).ChainedBlocks(0)[1]), block),
	}
}

func invalidMarks() []goldenFile {
	const previous, check, width, misplaced, missing = "does not follow", "of a mark", "width", "not between two groups", "has no mark"
	// The second group is at position 300.
	f := NewFrame(Header4, GroupOf(RunPiece('a', 293), hello), GroupOf(world, hello))
	first, second := f.Groups[0], f.Groups[1]
	sum, whole, at := first.LastChecksum(), f.Bytes(), len(Header4)+len(first.Bytes())
	withMark := func(mark []byte) []byte {
		return withGroups(f, first, FramedGroup{Mark: mark, Blocks: second.Blocks, Size: second.Size})
	}
	marked := func(markStart []byte) []byte { return withMark(Checked(markStart, second.Blocks[0], 0)) }
	unplaced := func(previous, block []byte) []byte { return Checked(MarkStart(0, 0, previous), block, 0) }

	four := NewFrame(Header4, words("one two six ten")...)
	g := four.Groups
	lone := FramedGroup{Blocks: g[1].Blocks, Size: 3}
	shortened := NewFrame(Header4, GroupOf(hello, world), greeting().Unplaced())
	shortened.Groups[0] = FramedGroup{Blocks: shortened.Groups[0].Blocks[:1], Size: len(hello.Data)}

	named := NewFrame(InVersion(4, forgedDictionaries()["bytes-alone"].Header), words("one two")...)
	return []goldenFile{
		reservedFile("mark-in-version-3", Join(Header3, LoneBlock(StoredPiece([]byte("one"))).Blocks(0)[0], g[1].Bytes(), EndOf(6)), "block type 3"),
		reservedFile("tag-type-0-in-version-4", With(whole, at, 0x02), "block type 0"),
		reservedFile("tag-type-14", With(whole, at, 0xE2), "block type 14"),
		reservedFile("tag-type-15", With(whole, at, 0xF2), "block type 15"),
		truncatedFile("mark-magic", whole[:at+2]),
		truncatedFile("mark-position", whole[:at+5]),
		truncatedFile("mark-previous", whole[:at+8]),
		truncatedFile("mark-check", whole[:at+12]),
		truncatedFile("after-mark", whole[:at+14]),

		corruptFile("mark-magic", marked(With(MarkStart(2, 300, sum), 2, 'W')), "no magic number"),
		corruptFile("mark-too-wide", marked(MarkStart(3, 300, sum)), width),
		corruptFile("mark-too-narrow", marked(MarkStart(1, 300, sum)), "mark counts"),
		corruptFile("mark-width-9", marked(With(MarkStart(8, 300, Join([]byte{0}, sum)), 0, 0x39)), width),
		corruptFile("mark-position", marked(MarkStart(2, 301, sum)), "mark counts"),
		corruptFile("mark-before-first-group", Join(Header4, unplaced(LE(0, 4), g[0].Blocks[0]), g[0].Bytes(), EndOf(3)), misplaced),
		corruptFile("mark-before-linked-block",
			Join(Header4, first.Blocks[0], unplaced(ChecksumOf(first.Blocks[0]), first.Blocks[1]), first.Blocks[1], EndOf(300)), misplaced),
		corruptFile("mark-before-mark", withMark(Join(second.Mark, second.Mark)), misplaced),
		corruptFile("mark-before-end-marker", Join(Header4, g[0].Bytes(), g[1].Mark, EndOf(3)), misplaced),
		corruptFile("mark-missing-before-first-block", withMark(nil), missing),
		corruptFile("mark-missing-before-lone-block", withGroups(four, g[0], lone), missing),

		checksumFile("of-mark", withMark(With(second.Mark, -1, ^second.Mark[len(second.Mark)-1])), check),
		checksumFile("of-mark-without-dictionary", withGroups(named, g[0], g[1]), check),
		checksumFile("of-mark-of-other-group", withGroups(four, g[0], FramedGroup{Mark: g[1].Mark, Blocks: g[2].Blocks, Size: 3}), check),
		checksumFile("before-mark", marked(MarkStart(2, 300, ChecksumOf(first.Blocks[0]))), previous),
		checksumFile("before-mark-of-dropped-block", withGroups(shortened, shortened.Groups...), previous),
		checksumFile("before-mark-of-dropped-group", withGroups(four, g[0], g[2], g[3]), previous),
		checksumFile("before-mark-of-repeated-group", withGroups(four, g[0], g[1], g[1], g[2], g[3]), previous),
		checksumFile("before-mark-of-moved-group", withGroups(four, g[0], g[2], g[1], g[3]), previous),
	}
}

func invalidEnds4() []goldenFile {
	const digest, wrongEnd = "not those that were written", "wrong type"
	ending := func(f Frame, end ...[]byte) []byte {
		f.End = Join(end...)
		return f.Bytes()
	}
	one, two := NewFrame(Header4, words("one")...), NewFrame(Header4, words("one two")...)
	sum := two.End[2:]
	spliced := NewFrame(Header4, words("one shared two")...)
	equal := NewFrame(Header4, words("one same same two")...)
	return []goldenFile{
		reservedFile("digest-in-version-3", ending(NewFrame(Header3, words("one two")...), two.End), "block type 13"),
		truncatedFile("digest", ending(two, two.End[:5])),
		corruptFile("digest-of-no-group", ending(NewFrame(Header4), EndOfGroups(0)), wrongEnd),
		corruptFile("digest-of-one-group", ending(one, EndOfGroups(3, one.Groups...)), wrongEnd),
		corruptFile("digest-missing", ending(two, EndOf(6)), wrongEnd),
		corruptFile("digest-after-too-wide-total", ending(two, []byte{0xD2, 6, 0}, sum), "wrong width"),
		corruptFile("digest-after-wrong-total", ending(two, []byte{0xD1, 7}, sum), "end marker counts"),
		checksumFile("digest", ending(two, With(two.End, -1, ^sum[3])), digest),
		checksumFile("digest-in-other-order", ending(two, EndOfGroups(6, two.Groups[1], two.Groups[0])), digest),
		checksumFile("digest-of-spliced-frames", ending(spliced, NewFrame(Header4, words("ONE shared two")...).End), digest),
		checksumFile("digest-after-loss-of-equal-group", ending(NewFrame(Header4, words("one same two")...), EndOfGroups(10, equal.Groups...)), digest),
	}
}

func invalidIndexes4() []goldenFile {
	const mismatch = "does not match"
	f, one := NewFrame(Header4, greeting(), LoneBlock(world), greeting()), NewFrame(Header4, greeting())
	d := f.Distances(1)
	listing := func(distances ...uint64) []byte { return Join(f.Bytes(), IndexIn(4, distances...)) }
	firstBlock, mark := uint64(len(f.Groups[0].Blocks[0])), uint64(len(f.Groups[1].Mark))
	endOnly := SkippableOf(reference.KindIndex, IndexPayload(Varints(f.Distances(3)...), uint64(len(f.Bytes()))))
	return []goldenFile{
		corruptFile("index-of-version-3-after-4", Join(one.Bytes(), InVersion(3, one.Index())), mismatch),
		corruptFile("index-of-version-4-after-3", Join(Frame3Of(greeting()), InVersion(4, one.Index())), mismatch),
		corruptFile("index-length-without-digest", Join(InVersion(4, IndexOf(d...)), f.Bytes()), "its trailer"),
		corruptFile("index-of-end-only-in-version-4", Join(f.Bytes(), InVersion(4, endOnly)), "its trailer"),
		corruptFile("index-leaves-out-group", listing(f.Distances(2)...), mismatch),
		corruptFile("index-lists-linked-block", listing(firstBlock, 7, d[0]-firstBlock, d[1]-7, d[2], d[3], d[4], d[5]), mismatch),
		corruptFile("index-offset-after-mark", listing(d[0]+mark, d[1], d[2]-mark, d[3], d[4], d[5]), mismatch),
		corruptFile("index-false-position", listing(d[0], d[1]+1, d[2], d[3]-1, d[4], d[5]), mismatch),
	}
}
