package conformance

// Recipes for the valid golden files. Once a file exists, its recipe is only a
// record of what is in it.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

func validRecipes() []goldenFile {
	return slices.Concat(validFrames(), validCodes(), validFilters(), validEncodings(),
		validVersion2(), validMatches(), validStreams(), validPlanes2(), validArrays(), validEncodings2(),
		validGroups(), validGroupMatches(), validCompact(), validDictionaries(), validWithDictionaries(), validEncodings3())
}

// validBlocks returns a file of one frame, with a block for each piece.
func validBlocks(name string, pieces ...piece) goldenFile {
	return validFile(name, frameOf(pieces...), dataOf(pieces...))
}

var (
	hello = storedPiece([]byte("hello, "))
	world = storedPiece([]byte("world\n"))
)

func validFrames() []goldenFile {
	both, note := dataOf(hello, world), skippableOf(reference.KindApplication, []byte("\x07a note"))
	three := []piece{hello, runPiece('-', 70000), world}
	d := distancesOf(three...)
	return []goldenFile{
		validBlocks("empty"),
		validBlocks("stored", hello, world),
		validBlocks("one-byte", storedPiece([]byte("x")), runPiece('y', 1)),
		validBlocks("block-widths", runPiece('a', 254), runPiece('b', 255), runPiece('c', 65534), runPiece('d', 65535)),
		validBlocks("run-largest", runPiece('z', reference.MaxBlock)),
		validBlocks("total-255", runPiece('a', 255)),
		validBlocks("total-256", runPiece('a', 256)),
		validFile("concatenated", join(frameOf(hello), frameOf(), frameOf(world)), both),
		validFile("application", join(note, frameOf(hello), skippableOf(reference.KindApplication, []byte{0}), frameOf(world), note), both),
		validFile("application-holds-indexed-file",
			join(frameOf(hello), skippableOf(reference.KindApplication, join([]byte{0}, indexedFrameOf(world)))), hello.data),
		validFile("skippable-unknown", join(skippableOf(0x82, nil), frameOf(hello), skippableOf(0xFF, []byte("later"))), hello.data),
		validFile("index-every-block", indexedFrameOf(three...), dataOf(three...)),
		validFile("index-some-blocks", join(frameOf(three...), indexOf(d[0]+d[2], d[1]+d[3], d[4], d[5])), dataOf(three...)),
		validFile("index-empty-frame", indexedFrameOf(), nil),
		validFile("index-concatenated", join(indexedFrameOf(hello), frameOf(), indexedFrameOf(world)), both),
		validFile("index-at-start", join(indexOf(1<<63-7, 1<<63-1), frameOf(hello)), hello.data),
		validFile("index-false-checkpoint",
			join(frameOf(three...), indexOf(d[0], d[1]+1, d[2], d[3]-1, d[4], d[5])), dataOf(three...)),
	}
}

// Most of the spelled-out codes have the symbols a and b, and stand for abab.
var (
	abab       = repeat("ab", 20)
	ababStream = strings.Repeat("01", 20) + "1"
	alphabetA  = bitsField(0, 8) + gammaField('a') + gammaField(0)
	alphabetAB = bitsField(1, 8) + gammaField('a') + gammaField(1)
)

// firstTreeAB returns tree 0 with the given classes for a and b.
func firstTreeAB(a, b int) string {
	return bitsField(a, 7) + bitsField(0, 3) + riceField(max(2*(b-a), 2*(a-b)-1), 0)
}

