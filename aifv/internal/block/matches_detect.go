package block

import "github.com/aifvzip/aifvzip/aifv/internal/lz"

// Whether matches pay is judged from two things: a trial parse of a sample, which shows
// short and near repeats, and lz.Probe, which shows long ones at any distance.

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
	// promising is the share that a first trial must get below. Its short window
	// shows only a small part of what a whole block gains.
	promising = whole * 97 / 100

	// usualHeader is about the bytes of a coded content's header.
	usualHeader = 48
	// Data under oneBit, in quarter bits, is coded so fast that it can afford few trials.
	oneBit = 4
	// Long matches count if they cover minRepeated 256ths of a span, and each stands for
	// bytes that would cost longMatchBits.
	minRepeated   = 24
	longMatchBits = 96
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
	buffer := e.scratch.push(stretches * stretchSize)
	defer e.scratch.pop(buffer)
	stratum := len(src) / stretches
	for i := range stretches {
		copy(buffer[i*stretchSize:][:stretchSize], src[i*stratum+scatter(i, stratum-stretchSize):])
	}
	return e.trial(buffer, entropy)
}

// trial parses src quickly, and returns the entropy of its arrays as a share of its own.
func (e *Encoder) trial(src []byte, entropy int) share {
	a := &e.matcher.arrays[len(e.matcher.arrays)-1]
	e.matcher.parser.Parse(a, src, &trialParse, entropy)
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
		return summarize(array).entropy
	}
	return 8 * int64(e.coder.leastBytes(array))
}

// A span is what is known of the repeats in DefaultSize or BlockSize bytes of the input.
type span struct {
	lz.Evidence
	near  share // from its first trial
	short bool  // the whole input takes so little time that it can afford a parse that fails
	// verdict is what became of its last segment.
	verdict verdict
}

type verdict int

const (
	noMatches verdict = iota
	maybeMatches
	surelyMatches // by a wide margin
)

// resembles reports whether two spans seem to hold the same kind of data.
func (s *span) resembles(other *span) bool {
	return s.Text == other.Text && abs(s.Entropy-other.Entropy) <= 2 && abs(int(s.near-other.near)) <= int(whole/8)
}

// examine sets the span's near, and reports whether matches are sure to win in it. Then
// the detector, which takes a good part of the time that parsing does, is not needed.
func (e *Encoder) examine(s, previous *span, src []byte) (sure bool) {
	if previous != nil && previous.near >= promising && max(previous.Entropy, s.Entropy) < oneBit {
		s.near = whole
		return false
	}
	s.near = e.firstTrial(src, s.Entropy)
	if e.options.level().exhaustive || s.near >= whole*2/3 {
		return false
	}
	return s.Text || s.Repeated >= 256*3/4 && s.Cost >= 4*longMatchBits ||
		previous != nil && previous.verdict == surelyMatches && s.resembles(previous)
}

// judge says whether a segment is likely to be smaller with matches, and returns its
// estimated size in bits without them.
func (e *Encoder) judge(s *segment, in *span) (_ verdict, bits int64) {
	src, n := s.src, int64(len(s.src))
	plain, bits := max(s.guess.plainBits, in.plainBits(len(src))), s.guess.bits
	if bits == 0 {
		bits = plain
	}
	near := in.near
	if plain*near/whole < bits*7/8 {
		return surelyMatches, bits
	}
	// Samples say little about a short input, which often has several kinds of data.
	if in.short && s.guess.isPlain() {
		return maybeMatches, bits
	}
	// Long matches leave literals that the same filters serve, so they gain if they cost
	// well under what those make of their bytes.
	if in.Repeated >= minRepeated && int64(in.Cost)*bits/plain > longMatchBits {
		return maybeMatches, bits
	}
	// A whole block may reach the cube of the first trial's share. It gains up to a third
	// more than the second trial does.
	toBeat := bits * (whole + e.options.level().matchMargin) / whole
	if near >= promising || plain*near/whole*near/whole*near/whole > max(bits, toBeat) {
		return noMatches, bits
	}
	if n > trialStretches*stretchSize {
		size := min(len(src), longTrialSize)
		near = e.trial(src[(len(src)-size)/2:][:size], in.Entropy)
		near -= (whole - near) * near / (3 * whole)
	}
	if plain*near/whole < toBeat {
		return maybeMatches, bits
	}
	return noMatches, bits
}

// plainBits estimates a coded content for so many of the span's bytes.
func (s *span) plainBits(size int) int64 {
	return int64(size)*int64(max(s.Entropy, 1))/4 + 8*int64(min(size/4, usualHeader))
}

// partTrial is firstTrial for a filter's part, or whole if the part is not to have matches.
func (e *Encoder) partTrial(part []byte, s summary) share {
	m := &e.matcher
	if !m.inParts || m.open == len(m.arrays) || len(part) < e.options.level().minMatchedPart || s.distinct == 1 {
		return whole
	}
	return e.firstTrial(part, s.quarterBits())
}

// quarterBits returns the entropy of a byte in the unit of package lz.
func (s summary) quarterBits() int { return min(int((8*s.entropy/int64(s.total)+1)/2), 32) }
