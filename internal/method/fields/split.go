package fields

import (
	"bytes"
	"iter"
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A column takes in the values of one context.
type column struct {
	rule
	number uint8
	// batch has the latest count values, which have no ranks yet. latest is the last of all.
	batch  [batchSize]span
	count  int
	latest span

	reader numberReader
	// The column's batches are linked from the first to the last.
	first, last int
	// These are the totals of its batches.
	values, integers, echoes, strings, stringBytes int
	// least and most bound its numbers.
	least, most int64
}

// A batch is where the ranks, the numbers and the new strings of some values of a column end in the
// splitter's lists. They start where those of the batch before it in the list end.
type batch struct {
	ranks, numbers, strings int32
	next                    int32 // the column's next batch, or 0
}

// A splitter takes a text apart into a skeleton and columns.
type splitter struct {
	text    []byte
	hole    byte
	columns []*column
	// contexts has the number of each context's column in its low byte, and above it the rest of the context.
	contexts [contextCount]uint32
	table    stringTable

	// The columns share these lists, so that memory follows their sum and not the largest of each.
	batches []batch
	ranks   []uint16
	numbers []int64
	strings []span

	// The skeleton stands for the text up to copied.
	skeleton []byte
	copied   uint32
}

const contextCount = 1 << 13

func (s *splitter) entryOf(context uint32) *uint32 { return &s.contexts[context%contextCount] }

// reset starts on a text, with a column for each candidate.
func (s *splitter) reset(text []byte, hole byte, chosen []*candidate) {
	s.text, s.hole, s.columns, s.copied = text, hole, s.columns[:0], 0
	s.batches, s.strings, s.skeleton = append(s.batches[:0], batch{}), s.strings[:0], s.skeleton[:0]
	// The longest lists get the room that the sample suggests, since growing leaves spare room and garbage.
	values, numbers := 0, 0
	for _, c := range chosen {
		values += c.total
		if c.rule.numeric {
			numbers += c.total
		}
	}
	s.ranks, s.numbers = buffer.Resize(s.ranks, values+values/16)[:0], buffer.Resize(s.numbers, numbers+numbers/16)[:0]
	const bytesPerString = 32
	s.table.reset(len(text) / bytesPerString)
	clear(s.contexts[:])
	for _, c := range chosen {
		c.column = s.add(c.context, &c.rule)
	}
	for _, c := range chosen {
		if c.column != 0 && c.source != nil {
			s.columns[c.column-1].source = c.source.column
		}
	}
}

// add gives a context a column, and returns its number. It returns 0 if another context has its entry.
func (s *splitter) add(context uint32, r *rule) uint8 {
	n := len(s.columns)
	if *s.entryOf(context) != 0 {
		return 0
	}
	s.columns = slices.Grow(s.columns, 1)[:n+1]
	if s.columns[n] == nil {
		s.columns[n] = new(column)
	}
	c := s.columns[n]
	c.rule, c.number, c.count, c.latest = *r, uint8(n+1), 0, span{}
	c.first, c.last, c.values, c.integers, c.strings, c.stringBytes, c.echoes = 0, 0, 0, 0, 0, 0, 0
	c.least, c.most = math.MaxInt64, math.MinInt64
	c.reader.reset()
	c.reader.notation = r.notation
	*s.entryOf(context) = context&^0xff | uint32(c.number)
	return c.number
}

// take moves the values among some tokens to their columns, and the text before them to the skeleton.
func (s *splitter) take(tokens []token) {
	if len(tokens) > 0 {
		s.skeleton = slices.Grow(s.skeleton, int(tokens[len(tokens)-1].end-s.copied)+2*len(tokens)+overrun)
	}
	for len(tokens) > 0 {
		n, full := move(s, tokens)
		if full != nil {
			s.flush(full)
		}
		tokens = tokens[n:]
	}
}

// maxEcho is the length of the longest value that is compared with its source.
const maxEcho = slotSize - 1

// moveGo does the work of take, for a skeleton that has the room. It stops after a token that fills its column's
// batch, and returns how many it has taken.
func moveGo(s *splitter, tokens []token) (n int, full *column) {
	text, copied, written, skeleton := s.text, s.copied, len(s.skeleton), s.skeleton[:cap(s.skeleton)]
	for ; n < len(tokens) && full == nil; n++ {
		t := tokens[n]
		number := *s.entryOf(t.context) ^ t.context&^0xff
		if number-1 >= maxColumns {
			continue
		}
		c := s.columns[number-1]
		start, end := c.trim(t)
		copyOver(skeleton[written:], text[copied:], int(start-copied))
		written += int(start-copied) + 2
		skeleton[written-2], skeleton[written-1], copied = s.hole, s.hole^byte(number), end

		value := span{start, end - start}
		c.batch[c.count] = value
		if c.source != 0 && value.length <= maxEcho && bytes.Equal(value.of(text), s.columns[c.source-1].latest.of(text)) {
			c.batch[c.count] = span{length: echoLength}
		}
		c.latest = value
		c.count++
		if c.count == batchSize {
			full = c
		}
	}
	s.skeleton, s.copied = skeleton[:written], copied
	return n, full
}

// flush gives ranks to a column's batch.
func (s *splitter) flush(c *column) {
	values, start := c.batch[:c.count], len(s.ranks)
	s.ranks = slices.Grow(s.ranks, len(values))[:start+len(values)]
	s.numbers = slices.Grow(s.numbers, len(values))
	ranks, firstNumber := s.ranks[start:], len(s.numbers)
	for i := 0; i < len(values); i++ {
		if c.numeric && values[i].length != echoLength {
			i += s.readNumbers(c, ranks[i:], values[i:])
		}
		if i == len(values) {
			break
		}
		ranks[i] = echo
		if values[i].length != echoLength {
			ranks[i] = s.table.rank(s.text, values[i], c.number, firstString+c.strings)
		} else {
			c.echoes++
		}
		if ranks[i] == newString {
			s.strings = append(s.strings, values[i])
			c.strings, c.stringBytes = c.strings+1, c.stringBytes+int(values[i].length)+1
		}
	}
	c.values, c.integers, c.count = c.values+len(values), c.integers+len(s.numbers)-firstNumber, 0

	if c.first == 0 {
		c.first = len(s.batches)
	} else {
		s.batches[c.last].next = int32(len(s.batches))
	}
	c.last = len(s.batches)
	s.batches = append(s.batches, batch{ranks: int32(len(s.ranks)), numbers: int32(len(s.numbers)), strings: int32(len(s.strings))})
}

// readNumbers ranks values for as long as they are numbers, and returns how many those are.
func (s *splitter) readNumbers(c *column, ranks []uint16, values []span) int {
	n := c.reader.read(ranks, s.numbers[len(s.numbers):cap(s.numbers)], values, s.text)
	least, most := c.least, c.most
	for _, number := range s.numbers[len(s.numbers):][:n] {
		least, most = min(least, number), max(most, number)
	}
	s.numbers, c.least, c.most = s.numbers[:len(s.numbers)+n], least, most
	return n
}

// finish completes the skeleton and the columns.
func (s *splitter) finish() {
	s.skeleton = append(s.skeleton, s.text[s.copied:]...)
	for _, c := range s.columns {
		if c.count > 0 {
			s.flush(c)
		}
	}
}

// batchesOf yields where each batch of a column starts and ends.
func (s *splitter) batchesOf(c *column) iter.Seq2[batch, batch] {
	return func(yield func(from, to batch) bool) {
		for i := c.first; i != 0 && yield(s.batches[i-1], s.batches[i]); {
			i = int(s.batches[i].next)
		}
	}
}
