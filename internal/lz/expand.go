package lz

// Expand fills group[start:], whose last bytes are a.Literals, and updates recent. Matches
// may reach back to group[0], and then into a.Dictionary. It reports false, with anything in
// group[start:], unless the arrays stand for exactly that many bytes and nothing in them is left
// over. It may read the spare capacity of Lengths and Extra, and is faster with 16 bytes of it.
func Expand(group []byte, start int, a *Arrays, recent *Recent) bool {
	u := unpacker{lengths: a.Lengths[:cap(a.Lengths)], extra: a.Extra[:cap(a.Extra)], recent: *recent}
	e := expansion{
		data: group, literals: a.Literals,
		written: start, unmatched: len(group) - start - len(a.Literals), literalEnd: len(a.Literals),
	}
	var b sequences
	var last [2 * overrun]byte
	for first, moved := 0, false; first < len(a.Tokens); first += len(b.sizes) {
		n := min(len(a.Tokens)-first, len(b.sizes))
		u.unpack(&b, a.Tokens[first:][:n], a.Distances[first:][:n])
		for i := copySequences(&e, &b, 0, n); i < n; i = copySequences(&e, &b, i+1, n) {
			if !e.copyOne(a.Dictionary, b.sizes[i], b.distances[i]) {
				return false
			}
			// The kernel reads past the literals, so the last few move to where it can.
			if left := e.literals[e.literal:e.literalEnd]; !moved && len(left) <= overrun {
				e.literals, e.literal, e.literalEnd, moved = last[:], 0, copy(last[:], left), true
			}
		}
	}
	if e.unmatched != 0 || u.length != len(a.Lengths) || (u.bit+7)/8 != len(a.Extra) ||
		u.bit%8 != 0 && a.Extra[u.bit/8]>>(u.bit%8) != 0 {
		return false
	}
	if left := e.literals[e.literal:e.literalEnd]; len(left) > 0 && &left[0] != &group[e.written] {
		copy(group[e.written:], left)
	}
	*recent = u.recent
	return true
}

const (
	// overrun is how far a kernel may read past a sequence's literals, and write past
	// its match.
	overrun = 32
	// A match longer than this is faster in CopyMatch than in a kernel.
	maxKernelMatch = 1024
)

// An expansion is the state of copying. Between written and the literals still to come
// lie unmatched bytes, so writing never overtakes reading.
type expansion struct {
	data, literals   []byte
	written, literal int // the next place in each

	literalEnd int
	unmatched  int // the bytes that the matches still to come must add up to
}

// copyOne expands any sequence, or reports that it is corrupt.
func (e *expansion) copyOne(dictionary []byte, s size, distance uint32) bool {
	count, length := int(s.count), int(s.length)
	if count > e.literalEnd-e.literal || length > e.unmatched {
		return false
	}
	to := e.written + copy(e.data[e.written:], e.literals[e.literal:][:count])
	e.written, e.literal, e.unmatched = to+length, e.literal+count, e.unmatched-length
	return CopyMatch(dictionary, e.data, to, to+length, int(distance))
}

// copySequencesGo expands the sequences of b from first to end, and returns where it stopped. It
// stops before one that reaches before the data, has a match longer than maxKernelMatch, or comes
// within overrun of the end of the literals or of the matches. It may write anything to the overrun
// bytes after those that it expands.
func copySequencesGo(e *expansion, b *sequences, first, end int) int {
	data, literals := windowOf(e.data), windowOf(e.literals)
	written, literal, unmatched := e.written, e.literal, e.unmatched
	literalLimit := min(e.literalEnd, len(e.literals)-overrun)
	i := first
	for ; i < end; i++ {
		s, distance := b.sizes[uint(i)%unpacked], int(b.distances[uint(i)%unpacked])
		count, length := int(s.count), int(s.length)
		if literal+count > literalLimit || length > min(unmatched-overrun, maxKernelMatch) || distance > written+count {
			break
		}
		data.copy16(written, literals, literal)
		for at := 16; at < count; at += 16 {
			data.copy16(written+at, literals, literal+at)
		}
		to := written + count
		from := to - distance
		literal, written, unmatched = literal+count, to+length, unmatched-length
		// Each step doubles the bytes that repeat, until there are enough for a whole one.
		for ; distance < 16 && to+distance < written; to, distance = to+distance, 2*distance {
			data.copy16(to, data, from)
		}
		for {
			data.copy16(to, data, from)
			data.copy16(to+16, data, from+16)
			to, from = to+32, from+32
			if to >= written {
				break
			}
		}
	}
	e.literal, e.written, e.unmatched = literal, written, unmatched
	return i
}
