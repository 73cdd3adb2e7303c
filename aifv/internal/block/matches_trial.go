package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/lz"
)

// A trial parses a sample, to see what short and near repeats would save.

// A share is a fraction of whole.
type share = int64

const whole share = 1024

const (
	// A first trial parses this many stretches of this size. It costs a few percent of the
	// time that coding takes without matches.
	trialStretches = 3
	stretchSize    = 1024
	// A second trial, for close cases, parses one long stretch.
	longTrialSize = 24 << 10
	// Data under oneBit, in quarter bits, is coded so fast that it can afford few trials.
	oneBit = 4
)

var trialParse = lz.Effort{TableBits: 13}

// firstTrial returns the size of a sample of src with matches, as a share of that without.
func (e *Encoder) firstTrial(src []byte, entropy int) share {
	stretches := trialStretches
	if entropy < oneBit {
		stretches = 1
	}
	if len(src) <= stretches*stretchSize {
		return e.trial(src, entropy)
	}
	buffer := e.scratch.Push(stretches * stretchSize)
	defer e.scratch.Pop(buffer)
	stratum := len(src) / stretches
	for i := range stretches {
		copy(buffer[i*stretchSize:][:stretchSize], src[i*stratum+scatter(i, stratum-stretchSize):])
	}
	return e.trial(buffer, entropy)
}

// secondTrial is like firstTrial, and comes near what a whole block would give.
func (e *Encoder) secondTrial(src []byte, entropy int) share {
	size := min(len(src), longTrialSize)
	return e.trial(src[(len(src)-size)/2:][:size], entropy)
}

// partTrial is firstTrial for a filter's part, or whole if the part is not to have matches.
func (e *Encoder) partTrial(part []byte, s cost.Summary, in scope) share {
	if in.depth == 0 || !in.triesMatches || in.matchesDepth == len(e.matcher.arrays) ||
		len(part) < e.options.level().minMatchedPart || s.Distinct == 1 {
		return whole
	}
	return e.firstTrial(part, quarterBits(s))
}

// quarterBits returns the entropy of a byte in the unit of package lz.
func quarterBits(s cost.Summary) int { return min(int((8*s.Entropy/int64(s.Total)+1)/2), 32) }

// trial parses src quickly, and returns the entropy of its arrays as a share of its own.
func (e *Encoder) trial(src []byte, entropy int) share {
	a := &e.matcher.arrays[len(e.matcher.arrays)-1]
	e.matcher.parse(a, src, &trialParse, entropy)
	if len(a.Literals) > len(src)-len(src)/32 {
		return whole
	}
	bits := 8 * int64(len(a.Extra))
	for _, array := range [...][]byte{a.Literals, a.Tokens, a.Distances, a.Lengths} {
		bits += e.entropyBits(array)
	}
	return min(whole*bits/max(e.entropyBits(src), 1), whole)
}

func (e *Encoder) entropyBits(array []byte) int64 {
	switch {
	case len(array) == 0:
		return 0
	case len(array) <= sampleSize:
		return cost.Summarize(array).Entropy
	}
	return 8 * int64(e.coder.EntropyBytes(array))
}
