package conformance

// Recipes for the invalid golden files, in the order of the specification. Each
// breaks one rule, and has the checksums of the bytes that it is meant to give.

import (
	"slices"
	"strings"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

func invalidRecipes() []goldenFile {
	return slices.Concat(invalidFrames(), invalidBlocks(), invalidContents(), invalidCodes(), invalidSkippables(),
		reservedInVersion1(), invalidVersion2(), invalidMatches(), invalidStreams(), invalidArrays(),
		reservedInVersion2(), invalidGroups(), invalidGroupMatches(), invalidCompact(), invalidWithDictionaries(), invalidDictionaries(),
		invalidChecksums4(), invalidMarks(), invalidEnds4(), invalidIndexes4(), invalidFields())
}

func truncatedFile(name string, input []byte) goldenFile {
	return invalidFile("truncated-"+name, input, "ErrUnexpectedEOF", "unexpected EOF")
}

func corruptFile(name string, input []byte, phrase string) goldenFile {
	return invalidFile(name, input, "ErrCorrupt", phrase)
}

func reservedFile(name string, input []byte, phrase string) goldenFile {
	return invalidFile("reserved-"+name, input, "ErrUnsupported", phrase)
}

func invalidFrames() []goldenFile {
	frame, skippable := FrameOf(hello), SkippableOf(0x82, []byte("later"))
	open := frame[:len(frame)-2]
	return []goldenFile{
		invalidFile("foreign", With(frame, 3, 0), "ErrHeader", "invalid header"),
		invalidFile("foreign-short", []byte("\xA1x"), "ErrHeader", "invalid header"),
		invalidFile("foreign-after-skippable", Join(skippable, []byte("no frame")), "ErrHeader", "invalid header"),
		invalidFile("trailing", Join(frame, []byte("no frame")), "ErrTrailingData", "trailing data"),
		invalidFile("trailing-zero", Join(frame, skippable, []byte{0}), "ErrTrailingData", "trailing data"),
		truncatedFile("no-bytes", nil),
		truncatedFile("no-data-frame", skippable),
		truncatedFile("magic", frame[:2]),
		truncatedFile("second-header", Join(frame, frame[:5])),
		truncatedFile("block-size", frame[:7]),
		truncatedFile("content-size", frame[:8]),
		truncatedFile("content", frame[:12]),
		truncatedFile("checksum", open[:len(open)-1]),
		truncatedFile("no-end-marker", open),
		truncatedFile("end-marker", frame[:len(frame)-1]),
		truncatedFile("skippable-length", Join(frame, skippable[:8])),
		truncatedFile("skippable-payload", Join(frame, skippable[:12])),
		truncatedFile("skippable-checksum", Join(frame, skippable[:len(skippable)-1])),
		reservedFile("version-0", With(frame, 4, 0), "version 0"),
		reservedFile("version-5", With(frame, 4, 5), "version 5"),
		reservedFile("version-5-of-skippable", Join(frame, With(skippable, 4, 5)), "version 5"),
		reservedFile("kind-01", With(frame, 5, 1), "frame kind 1"),
		reservedFile("kind-7f", Join(frame, SkippableOf(0x7F, nil)), "frame kind 127"),
		reservedFile("tag-type-0", With(frame, 6, 0x01), "block type 0"),
		reservedFile("tag-type-3", With(frame, 6, 0x31), "block type 3"),
		corruptFile("end-marker-too-wide", Join(open, []byte{0x22, 7, 0}), "wrong width"),
		corruptFile("end-marker-of-empty-too-wide", Join(HeaderOf(0), []byte{0x21, 0}), "wrong width"),
		corruptFile("end-marker-total", Join(open, EndOf(8)), "end marker counts"),
	}
}

func invalidBlocks() []goldenFile {
	ofWidth := func(w int, p Piece) []byte {
		return Join(HeaderOf(0), BlockOfWidth(w, p, 0), EndOf(uint64(len(p.Data))))
	}
	moved := Join(HeaderOf(0), BlockOf(world, 7), BlockOf(hello, 0), EndOf(13))
	return []goldenFile{
		corruptFile("block-width-0", ofWidth(0, hello), "width is out of range"),
		corruptFile("block-width-4", ofWidth(4, hello), "width is out of range"),
		corruptFile("block-too-wide", ofWidth(2, RunPiece('a', 254)), "wrong width"),
		corruptFile("block-too-narrow", ofWidth(1, RunPiece('a', 255)), "wrong width"),
		corruptFile("block-size-0", FrameOf(StoredPiece(nil)), "block size"),
		corruptFile("block-size-over-limit", FrameOf(RunPiece('a', reference.MaxBlock+1)), "block size"),
		corruptFile("content-size-1", FrameOf(Piece{Content: []byte{reference.MethodRun}, Data: []byte{0}}), "content size"),
		corruptFile("content-size-over-limit", FrameOf(inPlanes(RunPiece(1, 2), 1)), "content size"),
		corruptFile("content-leaves-bytes", FrameOf(Piece{Content: []byte("\x01a\x00"), Data: Repeat("a", 9)}), "goes on after"),
		invalidFile("checksum-of-block", With(FrameOf(hello), 10, 'j'), "ErrChecksum", "invalid checksum"),
		invalidFile("checksum-of-moved-block", moved, "ErrChecksum", "invalid checksum"),
	}
}

func invalidContents() []goldenFile {
	// zeros returns a frame whose content is meant to give n zeros.
	zeros := func(n int, field string) []byte { return FrameOf(Piece{Content: []byte(field), Data: make([]byte, n)}) }
	planesOf := func(e, offset, skip, step int) []byte {
		header := []byte{byte(reference.MethodPlanes + 8*(e-1)), byte(offset + 8*skip + 32*step)}
		return zeros(offset+20*e, string(Join(header, make([]byte, offset), Repeat("\x01\x00", e))))
	}
	const runsPast, layout = "runs past", "planes layout"
	return []goldenFile{
		reservedFile("method-5", zeros(9, "\x05\x00"), "content tag 5"),
		reservedFile("method-6", zeros(9, "\x06\x00"), "content tag 6"),
		reservedFile("method-7-in-part", zeros(9, "\x04\x20\x07\x00"), "content tag 7"),
		reservedFile("stored-parameters", zeros(1, "\x08\x00"), "content tag 8"),
		reservedFile("run-parameters", zeros(9, "\x81\x00"), "content tag 129"),
		reservedFile("sparse-parameters", zeros(8, "\x0b\x00\x01\x01\x00\x01\x01"), "content tag 11"),
		corruptFile("nesting-too-deep", FrameOf(inPlanes(RunPiece(1, 100), 7)), "too deeply"),
		corruptFile("stored-runs-past", zeros(3, "\x00\x00\x00"), runsPast),
		corruptFile("run-runs-past", zeros(9, "\x04\x20\x01"), runsPast),

		corruptFile("sparse-dominant-runs-past", zeros(9, "\x04\x20\x03"), runsPast),
		corruptFile("sparse-count-runs-past", zeros(300, "\x03\x00\x01"), runsPast),
		corruptFile("sparse-mask-missing", zeros(8, "\x03\x00\x01\x01\x00"), runsPast),
		corruptFile("sparse-count-0", zeros(8, "\x03\x00\x00\x01\x00\x01\x00"), "sparse count"),
		corruptFile("sparse-count-n", zeros(8, "\x03\x00\x08\x01\x00\x01\xff"), "sparse count"),
		corruptFile("sparse-mask-too-few", zeros(8, "\x03\x00\x02\x01\x00\x01\x01"), "sparse mask"),
		corruptFile("sparse-mask-too-many", zeros(8, "\x03\x00\x02\x01\x00\x01\x07"), "sparse mask"),
		corruptFile("sparse-mask-past-end", zeros(7, "\x03\x00\x02\x01\x00\x01\x81"), "sparse mask"),
		corruptFile("sparse-mask-extra-past-end", zeros(7, "\x03\x00\x01\x01\x00\x01\x81"), "sparse mask"),

		reservedFile("element-size-5", planesOf(5, 0, 0, reference.StepByteDelta), layout),
		reservedFile("element-size-16", planesOf(16, 0, 0, reference.StepByteDelta), "unknown planes"),
		reservedFile("step-6", planesOf(2, 0, 0, 6), "unknown planes"),
		reservedFile("step-7", planesOf(2, 0, 0, 7), layout),
		reservedFile("none-1", planesOf(1, 0, 0, reference.StepNone), layout),
		reservedFile("color-delta-1", planesOf(1, 0, 0, reference.StepColorDelta), layout),
		reservedFile("color-delta-2", planesOf(2, 0, 0, reference.StepColorDelta), layout),
		reservedFile("color-delta-8", planesOf(8, 0, 0, reference.StepColorDelta), layout),
		reservedFile("delta-1", planesOf(1, 0, 0, reference.StepDelta), layout),
		reservedFile("second-delta-1", planesOf(1, 0, 0, reference.StepSecondDelta), layout),
		reservedFile("rotate-1", planesOf(1, 0, 0, reference.StepRotate), layout),
		reservedFile("offset", planesOf(4, 4, 0, reference.StepDelta), layout),
		reservedFile("distance", planesOf(8, 0, 2, reference.StepDelta), layout),
		reservedFile("skip-with-none", planesOf(2, 0, 1, reference.StepNone), layout),
		reservedFile("skip-with-rotate", planesOf(2, 0, 1, reference.StepRotate), layout),
		// Planes of 2 bytes, with offset 1, are the others of a sparse content.
		corruptFile("planes-no-element",
			zeros(16, "\x03\x00\x02"+"\x0c\x01\x00\x00\x01\x00\x01\x00"+"\x01\x01"), "no whole element"),
		corruptFile("planes-layout-runs-past", zeros(9, "\x04\x20\x04"), runsPast),
		corruptFile("planes-before-runs-past", zeros(40, "\x1c\x03\x00\x00"), runsPast),
		corruptFile("planes-after-runs-past", zeros(43, "\x1c\x00\x00\x00"), runsPast),
		corruptFile("planes-plane-missing", zeros(40, "\x0c\x00\x01\x00"), runsPast),
	}
}

func invalidCodes() []goldenFile {
	plain := alphabetAB + firstTreeAB(1, 1)
	header := func(m int, bits string) []byte { return FrameOf(SpelledPiece(abab, m, bits, ababStream)) }
	streams := func(bits ...string) []byte { return FrameOf(SpelledPiece(abab, 1, plain, bits...)) }
	cut := func(n int) []byte {
		return FrameOf(Piece{Content: SpelledPiece(abab, 1, plain, ababStream).Content[:n], Data: abab})
	}
	// twoTrees has leaves of one bit in tree 0, so that tree 1 is never used.
	twoTrees := alphabetAB + firstTreeAB(2, 2)
	const class, alphabet, nodes, bitStream = "length out of range", "alphabet overruns", "runs out of nodes", "bit stream"
	return []goldenFile{
		corruptFile("tree-header-runs-past", FrameOf(Piece{Content: Join([]byte{reference.MethodCoded}, Packed(alphabetA)), Data: Repeat("a", 40)}), "runs past"),
		corruptFile("stream-lengths-run-past", cut(6), "runs past"),
		corruptFile("stream-runs-past", cut(12), "runs past"),

		corruptFile("tree-overfull", header(1, alphabetAB+firstTreeAB(0, 1)), nodes),
		corruptFile("tree-unused-overfull", header(2, twoTrees+GammaField(0)+UnaryField(0)), nodes),
		corruptFile("tree-no-node-for-slave", FrameOf(SpelledPiece(Repeat("a", 40), 2,
			alphabetA+BitsField(0, 7)+BitsField(0, 3)+GammaField(0)+UnaryField(0), "1")), nodes),

		corruptFile("stream-of-no-bytes", FrameOf(SpelledPiece(Repeat("a", 40), 1, alphabetA+BitsField(0, 10), "")), bitStream),
		corruptFile("stream-without-closing-bit", streams(ababStream[:40]), bitStream),
		corruptFile("stream-ends-in-zero-byte", streams(ababStream+"00000000"), bitStream),
		corruptFile("stream-too-few-symbols", streams(ababStream[2:]), bitStream),
		corruptFile("stream-too-many-symbols", streams("01"+ababStream), bitStream),
		corruptFile("stream-bit-in-padding", streams(ababStream+"001"), bitStream),
		corruptFile("streams-split-wrongly", streams(ababStream[22:], ababStream[18:]), bitStream),
		corruptFile("stream-unused-codeword", FrameOf(SpelledPiece(abab, 1,
			alphabetAB+firstTreeAB(1, 2), "011"+strings.Repeat("010", 19)+"1")), bitStream),

		corruptFile("tree-header-padding", header(1, plain+"1"), "not padded"),
		corruptFile("alphabet-past-255", header(1, BitsField(1, 8)+GammaField(255)+GammaField(1)+firstTreeAB(1, 1)), alphabet),
		corruptFile("alphabet-too-many", header(1, BitsField(1, 8)+GammaField('a')+GammaField(2)+firstTreeAB(1, 1)), alphabet),
		// Modulo 2^64, this gamma field would be 97.
		corruptFile("alphabet-huge-gamma",
			header(1, BitsField(1, 8)+UnaryField(64)+BitsField('a'+1, 64)+GammaField(1)+firstTreeAB(1, 1)), alphabet),
		corruptFile("class-first-too-high", header(1, alphabetAB+firstTreeAB(13, 1)), class),
		corruptFile("class-too-high", header(1, alphabetAB+firstTreeAB(1, 13)), class),
		corruptFile("class-negative", header(1, alphabetAB+firstTreeAB(1, -1)), class),
		// Modulo 256, this class would be 1.
		corruptFile("class-huge", header(1, alphabetAB+BitsField(1, 7)+BitsField(7, 3)+RiceField(512, 7)), class),
		corruptFile("group-base-negative", header(2, twoTrees+GammaField(5)+UnaryField(3)+BitsField(3, 3)+BitsField(5, 3)), class),
		corruptFile("group-base-too-high", header(2, twoTrees+GammaField(48)+UnaryField(0)), class),
		corruptFile("group-too-wide", header(2, twoTrees+GammaField(0)+UnaryField(8)+BitsField(0, 8)+BitsField(2, 8)), class),
		corruptFile("class-later-too-high", header(2, twoTrees+GammaField(0)+UnaryField(5)+BitsField(0, 5)+BitsField(24, 5)), class),
	}
}

func invalidSkippables() []goldenFile {
	// The frame has a block of 15 bytes that decodes to 7, and 23 bytes in all.
	frame, sound := FrameOf(hello), IndexOf(15, 7)
	indexed := func(payload []byte) []byte { return Join(frame, SkippableOf(reference.KindIndex, payload)) }
	pairs := func(varints string) []byte { return indexed(IndexPayload([]byte(varints), 23)) }
	// An index at the start has only its own rules to break.
	alone := func(distances ...uint64) []byte { return Join(IndexOf(distances...), frame) }
	const impossible, misplaced, mismatch = "impossible checkpoint", "does not follow", "does not match"
	return []goldenFile{
		// Its 4 MiB are left out: the length is refused before they are missed.
		corruptFile("skippable-too-long", Join(frame, HeaderOf(0x82), LE(reference.MaxBlock+1, 4)), "too long"),
		invalidFile("checksum-of-skippable", Join(frame, With(SkippableOf(0x82, []byte("later")), 10, 'w')), "ErrChecksum", "skippable"),
		invalidFile("checksum-of-other-kind", Join(frame, With(SkippableOf(0x82, []byte("later")), 5, 0x83)), "ErrChecksum", "skippable"),
		invalidFile("checksum-of-index", Join(frame, With(sound, -1, ^sound[len(sound)-1])), "ErrChecksum", "skippable"),
		corruptFile("application-without-tag", Join(frame, SkippableOf(reference.KindApplication, nil)), "no tag"),

		corruptFile("index-too-short", indexed(Join(LE(23, 7), LE(11, 4))), "no trailer"),
		corruptFile("index-payload-length", indexed(With(IndexPayload(Varints(15, 7), 23), -4, 15)), "its trailer"),
		corruptFile("index-frame-length", Join(SkippableOf(reference.KindIndex, IndexPayload(Varints(15, 7), 24)), frame), "its trailer"),
		corruptFile("index-half-a-pair", pairs("\x0f\x07\x09"), impossible),
		corruptFile("index-varint-unfinished", pairs("\x0f\x87"), impossible),
		corruptFile("index-varint-padded", pairs("\x8f\x00\x07"), impossible),
		corruptFile("index-varint-over-64-bits", pairs("\x8f\x80\x80\x80\x80\x80\x80\x80\x80\x02\x07"), impossible),
		corruptFile("index-distance-0", alone(9, 0), impossible),
		corruptFile("index-block-under-9-bytes", alone(8, 1), impossible),
		corruptFile("index-block-over-limit", alone(17, reference.MaxBlock+1), impossible),
		corruptFile("index-offset-2-63", alone(1<<63-6, 1), impossible),
		corruptFile("index-position-2-63", alone(1<<62, 1<<63), impossible),
		corruptFile("index-too-many-checkpoints", alone(slices.Repeat([]uint64{9, 1}, 65536)...), "too many"),
		corruptFile("index-after-index", Join(frame, sound, sound), misplaced),
		corruptFile("index-after-application", Join(frame, SkippableOf(reference.KindApplication, []byte{0}), sound), misplaced),
		corruptFile("index-second-in-input", Join(SkippableOf(0x82, nil), sound, frame), misplaced),
		corruptFile("index-other-length", Join(frame, IndexOf(14, 7)), mismatch),
		corruptFile("index-other-total", Join(frame, IndexOf(15, 8)), mismatch),
	}
}
