package forge

import (
	"maps"
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

// FixedCodes are those of SPEC.md, by way of the reference.
var FixedCodes = sync.OnceValue(func() (codes []*model.Code) {
	for _, lengths := range reference.Lengths(reference.FixedCodes) {
		codes = append(codes, leavesOf(lengths))
	}
	return codes
})

// leavesOf returns a code of one tree, with a length for each byte value from 0 on.
func leavesOf(lengths []int) *model.Code {
	code := &model.Code{Trees: make([]model.Tree, 1)}
	for value, length := range lengths {
		code.Symbols = append(code.Symbols, byte(value))
		code.Trees[0] = append(code.Trees[0], model.Node{Length: uint16(length)})
	}
	return code
}

// Leaves returns a code of one tree, with the given lengths for its symbols.
func Leaves(symbols string, lengths ...uint16) *model.Code {
	code := &model.Code{Symbols: []byte(symbols), Trees: make([]model.Tree, 1)}
	for _, length := range lengths {
		code.Trees[0] = append(code.Trees[0], model.Node{Length: length})
	}
	return code
}

// treeHeader returns the tree header of a code, valid or not.
func treeHeader(code *model.Code) []byte {
	fields, m := alphabetFields(code.Symbols), len(code.Trees)
	var before []int
	for _, tree := range code.Trees {
		var classes []int
		for _, node := range tree {
			classes = append(classes, int(node.Length)*m+(m-int(node.Degree))%m)
		}
		if before == nil {
			fields += firstTreeFields(classes)
		} else {
			fields += laterTreeFields(classes, before)
		}
		before = classes
	}
	return Packed(fields)
}

func alphabetFields(symbols []byte) string {
	fields := BitsField(len(symbols)-1, 8)
	for next := 0; len(symbols) > 0; {
		start, run := int(symbols[0]), 1
		for run < len(symbols) && int(symbols[run]) == start+run {
			run++
		}
		fields += GammaField(start-next) + GammaField(run-1)
		symbols, next = symbols[run:], start+run+1
	}
	return fields
}

// firstTreeFields takes the least Rice parameter that leaves the unary fields short.
func firstTreeFields(classes []int) string {
	var residuals []int
	sum, p, q := 0, classes[0], classes[0]
	for _, class := range classes[1:] {
		residual := Zigzag(class - (p+q)/2)
		residuals, sum, p, q = append(residuals, residual), sum+residual, q, class
	}
	k := 0
	for k < 7 && 2*sum+len(residuals) > 4*len(residuals)<<k {
		k++
	}
	fields := []string{BitsField(classes[0], 7), BitsField(k, 3)}
	for _, residual := range residuals {
		fields = append(fields, RiceField(residual, k))
	}
	return strings.Join(fields, "")
}

func laterTreeFields(classes, before []int) string {
	members := map[int][]int{}
	for i, class := range classes {
		members[before[i]] = append(members[before[i]], class)
	}
	var fields []string
	bases, widths, shift := map[int]int{}, map[int]int{}, 0
	for _, c := range slices.Sorted(maps.Keys(members)) {
		bases[c] = slices.Min(members[c])
		widths[c] = bits.Len(uint(slices.Max(members[c]) - bases[c]))
		fields = append(fields, GammaField(Zigzag(bases[c]-c-shift)), UnaryField(widths[c]))
		shift = bases[c] - c
	}
	for i, class := range classes {
		fields = append(fields, BitsField(class-bases[before[i]], widths[before[i]]))
	}
	return strings.Join(fields, "")
}
