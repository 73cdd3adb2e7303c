package content

import (
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
)

// A Block is a block whose content has been written.
type Block struct {
	// Start is where the block's Size bytes lie in the Group of the input.
	Start, Size int
	ContentSize int
	// Lone says that the block is a group by itself, and has no dictionary.
	Lone bool
}

// A Framing says how much room the caller needs around each content, for the rest of its block.
type Framing struct {
	// HeaderSize returns the room before a content. It may not depend on b.ContentSize.
	HeaderSize  func(b Block) int
	TrailerSize int
	// MaxOverhead is the most by which the block of a stored content exceeds its Size.
	MaxOverhead int
}

// blockOf returns the block for an array, without its ContentSize.
func (e *Encoder) blockOf(a *method.Array) Block {
	lone := e.input.isGroup() && len(a.Data) == len(e.input.Group) && !e.head.used
	return Block{Start: a.Start, Size: len(a.Data), Lone: lone}
}

// openBlock appends the room for the header of an array's block.
func (e *Encoder) openBlock(dst []byte, a *method.Array) []byte {
	dst = append(dst, make([]byte, e.Framing.HeaderSize(e.blockOf(a)))...)
	coded.CoderOf(&e.writer).Begin(dst)
	return dst
}

// closeBlock completes a block. out is dst, the room from openBlock and the content. It returns dst and
// false if the content is empty, or longer than a block may hold.
func (e *Encoder) closeBlock(dst, out []byte, a *method.Array) (_ []byte, ok bool) {
	b := e.blockOf(a)
	b.ContentSize = len(out) - len(dst) - e.Framing.HeaderSize(b)
	if b.ContentSize == 0 || b.ContentSize > b.Size+1 {
		return out[:len(dst)], false
	}
	e.blocks = append(e.blocks, b)
	return append(out, make([]byte, e.Framing.TrailerSize)...), true
}

// appendBlock appends an array as one block, or nothing if the plan does not suit it.
func (e *Encoder) appendBlock(dst []byte, a *method.Array, p *method.Plan) []byte {
	dst, _ = e.closeBlock(dst, e.appendContent(e.openBlock(dst, a), a, p), a)
	return dst
}

// A mark is a place in the output: the number of bytes before it, and of blocks.
type mark struct{ bytes, blocks int }

// mark returns the place at which out ends.
func (e *Encoder) mark(out []byte) mark { return mark{len(out), len(e.blocks)} }

// dropAfter removes all that follows a mark from the output.
func (e *Encoder) dropAfter(out []byte, m mark) []byte {
	e.blocks = e.blocks[:m.blocks]
	return out[:m.bytes]
}

// dropBetween removes all between two marks from the output.
func (e *Encoder) dropBetween(out []byte, from, to mark) []byte {
	if from == to {
		return out
	}
	e.blocks = append(e.blocks[:from.blocks], e.blocks[to.blocks:]...)
	return append(out[:from.bytes], out[to.bytes:]...)
}
