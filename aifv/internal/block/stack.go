package block

// A stack lends scratch memory to nested filters, last in, first out.
type stack struct {
	memory []byte
	used   int
}

func (s *stack) push(n int) []byte {
	if s.used+n > len(s.memory) {
		// What is already lent stays in the old memory. The extra third leaves room
		// for the masks that filters inside this one will want. Further in, parts at least
		// halve, so twice the request spares a deep nest from allocating at each level.
		size := n + n/3
		if s.used > 0 {
			size = s.used + 2*n
		}
		s.memory = make([]byte, size)
	}
	s.used += n
	return s.memory[s.used-n : s.used : s.used]
}

func (s *stack) pop(top []byte) { s.used -= len(top) }
