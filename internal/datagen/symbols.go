package datagen

// Bytes that are independent of each other.

import "math/bits"

// eachByte returns the results of n calls of next.
func eachByte(n int, next func() byte) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = next()
	}
	return data
}

// Noise returns bytes that no coder can shrink.
func (s Source) Noise(n int) []byte {
	return eachByte(n, func() byte { return byte(s.Below(256)) })
}

// Geometric returns bytes of which each value is half as likely as the one before.
func (s Source) Geometric(n int) []byte {
	return eachByte(n, func() byte { return byte(bits.TrailingZeros64(s.Uint64())) })
}

// Skewed returns n of the symbols, each taken with the given percent chance if
// those before it were not.
func (s Source) Skewed(n int, symbols []byte, percent int) []byte {
	return eachByte(n, func() byte {
		rank := 0
		for s.Below(100) >= percent {
			rank++
		}
		return symbols[rank%len(symbols)]
	})
}

// AnySkew returns bytes that get rarer from zero up, at a rate drawn for each
// call: from nearly all zeros to nearly flat.
func (s Source) AnySkew(n int) []byte {
	scale := 1 + s.Below(2<<s.Below(10))
	return eachByte(n, func() byte {
		x := s.Uint64()
		return byte((bits.TrailingZeros32(uint32(x))*scale + int(x>>40)%scale) / 4)
	})
}

// Sparse returns bytes of which about percent are value, and the rest are noise.
func (s Source) Sparse(n int, value byte, percent int) []byte {
	return eachByte(n, func() byte {
		if s.Below(100) < percent {
			return value
		}
		return byte(s.Below(256))
	})
}

// Scores returns a sequencer's quality scores: four values, of which about
// percent are the best one.
func (s Source) Scores(n, percent int) []byte {
	return eachByte(n, func() byte {
		if s.Below(100) < percent {
			return 'F'
		}
		return ":::,,#"[s.Below(6)]
	})
}
