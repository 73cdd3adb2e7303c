package conformance

// Recipes for the valid golden files of version 3.

import (
	"fmt"
	"slices"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

func validGroupsFile(name string, groups ...Group) goldenFile {
	return validFile(name, Frame3Of(groups...), DataOfGroups(groups...))
}

// greeting is a short group whose second block copies from its first.
func greeting() Group { return GroupOf(hello).WithCompact(nil, "!", Sequence{0, 14, 7}) }

// fullGroup has 16 MiB, less the room. Its first bytes are unlike the rest.
func fullGroup(room int) Group {
	const most = reference.MaxBlock
	return GroupOf(counting(256), RunPiece('a', most-256), RunPiece('b', most), RunPiece('c', most), RunPiece('d', most-room))
}

func validGroups() []goldenFile {
	s := newSource(6)
	var firstWidths []Group
	linkedWidths := GroupOf(hello)
	for i, size := range []int{1, 64, 65, 1024, 1025, 16384, 16385, 262144, 262145} {
		firstWidths, linkedWidths = append(firstWidths, GroupOf(RunPiece(byte(i), size))), linkedWidths.With(RunPiece(byte(i), size))
	}
	everyMethod := GroupOf()
	for _, m := range allMethods {
		p := generator{source: s, version: 2, filters: 1}.blockOf(m, 200)
		everyMethod = everyMethod.With(p).WithCompact(nil, "", Sequence{0, len(p.Data) + 9, len(p.Data)})
	}
	mixed := []Group{greeting(), LoneBlock(world), GroupOf(world), greeting(), LoneBlock(echo)}
	frame, data := Frame3Of(mixed...), DataOfGroups(mixed...)
	return []goldenFile{
		validGroupsFile("version-3-empty"),
		validGroupsFile("version-3-lone-blocks", LoneBlock(hello), LoneBlock(RunPiece('-', 300)), LoneBlock(echo)),
		validGroupsFile("groups-and-lone-blocks", mixed...),
		validGroupsFile("first-block-widths", firstWidths...),
		validGroupsFile("linked-block-widths", linkedWidths),
		validGroupsFile("linked-longest-contents", GroupOf(StoredPiece(s.Noise(1024)), StoredPiece(s.Noise(64)), StoredPiece(s.Noise(1)))),
		validGroupsFile("history-of-every-method", everyMethod),
		validFile("groups-index", Join(frame, NewFrame(Header3, mixed...).Index()), data),
		validFile("groups-index-of-end-only", Join(frame, IndexOf(uint64(len(frame)-len(Header3)-2), uint64(len(data)))), data),
		validFile("groups-among-versions", Join(FrameOf(hello), Frame3Of(greeting()), frame2Of(echo), Frame3Of(greeting())),
			Join(hello.Data, DataOfGroups(greeting()), echo.Data, DataOfGroups(greeting()))),
	}
}

func validGroupMatches() []goldenFile {
	start, none := GroupOf(counting(200)), Piece{}
	// recent takes the three recent distances in turn, and leaves them as they were.
	recent := func(g Group) Group {
		r := g.Recent
		return g.WithMatches(none, StoredPiece, FirstWay, Sequence{0, 9, r[2]}, Sequence{0, 9, r[1]}, Sequence{0, 9, r[0]})
	}
	changed := start.WithMatches(hello, StoredPiece, FirstWay, Sequence{1, 9, 100}, Sequence{1, 9, 50}, Sequence{1, 9, 77})

	// Each distance reaches the group's first bytes. The last makes the group 16 MiB.
	const mebibyte, length = 1 << 20, 100
	far := GroupOf(counting(256))
	for i, position := range []int{4 * mebibyte, 6 * mebibyte, 8 * mebibyte, 12 * mebibyte, 16*mebibyte - 2*length} {
		far = far.With(RunPiece(byte(i), position+100-len(far.History)-2*length), RunPiece('-', length))
		far = far.WithMatches(none, StoredPiece, LastWay, Sequence{0, length / 2, len(far.History) - i})
		far = far.WithCompact(nil, "", Sequence{0, length / 2, len(far.History) - 49})
	}
	far = far.WithMatches(none, StoredPiece, FirstWay, Sequence{0, length / 2, len(far.History) / 4 * 4})
	far = far.WithMatches(none, StoredPiece, FirstWay, Sequence{0, length / 2, len(far.History) / 8 * 8})

	return []goldenFile{
		validGroupsFile("group-matches-reach", start.
			WithMatches(hello, StoredPiece, FirstWay, Sequence{3, 30, 203}).
			WithMatches(none, StoredPiece, FirstWay, Sequence{0, 40, 5}).
			WithMatches(world, StoredPiece, FirstWay, Sequence{2, 600, 250})),
		validGroupsFile("group-matches-without-history",
			LoneBlock().WithMatches(hello, StoredPiece, FirstWay, Sequence{7, 30, 7}),
			GroupOf().WithMatches(hello, StoredPiece, FirstWay, Sequence{7, 30, 4})),
		validGroupsFile("recent-distances-carry-over", recent(recent(recent(changed).With(echo, hello)).WithCompact(nil, "x", Sequence{1, 9, 31}))),
		validGroupsFile("recent-distances-start-anew", changed, recent(start)),
		validGroupsFile("recent-distances-of-a-part", recent(changed.WithMatches(echo, StoredPiece, FirstWay, Sequence{9, 30, 50}))),
		validGroupsFile("group-matches-with-five-filters-inside", start.WithMatches(inPlanes(hello, 5), StoredPiece, FirstWay, Sequence{7, 50, 99})),
		validGroupsFile("group-largest-with-far-distances", far),
	}
}

// rootMaster returns a code of two trees, in whose first the symbol takes no bits.
func rootMaster(symbol, escape byte) CodeChange {
	code := &model.Code{Symbols: []byte{symbol, escape}, Trees: []model.Tree{{{Degree: 1}, {Length: 2}}, {{Length: 1}, {Length: 2, Degree: 1}}}}
	if symbol > escape {
		slices.Reverse(code.Symbols)
		slices.Reverse(code.Trees[0])
		slices.Reverse(code.Trees[1])
	}
	return NewCode(code, escape)
}

func validCompact() []goldenFile {
	s, start := newSource(7), GroupOf(counting(300))
	// sample has a symbol of each kind, and extra bits.
	sample := func(g Group, changes *CodeChanges) Group {
		return g.WithCompact(changes, "a aaaaaaa, aa", Sequence{9, 40, 100}, Sequence{1, 300, 100}, Sequence{0, 200, 33})
	}
	files := []goldenFile{
		validGroupsFile("compact-endings", start.
			WithCompact(nil, "e").WithCompact(nil, "et").WithCompact(nil, "tee").WithCompact(nil, "a token with no match").
			WithCompact(nil, "", Sequence{0, 3, 1}).WithCompact(nil, "e", Sequence{0, 9, 8}).WithCompact(nil, "et", Sequence{0, 9, 4}).
			WithCompact(nil, "tee", Sequence{0, 9, 200})),
		validGroupsFile("compact-without-history",
			LoneBlock().WithCompact(nil, "hello, ", Sequence{7, 30, 7}), GroupOf().WithCompact(nil, "hello, ", Sequence{7, 30, 4})),
		validGroupsFile("compact-excesses", start.WithCompact(nil, string(Repeat("e", 7+261+262+500)),
			Sequence{7, 34, 9}, Sequence{261, 288, 300}, Sequence{262, 289, 11}, Sequence{500, 70000, 1000})),
		validGroupsFile("compact-codes-stay", sample(sample(sample(start,
			&CodeChanges{rootMaster('a', 0), FixedChoice(7), FixedChoice(11), FixedChoice(12)}).With(hello, echo), nil), &CodeChanges{})),
		validGroupsFile("compact-codes-start-anew",
			sample(start, &CodeChanges{rootMaster('a', 0), FixedChoice(7), FixedChoice(11), FixedChoice(12)}), sample(start, nil)),
		// Masters are followed by each kind of symbol, by extra bits, by an escape's byte and by the end.
		validGroupsFile("compact-masters", sample(start,
			&CodeChanges{rootMaster('a', 'z'), rootMaster(0xFF, 0), rootMaster(2, 1), rootMaster(DistanceCodes(100)[0].Symbol, 255)}).
			WithCompact(nil, "a").WithCompact(nil, "aa").WithCompact(nil, "az", Sequence{2, 9, 1})),
		// Only the escape is in these alphabets, and it takes no bits.
		validGroupsFile("compact-escapes-only", sample(start, &CodeChanges{
			NewCode(Leaves("a", 0), 'a'), NewCode(Leaves("\x00", 0), 0), NewCode(Leaves("\xff", 0), 255), NewCode(Leaves("\x07", 0), 7),
		})),
	}
	fixed := start
	for i := range 4 {
		fixed = sample(fixed, &CodeChanges{FixedChoice(i), FixedChoice(4 + i), FixedChoice(8 + i), FixedChoice(12 + i)})
		// The distance symbols are the escape itself, and one that the code lacks.
		fixed = fixed.With(RunPiece('-', 4000)).WithCompact(nil, "", Sequence{0, 9, 3700}, Sequence{0, 9, 4100})
	}
	escaped := start
	items := escaped.Recent.ItemsOf(nil, LastWay, Sequence{0, 9, 3}, Sequence{0, 9, 4}, Sequence{0, 9, 296})
	items[1].Escaped = true
	escaped = escaped.WithItems(nil, items, Expanded(start.History, nil, []Sequence{{0, 9, 3}, {0, 9, 4}, {0, 9, 296}}))
	files = append(files, validGroupsFile("compact-fixed-codes", fixed), validGroupsFile("compact-escaped-distances", escaped))

	for m := 1; m <= 2; m++ {
		g := start
		for kind := range 4 {
			var some, all CodeChanges
			some[kind] = NewCode(s.code([]byte("a \x00\x01\x1f\x3f\xff"), m, 3), 1)
			all[kind] = NewCode(builtCode(Join(counting(256).Data, Repeat("a\x00", 500)), m), 0)
			g = sample(sample(g, &some), &all)
		}
		files = append(files, validGroupsFile(fmt.Sprintf("compact-new-codes-of-%d-trees", m), g))
	}
	return append(files, validGroupsFile("groups-at-random", s.group(GroupOf(), 30, 300), s.group(GroupOf(), 30, 20)))
}
