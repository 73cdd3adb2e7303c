package lz

import (
	"bytes"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

var (
	efforts = map[string]*Effort{
		"hasty":   &Fastest,
		"greedy":  &Default,
		"lazy":    &Lazy,
		"optimal": &Optimal,
	}
)

func parse(src []byte, e *Effort) *Arrays {
	a := new(Arrays)
	new(Parser).parseAll(a, src, e)
	return a
}

// parseAll parses a group in one piece.
func (p *Parser) parseAll(a *Arrays, src []byte, e *Effort) {
	p.Reset(e, len(src))
	Pack(a, src, 0, p.Parse(nil, src, 0, nil, 20), FirstRecent)
}

// expandAll expands a group of one piece.
func expandAll(data []byte, a *Arrays) bool {
	recent := FirstRecent
	return Expand(data, 0, a, &recent)
}

// expand puts the literals where Expand wants them, and returns the n bytes or nil.
func expand(a Arrays, n int) []byte {
	data := make([]byte, n)
	a.Literals = append(data[:n-len(a.Literals)], a.Literals...)[n-len(a.Literals):]
	if !expandAll(data, &a) {
		return nil
	}
	return data
}

func (a *Arrays) size() int {
	return len(a.Literals) + len(a.Tokens) + len(a.Lengths) + len(a.Distances) + len(a.Extra)
}

// inputs returns n bytes of each kind of data, and of two more: every short period, and
// long runs of literals mixed with long matches.
func inputs(n int) map[string][]byte {
	s := datagen.New(1)
	var periods, mixed []byte
	for len(periods) < n {
		periods = append(periods, bytes.Repeat(s.Noise(1+s.IntN(40)), 1+s.IntN(30))...)
	}
	for len(mixed) < n {
		mixed = append(mixed, s.Noise(1+s.IntN(1<<s.IntN(11)))...)
		from := s.IntN(len(mixed))
		mixed = append(mixed, mixed[from:min(from+s.IntN(1<<s.IntN(12)), len(mixed))]...)
	}
	kinds := datagen.EveryKind(n)
	kinds["periods"], kinds["mixed"] = periods[:n], mixed[:n]
	return kinds
}
