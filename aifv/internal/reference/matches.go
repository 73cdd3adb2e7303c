package reference

// Section 4.5: matches.

func matches(in *fields, n int, at place) ([]byte, error) {
	var counts [4]int
	for i := range counts {
		var err error
		if counts[i], err = in.count(); err != nil {
			return nil, err
		}
	}
	l, s, o, x := counts[0], counts[1], counts[2], counts[3]
	if l < 1 || s < 1 || l+3*s > n || o > n/8 {
		return nil, corrupt("counts of matches")
	}
	extraBits, err := in.bytes(x)
	if err != nil {
		return nil, err
	}
	var parts [4][]byte
	for i, size := range []int{l, s, s, o} {
		if size == 0 {
			continue
		}
		if parts[i], err = at.part(in, size); err != nil {
			return nil, err
		}
	}
	q := sequences{
		literals: &fields{rest: parts[0], overrun: corrupt("too few literals")},
		lengths:  &fields{rest: parts[3], overrun: corrupt("too few lengths")},
		extra:    &bitFields{in: &fields{rest: extraBits, overrun: corrupt("too few extra bits")}},
		r0:       1, r1: 4, r2: 8,
	}
	return q.result(parts[1], parts[2], n)
}

// sequences has what the sequences still to come draw on.
type sequences struct {
	literals, lengths *fields
	extra             *bitFields
	r0, r1, r2        int
}

func (q *sequences) result(tokens, symbols []byte, n int) ([]byte, error) {
	var out []byte
	for i, token := range tokens {
		count, err := q.withExcess(int(token/32), 7)
		if err != nil {
			return nil, err
		}
		length, err := q.withExcess(int(token%32), 31)
		if err != nil {
			return nil, err
		}
		length += 3
		distance, err := q.distance(int(symbols[i]))
		if err != nil {
			return nil, err
		}
		literals, err := q.literals.bytes(count)
		if err != nil {
			return nil, err
		}
		out = append(out, literals...)
		if distance > len(out) {
			return nil, corrupt("a distance that reaches before the start")
		}
		if len(out)+length > n {
			return nil, corrupt("a result of more than n bytes")
		}
		for range length {
			out = append(out, out[len(out)-distance])
		}
	}
	out = append(out, q.literals.rest...)
	switch {
	case len(out) != n:
		return nil, corrupt("a result that is not n bytes")
	case len(q.lengths.rest) > 0:
		return nil, corrupt("lengths left over")
	case len(q.extra.in.rest) > 0 || q.extra.unread != 0:
		return nil, corrupt("extra bits left over")
	}
	return out, nil
}

// withExcess returns a field of a token, plus an excess if the field is all ones.
func (q *sequences) withExcess(field, allOnes int) (int, error) {
	if field != allOnes {
		return field, nil
	}
	excess, err := q.lengths.small(1)
	if err != nil || excess != 255 {
		return field + excess, err
	}
	more, err := q.lengths.count()
	return field + excess + more, err
}

func (q *sequences) distance(symbol int) (int, error) {
	switch {
	case symbol == 0:
	case symbol == 1:
		q.r0, q.r1 = q.r1, q.r0
	case symbol == 2:
		q.r0, q.r1, q.r2 = q.r2, q.r0, q.r1
	case symbol <= 85:
		q.r0, q.r1, q.r2 = q.units(symbol-2), q.r0, q.r1
	case symbol <= 168:
		q.r0, q.r1, q.r2 = q.units(symbol-85)*4, q.r0, q.r1
	case symbol <= 251:
		q.r0, q.r1, q.r2 = q.units(symbol-168)*8, q.r0, q.r1
	default:
		return 0, corrupt("a distance symbol above 251")
	}
	return q.r0, q.extra.err
}

func (q *sequences) units(b int) int {
	if b < 4 {
		return b
	}
	w := b/4 - 1
	return (4+b%4)<<w + q.extra.bits(w)
}
