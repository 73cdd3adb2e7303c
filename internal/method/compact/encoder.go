package compact

import "encoding/binary"

// An Encoder writes the compact contents of a group, and decides when to change its codes. It
// needs a Reset before each group.
type Encoder struct {
	// codes are those that the decoder has, and proposed those of the latest content.
	codes, proposed [kinds]*code
	// sent is the memory of new codes. A kind needs two, so that the code in use survives a
	// proposal that is dropped.
	sent [kinds][2]code

	census [kinds]census
	// seen is how many symbols of each kind the group has had, and due the number at which
	// that kind's code is next reviewed.
	seen, due [kinds]int64
	builder   *builder // made when first needed, since short messages seldom need it
}

// Reset starts a group with the codes of a dictionary, or with the starting codes if nil.
func (e *Encoder) Reset(start *Codes) {
	for k := range kinds {
		if start != nil {
			e.codes[k] = start.forEncoding[k]
		} else {
			e.codes[k] = startingCodes[k].forEncoding()
		}
		e.census[k].reset()
	}
	e.proposed, e.seen, e.due = e.codes, [kinds]int64{}, [kinds]int64{}
}

// Append appends a compact content without its first byte. It sends new codes only where the block
// seems to have room for them, but the caller must check that the content is not too long. invested
// is how many of the bytes are code changes that later blocks are expected to repay.
//
// The changes of codes take effect only at Commit.
func (e *Encoder) Append(dst []byte, b Block) (out []byte, invested int) {
	b.withLastToken(func() {
		out = e.appendChanges(dst, &b)
		if b.More {
			invested = len(out) - len(dst)
		}
		var zeros uint
		if len(out) == len(dst) {
			zeros = 1 // says that there are no changes
		}
		out = appendStream(out, zeros, b.arrays, &e.proposed)
	})
	return out, invested
}

// Commit says that the latest content has been written to the group.
func (e *Encoder) Commit() { e.codes = e.proposed }

// appendChanges counts a block's symbols, reviews the codes that are due, and appends the code
// changes if there are any.
func (e *Encoder) appendChanges(dst []byte, b *Block) []byte {
	e.proposed = e.codes
	out, c, saved := append(dst, 0, 0), noChanges, int64(0)
	for k := range kinds {
		symbols, runs := b.symbols(k)
		e.census[k].add(symbols, runs)
		e.seen[k] += int64(len(symbols))
		if e.seen[k] <= e.due[k] {
			continue
		}
		r := e.review(k, b, len(symbols), len(out)-len(dst))
		e.proposed[k], c, saved, out = r.code, c.with(k, r.choice), saved+r.saved, append(out, r.header...)
		e.due[k] = e.seen[k] + min(max(e.seen[k]/2, minInterval), maxInterval)
		if e.census[k].total > maxCensus {
			e.census[k].halve()
		}
	}
	if saved < 8*choicesSize {
		e.proposed = e.codes
		return out[:len(dst)]
	}
	binary.LittleEndian.PutUint16(out[len(dst):], uint16(c))
	return out
}