func validCodes() (files []goldenFile) {
	s := newSource(2)
	for m := 1; m <= 8; m++ {
		var built, drawn []piece
		for _, streams := range []int{1, 2, 4, 8} {
			data := s.Skewed(1500+s.Below(100), s.Noise(7), 55+5*m)
			built = append(built, codedPiece(data, builtCode(data, m), streams))
			for {
				symbols := s.Noise(2 + s.Below(5))
				if p := codedPiece(s.Skewed(200+s.Below(20), symbols, 40), s.code(symbols, m, reference.MaxLength), streams); p.fits() {
					drawn = append(drawn, p)
					break
				}
			}
		}
		files = append(files, validBlocks(fmt.Sprintf("coded-m%d", m), built...),
			validBlocks(fmt.Sprintf("coded-m%d-random-trees", m), drawn...))
	}

	everyByte := make([]byte, 256)
	everyLength := &model.Code{Symbols: []byte("abcdefghijklm"), Trees: make([]model.Tree, 1)}
	for i := range everyByte {
		everyByte[i] = byte(i)
	}
	for i := range everyLength.Symbols {
		everyLength.Trees[0] = append(everyLength.Trees[0], model.Node{Length: uint16(min(i+1, reference.MaxLength))})
	}
	wide, long := join(everyByte, s.Skewed(1000, everyByte, 50)), s.Skewed(70000, []byte("abcde"), 99)
	few := spelledPiece([]byte("aba"), 1, alphabetAB+firstTreeAB(1, 1), "1", "1", "01", "1", "1", "11", "1", "01")
	return append(files,
		validBlocks("coded-every-byte", codedPiece(wide, builtCode(wide, 3), 4)),
		validBlocks("coded-every-length", codedPiece(join(everyLength.Symbols, repeat("ab", 30)), everyLength, 1)),
		validBlocks("coded-long", codedPiece(long, builtCode(long, 8), 8)),
		validBlocks("coded-one-symbol",
			spelledPiece(repeat("a", 40), 1, alphabetA+bitsField(0, 7)+bitsField(0, 3), "1"),
			spelledPiece(repeat("a", 40), 1, alphabetA+bitsField(1, 7)+bitsField(7, 3), strings.Repeat("0", 40)+"1")),
		validBlocks("coded-incomplete-tree",
			spelledPiece(abab, 1, alphabetAB+firstTreeAB(1, 3), strings.Repeat("0100", 20)+"1")),
		validBlocks("coded-streams-without-symbols", s.sparsePiece(100, few, storedPiece)),
		// A stream's length takes one byte for 169 symbols, and two for 170.
		validBlocks("coded-length-widths",
			codedPiece(repeat("ab", 169), builtCode(abab, 1), 2), codedPiece(repeat("abb", 113), builtCode(abab, 1), 2)),
		// Longer than they need be: the widest rice parameter and group, and a long unary.
		validBlocks("coded-wasteful-header",
			spelledPiece(abab, 2, alphabetAB+bitsField(2, 7)+bitsField(7, 3)+riceField(0, 7)+
				gammaField(3)+unaryField(7)+bitsField(2, 7)+bitsField(25, 7), ababStream),
			spelledPiece(repeat("a", 100), 8, alphabetAB+firstTreeAB(8, 103)+
				strings.Repeat(gammaField(0)+unaryField(0), 2*7), strings.Repeat("0", 100)+"1")),
	)
}

// smallCoded returns n bytes that take about two bits each.
func (s source) smallCoded(n int) piece {
	data := s.Skewed(n, s.Noise(3), 40)
	return codedPiece(data, builtCode(data, 1), 1)
}

// inPlanes encloses p in that many planes filters of one plane.
func inPlanes(p piece, filters int) piece {
	for range filters {
		p = piece{join([]byte{reference.MethodPlanes, reference.StepByteDelta << 5}, p.content), slices.Clone(p.data)}
		for i := 1; i < len(p.data); i++ {
			p.data[i] += p.data[i-1]
		}
	}
	return p
}

func validFilters() (files []goldenFile) {
	s := newSource(3)
	for step, sizes := range reference.ElementSizes[:reference.StepCenter] {
		for _, e := range sizes {
			var pieces []piece
			for _, l := range allLayouts[1] {
				if l.Step == step && l.E == e {
					pieces = append(pieces, s.planesPiece(66*e+s.Below(4*e)+l.Offset, productLayout(l, 0, 0), s.smallCoded))
				}
			}
			files = append(files, validBlocks(fmt.Sprintf("planes-%v-%d", format.Step(step), e), pieces...))
		}
	}
	noise := func(n int) piece { return storedPiece(s.Noise(n)) }
	sparseCoded := func(mask []byte) piece { return codedPiece(mask, builtCode(mask, 4), 2) }
	oneElement := s.planesPiece(22, format.Layout{ElementSize: 8, Offset: 7, Step: format.SecondDelta, Skip: 1}, noise)
	deepest := s.smallCoded(40)
	for range 3 {
		deepest = s.sparsePiece(len(deepest.data)*3/2, deepest, storedPiece)
		inner := deepest
		deepest = s.planesPiece(2*len(inner.data)+1, format.Layout{ElementSize: 2, Step: format.Delta}, func(int) piece { return inner })
	}
	return append(files,
		validBlocks("planes-one-element", s.sparsePiece(100, oneElement, storedPiece)),
		validBlocks("sparse",
			s.sparsePiece(255, noise(1), storedPiece), s.sparsePiece(256, runPiece('x', 255), storedPiece),
			s.sparsePiece(5003, s.smallCoded(100), sparseCoded)),
		validBlocks("sparse-others-hold-dominant", piece{
			[]byte("\x03.\x04\x00a.b.\x01\x01"), []byte("a...............b...............")}),
		validBlocks("sparse-mask-is-filtered", piece{
			[]byte("\x03.\x01\x01x\x03\x00\x01\x01\x01\x01\x01"), join([]byte("x"), repeat(".", 63))}),
		validBlocks("nesting-deepest", deepest, inPlanes(runPiece(1, 100), 6)),
	)
}

// validEncodings are what the encoder itself makes in format 1.
func validEncodings() (files []goldenFile) {
	for _, kind := range format1Kinds {
		data := kind.make(newSource(4), 2000)
		files = append(files, validFile("encoded-"+kind.name, must(aifv.Encode(nil, data, &aifv.WriterOptions{Format: 1, Index: true})), data))
	}
	return files
}
