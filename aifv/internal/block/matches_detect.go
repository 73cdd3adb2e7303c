package block

import (
	"cmp"

	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
)

// Whether matches pay is judged from two things: a trial parse of a sample, which shows
// short and near repeats, and lz.Probe, which shows long ones at any distance.

// What a first trial's share says. Its short window shows only a small part of the gain.
const (
	promising  = whole * 97 / 100 // above this, matches gain nothing
	convincing = whole * 7 / 8    // below this, the trial alone can justify a parse
	strong     = whole * 3 / 4    // data under oneBit needs this much for a second trial
	decisive   = whole * 2 / 3    // below this, matches are unlikely to lose to a filter
)

const (
	// usualHeader is about the bytes of a coded content's header.
	usualHeader = 48
	// Data under dominatedEntropy, in quarter bits, mostly has a dominant byte.
	dominatedEntropy = 10
	// Spans whose entropies differ by no more than sameEntropy are taken to be alike.
	sameEntropy = 2
	// minRepeated is the 256ths of a span that matches of lz.MaxCost must cover to count.
	minRepeated = 20
	// Where sparse or another filter is strong, it takes out much of what matches would, and
	// the estimates of both are rough. Matches must then promise roughMargin more.
	roughMargin = whole / 8
)

// A span is what is known of the repeats in DefaultSize or BlockSize bytes of the input.
type span struct {
	lz.Evidence
	size  int
	near  share // from its first trial
	short bool  // the whole input takes so little time that it can afford a parse that fails
	// verdict is what became of its last segment.
	verdict verdict
	method  format.Method // the filter that was guessed for it, or 0
	wasCut  bool          // into several segments
	// untried means that near is the previous span's.
	untried bool
}

// A verdict says whether matches are expected to win.
type verdict int

const (
	noMatches verdict = iota
	maybeMatches
	surelyMatches // by a wide margin
)

// resembles reports whether two spans seem to hold the same kind of data.
func (s *span) resembles(other *span) bool {
	return s.Text == other.Text && abs(s.Entropy-other.Entropy) <= sameEntropy && abs(int(s.near-other.near)) <= int(whole/8)
}

// continues reports whether a span looks like more of the numbers, or the very skewed
// bytes, that were found to have no use for matches. Those are coded so fast that trials
// would slow them down.
func (s *span) continues(previous *span) bool {
	return previous != nil && previous.verdict == noMatches && !previous.wasCut &&
		abs(s.Entropy-previous.Entropy) <= sameEntropy && (previous.method != 0 || s.Entropy < oneBit)
}

// examine sets the span's near, and reports whether matches are sure to win in it. Then
// the detector, which takes a good part of the time that parsing does, is not needed.
func (e *Encoder) examine(s, previous *span, src []byte) (sure bool) {
	if s.continues(previous) && !e.options.level().exhaustive {
		s.near, s.untried = previous.near, true
		return false
	}
	s.near = e.firstTrial(src, s.Entropy)
	if e.options.level().exhaustive || s.near >= decisive {
		return false
	}
	mostlyLongMatches := s.Repeated >= 256*3/4 && s.Cost >= lz.MaxCost*3/8
	return s.Text || mostlyLongMatches || previous != nil && previous.verdict == surelyMatches && s.resembles(previous)
}

// judge sets a segment's estimate and verdict.
func (e *Encoder) judge(s *judgedSegment) {
	plain := max(s.guess.plainBits, s.span.plainBits(len(s.src)))
	s.bits = cmp.Or(s.guess.bits, plain)
	s.verdict = e.verdictOn(s, plain)
}

// verdictOn takes the estimated bits of the segment's bytes, coded one by one.
func (e *Encoder) verdictOn(s *judgedSegment, plain int64) verdict {
	src, in, bits, near := s.src, s.span, s.bits, s.span.near
	if in.untried && !in.hasLongMatches(bits, plain) {
		return noMatches
	}
	margin := e.options.level().matchMargin
	if in.Entropy < dominatedEntropy || bits < plain/2 {
		margin -= roughMargin
	}
	toBeat := bits * (whole + margin) / whole
	if near < convincing && plain*near/whole < min(toBeat, bits)*15/16 {
		return surelyMatches
	}
	// Samples say little about a short input, which often has several kinds of data.
	if in.short && s.guess.isPlain() || in.hasLongMatches(bits, plain) {
		return maybeMatches
	}
	// A whole block may reach the cube of the first trial's share.
	if near >= promising || plain*near/whole*near/whole*near/whole > max(bits, toBeat) ||
		in.Entropy < oneBit && margin < 0 && near > strong {
		return noMatches
	}
	if len(src) > trialStretches*stretchSize {
		near = e.secondTrial(src, in.Entropy)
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

// isDoubtful reports whether a segment is worth coding both ways, whatever its verdict. In a
// short input, or a span of several kinds of data, the trial may have sampled other bytes
// than the estimates did.
func (s *judgedSegment) isDoubtful() bool {
	in := s.span
	return (in.short || in.wasCut) && !in.untried && in.near < convincing && !s.guess.filterGainsMuch()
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
