package method

import "github.com/aifvzip/aifvzip/internal/cost"

const (
	// A sample is made of grains, which hold whole elements of every size.
	Grain = 24
	// A sample has MinRuns to MaxRuns runs of RunGrains grains. Fewer would not show the spread of an array.
	RunGrains, MinRuns, MaxRuns = 8, 4, 20
	// MaxSample is the most bytes in a sample.
	MaxSample = MaxRuns * RunGrains * Grain
)

// Samples is the scratch memory for estimates.
type Samples struct {
	cost.Estimator
	// Elements and Planes have room for a sample and the rows above it.
	Elements, Planes [2 * MaxSample]byte
	Converted        [MaxSample]byte
}

// A Sample stands for Count elements of Size bytes. It has Runs runs of equal length.
type Sample struct {
	Data              []byte
	Size, Runs, Count int
}

// Sample returns the array's sample, as elements that start at an offset. It lies in r.Elements.
func (r *Ranking) Sample(offset, size int) Sample {
	return Sample{r.Sampler.Append(r.Elements[:0], r.Data[offset:], Grain, Grain), size, r.Sampler.Runs, len(r.Data) / size}
}

// Len returns the number of elements in the sample.
func (s Sample) Len() int { return len(s.Data) / s.Size }

// Element returns the bits of the ith element of the sample.
func (s Sample) Element(i int, bigEndian bool) (bits uint64) {
	for j, b := range s.Data[i*s.Size:][:s.Size] {
		if bigEndian {
			j = s.Size - 1 - j
		}
		bits |= uint64(b) << (8 * j)
	}
	return bits
}
