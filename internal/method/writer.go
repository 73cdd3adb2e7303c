package method

import (
	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// A Writer is what a method may use while it bids and writes.
type Writer struct {
	Options Options
	Parts   PartWriter
	Scratch buffer.Stack
	Memory  Memory
}

// A PartWriter codes the parts of a filter.
type PartWriter interface {
	// AppendPart appends the smallest content that it finds for an array, which is not empty.
	AppendPart(dst []byte, a Array) []byte
}

// Options say what the candidates may bid.
type Options struct {
	*Effort
	ElementSize int // of the input's elements or records, or 0 to find it
	NoMatches   bool
}

// An Effort is how hard a level makes the candidates search.
type Effort struct {
	Search Search
	// The sample is one in SampleOneIn of an array's bytes, within limits.
	SampleOneIn int
	// Trials is how many plans of one method are kept.
	Trials int
	// Parser finds the matches of blocks. PartParser finds those within a filter's parts of at least
	// MinMatchedPart bytes, and is nil if none are looked for.
	Parser, PartParser *lz.Effort
	MinMatchedPart     int
	// TextAsBlocks has the parts that are text searched as blocks are: by Parser, and for long repeats at any distance.
	TextAsBlocks bool
	Fields       FieldsEffort
}

// A FieldsEffort says which texts get fields, and how well their columns are chosen. With its zero value no text does.
type FieldsEffort struct {
	MinText int // the length of the shortest text
	// Fields are written if they promise to save the share Promise of what matches would take. The estimates
	// are hopeful, and about half of that comes true. Price is what they are then charged for their time.
	Promise, Price cost.Share
	// Cautious refuses columns that would alone take more than matches. Those pay only where they repeat at
	// length, which is seldom and which the estimates do not see.
	Cautious bool
	// Columns are learnt from one byte in SampleOneIn, and each is judged from at most Judged values.
	SampleOneIn, Judged int
}

// A Search says how many ways of filtering are estimated. Each includes those before it.
type Search int

const (
	ParseOnly  Search = iota // none: a block is parsed, and its arrays are coded
	Arrays                   // sparse, and planes with the common steps
	Tables                   // decimals, values and columns, and filters on the arrays of matches
	Refined                  // long rows, second differences, colors and centers
	Exhaustive               // every size of element and every step, whatever the period suggests
)

// An Array is some bytes to be coded, and what is known of them.
type Array struct {
	Data []byte
	Kind Kind
	// Element is the size of the numbers in a Column or in Integers.
	Element int
	// Depth is how many filters enclose the array.
	Depth int
	// IsText says that a sample looks like text.
	IsText bool
	// IsWhole says that the array is a whole stretch of text, and not a segment of one or a part.
	IsWhole bool
	// NoMatches rules matches out, as for the literals that a parse has left.
	NoMatches bool
	// Start is where Data lies in its group, and Repeats what an lz.Finder has seen in it.
	Start   int
	Repeats []lz.Match
}

// A Kind says what an array may hold.
type Kind int

const (
	Anything Kind = iota // elements or records of any size, at any offset
	Column               // numbers that start at its first byte
	Integers             // a column that is known to hold little-endian integers
	Symbols              // bytes that make up no numbers, such as a plane or a mask
)

// Part returns the array for some bytes that a filter has made of this one.
func (a *Array) Part(data []byte, kind Kind, element int) Array {
	return Array{Data: data, Kind: kind, Element: element, Depth: a.Depth + 1, NoMatches: a.NoMatches}
}

// TextPart is Part for strings, in which only matches may help.
func (a *Array) TextPart(data []byte) Array {
	return Array{Data: data, Kind: Symbols, IsText: true, Depth: a.Depth + 1}
}

// MinSearched is the shortest array that repays the searches for boundaries, for rows and for the
// periods of text. A shorter one is parsed without a trial, which would take about as long.
const MinSearched = 16 << 10

// IsShortInput reports whether the array is a block of under MinSearched bytes.
func (a *Array) IsShortInput() bool { return a.Depth == 0 && len(a.Data) < MinSearched }
