package datagen

// Bytes that are independent of each other.

import "math/bits"

// Noise returns bytes that no coder can shrink.
func (s Source) Noise(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(s.Below(256))
	}
	return data
}

// Geometric returns bytes of which each value is half as likely as the one before.
func (s Source) Geometric(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(bits.TrailingZeros64(s.Uint64()))
	}
	return data
}

// Skewed returns n of the symbols, each taken with the given percent chance if
// those before it were not.
func (s Source) Skewed(n int, symbols []byte, percent int) []byte {
	data := make([]byte, n)
	for i := range data {
		rank := 0
		for s.Below(100) >= percent {
			rank++
		}
		data[i] = symbols[rank%len(symbols)]
	}
	return data
}

// AnySkew returns bytes that get rarer from zero up, at a rate drawn for each
// call: from nearly all zeros to nearly flat.
func (s Source) AnySkew(n int) []byte {
	scale := 1 + s.Below(2<<s.Below(10))
	data := make([]byte, n)
	for i := range data {
		x := s.Uint64()
		data[i] = byte((bits.TrailingZeros32(uint32(x))*scale + int(x>>40)%scale) / 4)
	}
	return data
}

// Sparse returns bytes of which about percent are value, and the rest are noise.
func (s Source) Sparse(n int, value byte, percent int) []byte {
	data := make([]byte, n)
	for i := range data {
		if data[i] = value; s.Below(100) >= percent {
			data[i] = byte(s.Below(256))
		}
	}
	return data
}

// Scores returns a sequencer's quality scores: four values, of which about
// percent are the best one.
func (s Source) Scores(n, percent int) []byte {
	data := make([]byte, n)
	for i := range data {
		if data[i] = 'F'; s.Below(100) >= percent {
			data[i] = ":::,,#"[s.Below(6)]
		}
	}
	return data
}
