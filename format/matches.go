package format

import (
	"encoding/binary"
	"slices"
)

// A MatchesHeader has the lengths of the arrays of a Matches content.
type MatchesHeader struct {
	// Literals may be 0 in GroupMatches, and that part is then left out.
	Literals int
	// Sequences is the length of both the tokens and the distances.
	Sequences int
	// Lengths may be 0, and that part is then left out.
	Lengths int
	// Extra is the length of the payload, which holds the distances' extra bits.
	Extra int
}

// A matches content (SPEC.md sections 4.5 and 4.11) states those lengths as varints.
var (
	matchesMethod      = matchesInfo("matches", Version2, false)
	groupMatchesMethod = matchesInfo("group-matches", Version3, true)
)

func matchesInfo(name string, since Version, usesGroup bool) methodInfo {
	return methodInfo{
		name: name, since: since, usesGroup: usesGroup,
		parse:       parseMatches,
		append:      appendMatches,
		payloadSize: func(c *Content) int { return c.Matches.Extra },
		parts: func(c Content) []part {
			h := c.Matches
			parts := []part{{"literals", h.Literals}, {"tokens", h.Sequences}, {"distances", h.Sequences}, {"lengths", h.Lengths}}
			return slices.DeleteFunc(parts, func(p part) bool { return p.size == 0 })
		},
	}
}

func appendMatches(dst []byte, c Content) []byte {
	h := c.Matches
	dst = c.Method.appendTag(dst, 0)
	for _, n := range [...]int{h.Literals, h.Sequences, h.Lengths, h.Extra} {
		dst = binary.AppendUvarint(dst, uint64(n))
	}
	return dst
}

func parseMatches(c *Content, _ int, src []byte) (rest []byte, err error) {
	h := &c.Matches
	for _, field := range [...]*int{&h.Literals, &h.Sequences, &h.Lengths, &h.Extra} {
		if *field, src, err = parseLength(src); err != nil {
			return nil, err
		}
	}
	// A match gives at least three bytes, and each byte of the lengths goes with at least eight.
	if h.Literals < 1 && c.Method == Matches || h.Sequences < 1 || h.Literals+3*h.Sequences > c.Size || h.Lengths > c.Size/8 {
		return nil, corrupt("the arrays of matches do not fit their size")
	}
	return src, nil
}

// parseLength reads a varint (SPEC.md section 1) that counts bytes within a block.
func parseLength(src []byte) (length int, rest []byte, err error) {
	v, n := binary.Uvarint(src)
	switch {
	case n == 0:
		return 0, nil, errContentCut
	case n < 0 || v > MaxBlockSize || n > 1 && src[n-1] == 0:
		return 0, nil, corrupt("a length is out of range, or written too long")
	}
	return int(v), src[n:], nil
}
