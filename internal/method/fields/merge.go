package fields

// A merger is how far the skeleton has been copied.
type merger struct {
	dst, store    []byte
	spans         []span
	cursors       *[1 + maxColumns]cursor
	written, read int
	hole          byte
}

// merge fills dst. It reports false unless that uses up the skeleton and all the columns.
func (d *decoder) merge(dst []byte, h header) bool {
	m := merger{dst: dst, store: d.store, spans: d.spans, cursors: &d.cursors, hole: h.hole}
	skeleton := d.store[:h.skeleton]
	if skeleton[len(skeleton)-1] == h.hole {
		return false
	}
	for at := 0; at < len(skeleton); at += chunkSize {
		holes := d.finder.find(skeleton[at:min(at+chunkSize, len(skeleton))], h.hole, uint32(at))
		for len(holes) > 0 {
			holes = holes[fill(&m, holes):]
			if len(holes) > 0 && !d.fillOne(&m, int(holes[0])) {
				return false
			}
			holes = holes[min(1, len(holes)):]
		}
	}
	for i := range d.columns {
		c, cursor := &d.columns[i], &d.cursors[i+1]
		if len(c.ranks) > 0 || cursor.next < cursor.end || c.printer.taken < len(c.printer.integers.data) || c.printer.seen+1 < len(c.printer.bounds) {
			return false
		}
	}
	copy(dst[m.written:], skeleton[m.read:])
	return len(dst)-m.written == len(skeleton)-m.read
}

// fillOne copies the skeleton up to any hole, and fills that. It reports false at a fault.
func (d *decoder) fillOne(m *merger, at int) bool {
	number := m.store[at+1] ^ m.hole
	c := &d.cursors[number]
	if c.next == c.end && !d.refill(number) {
		return false
	}
	var value []byte
	if s := d.spans[c.next]; s.length != echoLength {
		value = s.of(m.store)
	} else if c.source != 0 {
		value = d.cursors[c.source].latest.of(m.dst)
	} else {
		return false
	}
	if at-m.read+len(value) > len(m.dst)-m.written {
		return false
	}
	m.written += copy(m.dst[m.written:], m.store[m.read:at])
	c.next, c.latest = c.next+1, span{uint32(m.written), uint32(len(value))}
	m.written, m.read = m.written+copy(m.dst[m.written:], value), at+2
	return true
}

// fillGo is fillOne for the usual holes, and returns how many it filled. It stops before one whose column
// needs a refill, whose value is an echo without a source, or that comes within overrun of the end of the output.
func fillGo(m *merger, holes []uint32) int {
	dst, store, written, read := m.dst, m.store[:cap(m.store)], m.written, m.read
	for i, at := range holes {
		c := &m.cursors[store[at+1]^m.hole]
		if c.next == c.end {
			m.written, m.read = written, read
			return i
		}
		value, from, gap := m.spans[c.next], store, int(at)-read
		if value.length == echoLength && c.source != 0 {
			value, from = m.cursors[c.source].latest, dst
		}
		if uint64(written+gap+overrun)+uint64(value.length) > uint64(len(dst)) {
			m.written, m.read = written, read
			return i
		}
		copyOver(dst[written:], store[read:], gap)
		written += gap
		copyOver(dst[written:], from[value.start:], int(value.length))
		c.next, c.latest = c.next+1, span{uint32(written), value.length}
		written, read = written+int(value.length), int(at)+2
	}
	m.written, m.read = written, read
	return len(holes)
}

// copyOver copies n bytes, and perhaps up to 32 more. A short copy takes no branch on its length.
func copyOver(dst, src []byte, n int) {
	if n > 32 {
		copy(dst[:n], src)
		return
	}
	to, from := (*[32]byte)(dst), (*[32]byte)(src)
	*(*[16]byte)(to[:]), *(*[16]byte)(to[16:]) = [16]byte(from[:]), [16]byte(from[16:])
}
