// Package matches is the filter for repeated strings (SPEC.md sections 4.5 and 4.11). Its parts are the
// arrays that package lz makes of a parse.
package matches

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
)

// Info has the fixed facts about the filter.
var Info = &method.Info{ID: 5, Name: "matches", Since: 2, IsFilter: true, Price: cost.Percent / 2}

// Filter is the method.
type Filter struct{}

// Info returns [Info].
func (Filter) Info() *method.Info { return Info }

// GroupInfo is Info for InGroup.
var GroupInfo = &method.Info{ID: 11, Name: "group-matches", Since: 3, IsFilter: true, WholeBlock: true}

// InGroup is the filter whose matches may reach into the history of their group. It has no bid of its
// own: a block is written this way, or in the compact form, when a plan of Filter wins.
type InGroup struct{}

// Info returns [GroupInfo].
func (InGroup) Info() *method.Info { return GroupInfo }

// A header has the lengths of the arrays, as varints. The distances' extra bits follow it.
type header struct {
	// sequences is the length of both the tokens and the distances. A part of no bytes is left out.
	literals, sequences, lengths int
	extra                        []byte
}

// parse reads a header and the extra bits, and returns the parts that follow them.
func parse(c method.Content, minLiterals int) (h header, parts []byte, err error) {
	src, extra := c.Body, 0
	for _, field := range [...]*int{&h.literals, &h.sequences, &h.lengths, &extra} {
		if *field, src, err = method.ParseLength(src); err != nil {
			return h, nil, err
		}
	}
	// A match gives at least three bytes, and each byte of the lengths goes with at least eight.
	if h.literals < minLiterals || h.sequences < 1 || h.literals+3*h.sequences > c.Size || h.lengths > c.Size/8 {
		return h, nil, method.Corrupt("the arrays of matches do not fit their size")
	}
	h.extra, parts, err = method.Take(src, extra)
	return h, parts, err
}

// Decode decodes a content that has no history.
func (Filter) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	return decode(r, &method.Group{Bytes: dst, Recent: lz.FirstRecent}, c, 1)
}

// Decode decodes a block after its history.
func (InGroup) Decode(r *method.Reader, _ []byte, c method.Content) (rest []byte, err error) {
	return decode(r, &r.Group, c, 0)
}

var errMatches = method.Corrupt("matches do not fit their arrays or their block, or one starts before its history")

// decode fills the end of a group. It decodes the literals into the very end, so that only the short
// arrays need scratch memory.
func decode(r *method.Reader, g *method.Group, c method.Content, minLiterals int) (rest []byte, err error) {
	h, src, err := parse(c, minLiterals)
	if err != nil {
		return nil, err
	}
	a := lz.Arrays{Literals: g.Bytes[len(g.Bytes)-h.literals:], Extra: h.extra, Dictionary: g.Dictionary}
	if h.literals > 0 {
		if src, err = r.Parts.DecodePart(a.Literals, src); err != nil {
			return nil, err
		}
	}
	// Lengths come first, so that the other arrays give them the spare capacity that speeds up Expand.
	scratch := r.Scratch.Push(h.lengths + 2*h.sequences)
	defer r.Scratch.Pop(scratch)
	a.Lengths, a.Tokens, a.Distances = scratch[:h.lengths], scratch[h.lengths:][:h.sequences], scratch[h.lengths+h.sequences:]
	for _, array := range [...][]byte{a.Tokens, a.Distances, a.Lengths} {
		if len(array) == 0 {
			break
		}
		if src, err = r.Parts.DecodePart(array, src); err != nil {
			return nil, err
		}
	}
	ok := lz.Expand(g.Bytes, len(g.Bytes)-c.Size, &a, &g.Recent)
	if !ok {
		return nil, errMatches
	}
	return src, nil
}

// Describe gives the arrays.
func (Filter) Describe(parts method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	return describe(parts, d, c, 1)
}

// Describe gives the arrays.
func (InGroup) Describe(parts method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	return describe(parts, d, c, 0)
}

func describe(parts method.PartDescriber, d *method.Description, c method.Content, minLiterals int) (rest []byte, err error) {
	h, src, err := parse(c, minLiterals)
	if err != nil {
		return nil, err
	}
	return parts.DescribeParts(d, src,
		method.Part{Role: "literals", Size: h.literals}, method.Part{Role: "tokens", Size: h.sequences},
		method.Part{Role: "distances", Size: h.sequences}, method.Part{Role: "lengths", Size: h.lengths})
}
