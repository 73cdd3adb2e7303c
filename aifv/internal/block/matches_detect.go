package block

import (
	"cmp"

	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
)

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
	// Data under dominatedEntropy mostly has a dominant byte.
	dominatedEntropy = 10
	// minRepeated is the 256ths of a span that matches of lz.MaxCost must cover to count.
	minRepeated = 20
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
	size  int
	near  share // from its first trial
	short bool  // the whole input takes so little time that it can afford a parse that fails
	// verdict is what became of its last segment.
	verdict verdict
	method  format.Method // the filter that was guessed for it, or 0
	// untried means that near is the previous span's.
	untried bool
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

// continues reports whether a span looks like more of the numbers, or the very skewed
// bytes, that were found to have no use for matches. Those are coded so fast that trials
// would slow them down.
func (s *span) continues(previous *span) bool {
	return previous != nil && previous.verdict == noMatches && abs(s.Entropy-previous.Entropy) <= 2 &&
		(previous.method != 0 || s.Entropy < oneBit)
}

// examine sets the span's near, and reports whether matches are sure to win in it. Then
// the detector, which takes a good part of the time that parsing does, is not needed.
func (e *Encoder) examine(s, previous *span, src []byte) (sure bool) {
	if s.continues(previous) && !e.options.level().exhaustive {
		s.near, s.untried = previous.near, true
		return false
	}
	s.near = e.firstTrial(src, s.Entropy)
	if e.options.level().exhaustive || s.near >= whole*2/3 {
		return false
	}
	return s.Text || s.Repeated >= 256*3/4 && s.Cost >= lz.MaxCost*3/8 ||
		previous != nil && previous.verdict == surelyMatches && s.resembles(previous)
}

// judge sets a segment's estimate and verdict.
func (e *Encoder) judge(s *judged) {
	plain := max(s.guess.plainBits, s.span.plainBits(len(s.src)))
	s.bits = cmp.Or(s.guess.bits, plain)
	s.verdict = e.verdictOn(s, plain)
}

// verdictOn takes the estimated bits of the segment's bytes, coded one by one.
func (e *Encoder) verdictOn(s *judged, plain int64) verdict {
	src, in, bits, near := s.src, s.span, s.bits, s.span.near
	if in.untried && !in.hasLongMatches(bits, plain) {
		return noMatches
	}
	// Where sparse or another filter is strong, it takes out much of what matches would,
	// and the estimates of both are rough.
	margin := e.options.level().matchMargin
	if in.Entropy < dominatedEntropy || bits < plain/2 {
		margin -= whole / 8
	}
	toBeat := bits * (whole + margin) / whole
	if near < whole*7/8 && plain*near/whole < min(toBeat, bits)*15/16 {
		return surelyMatches
	}
	// Samples say little about a short input, which often has several kinds of data.
	if in.short && s.guess.isPlain() {
		return maybeMatches
	}
	if in.hasLongMatches(bits, plain) {
		return maybeMatches
	}
	// A whole block may reach the cube of the first trial's share.
	if near >= promising || plain*near/whole*near/whole*near/whole > max(bits, toBeat) {
		return noMatches
	}
	if in.Entropy < oneBit && margin < 0 && near > whole*3/4 {
		return noMatches // a second trial would take longer than coding does
	}
	if len(src) > trialStretches*stretchSize {
		size := min(len(src), longTrialSize)
		near = e.trial(src[(len(src)-size)/2:][:size], in.Entropy)
	}
	// The gain must be worth a parse to the span as a whole, if the segment is long enough to
	// slow that down.
	if len(src) > maxMessage && margin < 0 {
		toBeat = bits + margin*bits*int64(max(in.size, len(src)))/int64(len(src))/whole
	}
	if plain*near/whole < toBeat {
		return maybeMatches
	}
	return noMatches
}

// hasLongMatches reports whether the probe alone justifies a parse, for a segment that
// filters take from plain to so many bits. The same filters then serve the literals. Shorter
// matches count for less: they gain less, and having more copies they are overestimated.
func (s *span) hasLongMatches(bits, plain int64) bool {
	return int64(s.Repeated*s.Cost)*bits/plain >= minRepeated*lz.MaxCost
}

// plainBits estimates a coded content for so many of the span's bytes.
func (s *span) plainBits(size int) int64 {
	return int64(size)*int64(max(s.Entropy, 1))/4 + 8*int64(min(size/4+1, usualHeader))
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
