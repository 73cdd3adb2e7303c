package conformance

// What the tests share: the dictionaries that the decoders are given, and a frame for any content.

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/aifvzip/aifvzip/aifv"
	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// newest is the last version of the format.
const newest = 4

// forgedDictionaries have the starting codes, fixed codes and new codes.
var forgedDictionaries = sync.OnceValue(func() map[string]Dictionary {
	s := newSource(8)
	return map[string]Dictionary{
		"bytes-alone": DictionaryOf(&CodeChanges{}, []byte("hello, world\n")),
		"fixed-codes": DictionaryOf(&CodeChanges{FixedChoice(1), FixedChoice(4), FixedChoice(11), FixedChoice(14)}, []byte("x")),
		"new-codes": DictionaryOf(&CodeChanges{
			rootMaster('a', 'z'), NewCode(s.code(counting(256).Data, 2, 9), 0), NewCode(Leaves("\x00\xff", 1, 1), 0), NewCode(s.code([]byte{0, 1, 2, 30, 99}, 2, 3), 99),
		}, s.Text(2000)),
	}
})

var trainedDictionary = sync.OnceValue(func() *aifv.Dictionary {
	s := newSource(9)
	return must(aifv.TrainDictionary(s.ragged(s.JSON(30_000), 600), 2000))
})

// dictionaries has the same ones in the form of each decoder.
type dictionaries struct {
	ofReference []*reference.Dictionary
	ofProduct   []*aifv.Dictionary
}

// known are the dictionaries that every comparison gives to the decoders: the forged ones, the
// trained one, and the valid golden ones.
var known = sync.OnceValue(func() (d dictionaries) {
	files := [][]byte{must(trainedDictionary().MarshalBinary())}
	for _, forged := range forgedDictionaries() {
		files = append(files, forged.File)
	}
	for _, path := range must(filepath.Glob(goldenDir + "/valid/*" + dictionarySuffix)) {
		files = append(files, must(os.ReadFile(path)))
	}
	slices.SortFunc(files, bytes.Compare)
	for _, file := range slices.CompactFunc(files, bytes.Equal) {
		d.ofReference = append(d.ofReference, must(reference.ParseDictionary(file)))
		d.ofProduct = append(d.ofProduct, must(aifv.ParseDictionary(file)))
	}
	return d
})

// repaired returns a copy of input whose checksums are right, as far as the reference gets.
func repaired(input []byte) []byte {
	return reference.RepairChecksums(input, outputLimit, known().ofReference...)
}

// prelude is the start of the group in which frameAround puts a content of version 3.
func prelude() Group { return GroupOf(counting(300)).WithCompact(nil, "prelude", Sequence{7, 9, 100}) }

// frameAround returns a frame around any content field, whose checksums are right if the
// reference can decode it. From version 3 the content follows the prelude, and comes twice, so
// that it also meets the state that it leaves.
func frameAround(field []byte, size, version int) []byte {
	p := Piece{Content: field, Data: make([]byte, size)}
	if version >= 3 {
		return repaired(FrameAfter(InVersion(version, Header3), prelude().With(p, p)))
	}
	return repaired(InVersion(version, FrameOf(p)))
}
