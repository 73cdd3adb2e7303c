package fields

import (
	"bytes"

	"github.com/aifvzip/aifvzip/internal/cost"
)

const (
	// The first neighbourSample values of a candidate are compared with up to neighbours tokens before them.
	neighbourSample, neighbours = 16, 24
	// A value of under minEchoBits gains too little from being an echo.
	minEchoBits = 6
	// A string is taken to resemble another if their first similarBytes are equal, within nearBytes of it.
	similarBytes, nearBytes = 5, 200
	// Strings that take under minResemblingBits are mostly ranks, and have little to copy from their neighbours.
	minResemblingBits = 24
)

// compareWithNeighbours finds the source of a candidate's echoes. It keeps strings in the skeleton if they only
// resemble the text near them, since matches cannot reach from one column into another.
func (l *learner) compareWithNeighbours(c *candidate) {
	if c.size < minEchoBits {
		return
	}
	var sources [neighbourSample]uint32
	all, similar := l.sorted[c.first:][:c.count], 0
	n := min(len(all), neighbourSample)
	for k := range n {
		i := int(all[k*len(all)/n])
		t := l.tokens[i]
		value := t.span().of(l.text)
		for j := i - 1; j >= max(i-neighbours, 0) && l.tokens[j].context != t.context && len(value) > 1; j-- {
			if other := l.tokens[j]; bytes.Equal(value, other.span().of(l.text)) {
				sources[k] = other.context
			}
		}
		if !c.rule.numeric && len(value) >= similarBytes && sources[k] == 0 && l.resemblesNeighbour(i) {
			similar++
		}
	}
	echoes := 0
	for _, source := range sources[:n] {
		count := 0
		for _, other := range sources[:n] {
			if other == source && source != 0 {
				count++
			}
		}
		if count > max(echoes, n/4) {
			c.source, echoes = &l.candidates[source], count
		}
	}
	if similar > n/3 && c.size > minResemblingBits {
		c.gain = 0
	}
}

// resemblesNeighbour reports whether the start of a token recurs between it and the tokens of its context on either side.
func (l *learner) resemblesNeighbour(i int) bool {
	t := l.tokens[i]
	from, to := uint32(max(int(t.start)-nearBytes, 0)), min(t.end+nearBytes, uint32(len(l.text)))
	for _, other := range l.tokens[max(i-neighbours, 0):min(i+neighbours, len(l.tokens))] {
		switch {
		case other.context != t.context:
		case other.end <= t.start:
			from = max(from, other.end)
		case other.start >= t.end:
			to = min(to, other.start)
		}
	}
	start := l.text[t.start:][:similarBytes]
	return bytes.Contains(l.text[from:t.start], start) || bytes.Contains(l.text[t.end:to], start)
}

// join marks the fields of a delimited line that are better taken as one string with the next, because either
// tells much about the other.
func (l *learner) join(st *style) {
	e := &l.estimator
	width, size := 0, cost.Bits(0) // of the fields that end before the present one and are joined
	for field := range uint32(maxField) {
		index := l.candidateOf(field)
		c := &l.candidates[index]
		if c.count < minSampled {
			break
		}
		l.gather(c)
		census := e.count(l.text, l.values, c.total)
		alone := census.asStrings()
		var t notation
		if census.distinct > 2 {
			alone = min(alone, e.chooseNotation(l.text, l.values, &t))
		}
		alone = alone.Scaled(maxJudged, len(l.values))
		together := cost.Unfit
		if width > 0 {
			for k, i := range l.indexes {
				start := l.tokens[max(int(i)-width, 0)].start
				l.values[k] = span{start, l.tokens[i].end - start}
			}
			census = e.count(l.text, l.values, c.total)
			together = census.asStrings().Scaled(maxJudged, len(l.values))
		}
		if together < size+alone+cost.Bits(maxJudged).Times(valueShare) {
			st.joined[(field-1)/64] |= 1 << ((field - 1) % 64)
			width, size = width+1, together
		} else {
			width, size = 1, alone
		}
	}
}
