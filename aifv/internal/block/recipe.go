package block

import (
	"math"

	"github.com/aifvzip/aifvzip/aifv/internal/entropy"
	"github.com/aifvzip/aifvzip/format"
)

// A recipe is one way to code some bytes.
type recipe struct {
	effort *effort
	// method is Planes, Columns, Values or Decimals, or zero for none of them.
	method format.Method
	// layout belongs to Planes. The other methods, which may turn out not to suit the
	// whole array, fall back on it unless it is zero.
	layout  format.Layout
	columns format.ColumnsHeader
	numbers format.Numbers // of Values and Decimals
	places  int            // of Decimals
}

func (r *recipe) isPlain() bool { return r.method == 0 }

// appendGuess appends src by the recipe of g, or by a simpler one if that proves smaller.
// It returns the recipe that it used.
func (e *Encoder) appendGuess(dst, src []byte, g guess, in scope) ([]byte, recipe) {
	out := e.appendRecipe(dst, src, g.recipe, in)
	best, least, last := g.recipe, len(out)-len(dst), g.recipe
	for doubtful := int64(0); !g.isPlain(); {
		if g, doubtful = g.simpler(len(src)); 8*int64(least) <= doubtful {
			continue
		}
		// Only sparse takes bytes below their entropy, and it needs a common one.
		if g.isPlain() && !g.effort.triesSparse(quickSummary(src)) && least <= e.coder.EntropyBytes(src) {
			break
		}
		last = g.recipe
		if out = e.appendRecipe(out[:len(dst)], src, last, in); len(out)-len(dst) <= least {
			best, least = last, len(out)-len(dst)
		}
	}
	if last != best {
		out = e.appendRecipe(out[:len(dst)], src, best, in)
	}
	return out, best
}

// appendBest codes src in several ways and keeps the smallest. The default
// level's way is among them, so it is never larger. Coding the winner again
// saves holding a second block.
func (e *Encoder) appendBest(dst, src []byte, s shape, in scope) []byte {
	out, best := e.appendGuess(dst, src, e.guess(src, s, &balanced), in)
	least, last := len(out), best
	try := func(r recipe) {
		last = r
		if out = e.appendRecipe(out[:len(dst)], src, r, in); len(out) < least {
			best, least = r, len(out)
		}
	}
	try(recipe{effort: &thorough})

	// Finding matches in parts takes many times as long as all else, so only the recipe
	// that is best without them is tried with them.
	list := e.shortlist(src, s)
	recipes := list.recipes[:list.count]
	if in.triesMatches && len(recipes) > 1 {
		without, smallest := in, math.MaxInt
		without.triesMatches = false
		for _, r := range recipes {
			if out = e.appendRecipe(out[:len(dst)], src, r, without); len(out) < smallest {
				recipes[0], smallest = r, len(out)
			}
		}
		recipes = recipes[:1]
	}
	for _, r := range recipes {
		try(r)
	}
	if last != best {
		out = e.appendRecipe(out[:len(dst)], src, best, in)
	}
	return out
}

// appendRecipe appends a content of at most len(src)+1 bytes, at the recipe's effort.
// It leaves src as it is.
func (e *Encoder) appendRecipe(dst, src []byte, r recipe, in scope) []byte {
	in.effort = r.effort
	if in.depth == 0 {
		e.coder.Begin(dst)
	}
	start, done := len(dst), false
	if in.depth < format.MaxFilterDepth {
		switch r.method {
		case format.Columns:
			dst, done = e.appendColumns(dst, src, &r.columns, in), true
		case format.Values:
			dst, done = e.appendValues(dst, src, r.numbers, in)
		case format.Decimals:
			dst, done = e.appendDecimals(dst, src, format.DecimalsHeader{Numbers: r.numbers, Places: r.places}, in)
		}
		if !done && r.layout.ElementSize != 0 {
			dst, done = e.appendPlanes(dst, src, r.layout, in), true
		}
	}
	switch {
	case done:
	case in.depth == 0:
		dst = e.appendPart(dst, src, in)
	default:
		part := e.scratch.Push(len(src))
		dst = e.appendPart(dst, part[:copy(part, src)], in)
		e.scratch.Pop(part)
	}
	if len(dst)-start > len(src) {
		return entropy.AppendStored(dst[:start], src)
	}
	return dst
}

// appendArray appends a filter's part that has the given shape. The part is scratch
// memory, and is used up.
func (e *Encoder) appendArray(dst, part []byte, s shape, in scope) []byte {
	if in.effort.searches {
		return e.appendBest(dst, part, s, in)
	}
	g := e.guess(part, s, in.effort)
	if g.isPlain() {
		return e.appendPart(dst, part, in)
	}
	return e.appendRecipe(dst, part, g.recipe, in)
}
