package reference

// Section 8: dictionaries.

import "fmt"

// DictionaryMagic starts a dictionary's file.
const DictionaryMagic = "\xA1\x46\x44\x1A"

// A Dictionary is the start of a group.
type Dictionary struct {
	ID    uint64
	bytes []byte
	codes [4]symbolCode
}

// Identifier returns that of a file which has these bytes after its identifier.
func Identifier(rest []byte) uint64 { return max(Checksum(rest, 0), 1) }

// ParseDictionary reads a dictionary's file.
func ParseDictionary(file []byte) (*Dictionary, error) {
	const headerLength = 17
	switch {
	case len(file) < headerLength:
		return nil, ErrTruncated
	case string(file[:4]) != DictionaryMagic:
		return nil, ErrForeign
	case file[4] != 3:
		return nil, reserved("version of a dictionary")
	}
	id, d, c := littleEndian(file[5:9]), littleEndian(file[9:13]), littleEndian(file[13:17])
	switch {
	case id != Identifier(file[9:]):
		return nil, ErrChecksum
	case d < 2 || d > 8192 || c < 1 || c > 4194304 || headerLength+d+c != uint64(len(file)):
		return nil, corrupt("lengths in a dictionary")
	}
	dictionary := &Dictionary{ID: id, bytes: file[headerLength+d:], codes: startingCodes}
	in := &byteFields{rest: file[headerLength:][:d], overrun: corrupt("the codes run past their field")}
	if err := changeCodes(in, &dictionary.codes); err != nil {
		return nil, err
	}
	if len(in.rest) > 0 {
		return nil, corrupt("the codes do not fill their field")
	}
	return dictionary, nil
}

// namedDictionary takes the identifier after a frame's header, and finds its dictionary.
func (d *decoder) namedDictionary() (*Dictionary, error) {
	id, err := d.in.number(4)
	if err != nil {
		return nil, err
	}
	if id == 0 {
		return nil, corrupt("an identifier of 0")
	}
	for _, dictionary := range d.dictionaries {
		if dictionary.ID == id {
			return dictionary, nil
		}
	}
	return nil, fmt.Errorf("%w %08x", ErrMissing, id)
}
