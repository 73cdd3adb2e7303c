package buffer

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOverlapOfEveryPairOfRanges(t *testing.T) {
	memory := make([]byte, 4)
	var ranges [][2]int
	for end := range len(memory) + 1 {
		for start := range end + 1 {
			ranges = append(ranges, [2]int{start, end})
		}
	}
	for _, a := range ranges {
		for _, b := range ranges {
			want := max(a[0], b[0]) < min(a[1], b[1])
			assert.Equal(t, want, Overlap(memory[a[0]:a[1]], memory[b[0]:b[1]]), "%v and %v", a, b)
		}
	}
}

func TestFillStopsAtTheEnd(t *testing.T) {
	for _, value := range []byte{0, 'x'} {
		for _, n := range []int{1, 2, 3, 8<<10 + 1, 50_000} {
			memory := bytes.Repeat([]byte{1}, n+1)
			Fill(memory[:n], value)
			assert.Equal(t, append(bytes.Repeat([]byte{value}, n), 1), memory)
		}
	}
}
