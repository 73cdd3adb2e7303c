package lz

// A thorough is the state of the lazy and the optimal parser in a group.
type thorough struct {
	effort  *Effort
	size    int  // the size that the group is expected to reach
	started bool // whether a piece of the group has been parsed

	searcher searcher
	finds    []find
	recent   Recent

	prices prices
	paths  paths
	arrays Arrays // the latest sequences, from which the prices learn
}

func (t *thorough) reset(e *Effort, size int) { t.effort, t.size, t.started = e, size, false }

// parse is Parser.Parse. The group's first piece also sets up the tables and the prices.
func (t *thorough) parse(matches []Match, group []byte, start int, far []Match, entropy int) []Match {
	if start == len(group) {
		return matches
	}
	if !t.started {
		if t.effort.First != nil {
			matches = t.learnFirstPrices(matches, group[:min(len(group), start+maxTrial)], start, far, entropy)
		}
		t.searcher.reset(t.effort.Tables, t.size)
		t.recent, t.started = FirstRecent, true
	}

	t.searcher.begin(group, far)
	defer t.searcher.end()
	if t.effort.First == nil {
		return t.parseLazy(matches, start, entropy)
	}
	return t.parseOptimal(matches, start)
}

// maxTrial is how many bytes are parsed for the first prices.
const maxTrial = 128 << 10

// learnFirstPrices parses group[start:] with the lesser effort, and keeps only what the symbols cost.
// It works in the memory after matches, which it returns as they were.
func (t *thorough) learnFirstPrices(matches []Match, group []byte, start int, far []Match, entropy int) []Match {
	e, size := t.effort, t.size
	t.reset(e.First, len(group)-start)
	trial := t.parse(matches, group, start, far, entropy)
	t.prices, t.recent = prices{}, FirstRecent
	t.learn(group, start, trial[len(matches):])
	t.reset(e, size)
	return trial[:len(matches)]
}

// learn updates the prices and the recent distances by the matches of group[start:].
func (t *thorough) learn(group []byte, start int, matches []Match) {
	t.recent = Pack(&t.arrays, group, start, matches, t.recent)
	// Bytes that are dear as literals all go into matches, and would stay dear however common they
	// became. So the first byte of every other match counts as a literal too.
	for i := 1; i < len(matches); i += 2 {
		t.arrays.Literals = append(t.arrays.Literals, group[matches[i].Start])
	}
	t.prices.learn(&t.arrays)
}
