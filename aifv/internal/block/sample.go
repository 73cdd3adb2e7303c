package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/filter"
)

const (
	// A sample is runs of consecutive bytes, so that it shows how neighbours relate.
	// Their starts and lengths are multiples of every element size.
	commonSize = 24
	runSize    = 8 * commonSize
	minRuns    = 4
	maxRuns    = 20
	sampleSize = maxRuns * runSize

	// quickSampleSize is the size of the sample that decides how a part is coded. It has
	// many short runs, so that it misses no stretch of the part.
	quickSampleSize = 1024
)

// A sample stands for count elements of size bytes. It has runs of equal length.
type sample struct {
	data              []byte
	size, runs, count int
}

// A sampling says where the runs of a sample lie. There is one in each of as many equal
// strata of the array. Units are elements or bytes, as the array is counted.
type sampling struct {
	runs, length int
	span         int // of the array
	stratum      int
	// aligned makes the starts multiples of commonSize.
	aligned bool
}

// samplingOf spreads runs over an array, or takes all of it as one run if they would not fit.
func samplingOf(span, runs, length int) sampling {
	if span < runs*length {
		return sampling{runs: 1, length: span, span: span}
	}
	return sampling{runs: runs, length: length, span: span, stratum: span / runs}
}

// alignedSampling is samplingOf for bytes that hold elements of any size.
func alignedSampling(span, runs, length int) sampling {
	p := samplingOf(span, runs, length)
	p.aligned = true
	return p
}

// byteSampling samples about an eighth of size bytes, within the limits. Columns are short
// and many, so they get a greater share and a lower limit.
func byteSampling(size int, isColumn bool) sampling {
	runs := size / 8 / runSize
	if isColumn {
		runs = min(2*runs, 3*minRuns)
	}
	return alignedSampling(size, min(max(runs/minRuns*minRuns, minRuns), maxRuns), runSize)
}

// start returns where a run starts. Steps of the golden ratio move the runs within their
// strata, which keeps them from falling in step with rows or records.
func (p *sampling) start(run int) int {
	start := uint(run*p.stratum + scatter(run, max(p.stratum-p.length, 0)))
	if p.aligned {
		start -= start % commonSize
	}
	return int(start)
}

// scatter returns the ith of a series of well-spread numbers from 0 to most.
func scatter(i, most int) int {
	return int(uint64(uint32(i+1)*0x9e3779b9) * uint64(most+1) >> 32)
}

// take copies the runs of a byte sampling from src to buffer, as elements of size bytes.
func (p *sampling) take(buffer, src []byte, size int) sample {
	length := p.length / size * size
	for run := range p.runs {
		copy(buffer[run*length:][:length], src[p.start(run):])
	}
	return sample{data: buffer[:p.runs*length], size: size, runs: p.runs, count: p.span / size}
}

// takeColumn copies the first size bytes of the sampled records, which are stride bytes long.
func (p *sampling) takeColumn(buffer, records []byte, size, stride int) sample {
	for run := range p.runs {
		filter.CopyStrided(buffer[run*p.length*size:], size, records[p.start(run)*stride:], stride, size, p.length)
	}
	return sample{data: buffer[:p.runs*p.length*size], size: size, runs: p.runs, count: p.span}
}

// quickSummary summarizes a small sample of part.
func quickSummary(part []byte) cost.Summary {
	if len(part) <= quickSampleSize {
		return cost.Summarize(part)
	}
	const runs = quickSampleSize / 8
	var sample [quickSampleSize]byte
	stratum := len(part) / runs
	for i := range runs {
		start := i*len(part)/runs + scatter(i, stratum-8)
		*(*[8]byte)(sample[8*i:]) = [8]byte(part[start:])
	}
	return cost.Summarize(sample[:])
}
