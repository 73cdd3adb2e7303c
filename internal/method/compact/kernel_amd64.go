//go:build !purego

package compact

import (
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/simd"
)

// readUsual does the work of readSequences, and returns how far it came. It stops before a sequence
// that has a master, a long excess, a match from the dictionary on into the group, or a fault.
func readUsual(r *reader, codes *[kinds]*code, dictionary, group []byte, at int, recent *lz.Recent) int {
	if !simd.AVX2 || r.tree != 0 || len(group)-at > simd.MaxCall {
		return at
	}
	return readUsualBMI2(r, codes, &distanceRules, dictionary, group, at, recent)
}

// A distanceRule says that a symbol stands for base + unit × its extra bits.
type distanceRule struct {
	base        uint32
	unit, width uint16
}

var distanceRules = func() (rules [256]distanceRule) {
	for i := range rules {
		symbol := byte(i)
		base := new(lz.Recent).Next(symbol, 0)
		rules[i] = distanceRule{base, uint16(new(lz.Recent).Next(symbol, 1) - base), uint16(lz.ExtraBits(symbol))}
	}
	return rules
}()

// readUsualBMI2 may write anything to the bytes of group that it has not made.
//
//go:noescape
func readUsualBMI2(r *reader, codes *[kinds]*code, rules *[256]distanceRule, dictionary, group []byte, start int, recent *lz.Recent) (end int)
