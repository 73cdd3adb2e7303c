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
	longTrialSize = 32 << 10
	// promising is the share that a first trial must get below. Its short window
	// shows only a small part of what a whole block gains.
	promising = whole * 97 / 100

	// maxMessage is the longest input that is not probed, and gets messageParse.
	maxMessage = 8 << 10
	// usualHeader is about the bytes of a coded content's header.
	usualHeader = 48
	// nearNoise is the entropy, in quarter bits, from which a message seldom has matches.
	nearNoise = 28
	// Long matches count if they cover minRepeated 256ths of a span, and each stands for
	// bytes that would cost longMatchBits.
	minRepeated   = 16
	longMatchBits = 96
)

var trialParse = lz.Effort{TableBits: 13}

// firstTrial returns the size of a sample of src with matches, as a share of that without.
func (e *Encoder) firstTrial(src []byte, entropy int) share {
	stretches := trialStretches
	if entropy < 4 { // under a bit a byte, which is coded several times as fast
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

// matchesMayWin reports whether a segment is likely to be smaller with matches, and
// returns its estimated size in bits without them. It also sets inParts.
func (e *Encoder) matchesMayWin(s *segment, far *lz.Evidence) (_ bool, bits int64) {
	src, n := s.src, int64(len(s.src))
	plain, bits := s.guess.plainBits, s.guess.bits
	if plain == 0 {
		plain = n*int64(max(far.Entropy, 1))/4 + 8*min(n/4, usualHeader)
		bits = plain
	}
	// A short message takes as long to try as to parse.
	if len(src) <= maxMessage && s.guess.isPlain() && far.Entropy < nearNoise {
		return true, bits
	}
	// Long matches leave literals that the same filters serve, so they gain if they cost
	// well under their bytes at that rate.
	if far.Repeated >= minRepeated && bits*int64(far.Length)/n > longMatchBits {
		return true, bits
	}

	near := e.firstTrial(src, far.Entropy)
	if e.matcher.inParts = near < promising; near >= promising {
		return false, bits
	}
	// A whole block gains up to about twice what the first trial does, and a third more
	// than the second.
	toBeat := bits * (whole + e.options.level().matchMargin) / whole
	switch {
	case s.guess.isPlain() && far.Entropy >= 8 || plain*near/whole < bits*3/4:
		return true, bits
	case plain*near*near/(whole*whole) > toBeat:
		return false, bits
	}
	size := min(len(src), longTrialSize)
	second := e.trial(src[(len(src)-size)/2:][:size], far.Entropy)
	second -= (whole - second) * second / (3 * whole)
	return plain*second/whole < toBeat, bits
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
