package conformance

// Recipes for the valid golden files.

import (
	"fmt"
	"slices"
	"strings"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

func validRecipes() []goldenFile {
	coded, _ := validCodes()
	return slices.Concat(validFrames(), coded, validFilters(),
		validVersion2(), validMatches(), validStreams(), validPlanes2(), validArrays(),
		validGroups(), validGroupMatches(), validCompact(), validDictionaries(), validWithDictionaries(),
		validMarks(), validFields())
}

// validBlocks returns a file of one frame, with a block for each piece.
func validBlocks(name string, pieces ...Piece) goldenFile {
	return validFile(name, FrameOf(pieces...), DataOf(pieces...))
}

var (
	hello = StoredPiece([]byte("hello, "))
	world = StoredPiece([]byte("world\n"))
)

func validFrames() []goldenFile {
	both, note := DataOf(hello, world), SkippableOf(reference.KindApplication, []byte("\x07a note"))
	three := []Piece{hello, RunPiece('-', 70000), world}
	d := DistancesOf(three...)
	return []goldenFile{
		validBlocks("empty"),
		validBlocks("stored", hello, world),
		validBlocks("one-byte", StoredPiece([]byte("x")), RunPiece('y', 1)),
		validBlocks("block-widths", RunPiece('a', 254), RunPiece('b', 255), RunPiece('c', 65534), RunPiece('d', 65535)),
		validBlocks("run-largest", RunPiece('z', reference.MaxBlock)),
		validBlocks("total-255", RunPiece('a', 255)),
		validBlocks("total-256", RunPiece('a', 256)),
		validFile("concatenated", Join(FrameOf(hello), FrameOf(), FrameOf(world)), both),
		validFile("application", Join(note, FrameOf(hello), SkippableOf(reference.KindApplication, []byte{0}), FrameOf(world), note), both),
		validFile("application-holds-indexed-file",
			Join(FrameOf(hello), SkippableOf(reference.KindApplication, Join([]byte{0}, IndexedFrameOf(world)))), hello.Data),
		validFile("skippable-unknown", Join(SkippableOf(0x82, nil), FrameOf(hello), SkippableOf(0xFF, []byte("later"))), hello.Data),
		validFile("index-every-block", IndexedFrameOf(three...), DataOf(three...)),
		validFile("index-some-blocks", Join(FrameOf(three...), IndexOf(d[0]+d[2], d[1]+d[3], d[4], d[5])), DataOf(three...)),
		validFile("index-empty-frame", IndexedFrameOf(), nil),
		validFile("index-concatenated", Join(IndexedFrameOf(hello), FrameOf(), IndexedFrameOf(world)), both),
		validFile("index-at-start", Join(IndexOf(1<<63-7, 1<<63-1), FrameOf(hello)), hello.Data),
		validFile("index-false-checkpoint",
			Join(FrameOf(three...), IndexOf(d[0], d[1]+1, d[2], d[3]-1, d[4], d[5])), DataOf(three...)),
	}
}

// Most of the spelled-out codes have the symbols a and b, and stand for abab.
var (
	abab       = Repeat("ab", 20)
	ababStream = strings.Repeat("01", 20) + "1"
	alphabetA  = BitsField(0, 8) + GammaField('a') + GammaField(0)
	alphabetAB = BitsField(1, 8) + GammaField('a') + GammaField(1)
)

// firstTreeAB returns tree 0 with the given classes for a and b.
func firstTreeAB(a, b int) string {
	return BitsField(a, 7) + BitsField(0, 3) + RiceField(Zigzag(b-a), 0)
}

// validCodes also returns the codes that it does not spell out.
func validCodes() (files []goldenFile, codes []*model.Code) {
	s := newSource(2)
	coded := func(data []byte, code *model.Code, streams int) Piece {
		p := CodedPiece(data, code, streams)
		if p.Fits() {
			codes = append(codes, code)
		}
		return p
	}
	for m := 1; m <= 8; m++ {
		var built, drawn []Piece
		for _, streams := range []int{1, 2, 4, 8} {
			data := s.Skewed(1500+s.Below(100), s.Noise(7), 55+5*m)
			built = append(built, coded(data, builtCode(data, m), streams))
			for {
				symbols := s.Noise(2 + s.Below(5))
				if p := coded(s.Skewed(200+s.Below(20), symbols, 40), s.code(symbols, m, reference.MaxLength), streams); p.Fits() {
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
	wide, long := Join(everyByte, s.Skewed(1000, everyByte, 50)), s.Skewed(70000, []byte("abcde"), 99)
	few := SpelledPiece([]byte("aba"), 1, alphabetAB+firstTreeAB(1, 1), "1", "1", "01", "1", "1", "11", "1", "01")
	files = append(files,
		validBlocks("coded-every-byte", coded(wide, builtCode(wide, 3), 4)),
		validBlocks("coded-every-length", coded(Join(everyLength.Symbols, Repeat("ab", 30)), everyLength, 1)),
		validBlocks("coded-long", coded(long, builtCode(long, 8), 8)),
		validBlocks("coded-one-symbol",
			SpelledPiece(Repeat("a", 40), 1, alphabetA+BitsField(0, 7)+BitsField(0, 3), "1"),
			SpelledPiece(Repeat("a", 40), 1, alphabetA+BitsField(1, 7)+BitsField(7, 3), strings.Repeat("0", 40)+"1")),
		validBlocks("coded-incomplete-tree",
			SpelledPiece(abab, 1, alphabetAB+firstTreeAB(1, 3), strings.Repeat("0100", 20)+"1")),
		validBlocks("coded-streams-without-symbols", s.sparsePiece(100, few, StoredPiece)),
		// A stream's length takes one byte for 169 symbols, and two for 170.
		validBlocks("coded-length-widths",
			coded(Repeat("ab", 169), builtCode(abab, 1), 2), coded(Repeat("abb", 113), builtCode(abab, 1), 2)),
		// Longer than they need be: the widest rice parameter and group, and a long unary.
		validBlocks("coded-wasteful-header",
			SpelledPiece(abab, 2, alphabetAB+BitsField(2, 7)+BitsField(7, 3)+RiceField(0, 7)+
				GammaField(3)+UnaryField(7)+BitsField(2, 7)+BitsField(25, 7), ababStream),
			SpelledPiece(Repeat("a", 100), 8, alphabetAB+firstTreeAB(8, 103)+
				strings.Repeat(GammaField(0)+UnaryField(0), 2*7), strings.Repeat("0", 100)+"1")),
	)
	return files, codes
}

// smallCoded returns n bytes that take about two bits each.
func (s source) smallCoded(n int) Piece {
	data := s.Skewed(n, s.Noise(3), 40)
	return CodedPiece(data, builtCode(data, 1), 1)
}

// inPlanes encloses p in that many planes filters of one plane.
func inPlanes(p Piece, filters int) Piece {
	for range filters {
		p = Piece{Content: Join([]byte{reference.MethodPlanes, reference.StepByteDelta << 5}, p.Content), Data: slices.Clone(p.Data)}
		for i := 1; i < len(p.Data); i++ {
			p.Data[i] += p.Data[i-1]
		}
	}
	return p
}

var stepNames = []string{"none", "byte-delta", "color-delta", "delta", "second-delta", "rotate"}

func validFilters() (files []goldenFile) {
	s := newSource(3)
	for step, sizes := range reference.ElementSizes[:reference.StepCenter] {
		for _, e := range sizes {
			var pieces []Piece
			for _, l := range allLayouts[1] {
				if l.Step == step && l.E == e {
					pieces = append(pieces, s.planesPiece(66*e+s.Below(4*e)+l.Offset, filledIn(l, 0, 0), s.smallCoded))
				}
			}
			files = append(files, validBlocks(fmt.Sprintf("planes-%v-%d", stepNames[step], e), pieces...))
		}
	}
	noise := func(n int) Piece { return StoredPiece(s.Noise(n)) }
	sparseCoded := func(mask []byte) Piece { return CodedPiece(mask, builtCode(mask, 4), 2) }
	oneElement := s.planesPiece(22, Layout{E: 8, Offset: 7, Step: reference.StepSecondDelta, Skip: 1}, noise)
	deepest := s.smallCoded(40)
	for range 3 {
		deepest = s.sparsePiece(len(deepest.Data)*3/2, deepest, StoredPiece)
		inner := deepest
		deepest = s.planesPiece(2*len(inner.Data)+1, Layout{E: 2, Step: reference.StepDelta}, func(int) Piece { return inner })
	}
	return append(files,
		validBlocks("planes-one-element", s.sparsePiece(100, oneElement, StoredPiece)),
		validBlocks("sparse",
			s.sparsePiece(255, noise(1), StoredPiece), s.sparsePiece(256, RunPiece('x', 255), StoredPiece),
			s.sparsePiece(5003, s.smallCoded(100), sparseCoded)),
		validBlocks("sparse-others-hold-dominant", Piece{
			Content: []byte("\x03.\x04\x00a.b.\x01\x01"), Data: []byte("a...............b...............")}),
		validBlocks("sparse-mask-is-filtered", Piece{
			Content: []byte("\x03.\x01\x01x\x03\x00\x01\x01\x01\x01\x01"), Data: Join([]byte("x"), Repeat(".", 63))}),
		validBlocks("nesting-deepest", deepest, inPlanes(RunPiece(1, 100), 6)),
	)
}
