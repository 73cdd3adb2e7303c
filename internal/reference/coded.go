package reference

// Sections 4.2 and 4.7: coded and wide.

// coded decodes s streams in a code of m trees.
func coded(in *byteFields, n, s, m int) ([]byte, error) {
	trees, err := code(in, m)
	if err != nil {
		return nil, err
	}
	v := Width(uint64((n+s-1)/s*12/8 + 1))
	lengths := make([]int, s)
	for i := range lengths {
		if lengths[i], err = in.small(v); err != nil {
			return nil, err
		}
	}
	return streams(in, n, lengths, trees)
}

// code takes a tree header, and returns its m trees.
func code(in *byteFields, m int) ([]tree, error) {
	alphabet, shapes, err := treeHeader(in, m)
	if err != nil {
		return nil, err
	}
	trees := make([]tree, m)
	for k := range trees {
		if trees[k], err = codewords(k, alphabet, shapes[k]); err != nil {
			return nil, err
		}
	}
	return trees, nil
}

// streams takes streams of the given lengths, which divide n bytes among them.
func streams(in *byteFields, n int, lengths []int, trees []tree) ([]byte, error) {
	var out []byte
	s := len(lengths)
	for i, length := range lengths {
		stream, err := in.bytes(length)
		if err != nil {
			return nil, err
		}
		symbols, err := bitStream(stream, trees, (i+1)*n/s-i*n/s)
		if err != nil {
			return nil, err
		}
		out = append(out, symbols...)
	}
	return out, nil
}

func wide(in *byteFields, n int) ([]byte, error) {
	counts, err := in.small(1)
	if err != nil {
		return nil, err
	}
	m, s := counts%8+1, 2*(counts/8+1)
	trees, err := code(in, m)
	if err != nil {
		return nil, err
	}
	t, err := in.small(Width(uint64(n)))
	if err != nil {
		return nil, err
	}
	if t > n {
		return nil, corrupt("wide streams of more than n bytes")
	}
	all, err := in.bytes(t)
	if err != nil {
		return nil, err
	}
	lengths, err := wideLengths(in, s, t)
	if err != nil {
		return nil, err
	}
	return streams(&byteFields{rest: all}, n, lengths, trees)
}

// wideLengths returns the lengths of s streams, which add up to t.
func wideLengths(in *byteFields, s, t int) ([]int, error) {
	f := &bitFields{in: in}
	k := f.bits(4)
	var lengths []int
	left := t
	for p, q := t/s, t/s; len(lengths) < s-1 && f.err == nil; {
		unary := f.unary()
		if unary > 255 {
			return nil, corrupt("a unary field above 255")
		}
		length := int(signed(uint64(unary<<k+f.bits(k)))) + (p+q)/2
		if left -= length; length < 1 || left < 1 {
			return nil, corrupt("a wide stream of no bytes")
		}
		lengths = append(lengths, length)
		p, q = q, length
	}
	switch {
	case f.err != nil:
		return nil, f.err
	case f.unread != 0:
		return nil, corrupt("padding of the stream lengths")
	}
	return append(lengths, left), nil
}
