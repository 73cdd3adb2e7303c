package model_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/aifvzip/aifvzip/model"
)

// Three trees take a skewed source well below the one bit that Huffman needs.
func Example() {
	var counts model.Counts
	counts['a'], counts['b'], counts['c'] = 98, 1, 1
	for _, trees := range []int{1, 3} {
		code, err := model.Build(&counts, trees, 0)
		if err != nil {
			log.Fatal(err)
		}
		analysis, err := code.Analyze(counts.Weights())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("m = %d: %.3f bits a symbol, entropy %.3f\n", trees, analysis.AverageLength, analysis.Entropy)
	}
	// Output:
	// m = 1: 1.020 bits a symbol, entropy 0.161
	// m = 3: 0.394 bits a symbol, entropy 0.161
}

// The likeliest symbol sits at the root of the first tree, and takes no bits there.
func ExampleCode_Codebook() {
	var counts model.Counts
	counts['a'], counts['b'], counts['c'] = 90, 5, 5
	code, err := model.Build(&counts, 2, 0)
	if err != nil {
		log.Fatal(err)
	}
	book, err := code.Codebook()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(book.Encode([]byte("aabac")))
	// Output: 1000011 <nil>
}

// The paper's first example.
func ExampleNewCodebook() {
	book, err := model.NewCodebook(
		map[byte]model.Codeword{'a': {Bits: "0"}, 'b': {Bits: "10"}, 'c': {Bits: "11", Degree: 1}, 'd': {Bits: "1100"}},
		map[byte]model.Codeword{'a': {Bits: "01"}, 'b': {Bits: "10"}, 'c': {Bits: "11", Degree: 1}, 'd': {Bits: "1100"}},
	)
	if err != nil {
		log.Fatal(err)
	}
	bits, err := book.Encode([]byte("acdbaca"))
	if err != nil {
		log.Fatal(err)
	}
	message, err := book.Decode(bits, 7)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s is %s\n", message, bits)
	// Output: acdbaca is 01111001001101
}

func ExampleBuildOptimal() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	best, err := model.BuildOptimal(ctx, []float64{0.45, 0.3, 0.2, 0.05}, 3, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f bits a symbol, proved: %v\n", best.AverageLength, best.Proved)
	// Output: 1.7336 bits a symbol, proved: true
}

func ExampleGroupedHuffman() {
	bits, codewords, err := model.GroupedHuffman([]float64{98, 1, 1}, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f bits a symbol with %d codewords\n", bits, codewords)
	// Output: 0.390 bits a symbol with 27 codewords
}
