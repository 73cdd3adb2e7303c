// Package method says what a method is, and what it may use. A method is a kind of content (SPEC.md
// section 4). Each has a folder below this one, and a row in the table of package content.
package method

import "github.com/aifvzip/aifvzip/internal/cost"

const (
	// MaxSize is the most bytes that a content stands for.
	MaxSize = 4 << 20
	// MaxDepth is the most filters that may enclose a content.
	MaxDepth = 6
)

// A Method reads the contents of one kind. It is a value with no state: what it keeps from one call to
// the next lies in the [Memory] of its Reader or Writer.
type Method interface {
	Info() *Info
	// Decode fills dst, which has c.Size bytes, and returns what follows the content.
	Decode(r *Reader, dst []byte, c Content) (rest []byte, err error)
	// Describe adds the content's parameters and parts to d, and returns what follows the content.
	Describe(parts PartDescriber, d *Description, c Content) (rest []byte, err error)
}

// A Candidate is a Method that the encoder may choose.
type Candidate interface {
	Method
	// Bid passes to r.Bid each plan that may suit r.Array.
	Bid(r *Ranking)
	// Append appends the content that one of its plans describes. It appends nothing if the plan, which
	// was made from a sample, does not suit the whole array.
	Append(w *Writer, dst []byte, a Array, p *Plan) []byte
}

// An Info has the fixed facts about a method.
type Info struct {
	ID   ID
	Name string
	// Since is the first version of the format that allows the method.
	Since int
	// HasParameters says that a content's first byte may hold more than the ID.
	HasParameters bool
	// IsFilter says that the method encloses other contents, and WholeBlock that none may enclose it.
	IsFilter, WholeBlock bool
	// WholeText says that the method bids only for a whole stretch of text, which may be longer than other blocks.
	WholeText bool
	// Price is what a plan is charged for its time, and Doubt how far its estimate may be too high.
	// Both are shares of its size.
	Price, Doubt cost.Share
}

// An ID is a method's number. A content's first byte has the ID in its low three bits, and in the
// rest the method's parameters or zeros. From escape up, a method has no parameters there: the low
// bits are all ones, and the rest say how far past escape its ID is.
type ID uint8

const (
	idBits = 3
	escape = 1<<idBits - 1
	// IDs is more than any ID.
	IDs = escape + 1<<(8-idBits)
)

// AppendTag appends the first byte of a content.
func (m *Info) AppendTag(dst []byte, parameters int) []byte {
	if m.ID >= escape {
		return append(dst, escape|byte(m.ID-escape)<<idBits)
	}
	return append(dst, byte(m.ID)|byte(parameters)<<idBits)
}

// ParseTag undoes AppendTag.
func ParseTag(tag byte) (id ID, parameters int) {
	id, parameters = ID(tag&escape), int(tag>>idBits)
	if id == escape {
		return id + ID(parameters), 0
	}
	return id, parameters
}

// A Memory holds a value for each method, of a type that only that method knows. Its zero value is ready.
type Memory struct{ values [IDs]any }

// MemoryOf returns a method's value, which starts as the zero T.
func MemoryOf[T any](m *Memory, owner *Info) *T {
	if m.values[owner.ID] == nil {
		m.values[owner.ID] = new(T)
	}
	return m.values[owner.ID].(*T)
}
