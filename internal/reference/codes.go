package reference

// Section 5: codes. Nodes, codewords and streams are strings of '0' and '1'.

import "strings"

const MaxLength = 12

// shape is a symbol's length and degree in one tree.
type shape struct{ length, degree int }

// tree gives the meaning of each codeword.
type tree map[string]meaning

type meaning struct {
	symbol byte
	degree int
}

// codewords follows section 5.1 for tree k, in which alphabet[i] has shapes[i].
func codewords(k int, alphabet []byte, shapes []shape) (tree, error) {
	last := k
	for _, s := range shapes {
		last = max(last, s.length)
	}
	var slave string
	nodes := make([]string, len(shapes))
	handedDown := map[int][]string{}
	queue := []string{""}
	for level := 0; level <= last; level++ {
		if k >= 1 && level == k {
			if len(queue) == 0 {
				return nil, corrupt("no node for the slave")
			}
			slave, queue = queue[0], queue[1:]
			handedDown[k+1] = append(handedDown[k+1], slave+"1")
		}
		for i, s := range shapes {
			if s.length != level {
				continue
			}
			if len(queue) == 0 {
				return nil, corrupt("no node for a symbol")
			}
			nodes[i], queue = queue[0], queue[1:]
			if g := s.degree; g != 0 {
				handedDown[level+g+1] = append(handedDown[level+g+1], nodes[i]+strings.Repeat("0", g+1))
			}
		}
		next := handedDown[level+1]
		for _, node := range queue {
			next = append(next, node+"0", node+"1")
		}
		queue = next[:min(len(next), len(shapes)+1)] // no later node is ever taken
	}
	t := tree{}
	for i, node := range nodes {
		t[codeword(node, slave)] = meaning{alphabet[i], shapes[i].degree}
	}
	return t, nil
}

// codeword turns the path to the slave, which is empty in tree 0, into zeros.
func codeword(node, slave string) string {
	word := []byte(node)
	for i := range min(len(node), len(slave)) {
		if slave[i] == '1' {
			word[i] ^= '0' ^ '1'
		}
		if node[i] != slave[i] {
			break
		}
	}
	return string(word)
}

// bitStream follows sections 5.2 and 5.3 for a stream of count symbols.
func bitStream(stream []byte, trees []tree, count int) ([]byte, error) {
	if len(stream) == 0 || stream[len(stream)-1] == 0 {
		return nil, corrupt("a stream without its closing 1")
	}
	bits := strings.TrimSuffix(strings.TrimRight(bitsOf(stream), "0"), "1")

	var out []byte
	current := trees[0]
	for range count {
		word, ok := current.longestMatch(bits)
		if !ok {
			return nil, corrupt("no codeword matches")
		}
		out = append(out, current[word].symbol)
		bits, current = bits[len(word):], trees[current[word].degree]
	}
	if bits != "" {
		return nil, corrupt("bits after the last symbol")
	}
	return out, nil
}

func bitsOf(stream []byte) string {
	var all []byte
	for i := range 8 * len(stream) {
		all = append(all, '0'+bit(stream, i))
	}
	return string(all)
}

func (t tree) longestMatch(bits string) (word string, ok bool) {
	for length := min(MaxLength, len(bits)); length >= 0; length-- {
		if _, ok := t[bits[:length]]; ok {
			return bits[:length], true
		}
	}
	return "", false
}
