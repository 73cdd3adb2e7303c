package buffer

// A Stack lends scratch memory to nested filters, last in, first out. Its zero value
// is ready.
type Stack struct {
	memory []byte
	used   int
}

// Push lends n bytes of any value.
func (s *Stack) Push(n int) []byte {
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

// Pop takes back what was lent last.
func (s *Stack) Pop(top []byte) { s.used -= len(top) }

// Reset takes back all that is lent, as is needed after a panic.
func (s *Stack) Reset() { s.used = 0 }
