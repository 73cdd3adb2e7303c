package format

import (
	"github.com/aifvzip/aifvzip/internal/content"
	"github.com/aifvzip/aifvzip/internal/method"
)

// A Method is the name of a way in which a content stands for its bytes (SPEC.md section 4), in lower
// case, such as "planes". Later releases may add more.
type Method string

// String returns the name.
func (m Method) String() string { return string(m) }

// A Description tells how a content is coded, for people and for listings.
type Description struct {
	Method Method
	// Size is the bytes that the content stands for, and Packed those that it
	// takes, its header and parts included.
	Size, Packed int
	// Role says what a part is to its filter, such as "mask".
	Role string
	// Parameters has the method's settings, so that a listing need not know the method.
	Parameters []Parameter
	// Trees and Streams are 0 unless the content holds bit streams.
	Trees, Streams int
	// Parts has the contents that a filter encloses.
	Parts []Description
}

// A Parameter is one setting of a method. Its value is Word, or Number if that is empty.
type Parameter struct {
	Name   string // in lower case, with underscores
	Number int
	Word   string
}

// Describe reads the headers in a block's content, which stands for size bytes in a
// frame of this version. It decodes nothing, so success does not prove the block sound.
func (v Version) Describe(blockContent []byte, size int) (Description, error) {
	d, err := content.Describe(blockContent, size, int(v))
	return exported(&d), err
}

// exported copies a description into the types of this package, whose fields go doc can show.
func exported(from *method.Description) Description {
	d := Description{Method: Method(from.Method), Size: from.Size, Packed: from.Packed, Role: from.Role, Trees: from.Trees, Streams: from.Streams}
	for _, p := range from.Parameters {
		d.Parameters = append(d.Parameters, Parameter(p))
	}
	for i := range from.Parts {
		d.Parts = append(d.Parts, exported(&from.Parts[i]))
	}
	return d
}
