package method

// A Description tells how a content is coded. The type of this name in package format explains the fields.
type Description struct {
	Method, Role   string
	Size, Packed   int
	Parameters     []Parameter
	Trees, Streams int
	Parts          []Description
}

// A Parameter is one setting of a method. Its value is Word, or Number if that is empty.
type Parameter struct {
	Name   string // in lower case, with underscores
	Number int
	Word   string
}

// AddNumber adds a parameter whose value is a number.
func (d *Description) AddNumber(name string, number int) {
	d.Parameters = append(d.Parameters, Parameter{Name: name, Number: number})
}

// AddWord adds a parameter whose value is a word.
func (d *Description) AddWord(name, word string) {
	d.Parameters = append(d.Parameters, Parameter{Name: name, Word: word})
}

// AddByteOrder names the byte order, unless it is the usual one.
func (d *Description) AddByteOrder(bigEndian bool) {
	if bigEndian {
		d.AddWord("byte_order", "big-endian")
	}
}

// A Part is a content that a filter encloses.
type Part struct {
	Role string
	Size int
}

// A PartDescriber describes the parts of a filter.
type PartDescriber interface {
	// DescribeParts adds to d.Parts the contents at the start of src, and returns what follows them.
	// A part of size 0 has no content, and is left out.
	DescribeParts(d *Description, src []byte, parts ...Part) (rest []byte, err error)
}
