package model

// Counts holds how often each byte value occurs.
type Counts [MaxSymbols]uint64

// Add counts the bytes of p.
func (c *Counts) Add(p []byte) {
	const (
		worthLanes = 1024    // below this, clearing and summing the lanes costs more than it saves
		laneLimit  = 1 << 30 // keeps a lane's counts within 32 bits
	)
	p = c.addVectors(p)
	for len(p) >= worthLanes {
		n := min(len(p), laneLimit) &^ 15
		c.addInLanes(p[:n])
		p = p[n:]
	}
	for _, b := range p {
		c[b]++
	}
}

// addInLanes spreads neighbouring bytes over eight tables, so that a run of one
// value does not wait on a single counter. len(p) is a multiple of 16.
func (c *Counts) addInLanes(p []byte) {
	// The padding keeps a value's eight counters from being 4 KiB apart, which
	// the CPU would take for the same address.
	var t [8][MaxSymbols + 8]uint32
	for ; len(p) >= 16; p = p[16:] {
		t[0][p[0]]++
		t[1][p[1]]++
		t[2][p[2]]++
		t[3][p[3]]++
		t[4][p[4]]++
		t[5][p[5]]++
		t[6][p[6]]++
		t[7][p[7]]++
		t[0][p[8]]++
		t[1][p[9]]++
		t[2][p[10]]++
		t[3][p[11]]++
		t[4][p[12]]++
		t[5][p[13]]++
		t[6][p[14]]++
		t[7][p[15]]++
	}
	for s := range c {
		c[s] += uint64(t[0][s] + t[1][s] + t[2][s] + t[3][s] + t[4][s] + t[5][s] + t[6][s] + t[7][s])
	}
}

// Weights returns the counts as weights, indexed by symbol.
func (c *Counts) Weights() []float64 {
	weights := make([]float64, len(c))
	for s, n := range c {
		weights[s] = float64(n)
	}
	return weights
}
