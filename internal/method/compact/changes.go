package compact

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/aifvzip/aifvzip/internal/codeheader"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/model"
)

// Code changes start with a number that has a choice for each kind:
//
//	bit 0: set   1-3: reserved   4-15: three bits for each kind
type choices uint16

const (
	choicesSize = 2
	noChanges   = choices(1)

	// A choice of 1 to maxTrees is a new code of that many trees.
	keepCode   = 0
	firstFixed = 4
)

func (c choices) of(k kind) int                   { return int(c >> (4 + 3*k) % 8) }
func (c choices) with(k kind, choice int) choices { return c | choices(choice)<<(4+3*k) }

// appendCode appends a new code. The escape is left out if the code has every byte value.
func appendCode(dst []byte, m *model.Code, escape int) []byte {
	dst = codeheader.AppendTrees(dst, m)
	if escape != noEscape {
		dst = append(dst, byte(escape))
	}
	return dst
}

var errEscape = method.Corrupt("a code's escape is not in its alphabet")

func corrupt(err error) error { return fmt.Errorf("%w: %w", method.ErrCorrupt, err) }

// parseChanges reads the code changes at the start of src. For each kind whose code changes, it
// calls either fixed or sent. During a call of sent, m holds the new code, which is valid.
func parseChanges(src []byte, m *model.Code, fixed func(kind, sharedCode), sent func(k kind, escape int)) (rest []byte, err error) {
	if len(src) < choicesSize {
		return nil, method.ErrCut
	}
	c, src := choices(binary.LittleEndian.Uint16(src)), src[choicesSize:]
	for k := range kinds {
		switch choice := c.of(k); {
		case c%16 != noChanges || choice > maxTrees && choice < firstFixed:
			return nil, method.Unsupported("code changes", int(c))
		case choice >= firstFixed:
			fixed(k, fixedCodes[k][choice-firstFixed])
		case choice != keepCode:
			var escape int
			if escape, src, err = parseCode(m, src, choice); err != nil {
				return nil, err
			}
			sent(k, escape)
		}
	}
	return src, nil
}

// parseCode reads what appendCode wrote.
func parseCode(m *model.Code, src []byte, trees int) (escape int, rest []byte, err error) {
	if src, err = codeheader.ParseTrees(m, src, trees); err == nil {
		err = m.Validate()
	}
	switch {
	case err != nil:
		return 0, nil, corrupt(err)
	case len(m.Symbols) == model.MaxSymbols:
		return noEscape, src, nil
	case len(src) == 0:
		return 0, nil, method.ErrCut
	case bytes.IndexByte(m.Symbols, src[0]) < 0:
		return 0, nil, errEscape
	}
	return int(src[0]), src[1:], nil
}

// Codes are the four codes of a dictionary, ready for encoding and decoding. They never change.
type Codes struct{ forEncoding, forDecoding [kinds]*code }

// NoChanges stands for the starting codes, as an argument of ParseCodes.
const NoChanges = "\x01\x00"

// ParseCodes returns the codes that result from the starting codes and the code changes that
// fill src.
func ParseCodes(src []byte) (*Codes, error) {
	if len(src) > 0 && src[0]%2 == 0 {
		return nil, method.Corrupt("code changes lack their first bit")
	}
	c, m := new(Codes), new(model.Code)
	use := func(k kind, shared sharedCode) {
		c.forEncoding[k], c.forDecoding[k] = shared.forEncoding(), shared.forDecoding()
	}
	for k := range kinds {
		use(k, startingCodes[k])
	}
	rest, err := parseChanges(src, m, use, func(k kind, escape int) {
		sent := new(code)
		sent.setWords(m, escape)
		sent.setTable(m, escape)
		c.forEncoding[k], c.forDecoding[k] = sent, sent
	})
	switch {
	case err != nil:
		return nil, err
	case len(rest) > 0:
		return nil, method.Corrupt("bytes follow the code changes")
	}
	return c, nil
}
