package filter

// TermCount is more than the number of bytes that Tally takes.
const TermCount = 4096

// Tally counts each byte value in sample. It returns the sum of terms[count] over all 256
// values, and the greatest count << 8 | value. It is how the encoder estimates entropy.
func Tally(sample []byte, terms *[TermCount]uint32) (sum, top uint32) {
	if sum, top, ok := tallyVector(sample, terms); ok {
		return sum, top
	}
	return tallyGo(sample, terms)
}

func tallyGo(sample []byte, terms *[TermCount]uint32) (sum, top uint32) {
	// Two tables halve the waiting on one counter in a run.
	var counts [2][256]uint32
	for ; len(sample) >= 4; sample = sample[4:] {
		counts[0][sample[0]]++
		counts[1][sample[1]]++
		counts[0][sample[2]]++
		counts[1][sample[3]]++
	}
	for _, b := range sample {
		counts[0][b]++
	}

	var topEven, topOdd uint32
	for value := uint32(0); value < 256; value += 2 {
		even, odd := counts[0][value]+counts[1][value], counts[0][value+1]+counts[1][value+1]
		sum += terms[even%TermCount] + terms[odd%TermCount]
		topEven, topOdd = max(topEven, even<<8|value), max(topOdd, odd<<8|value+1)
	}
	return sum, max(topEven, topOdd)
}
