package block

// A scope is what the contents around a part have settled for it.
type scope struct {
	effort *effort
	// depth is how many filters enclose the part, and matchesDepth how many of those
	// are matches.
	depth, matchesDepth int
	// triesMatches says that the block repeats itself enough for a filter's parts to be
	// tried with matches.
	triesMatches bool
	// filtersArrays says that the block has numbers or records, so the arrays of its
	// matches may have too.
	filtersArrays bool
}

// inner returns the scope of the parts of a filter that is in this one.
func (in scope) inner() scope {
	in.depth++
	return in
}

// blockScope returns the scope of a block's content, with no matches in its parts.
func (e *Encoder) blockScope() scope { return scope{effort: e.options.level().effort} }
