package conformance

// Recipes for the golden dictionaries, and for the golden files that name one.

import (
	"fmt"
	"strings"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

const dictionarySuffix = ".dict"

func (g goldenFile) isDictionary() bool { return strings.HasSuffix(g.path, dictionarySuffix) }

func validDictionaries() (files []goldenFile) {
	add := func(name string, file []byte) {
		id := fmt.Sprintf("%08x", reference.Identifier(file[9:]))
		files = append(files, goldenFile{"valid/dictionary-" + name + dictionarySuffix, file, "identifier", id})
	}
	for _, name := range []string{"bytes-alone", "fixed-codes", "new-codes"} {
		add(name, forgedDictionaries()[name].File)
	}
	return files
}

func validWithDictionaries() []goldenFile {
	plain, fixed, coded := forgedDictionaries()["bytes-alone"], forgedDictionaries()["fixed-codes"], forgedDictionaries()["new-codes"]
	with := func(name string, d Dictionary, groups ...Group) goldenFile {
		return validFile("dictionary-"+name, FrameAfter(d.Header, groups...), DataOfGroups(groups...))
	}
	// The matches start at the dictionary's first byte, and at its last, and run on into the group.
	reaching := plain.Start.WithCompact(nil, "!", Sequence{1, 20, 14}).WithMatches(Piece{}, StoredPiece, FirstWay, Sequence{0, 40, 22}, Sequence{0, 13, 74})
	// Each sequence's distance is a recent one.
	sample := func(g Group) Group { return g.WithCompact(nil, "aaaa aaaa", Sequence{8, 50, 1}, Sequence{1, 300, 8}) }
	changed := coded.Start.WithCompact(&CodeChanges{reference.Tokens: FixedChoice(6)}, "a", Sequence{1, 30, 2001})
	indexed := []Group{reaching, LoneBlock(world), reaching}
	return []goldenFile{
		with("empty-frame", plain),
		with("unused", plain, LoneBlock(hello), plain.Start.With(world)),
		with("reach", plain, reaching),
		with("after-stored-block", plain, plain.Start.With(hello).WithCompact(nil, "", Sequence{0, 20, 20})),
		with("fixed-codes", fixed, sample(sample(fixed.Start))),
		with("codes-start-each-group", coded, sample(changed), sample(coded.Start)),
		with("lone-block-has-starting-codes", coded, sample(LoneBlock())),
		validFile("dictionary-index", NewFrame(plain.Header, indexed...).IndexedBytes(), DataOfGroups(indexed...)),
		validFile("dictionary-changes-between-frames",
			Join(FrameAfter(coded.Header, sample(coded.Start)), Frame3Of(sample(GroupOf())), FrameAfter(plain.Header, reaching)),
			DataOfGroups(sample(coded.Start), sample(GroupOf()), reaching)),
	}
}

func invalidWithDictionaries() []goldenFile {
	plain := forgedDictionaries()["bytes-alone"]
	sound := FrameAfter(plain.Header, plain.Start.WithCompact(nil, "", Sequence{0, 13, 13}))
	unknown := Join(plain.Header[:6], LE(0x12345678, 4))
	missing := func(name string, input []byte) goldenFile {
		return invalidFile("dictionary-missing"+name, input, missingDictionary, "12345678")
	}
	// The other dictionary has bytes at the same distances, but they are not the same bytes.
	other := DictionaryOf(&CodeChanges{}, []byte("hello, WORLD\n"))
	return []goldenFile{
		reservedFile("dictionary-in-version-2", InVersion(2, FrameAfter(plain.Header)), "frame kind 1"),
		truncatedFile("identifier", sound[:9]),
		corruptFile("dictionary-identifier-0", FrameAfter(Join(plain.Header[:6], LE(0, 4))), "identifier"),
		missing("", Join(unknown, sound[10:])),
		missing("-and-unused", FrameAfter(unknown, LoneBlock(hello))),
		missing("-in-empty-second-frame", Join(sound, FrameAfter(unknown))),
		invalidFile("checksum-with-wrong-dictionary", FrameAfter(plain.Header, other.Start.WithCompact(nil, "", Sequence{0, 13, 13})), "ErrChecksum", "invalid checksum"),
		corruptFile("compact-distance-before-dictionary", FrameAfter(plain.Header,
			Pretending(hello.Data, plain.Start).WithCompact(nil, "", Sequence{0, 30, 14})), "before its group"),
		corruptFile("group-matches-distance-before-dictionary", FrameAfter(plain.Header,
			Pretending(hello.Data, plain.Start).WithMatches(Piece{}, StoredPiece, FirstWay, Sequence{0, 30, 14})), "match"),
		corruptFile("lone-block-reaches-into-dictionary", FrameAfter(plain.Header,
			Pretending(plain.Start.History, LoneBlock()).WithCompact(nil, "", Sequence{0, 13, 13})), "before its group"),
		corruptFile("dictionary-of-frame-before", Join(sound, Header3, sound[10:]), "before its group"),
		corruptFile("index-of-empty-frame-with-dictionary", Join(FrameAfter(plain.Header), IndexOf()), "index"),
	}
}

func invalidDictionaries() []goldenFile {
	file := func(name string, input []byte, phrase string) goldenFile {
		return goldenFile{"invalid/dictionary-" + name + dictionarySuffix, input, "ErrInvalidDictionary", phrase}
	}
	sound := forgedDictionaries()["bytes-alone"].File
	withCodes := func(codes []byte) []byte { return DictionaryFile(codes, hello.Data) }
	withCode := func(c CodeChange) []byte { return (&CodeChanges{c}).Apply(new([4]SymbolCode)) }
	three := withCode(NewCode(Leaves("abz", 1, 2, 2), 'z'))
	return []goldenFile{
		file("no-bytes-at-all", nil, "empty"),
		file("foreign", With(sound, 2, 0x56), "not an aifvzip dictionary"),
		file("version-2", With(sound, 4, 2), "version 2"),
		file("version-4", With(sound, 4, 4), "version 4"),
		file("cut-in-header", sound[:16], "cut short"),
		file("cut-in-bytes", Identified(sound[:len(sound)-1]), "cut short"),
		file("byte-left-over", Identified(Join(sound, []byte{0})), "goes on after"),
		file("wrong-identifier", With(sound, -1, 0), "checksum"),
		file("without-bytes", DictionaryFile([]byte{1, 0}, nil), "out of range"),
		file("length-of-bytes-huge", Identified(With(sound, 16, 0xff)), "out of range"),
		file("length-of-codes-huge", Identified(With(sound, 12, 0xff)), "out of range"),
		file("codes-of-one-byte", withCodes([]byte{1}), "runs past"),
		file("codes-bit-0", withCodes([]byte{0, 0}), "first bit"),
		file("codes-bit-1", withCodes([]byte{3, 0}), "code changes"),
		file("choice-3", withCodes([]byte{0x31, 0}), "code changes"),
		file("codes-run-past", DictionaryFile(three[:len(three)-1], []byte("z")), "runs past"),
		file("codes-leave-a-byte", withCodes(Join(three, []byte{0})), "bytes follow"),
		file("escape-not-in-alphabet", withCodes(With(three, -1, 'y')), "escape is not in"),
		file("code-invalid", withCodes(withCode(NewCode(Leaves("abz", 1, 1, 1), 'z'))), "runs out of nodes"),
	}
}
