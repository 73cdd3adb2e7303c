// Package guardpage gives tests memory between two pages that fault when touched,
// to show that assembly stays inside its slices.
package guardpage

// A Region is memory with a guard page on each side.
type Region []byte

// Hold returns a copy of data that touches the guard page after the region if
// atEnd is set, and otherwise the one before it. Its capacity is its length. It
// may overlap the result of an earlier call, so use a Region for each slice.
func (r Region) Hold(data []byte, atEnd bool) []byte {
	start := 0
	if atEnd {
		start = len(r) - len(data)
	}
	held := r[start : start+len(data) : start+len(data)]
	copy(held, data)
	return held
}
