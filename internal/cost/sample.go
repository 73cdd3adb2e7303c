package cost

import "github.com/aifvzip/aifvzip/internal/shuffle"

// MaxSample is the most bytes that an estimate takes.
const MaxSample = termCount - 1

// A Sampler says where the sample of an array lies. A sample is runs of consecutive items, so
// that it shows how neighbours relate. There is a run in each of as many equal strata of the
// array.
type Sampler struct {
	Runs, Length int // Length counts items
	stratum      int
}

// Spread spreads runs over count items, or takes them all as one run if those would not fit.
func Spread(count, runs, length int) Sampler {
	if count <= runs*length {
		return Sampler{Runs: 1, Length: count, stratum: count}
	}
	return Sampler{Runs: runs, Length: length, stratum: count / runs}
}

// Start returns the first item of a run. Steps of the golden ratio move the runs within their
// strata, which keeps them from falling in step with rows or records.
func (s Sampler) Start(run int) int {
	const goldenRatio = 0x9e3779b9 // its fraction, in 32 bits
	return run*s.stratum + int(uint64(uint32(run+1)*goldenRatio)*uint64(s.stratum-s.Length+1)>>32)
}

// Append appends the sample to dst, which must have room for it. Items have width bytes, and
// start stride bytes apart in src.
func (s Sampler) Append(dst, src []byte, width, stride int) []byte {
	for run := range s.Runs {
		to, from := dst[len(dst):][:s.Length*width], src[s.Start(run)*stride:]
		if width == stride {
			copy(to, from[:len(to)])
		} else {
			shuffle.CopyStrided(to, width, from, stride, width, s.Length)
		}
		dst = dst[:len(dst)+len(to)]
	}
	return dst
}
