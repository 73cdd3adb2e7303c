package conformance

// Recipes for the golden dictionaries, and for the golden files that name one.

import (
	"fmt"
	"strings"

	"github.com/aifvzip/aifvzip/aifv"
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
		add(name, forgedDictionaries()[name].file)
	}
	add("trained", must(trainedDictionary().MarshalBinary()))
	return files
}

func validWithDictionaries() []goldenFile {
	plain, fixed, coded := forgedDictionaries()["bytes-alone"], forgedDictionaries()["fixed-codes"], forgedDictionaries()["new-codes"]
	with := func(name string, d forgedDictionary, groups ...group) goldenFile {
		return validFile("dictionary-"+name, frameAfter(d.header, groups...), dataOfGroups(groups...))
	}
	// The matches start at the dictionary's first byte, and at its last, and run on into the group.
	reaching := plain.start.withCompact(nil, "!", sequence{1, 20, 14}).withMatches(piece{}, storedPiece, firstWay, sequence{0, 40, 22}, sequence{0, 13, 74})
	// Each sequence's distance is a recent one.
	sample := func(g group) group { return g.withCompact(nil, "aaaa aaaa", sequence{8, 50, 1}, sequence{1, 300, 8}) }
	changed := coded.start.withCompact(&codeChanges{reference.Tokens: fixedChoice(6)}, "a", sequence{1, 30, 2001})
	indexed := []group{reaching, loneBlock(world), reaching}
	return []goldenFile{
		with("empty-frame", plain),
		with("unused", plain, loneBlock(hello), plain.start.with(world)),
		with("reach", plain, reaching),
		with("after-stored-block", plain, plain.start.with(hello).withCompact(nil, "", sequence{0, 20, 20})),
		with("fixed-codes", fixed, sample(sample(fixed.start))),
		with("codes-start-each-group", coded, sample(changed), sample(coded.start)),
		with("lone-block-has-starting-codes", coded, sample(loneBlock())),
		validFile("dictionary-index", join(frameAfter(plain.header, indexed...), indexAfter(plain.header, indexed...)), dataOfGroups(indexed...)),
		validFile("dictionary-changes-between-frames",
			join(frameAfter(coded.header, sample(coded.start)), frame3Of(sample(groupOf())), frameAfter(plain.header, reaching)),
			dataOfGroups(sample(coded.start), sample(groupOf()), reaching)),
	}
}

// validEncodings3 has what the encoder wrote when version 3 was new.
func validEncodings3() []goldenFile {
	s := newSource(10)
	events, mixed := s.ragged(s.JSON(12_000), 600), join(s.Log(6000), s.Sensor(6000))
	file := func(name string, encode func([][]byte, *aifv.WriterOptions) []byte, options aifv.WriterOptions, inputs ...[]byte) goldenFile {
		options.Format = 3
		return validFile("encoded-3-"+name, encode(inputs, &options), join(inputs...))
	}
	return []goldenFile{
		file("flushed", asFlushes, aifv.WriterOptions{}, events...),
		file("windows", asFlushes, aifv.WriterOptions{WindowSize: 4096, Index: true}, events...),
		file("sent-twice", asFlushes, aifv.WriterOptions{}, mixed, mixed),
		file("dictionary", asFrames, aifv.WriterOptions{Dictionary: trainedDictionary()}, events[:10]...),
	}
}

