package model

// A path leads from the root to a node, last bit first. The root's is nil.
type path struct {
	parent *path
	bit    byte
}

func (p *path) spell(length int) []byte {
	bits := make([]byte, length)
	for i := length - 1; i >= 0; i-- {
		bits[i], p = p.bit, p.parent
	}
	return bits
}

// canonicalCodewords returns the codewords of t as tree k, by the rule given at
// Code. The tree is valid.
func (t Tree) canonicalCodewords(k int) []Codeword {
	byLength := make(map[int][]int)
	deepest := k
	for i, node := range t {
		byLength[int(node.Length)] = append(byLength[int(node.Length)], i)
		deepest = max(deepest, int(node.Length))
	}

	bits := make([][]byte, len(t))
	var slave []byte
	handedDown := make(map[int][]*path)
	queue := []*path{nil}
	for level := 0; level <= deepest; level++ {
		if level == k && k > 0 {
			slave = queue[0].spell(k)
			handedDown[k+1] = append(handedDown[k+1], &path{queue[0], '1'})
			queue = queue[1:]
		}
		for _, i := range byLength[level] {
			node := queue[0]
			bits[i], queue = node.spell(level), queue[1:]
			if degree := int(t[i].Degree); degree > 0 {
				for range degree + 1 {
					node = &path{node, '0'}
				}
				handedDown[level+degree+1] = append(handedDown[level+degree+1], node)
			}
		}
		next := handedDown[level+1]
		for _, node := range queue {
			if len(next) > len(t) { // enough for every symbol and the slave
				break
			}
			next = append(next, &path{node, '0'}, &path{node, '1'})
		}
		queue = next
	}

	words := make([]Codeword, len(t))
	for i, word := range bits {
		// The swaps touch a codeword up to the bit where it leaves the slave's path.
		for j := range min(len(word), len(slave)) {
			if word[j] != slave[j] {
				word[j] = '1'
				break
			}
			word[j] = '0'
		}
		words[i] = Codeword{Bits: string(word), Degree: int(t[i].Degree)}
	}
	return words
}
