package conformance

// Dictionaries put together field by field, and those that the decoders are given.

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// identified returns a copy of a dictionary's file, whose identifier is right if it has one.
func identified(file []byte) []byte {
	if len(file) < 9 {
		return file
	}
	return join(file[:5], le(reference.Identifier(file[9:]), 4), file[9:])
}

func dictionaryFile(codes, content []byte) []byte {
	return identified(join([]byte(reference.DictionaryMagic), []byte{3}, numbersOf(4, 0, len(codes), len(content)), codes, content))
}

// A forgedDictionary has the header of a frame that names it, and the start of that frame's groups.
type forgedDictionary struct {
	file, header []byte
	start        group
}

func dictionaryOf(changes *codeChanges, content []byte) forgedDictionary {
	start := pretending(content, groupOf())
	file := dictionaryFile(changes.apply(&start.codes), content)
	return forgedDictionary{file, join(inVersion(3, headerOf(reference.KindDictionary)), file[5:9]), start}
}

// forgedDictionaries have the starting codes, fixed codes and new codes.
var forgedDictionaries = sync.OnceValue(func() map[string]forgedDictionary {
	s := newSource(8)
	return map[string]forgedDictionary{
		"bytes-alone": dictionaryOf(&codeChanges{}, []byte("hello, world\n")),
		"fixed-codes": dictionaryOf(&codeChanges{fixedChoice(1), fixedChoice(4), fixedChoice(11), fixedChoice(14)}, []byte("x")),
		"new-codes": dictionaryOf(&codeChanges{
			rootMaster('a', 'z'), newCode(s.code(counting(256).data, 2, 9), 0), newCode(leaves("\x00\xff", 1, 1), 0), newCode(s.code([]byte{0, 1, 2, 30, 99}, 2, 3), 99),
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
		files = append(files, forged.file)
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
