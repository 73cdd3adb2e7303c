package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// forgiven is taken off a single file's size before it is compared, so that a few bytes
// of framing do not make a tiny output the worst.
const forgiven = 64

// A comparison sets a coder against the smallest of its rivals on each file.
type comparison struct {
	coder  *coder
	rivals []*coder
}

// parseComparison reads CODER:RIVAL.
func parseComparison(pair string) (c comparison, err error) {
	name, rival, found := strings.Cut(pair, ":")
	if !found {
		return c, fmt.Errorf("--ratios takes CODER:RIVAL, not %q", pair)
	}
	if c.coder, err = findCoder(name); err != nil {
		return c, err
	}
	if rival != "lower" {
		other, err := findCoder(rival)
		c.rivals = []*coder{other}
		return c, err
	}
	for _, other := range allCoders {
		if other.level > 0 && other.level < c.coder.level {
			c.rivals = append(c.rivals, other)
		}
	}
	if c.rivals == nil {
		return c, fmt.Errorf("%s has no lower levels", name)
	}
	c.rivals = append(c.rivals, noMatches)
	return c, nil
}

func (c comparison) rivalLabel() string {
	if len(c.rivals) > 1 {
		return "lower levels and no matches"
	}
	return c.rivals[0].label
}

// bestRival returns the rival with the smallest output for the file.
func (c comparison) bestRival(f fileResults) *coder {
	return slices.MinFunc(c.rivals, func(a, b *coder) int { return cmp.Compare(f.Results[a.name].Size, f.Results[b.name].Size) })
}

// fileRatio returns the coder's size on one file, less what is forgiven, as a multiple of
// the best rival's.
func (c comparison) fileRatio(f fileResults) float64 {
	return float64(max(f.Results[c.coder.name].Size-forgiven, 0)) / float64(f.Results[c.bestRival(f).name].Size)
}

// worstFirst returns the files in falling order of their ratios.
func (c comparison) worstFirst(files []fileResults) []fileResults {
	return slices.SortedStableFunc(slices.Values(files), func(a, b fileResults) int { return cmp.Compare(c.fileRatio(b), c.fileRatio(a)) })
}

func (c comparison) worstRatio(files []fileResults) float64 {
	return c.fileRatio(c.worstFirst(files)[0])
}

// filesOver counts the files whose ratio is over the limit.
func (c comparison) filesOver(limit float64, files []fileResults) (count int) {
	for _, f := range files {
		if c.fileRatio(f) > limit {
			count++
		}
	}
	return count
}

// meanRatios returns the coder's figures as multiples of the rival's. A choice of rivals
// has a size but no speeds.
func (c comparison) meanRatios(files []fileResults) figures {
	ours := c.coder.figures(files)
	theirs := meanFigures(files, c.bestRival)
	if len(c.rivals) > 1 {
		theirs.encode, theirs.decode = math.NaN(), math.NaN()
	}
	return figures{ours.size / theirs.size, ours.encode / theirs.encode, ours.decode / theirs.decode}
}
