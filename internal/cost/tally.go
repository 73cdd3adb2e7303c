package cost

import "math"

// termCount is more than the number of bytes that tally takes.
const termCount = 4096

// tally counts each byte value in sample, which is not empty. It returns the sum of terms[count]
// over all 256 values, and the greatest count << 8 | value. terms[0] must be 0. It is how the
// encoder estimates entropy.
func tally(sample []byte, terms *[termCount]uint32) (sum, top uint32) {
	if sum, top, ok := tallyVector(sample, terms); ok {
		return sum, top
	}
	if len(sample) <= math.MaxUint8 {
		return tallyShort(sample, terms)
	}
	return tallyGo(sample, terms)
}

// tallyShort brings the results up to date after each byte, which spares it a pass over the counts.
func tallyShort(sample []byte, terms *[termCount]uint32) (sum, top uint32) {
	var counts [256]uint8
	for _, b := range sample {
		n := uint(counts[b])
		counts[b] = uint8(n + 1)
		sum, top = sum+(terms[n+1]-terms[n]), max(top, uint32(n)<<8|uint32(b))
	}
	return sum, top + 1<<8
}

func tallyGo(sample []byte, terms *[termCount]uint32) (sum, top uint32) {
	// Four tables shorten the waiting on one counter in a run.
	var counts [4][256]uint16
	for ; len(sample) >= 8; sample = sample[8:] {
		counts[0][sample[0]]++
		counts[1][sample[1]]++
		counts[2][sample[2]]++
		counts[3][sample[3]]++
		counts[0][sample[4]]++
		counts[1][sample[5]]++
		counts[2][sample[6]]++
		counts[3][sample[7]]++
	}
	for _, b := range sample {
		counts[0][b]++
	}

	// One word holds the counts of four byte values. In most samples, most such words are zero.
	for value := uint32(0); value < 256; value += 4 {
		four := func(table int) uint64 {
			n := (*[4]uint16)(counts[table][value:])
			return uint64(n[0]) | uint64(n[1])<<16 | uint64(n[2])<<32 | uint64(n[3])<<48
		}
		if all := four(0) + four(1) + four(2) + four(3); all != 0 {
			a, b, c, d := uint32(all)%termCount, uint32(all>>16)%termCount, uint32(all>>32)%termCount, uint32(all>>48)%termCount
			sum += terms[a] + terms[b] + terms[c] + terms[d]
			top = max(top, max(a<<8, b<<8|1, c<<8|2, d<<8|3)|value)
		}
	}
	return sum, top
}