func invalidWithDictionaries() []goldenFile {
	plain := forgedDictionaries()["bytes-alone"]
	sound := frameAfter(plain.header, plain.start.withCompact(nil, "", sequence{0, 13, 13}))
	unknown := join(plain.header[:6], le(0x12345678, 4))
	missing := func(name string, input []byte) goldenFile {
		return invalidFile("dictionary-missing"+name, input, missingDictionary, "12345678")
	}
	// The other dictionary has bytes at the same distances, but they are not the same bytes.
	other := dictionaryOf(&codeChanges{}, []byte("hello, WORLD\n"))
	return []goldenFile{
		reservedFile("dictionary-in-version-2", inVersion(2, frameAfter(plain.header)), "frame kind 1"),
		truncatedFile("identifier", sound[:9]),
		corruptFile("dictionary-identifier-0", frameAfter(join(plain.header[:6], le(0, 4))), "identifier"),
		missing("", join(unknown, sound[10:])),
		missing("-and-unused", frameAfter(unknown, loneBlock(hello))),
		missing("-in-empty-second-frame", join(sound, frameAfter(unknown))),
		invalidFile("checksum-with-wrong-dictionary", frameAfter(plain.header, other.start.withCompact(nil, "", sequence{0, 13, 13})), "ErrChecksum", "invalid checksum"),
		corruptFile("compact-distance-before-dictionary", frameAfter(plain.header,
			pretending(hello.data, plain.start).withCompact(nil, "", sequence{0, 30, 14})), "before its group"),
		corruptFile("group-matches-distance-before-dictionary", frameAfter(plain.header,
			pretending(hello.data, plain.start).withMatches(piece{}, storedPiece, firstWay, sequence{0, 30, 14})), "match"),
		corruptFile("lone-block-reaches-into-dictionary", frameAfter(plain.header,
			pretending(plain.start.history, loneBlock()).withCompact(nil, "", sequence{0, 13, 13})), "before its group"),
		corruptFile("dictionary-of-frame-before", join(sound, header3, sound[10:]), "before its group"),
		corruptFile("index-of-empty-frame-with-dictionary", join(frameAfter(plain.header), indexOf()), "index"),
	}
}

func invalidDictionaries() []goldenFile {
	file := func(name string, input []byte, phrase string) goldenFile {
		return goldenFile{"invalid/dictionary-" + name + dictionarySuffix, input, "ErrInvalidDictionary", phrase}
	}
	sound := forgedDictionaries()["bytes-alone"].file
	withCodes := func(codes []byte) []byte { return dictionaryFile(codes, hello.data) }
	withCode := func(c codeChange) []byte { return (&codeChanges{c}).apply(new([4]symbolCode)) }
	three := withCode(newCode(leaves("abz", 1, 2, 2), 'z'))
	return []goldenFile{
		file("no-bytes-at-all", nil, "empty"),
		file("foreign", with(sound, 2, 0x56), "not an aifvzip dictionary"),
		file("version-2", with(sound, 4, 2), "version 2"),
		file("version-4", with(sound, 4, 4), "version 4"),
		file("cut-in-header", sound[:16], "cut short"),
		file("cut-in-bytes", identified(sound[:len(sound)-1]), "cut short"),
		file("byte-left-over", identified(join(sound, []byte{0})), "goes on after"),
		file("wrong-identifier", with(sound, -1, 0), "checksum"),
		file("without-bytes", dictionaryFile([]byte{1, 0}, nil), "out of range"),
		file("length-of-bytes-huge", identified(with(sound, 16, 0xff)), "out of range"),
		file("length-of-codes-huge", identified(with(sound, 12, 0xff)), "out of range"),
		file("codes-of-one-byte", withCodes([]byte{1}), "runs past"),
		file("codes-bit-0", withCodes([]byte{0, 0}), "first bit"),
		file("codes-bit-1", withCodes([]byte{3, 0}), "code changes"),
		file("choice-3", withCodes([]byte{0x31, 0}), "code changes"),
		file("codes-run-past", dictionaryFile(three[:len(three)-1], []byte("z")), "runs past"),
		file("codes-leave-a-byte", withCodes(join(three, []byte{0})), "bytes follow"),
		file("escape-not-in-alphabet", withCodes(with(three, -1, 'y')), "escape is not in"),
		file("code-invalid", withCodes(withCode(newCode(leaves("abz", 1, 1, 1), 'z'))), "runs out of nodes"),
	}
}
