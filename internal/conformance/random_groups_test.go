package conformance

// Valid groups drawn at random, with any method in any block.

import (
	"slices"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// A groupMethod adds a block of about n bytes to a group.
type groupMethod struct {
	name string
	draw func(s source, g Group, n int) Group
}

var (
	groupMatches = groupMethod{"group matches", source.drawGroupMatches}
	compact      = groupMethod{"compact", source.drawCompact}
	otherMethod  = groupMethod{"any other", func(s source, g Group, n int) Group { return g.With(s.block(max(n, 20), 2)) }}
)

// nextBlock adds a block of the method, of about size bytes at most.
func (s source) nextBlock(g Group, m groupMethod, size int) Group {
	for {
		if next := m.draw(s, g, 1+s.Below(size)); len(next.Pieces) > len(g.Pieces) && next.Last().Fits() {
			return next
		}
	}
}

// group adds so many blocks to g.
func (s source) group(g Group, blocks, size int) Group {
	for range blocks {
		g = s.nextBlock(g, pick(s, otherMethod, groupMatches, compact, compact), pick(s, size, size, 40))
	}
	return g
}

// fitted calls add, and if the block that it adds cannot hold its content, calls it again
// with a longer last match.
func fitted(sequences []Sequence, add func() Group) Group {
	g := add()
	if !g.Last().Fits() && len(sequences) > 0 {
		sequences[len(sequences)-1].Length += 2 * len(g.Last().Content)
		return add()
	}
	return g
}

func (s source) drawGroupMatches(g Group, n int) Group {
	sequences, literalCount, choose := s.sequences(n, g)
	if len(sequences) == 0 {
		return g
	}
	parts := generator{source: s, version: 2, filters: pick(s, 1, 1, 3, 6)}
	var literals Piece
	if literalCount > 0 {
		literals = parts.part(literalCount)
	}
	return fitted(sequences, func() Group { return g.WithMatches(literals, parts.packPart, choose, sequences...) })
}

func (s source) drawCompact(g Group, n int) Group {
	sequences, literalCount, choose := s.sequences(n, g)
	literals := s.Skewed(literalCount, pick(s, []byte("e ta"), s.Noise(2), s.Noise(100)), pick(s, 5, 60, 95))
	return fitted(sequences, func() Group {
		g := g
		items := g.Recent.ItemsOf(literals, choose, sequences...)
		for i := range items {
			items[i].Escaped = s.Below(30) == 0
		}
		var changes *CodeChanges
		if s.Below(2) == 0 {
			changes = s.codeChanges(items)
		}
		return g.WithItems(changes, items, Expanded(g.History, literals, sequences))
	})
}

// codeChanges draws any choice for each kind. A new code has some or all of the items' symbols.
func (s source) codeChanges(items []Item) *CodeChanges {
	var changes CodeChanges
	for kind := range changes {
		symbols := s.Noise(1 + s.Below(2))
		for _, it := range items[:pick(s, len(items), len(items), s.Below(len(items)+1))] {
			if it.Kind == kind && it.Extra == "" {
				symbols = append(symbols, it.Symbol)
			}
		}
		if s.Below(20) == 0 {
			symbols = append(symbols, counting(256).Data...)
		}
		escape, m := pick(s, symbols[0], symbols[s.Below(len(symbols))]), pick(s, 1, 2, 2)
		switch s.Below(5) {
		case 0:
			changes[kind] = FixedChoice(4*kind + s.Below(4))
		case 1:
			changes[kind] = NewCode(builtCode(symbols, m), escape)
		case 2:
			changes[kind] = NewCode(s.code(symbols, m, pick(s, 0, 4, reference.MaxLength)), escape)
		}
	}
	return &changes
}

// sequences draws those of n bytes that follow the blocks of g. It also returns how many
// literals they need, and how to write their distances.
func (s source) sequences(n int, g Group) (sequences []Sequence, literals int, choose func(n int) int) {
	// The limits straddle the fields of a token, and the sizes that a copy loop moves.
	maxCount, maxLength := pick(s, 1, 4, 12, 70, 600), pick(s, 1, 8, 40, 400, 20000)
	maxDistance := pick(s, 1, 9, 20, 70, 1000, len(g.History)+n)
	// Steady sequences give parts that are mostly zeros, which any method can take.
	steady, steadyLength, choose := s.Below(4) == 0, pick(s, 3, 34), s.Below
	if steady {
		choose = FirstWay
	}
	var distances []int // the latest comes first
	if len(g.History) > 0 {
		distances = g.Recent[:]
	}
	written, end := len(g.History), len(g.History)+n-s.Below(min(n, pick(s, 1, 40, n)))
	for literals = n; end-written >= 3+max(1-written, 0); {
		q := Sequence{Count: min(max(s.Below(maxCount), 1-written), end-written-3)}
		written += q.Count
		q.Length = min(3+s.Below(maxLength), end-written)
		q.Distance = 1 + s.Below(min(maxDistance, written))
		if unit := pick(s, 1, 4, 8); q.Distance >= unit {
			q.Distance -= q.Distance % unit
		}
		switch back := s.Below(16); {
		case back < 2*len(distances) && distances[back/2] <= written:
			q.Distance = distances[back/2]
		case back == 15 && len(g.History) > 0:
			// The match starts at either end of the history.
			q.Distance = written - pick(s, 0, max(len(g.History)-1-s.Below(4), 0))
		}
		if steady && len(sequences) > 0 && s.Below(50) > 0 {
			written -= q.Count
			q = Sequence{0, min(steadyLength, end-written), distances[0]}
		}
		sequences, written, literals = append(sequences, q), written+q.Length, literals-q.Length
		distances = slices.Concat([]int{q.Distance}, distances[:min(len(distances), 2)])
	}
	return sequences, literals, choose
}

// frameOfGroups is frame for the versions that have groups.
func (s source) frameOfGroups(size, version int) (frame, index, data []byte) {
	header, start := Header3, GroupOf()
	if d, ok := forgedDictionaries()[pick(s, "bytes-alone", "fixed-codes", "new-codes", "", "")]; ok {
		header, start = d.Header, d.Start
	}
	groups := make([]Group, s.Below(4))
	for i := range groups {
		if s.Below(4) == 0 {
			groups[i] = s.groupOfVersion(version, LoneBlock(), 1, size)
		} else {
			groups[i] = s.groupOfVersion(version, start, 1+s.Below(4), size)
		}
		if s.Below(3) == 0 {
			groups[i] = groups[i].Unplaced()
		}
	}
	f := NewFrame(InVersion(version, header), groups...)
	if len(groups) > 0 || len(header) == len(Header3) {
		index = f.Index()
	}
	return f.Bytes(), index, DataOfGroups(groups...)
}
