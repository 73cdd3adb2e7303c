package model

// largeCounts holds counts of which some do not fit in weightBits. The fast
// builder sees them scaled down, so that small counts look alike. That is close
// enough to choose several trees by, but not to find the best prefix code or to
// report a size.
type largeCounts struct {
	weights []float64 // by symbol
	total   float64
}

func newLargeCounts(counts *Counts) *largeCounts {
	l := &largeCounts{weights: counts.Weights()}
	for _, w := range l.weights {
		l.total += w
	}
	return l
}

// buildPrefixCode sets code to the best prefix code, and returns the bits that
// the counted bytes take.
func (l *largeCounts) buildPrefixCode(code *Code, limit int) (bits float64, err error) {
	d, err := newDistribution(l.weights)
	if err != nil {
		return 0, err
	}
	// Whole numbers add up without rounding, which probabilities do not.
	for rank, symbol := range d.symbols {
		d.p[rank] = l.weights[symbol]
	}
	tree, err := d.prefixTree(limit)
	if err != nil {
		return 0, err
	}
	for rank, node := range tree {
		bits += float64(d.p[rank] * float64(node.Length))
	}
	*code = *d.code(tree)
	return bits, nil
}

// expectedBits returns the bits that the counted bytes take in random order.
func (l *largeCounts) expectedBits(code *Code) (float64, error) {
	a, err := code.Analyze(l.weights)
	if err != nil {
		return 0, err
	}
	return a.AverageLength * l.total, nil
}
