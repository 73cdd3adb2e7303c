package conformance

// Recipes for the valid golden files of the framing of version 4.

import (
	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

func validFile4(name string, groups ...Group) goldenFile {
	return validFile(name, Frame4Of(groups...), DataOfGroups(groups...))
}

// mixedGroups has each sort of group after each other sort, and marks with and without positions.
func mixedGroups() []Group {
	return []Group{greeting(), LoneBlock(world), GroupOf(world).Unplaced(), greeting(), LoneBlock(echo).Unplaced(), LoneBlock(hello)}
}

func validMarks() []goldenFile {
	indexed := func(name string, header []byte, groups ...Group) goldenFile {
		return validFile(name, NewFrame(header, groups...).IndexedBytes(), DataOfGroups(groups...))
	}
	mixed, again := mixedGroups(), greeting().Unplaced()
	frame, data := NewFrame(Header4, mixed...), DataOfGroups(mixed...)

	// The marks are at 255, 256, 65535, 65536, 2^24 - 1 and 2^24.
	run := func(n int) Group { return LoneBlock(RunPiece('a', n)) }
	widths := []Group{run(255), run(1), run(65535 - 256), run(1), fullGroup(65537), run(1), run(1)}

	s, everyMethod := newSource(12), GroupOf()
	for _, m := range (generator{version: 2, filters: 1}).methods() {
		everyMethod = everyMethod.With(generator{source: s, version: 2, filters: 1}.blockOf(m, 200))
	}
	everyMethod = everyMethod.WithMatches(hello, StoredPiece, FirstWay, Sequence{7, 30, 99}).WithCompact(nil, "!", Sequence{0, 14, 7})

	plain := forgedDictionaries()["bytes-alone"]
	header, reaching := InVersion(4, plain.Header), plain.Start.WithCompact(nil, "!", Sequence{1, 20, 14})
	note := InVersion(4, SkippableOf(reference.KindApplication, []byte("\x07a note")))
	return []goldenFile{
		validFile4("version-4-empty"),
		validFile4("version-4-lone-block", LoneBlock(hello)),
		validFile4("version-4-methods-of-version-3", everyMethod),
		validFile4("marks", mixed...),
		validFile4("marks-every-width", widths...),
		validFile4("marks-of-equal-groups", again, again, again, again),
		validFile4("marks-around-stored-frame", LoneBlock(hello), LoneBlock(StoredPiece(frame.Bytes())), LoneBlock(world)),
		indexed("marks-index", Header4, mixed...),
		indexed("marks-index-of-two-groups", Header4, mixed[:2]...),
		indexed("version-4-index-of-one-group", Header4, greeting()),
		indexed("version-4-index-of-empty-frame", Header4),
		indexed("marks-with-dictionary", header, reaching, LoneBlock(world), reaching.Unplaced()),
		validFile("version-4-index-at-start", Join(frame.Index(), FrameOf(hello)), hello.Data),
		validFile("version-4-application", Join(note, frame.Bytes(), note), data),
		validFile("marks-among-versions", Join(frame.IndexedBytes(), NewFrame(Header3, mixed...).IndexedBytes(), frame.Bytes(), FrameOf(hello)),
			Join(data, data, data, hello.Data)),
	}
}
