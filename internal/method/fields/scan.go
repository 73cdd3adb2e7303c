package fields

// A token is a field of the text. Those with the same context are likely to be alike.
type token struct{ start, end, context uint32 }

func (t token) span() span { return span{t.start, t.end - t.start} }

// A scanner finds tokens.
type scanner struct {
	style
	table classTable
	text  []byte
	// at is where the next chunk starts, and end where the scan stops.
	at, end int
	// previous is the latest token, and chain how many tokens before it are part of its context.
	previous token
	chain    uint32

	classes   [1 + chunkMasks + 1]classes // the first and the last are empty
	masks     [chunkMasks]uint64
	positions positions
	tokens    [chunkSize]token
}

// tail is how many bytes at the end of a text have no tokens, so that a copy of a token or a gap may overrun.
const tail = overrun

// reset starts on the part of a text from start up to end.
func (s *scanner) reset(st *style, text []byte, start, end int) {
	s.style, s.text, s.at, s.end = *st, text, start, min(end, len(text)-tail)
	s.previous, s.chain = token{end: uint32(start)}, 0
	switch st.syntax {
	case delimited:
		s.table = classTable{'"': 1 << quoteClass}
		s.table[st.separator], s.table[st.lineEnd] = 1<<separatorClass, 1<<lineEndClass
	case xml:
		s.table = wordClasses
		s.table['<'] = 1 << stopClass
	case reads:
		s.table = wordClasses
		s.table['+'], s.table['>'], s.table['"'] = wordClasses['>'], 0, 0
	default:
		s.table = wordClasses
	}
}

func (s *scanner) done() bool { return s.at >= s.end }

// next returns the tokens of the next chunk.
func (s *scanner) next() []token {
	chunk := s.text[s.at:min(s.at+chunkSize, s.end)]
	whole, n := len(chunk)/maskBits, (len(chunk)+maskBits-1)/maskBits
	classify(s.classes[1:1+whole], chunk, &s.table)
	if whole < n {
		var last [maskBits]byte
		copy(last[:], chunk[whole*maskBits:])
		classify(s.classes[n:n+1], last[:], &s.table)
	}
	s.classes[n+1] = classes{}

	var tokens []token
	resume := s.at + len(chunk)
	if s.syntax == delimited {
		tokens, resume = s.delimit(n)
	} else {
		tokens, resume = s.findWords(n, resume)
	}
	// The next chunk starts with the token that this one has cut, unless that is too long to scan twice.
	if len(chunk) < chunkSize || resume < s.at+chunkSize/2 {
		resume = s.at + len(chunk)
	}
	s.at = resume
	return tokens
}

// The classes of delimited text.
const (
	separatorClass = iota
	lineEndClass
	quoteClass
)

// maxField is the last place in a line that has a context of its own. Later fields share it.
const maxField = maxColumns - 1

// delimit returns the fields that end in the n masks of a chunk, and where the next one starts.
func (s *scanner) delimit(n int) (_ []token, resume int) {
	var quoted uint64 // all ones if the last mask ended between quotes
	for i := range n {
		c := &s.classes[1+i]
		inside := c[quoteClass]
		for shift := 1; shift < maskBits; shift *= 2 {
			inside ^= inside << shift
		}
		inside ^= quoted
		// A line's end closes its quotes, so that a stray one spoils only that line.
		for open := inside & c[lineEndClass]; open != 0; open = inside & c[lineEndClass] {
			inside ^= -(open & -open)
		}
		s.masks[i], quoted = c[separatorClass]&^inside|c[lineEndClass], -(inside >> 63)
	}
	ends := s.positions[:list(&s.positions, s.masks[:n], uint32(s.at))]
	// The token that is being found starts at start, with the field first.
	text, start, first, field, n := s.text, uint32(s.at), s.chain, s.chain, 0
	for _, end := range ends {
		switch {
		case text[end] == s.lineEnd:
			s.tokens[n%chunkSize] = token{start, end, first}
			start, first, field, n = end+1, 0, 0, n+1
		case s.joined[field/64%4]>>(field%64)&1 != 0:
			field++
		default:
			s.tokens[n%chunkSize] = token{start, end, first}
			field = min(field+1, maxField)
			start, first, n = end+1, field, n+1
		}
	}
	s.chain = first
	return s.tokens[:n], int(start)
}
