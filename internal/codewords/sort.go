package codewords

import "github.com/aifvzip/aifvzip/model"

// sortByLengthGo fills words, but for their bits, with the symbols of a tree in order of length.
// It sets ends[l] to how many have at most l bits, and reports whether all nodes are in range.
func sortByLengthGo(words []Word, ends *[MaxLength + 1]uint, symbols []byte, tree model.Tree, trees int) bool {
	var counts [16]uint
	var places [model.MaxSymbols]uint8 // among the symbols of the same length
	for i, node := range tree {
		if node.Length > MaxLength || int(node.Degree) >= trees {
			return false
		}
		place := counts[node.Length]
		places[uint8(i)], counts[node.Length] = uint8(place), place+1
	}
	var starts [16]uint
	for length := range ends {
		ends[length] = starts[length] + counts[length]
		starts[length+1] = ends[length]
	}
	symbols = symbols[:len(tree)]
	for i, node := range tree {
		w := Word(symbols[i])<<16 | Word(node.Length)<<24 | Word(node.Degree)<<28
		words[starts[node.Length%16]+uint(places[uint8(i)])] = w
	}
	return true
}
