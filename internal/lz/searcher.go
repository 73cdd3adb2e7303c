package lz

// A searcher finds earlier occurrences of the bytes at a position. It has a table for each of a
// few lengths of hash. Short hashes give the nearest matches, and long ones the long matches that
// nearer, shorter ones have pushed out of a short hash's row. A search tries one row of each
// table, so its time is bounded on any input.
type searcher struct {
	tables []rowTable // the shortest hash first
	size   int        // the size that the group is expected to reach

	group []byte
	far   []Match // the piece's long repeats that are not yet passed
	ready int     // the tables have the candidates of the positions just before this
}

// A find is a match at a known position.
type find struct{ length, distance int32 }

const (
	// searchMargin is how many bytes of the group a search needs.
	searchMargin = 4
	// A find has at most longestFind bytes, so that a long match can be measured at many positions.
	// The parsers extend it once they have taken it.
	longestFind = 2048
	// Of positions that are not searched, as within a long match, only the last insertedTail go
	// in the tables. Later copies of the others are found where the match came from.
	insertedTail = 16

	// After noiseRun bytes without a match, a batch of positions is searched, and then a sixteenth
	// of the run is passed over, up to between noiseStep and twice that.
	noiseRun  = 16 * insertBatch
	noiseStep = 256
)

// reset starts a group.
func (s *searcher) reset(shapes []Table, size int) {
	s.tables = s.tables[:cap(s.tables)] // keeps the memory of tables that the last group did not use
	for len(s.tables) < len(shapes) {
		s.tables = append(s.tables, rowTable{})
	}
	s.tables, s.size = s.tables[:len(shapes)], size
	for i, shape := range shapes {
		t := &s.tables[i]
		t.Table, t.rows, t.inserted = shape, t.rows[:0], 0
	}
}

// begin starts a piece, which lies at the end of group.
func (s *searcher) begin(group []byte, far []Match) {
	s.group, s.far, s.ready = group, far, 0
	for i := range s.tables {
		s.tables[i].fit(max(s.size, len(group)))
	}
}

// end lets go of the piece.
func (s *searcher) end() { s.group, s.far = nil, nil }

// search appends to finds matches at a position that are longer than known, each longer than the
// one before. Positions must come in ascending order, at least searchMargin before the end.
func (s *searcher) search(finds []find, at, known int) []find {
	if at >= s.ready {
		s.prepare(at)
	}
	group := s.group[:min(len(s.group), at+longestFind)]
	w, left := windowOf(group), len(group)-at
	known = max(known, MinMatch-1)
	for i := 0; i < len(s.tables) && at < s.tables[i].inserted; i++ {
		for _, candidate := range s.tables[i].candidates(at) {
			if candidate >= uint32(at) || known >= left {
				continue
			}
			// A longer match agrees in the four bytes that end just after the known one.
			earlier := int(candidate)
			if known >= 3 && w.load32(earlier+known-3) != w.load32(at+known-3) {
				continue
			}
			if length := exactMatchEnd(group, at, at-earlier) - at; length > known {
				finds, known = append(finds, find{int32(length), int32(at - earlier)}), length
			}
		}
	}

	for len(s.far) > 0 && int(s.far[0].End) <= at {
		s.far = s.far[1:]
	}
	if len(s.far) > 0 && int(s.far[0].Start) <= at {
		if length := min(int(s.far[0].End), len(group)) - at; length > known {
			finds = append(finds, find{int32(length), int32(s.far[0].Distance)})
		}
	}
	return finds
}

// prepare looks up and inserts a batch of positions.
func (s *searcher) prepare(at int) {
	s.ready = at + insertBatch
	for i := range s.tables {
		t := &s.tables[i]
		t.inserted = max(t.inserted, at-max(insertedTail, t.Hashed))
		t.insert(s.group, s.ready)
	}
}

// passNoise returns the next position from at on to search, given the literals before it. The
// longest step varies at random, so that the searches fall in step with no period.
func (s *searcher) passNoise(at, run int) int {
	if run < noiseRun || at < s.ready {
		return at
	}
	next := min(at+min(run*insertBatch/noiseRun, noiseStep+int(mix(uint64(at))>>32%noiseStep)), len(s.group))
	if len(s.far) > 0 {
		next = max(at, min(next, int(s.far[0].Start)))
	}
	return next
}

// repeatsAt reports whether a match of MinMatch bytes starts at a position that can be searched.
func (w window) repeatsAt(at, distance int) bool {
	return distance <= at && (w.load32(at)^w.load32(at-distance))<<8 == 0
}
