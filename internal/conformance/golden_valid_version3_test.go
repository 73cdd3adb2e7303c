package conformance

// Recipes for the valid golden files of version 3.

import (
	"fmt"
	"slices"

	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

func validGroupsFile(name string, groups ...group) goldenFile {
	return validFile(name, frame3Of(groups...), dataOfGroups(groups...))
}

// greeting is a short group whose second block copies from its first.
func greeting() group { return groupOf(hello).withCompact(nil, "!", sequence{0, 14, 7}) }

// fullGroup has 16 MiB, less the room. Its first bytes are unlike the rest.
func fullGroup(room int) group {
	const most = reference.MaxBlock
	return groupOf(counting(256), runPiece('a', most-256), runPiece('b', most), runPiece('c', most), runPiece('d', most-room))
}

func validGroups() []goldenFile {
	s := newSource(6)
	var firstWidths []group
	linkedWidths := groupOf(hello)
	for i, size := range []int{1, 64, 65, 1024, 1025, 16384, 16385, 262144, 262145} {
		firstWidths, linkedWidths = append(firstWidths, groupOf(runPiece(byte(i), size))), linkedWidths.with(runPiece(byte(i), size))
	}
	everyMethod := groupOf()
	for _, m := range allMethods {
		p := generator{source: s, version: 2, filters: 1}.blockOf(m, 200)
		everyMethod = everyMethod.with(p).withCompact(nil, "", sequence{0, len(p.data) + 9, len(p.data)})
	}
	mixed := []group{greeting(), loneBlock(world), groupOf(world), greeting(), loneBlock(echo)}
	frame, data := frame3Of(mixed...), dataOfGroups(mixed...)
	return []goldenFile{
		validGroupsFile("version-3-empty"),
		validGroupsFile("version-3-lone-blocks", loneBlock(hello), loneBlock(runPiece('-', 300)), loneBlock(echo)),
		validGroupsFile("groups-and-lone-blocks", mixed...),
		validGroupsFile("first-block-widths", firstWidths...),
		validGroupsFile("linked-block-widths", linkedWidths),
		validGroupsFile("linked-longest-contents", groupOf(storedPiece(s.Noise(1024)), storedPiece(s.Noise(64)), storedPiece(s.Noise(1)))),
		validGroupsFile("history-of-every-method", everyMethod),
		validFile("groups-index", join(frame, indexAfter(header3, mixed...)), data),
		validFile("groups-index-of-end-only", join(frame, indexOf(uint64(len(frame)-len(header3)-2), uint64(len(data)))), data),
		validFile("groups-among-versions", join(frameOf(hello), frame3Of(greeting()), frame2Of(echo), frame3Of(greeting())),
			join(hello.data, dataOfGroups(greeting()), echo.data, dataOfGroups(greeting()))),
	}
}

func validGroupMatches() []goldenFile {
	start, none := groupOf(counting(200)), piece{}
	// recent takes the three recent distances in turn, and leaves them as they were.
	recent := func(g group) group {
		r := g.recent
		return g.withMatches(none, storedPiece, firstWay, sequence{0, 9, r[2]}, sequence{0, 9, r[1]}, sequence{0, 9, r[0]})
	}
	changed := start.withMatches(hello, storedPiece, firstWay, sequence{1, 9, 100}, sequence{1, 9, 50}, sequence{1, 9, 77})

	// Each distance reaches the group's first bytes. The last makes the group 16 MiB.
	const mebibyte, length = 1 << 20, 100
	far := groupOf(counting(256))
	for i, position := range []int{4 * mebibyte, 6 * mebibyte, 8 * mebibyte, 12 * mebibyte, 16*mebibyte - 2*length} {
		far = far.with(runPiece(byte(i), position+100-len(far.history)-2*length), runPiece('-', length))
		far = far.withMatches(none, storedPiece, lastWay, sequence{0, length / 2, len(far.history) - i})
		far = far.withCompact(nil, "", sequence{0, length / 2, len(far.history) - 49})
	}
	far = far.withMatches(none, storedPiece, firstWay, sequence{0, length / 2, len(far.history) / 4 * 4})
	far = far.withMatches(none, storedPiece, firstWay, sequence{0, length / 2, len(far.history) / 8 * 8})

	return []goldenFile{
		validGroupsFile("group-matches-reach", start.
			withMatches(hello, storedPiece, firstWay, sequence{3, 30, 203}).
			withMatches(none, storedPiece, firstWay, sequence{0, 40, 5}).
			withMatches(world, storedPiece, firstWay, sequence{2, 600, 250})),
		validGroupsFile("group-matches-without-history",
			loneBlock().withMatches(hello, storedPiece, firstWay, sequence{7, 30, 7}),
			groupOf().withMatches(hello, storedPiece, firstWay, sequence{7, 30, 4})),
		validGroupsFile("recent-distances-carry-over", recent(recent(recent(changed).with(echo, hello)).withCompact(nil, "x", sequence{1, 9, 31}))),
		validGroupsFile("recent-distances-start-anew", changed, recent(start)),
		validGroupsFile("recent-distances-of-a-part", recent(changed.withMatches(echo, storedPiece, firstWay, sequence{9, 30, 50}))),
		validGroupsFile("group-matches-with-five-filters-inside", start.withMatches(inPlanes(hello, 5), storedPiece, firstWay, sequence{7, 50, 99})),
		validGroupsFile("group-largest-with-far-distances", far),
	}
}

// rootMaster returns a code of two trees, in whose first the symbol takes no bits.
func rootMaster(symbol, escape byte) codeChange {
	code := &model.Code{Symbols: []byte{symbol, escape}, Trees: []model.Tree{{{Degree: 1}, {Length: 2}}, {{Length: 1}, {Length: 2, Degree: 1}}}}
	if symbol > escape {
		slices.Reverse(code.Symbols)
		slices.Reverse(code.Trees[0])
		slices.Reverse(code.Trees[1])
	}
	return newCode(code, escape)
}

func validCompact() []goldenFile {
	s, start := newSource(7), groupOf(counting(300))
	// sample has a symbol of each kind, and extra bits.
	sample := func(g group, changes *codeChanges) group {
		return g.withCompact(changes, "a aaaaaaa, aa", sequence{9, 40, 100}, sequence{1, 300, 100}, sequence{0, 200, 33})
	}
	files := []goldenFile{
		validGroupsFile("compact-endings", start.
			withCompact(nil, "e").withCompact(nil, "et").withCompact(nil, "tee").withCompact(nil, "a token with no match").
			withCompact(nil, "", sequence{0, 3, 1}).withCompact(nil, "e", sequence{0, 9, 8}).withCompact(nil, "et", sequence{0, 9, 4}).
			withCompact(nil, "tee", sequence{0, 9, 200})),
		validGroupsFile("compact-without-history",
			loneBlock().withCompact(nil, "hello, ", sequence{7, 30, 7}), groupOf().withCompact(nil, "hello, ", sequence{7, 30, 4})),
		validGroupsFile("compact-excesses", start.withCompact(nil, string(repeat("e", 7+261+262+500)),
			sequence{7, 34, 9}, sequence{261, 288, 300}, sequence{262, 289, 11}, sequence{500, 70000, 1000})),
		validGroupsFile("compact-codes-stay", sample(sample(sample(start,
			&codeChanges{rootMaster('a', 0), fixedChoice(7), fixedChoice(11), fixedChoice(12)}).with(hello, echo), nil), &codeChanges{})),
		validGroupsFile("compact-codes-start-anew",
			sample(start, &codeChanges{rootMaster('a', 0), fixedChoice(7), fixedChoice(11), fixedChoice(12)}), sample(start, nil)),
		// Masters are followed by each kind of symbol, by extra bits, by an escape's byte and by the end.
		validGroupsFile("compact-masters", sample(start,
			&codeChanges{rootMaster('a', 'z'), rootMaster(0xFF, 0), rootMaster(2, 1), rootMaster(distanceCodes(100)[0].symbol, 255)}).
			withCompact(nil, "a").withCompact(nil, "aa").withCompact(nil, "az", sequence{2, 9, 1})),
		// Only the escape is in these alphabets, and it takes no bits.
		validGroupsFile("compact-escapes-only", sample(start, &codeChanges{
			newCode(leaves("a", 0), 'a'), newCode(leaves("\x00", 0), 0), newCode(leaves("\xff", 0), 255), newCode(leaves("\x07", 0), 7),
		})),
	}
	fixed := start
	for i := range 4 {
		fixed = sample(fixed, &codeChanges{fixedChoice(i), fixedChoice(4 + i), fixedChoice(8 + i), fixedChoice(12 + i)})
		// The distance symbols are the escape itself, and one that the code lacks.
		fixed = fixed.with(runPiece('-', 4000)).withCompact(nil, "", sequence{0, 9, 3700}, sequence{0, 9, 4100})
	}
	escaped := start
	items := escaped.recent.itemsOf(nil, lastWay, sequence{0, 9, 3}, sequence{0, 9, 4}, sequence{0, 9, 296})
	items[1].escaped = true
	escaped = escaped.withItems(nil, items, expanded(start.history, nil, []sequence{{0, 9, 3}, {0, 9, 4}, {0, 9, 296}}))
	files = append(files, validGroupsFile("compact-fixed-codes", fixed), validGroupsFile("compact-escaped-distances", escaped))

	for m := 1; m <= 2; m++ {
		g := start
		for kind := range 4 {
			var some, all codeChanges
			some[kind] = newCode(s.code([]byte("a \x00\x01\x1f\x3f\xff"), m, 3), 1)
			all[kind] = newCode(builtCode(join(counting(256).data, repeat("a\x00", 500)), m), 0)
			g = sample(sample(g, &some), &all)
		}
		files = append(files, validGroupsFile(fmt.Sprintf("compact-new-codes-of-%d-trees", m), g))
	}
	return append(files, validGroupsFile("groups-at-random", s.group(groupOf(), 30, 300), s.group(groupOf(), 30, 20)))
}
