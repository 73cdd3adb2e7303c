// Package model builds, checks and analyses binary AIFV-m codes, as defined by
// Hu, Yamamoto and Honda in "Worst-case Redundancy of Optimal Binary AIFV Codes
// and their Extended Codes" (arXiv 1607.07247), which these pages call the paper.
//
// An AIFV-m code has m code trees where a Huffman code has one. A symbol may
// sit on an inner node, a master, whose degree names the tree for the next
// symbol. That lets a symbol cost a fraction of a bit, and the decoder looks at
// most m bits ahead. Symbols are bytes, and m is from 1 to [MaxTrees].
//
// A [Code] is plain data: a length and a degree for each symbol in each tree.
// Package stream codes bytes with one at table speed. A [Codebook] has explicit
// codewords, canonical or the caller's own, and codes bit by bit.
// [Code.Analyze] gives the Markov chain of the trees and the average length.
//
// To make a Code:
//
//   - [Build] and [Builder] take [Counts], are fast enough to run for each block
//     of a file, and give the same code on every machine.
//   - [BuildOptimal] finds the best code and proves it so, or gives a lower bound.
//   - [HuffmanPair], [RootMasterPair] and [DominantChain] are the constructions
//     behind the paper's theorems, which [RedundancyBound] sums up.
//   - [Huffman] and [GroupedHuffman] are the codes to compare with.
//
// Weights are probabilities, counts or any other finite numbers that are not
// negative, indexed by symbol. A symbol of weight zero gets no codeword, and a
// lone symbol gets the empty one. A limit bounds the length of codewords, and 0
// means none.
package model
