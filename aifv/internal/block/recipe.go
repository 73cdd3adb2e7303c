package block

import "github.com/aifvzip/aifvzip/format"

// A recipe is one way to code a block.
type recipe struct {
	effort *effort
	layout format.Layout // zero for no planes
}

// appendGuess appends the content that a sample of src suggests.
func (e *Encoder) appendGuess(dst, src []byte, f *effort) ([]byte, recipe) {
	r, doubtful := recipe{effort: f}, false
	if !e.options.NoFilters {
		r.layout, doubtful = e.detector.guess(src, e.options.ElementSize, f)
	}
	out := e.appendContent(dst, src, r)
	if size := len(out) - len(dst); doubtful && size > e.coder.leastBytes(src) {
		plain := recipe{effort: f}
		if out = e.appendContent(out[:len(dst)], src, plain); len(out)-len(dst) <= size {
			return out, plain
		}
		out = e.appendContent(out[:len(dst)], src, r)
	}
	return out, r
}

// appendBest codes src in several ways and keeps the smallest. The default
// level's way is among them, so it is never larger. Coding the winner again
// saves holding a second block.
func (e *Encoder) appendBest(dst, src []byte) []byte {
	out, best := e.appendGuess(dst, src, &balanced)
	least, last := len(out), best
	try := func(layout format.Layout) {
		last = recipe{&thorough, layout}
		if out = e.appendContent(out[:len(dst)], src, last); len(out) < least {
			best, least = last, len(out)
		}
	}
	try(format.Layout{})
	if !e.options.NoFilters {
		for _, c := range e.detector.shortlist(src, e.options.ElementSize) {
			try(c.layout)
		}
	}
	if last != best {
		out = e.appendContent(out[:len(dst)], src, best)
	}
	return out
}

// appendContent appends a block's content, of at most len(src)+1 bytes.
func (e *Encoder) appendContent(dst, src []byte, r recipe) []byte {
	e.effort = r.effort
	e.coder.begin(dst)
	start := len(dst)
	if r.layout.ElementSize == 0 {
		dst = e.appendPart(dst, src, 0)
	} else {
		dst = e.appendPlanes(dst, src, r.layout)
	}
	if len(dst)-start > len(src) {
		return appendStored(dst[:start], src)
	}
	return dst
}

// appendPart appends bytes that have no elements to find: sparse if one value
// dominates, otherwise as they are. Within a filter, part is scratch memory and
// is used up.
func (e *Encoder) appendPart(dst, part []byte, depth int) []byte {
	if !e.options.NoFilters && depth < format.MaxFilterDepth && len(part) >= leastSparse {
		s := glance(part)
		if depth > 0 && e.effort.storesNoise && s.isNoise() {
			return appendStored(dst, part)
		}
		if s.top*100 >= s.total*e.effort.sparsePercent {
			if out, ok := e.appendSparse(dst, part, s.value, depth); ok {
				return out
			}
		}
	}
	return e.coder.append(dst, part, &e.options, &e.effort.codingEffort, depth > 0)
}
