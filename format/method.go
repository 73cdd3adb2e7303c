package format

// A Method is the way in which a content stands for its bytes (SPEC.md section 4).
type Method uint8

// The methods. A filter rearranges the bytes into parts, each of which is a content
// again. Later releases may add more.
const (
	Stored Method = iota // the bytes themselves
	Run                  // one byte, repeated
	Coded                // AIFV-m trees and bit streams
	Sparse               // a filter: the bytes other than a dominant one, and a mask of their places
	Planes               // a filter: one part for each byte position in an element

	// From version 2 on.
	Matches  // a filter: literal bytes, and copies of earlier bytes
	Fixed    // bit streams in a code that SPEC.md lists
	Wide     // as Coded, with many streams
	Columns  // a filter: one part for each column of a table of records
	Values   // a filter: a table of the distinct numbers, and their ranks
	Decimals // a filter: floats as integers with a number of decimal places

	// From version 3 on. These depend on the earlier blocks of their group, and are never parts.
	GroupMatches // a filter: as Matches, with copies from all of the group
	Compact      // the same literals and copies in one bit stream, for short blocks
)

// methods describes each method. Its entry is in the file of the method's name, but
// that of GroupMatches is in matches.go.
var methods = [...]*methodInfo{
	Stored:   &storedMethod,
	Run:      &runMethod,
	Coded:    &codedMethod,
	Sparse:   &sparseMethod,
	Planes:   &planesMethod,
	Matches:  &matchesMethod,
	Fixed:    &fixedMethod,
	Wide:     &wideMethod,
	Columns:  &columnsMethod,
	Values:   &valuesMethod,
	Decimals: &decimalsMethod,

	GroupMatches: &groupMatchesMethod,
	Compact:      &compactMethod,
}

// A methodInfo is all that this package knows of a method. Only what a decoder calls
// takes a pointer, because a pointer passed to a function value moves to the heap.
type methodInfo struct {
	name string
	// since is the first version that allows the method.
	since Version
	// usesGroup is whether the method depends on the state of its group.
	usesGroup bool
	// hasParameters is whether the first byte may hold more than the method.
	hasParameters bool
	// needsVersion2 reports, from the parameters and the second byte, whether a method
	// of version 1 uses something that was added later. It may be nil.
	needsVersion2 func(parameters int, second byte) bool

	// parse reads the header from its second byte on, and returns what follows it.
	// src is not empty, and c has its Method and Size.
	parse func(c *Content, parameters int, src []byte) (rest []byte, err error)
	// append appends the whole header.
	append func(dst []byte, c Content) []byte
	// payloadSize is nil if there is never a payload.
	payloadSize func(c *Content) int
	// parts lists the contents that follow the payload. It is nil unless the method
	// is a filter.
	parts func(c Content) []part
	// describe adds what is particular to the method, and may be nil.
	describe func(d *Description, c Content) error
}

// A part is a content that a filter encloses.
type part struct {
	role string
	size int
}

var unknownMethod = methodInfo{name: "unknown"}

func (m Method) info() *methodInfo {
	if int(m) >= len(methods) {
		return &unknownMethod
	}
	return methods[m]
}

// String returns the method's name in lower case.
func (m Method) String() string { return m.info().name }

// IsFilter reports whether the method encloses other contents.
func (m Method) IsFilter() bool { return m.info().parts != nil }

// A content's first byte has the method in its low bits, and in the rest the
// method's parameters or zeros. From escape up, a method has no parameters there:
// the low bits are all ones, and the rest say how far past escape it is.
const (
	methodBits = 3
	escape     = 1<<methodBits - 1
)

func (m Method) appendTag(dst []byte, parameters int) []byte {
	if m >= escape {
		m, parameters = escape, int(m-escape)
	}
	return append(dst, byte(m)|byte(parameters)<<methodBits)
}

func parseTag(tag byte) (m Method, parameters int) {
	m, parameters = Method(tag&escape), int(tag>>methodBits)
	if m == escape {
		return m + Method(parameters), 0
	}
	return m, parameters
}
