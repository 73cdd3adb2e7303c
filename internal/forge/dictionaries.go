package forge

import "github.com/aifvzip/aifvzip/internal/reference"

// Identified returns a copy of a dictionary's file, whose identifier is right if it has one.
func Identified(file []byte) []byte {
	if len(file) < 9 {
		return file
	}
	return Join(file[:5], LE(reference.Identifier(file[9:]), 4), file[9:])
}

func DictionaryFile(codes, content []byte) []byte {
	return Identified(Join([]byte(reference.DictionaryMagic), []byte{3}, NumbersOf(4, 0, len(codes), len(content)), codes, content))
}

// A Dictionary has the header of a frame that names it, and the start of that frame's groups.
type Dictionary struct {
	File, Header []byte
	Start        Group
}

func DictionaryOf(changes *CodeChanges, content []byte) Dictionary {
	start := Pretending(content, GroupOf())
	file := DictionaryFile(changes.Apply(&start.Codes), content)
	return Dictionary{file, Join(InVersion(3, HeaderOf(reference.KindDictionary)), file[5:9]), start}
}
