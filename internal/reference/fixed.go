package reference

// Section 4.6: the fixed codes.

import "strings"

// FixedCodes is the listing of section 4.6.
const FixedCodes = `
 0  acccccccc96ccccc cccccccccccccccc 4b69bbb888ab7766 989aaaabab7a888c
    b8a88899a8cb9999 8c8789aabbc9a8c7 9465546665975655 594445778798b8cc
    cccccccccccccccc cccccccccccccccc cccccccccccccccc cccccccccccccccc
    cccccccccccccccc cccccccccccccccc cccccccccccccccc cccccccccccccccc
 1  4666677777777888 8888888888999999 5999899987998878 9899999999899999
    9898888888998889 8a888999998999a6 9576657776786766 79555788878a78a9
    8aaa8aba89aa9aaa 9abbabb99abbabba 9abbabaa99b89bbb 9bbbbbbbabbbabba
    9baaabbbaaabaaaa 87a99ab88a6b9abb 9bab9aaaaabbabbb 8aa89bbbabababa8
 2  ccccccccc66ccccc cccccccccccccccc 4b89bcba77886667 55566666678aa9aa
    b787878887a98778 8a77789999a9a9b7 c576647775986655 6a555678879a99cc
    cccccccccccccccc cccccccccccccccc cccccccccccccccc cccccccccccccccc
    cccccccccccccccc cccccccccccccccc cccccccccccccccc cccccccccccccccc
 3  bcccccccca7ccccc cccccccccccccccc 4a5ccbbcabcba787 999aaabbbb8b785b
    a9898a99b9baa999 9b999baaacabcbc8 c576657675865655 7a565679888ccccc
    887699aa9aa99aba 99a9889a99a9999a 97998999988998a9 7898889989888888
    aab688aaaabaab78 569aaaa699bbbbab a897a9999aa989bb bbbbccbcccbccccc
 4  9555555666667777 7777778888888884 8666777788888888 988999aaa9aa99a6
    a778888999999a99 aaaaaabbbbbbbbb8 a778889999aaaaaa bbbabbbbbbbbbbc8
    a778899999aaaaba bbbbbbbcbbccccb8 b888999aaaaaabbb bbbbbbbcbbccbcc9
    b889999aaaabbbbb bbbbbbccccccccc9 9556677788888999 999a99aaaaabaaa7
 5  95566777788999aa aababbccccccccc9 6567777889aaaaba abacccccbcccccc9
    7577877889aabbbb aacccbcccccccccb 7678887999aabc8b accccccccccccccb
    7678878899ababab cccbcccccccccccb 877888899abcbc9a cbcccccccccccccb
    9778888999abbbbb cccccccccccccccc 6345555667788889 9aaaaabbbbbcbbb8
 6  9455556677777888 989999aaaaaaaab7 6556667778899998 999aabaaababbcb7
    866777889999aaaa babbbbcccbccccc9 9677888999aaab8b bbbcccccccccccc9
    96778899aaaabbab bbbbccccccccccc8 8778899aaaaabb9b ccbcccccccccccca
    a778999aaabbbcbb ccbcccccccccccca 7455667788899989 aaaaabbbbbbbbcb8
 7  a566656777868888 8988888878776663 98888899aaa9aa9a b9799b999988a874
    b8889899aaabbbb9 bb7bbabbaa9aa995 a89aaaabbbccaccb bbbccabbaaaaa995
    c78aaababbbcabcc ccbbcbbaaa9aaa95 c89aabbbabbcbccc ccbcbabbaaaaaa96
    c9a8bbcccccccccb ccccbcbaaaaba996 a7687889aaaa9aab 9a9a9a9999998764
 8  5444445444545565 6687688679888999 8aa9999989999aaa bbaaaaabbb9bbabb
    bbbbbacbccbacbbb cbcbc9ccccbccccc cccccbccc9cccccc ccc9ccccccccccb9
    bccbcccccccbcccc cccccccccccccccb cbcacccccc9caccc cccccccccccbcccc
    ccccccccaccccccb 9ccccccacccccccc cccccccccbcccccc ccccccccccccccc6
 9  3444555555666666 6677777777777777 7777777788878888 8888898888898899
    99999aa9a99a999a 9aa9aaaaaaaaaa99 aaaaaa7aabababab bbbbbbbbbbbbbbbc
    bbbbbbbbbbccbbcb ccbccbcccccbcccc ccccccccccbccbcc cccccccccccccccc
    cccccccccccccccc cccccccccccccccc cccccccccccccccc ccccccccccccccc8
10  4444555555555555 5555666666777787 8788999999999999 aaaaaaaaaaaaaaba
    bbbbbbbbbbbbcccb bccccccccccccccc cccccccccccccbcc cccccbcccccccccc
    cbcccccccccccccc cccccccccccccccb bccccccccccccccc cccccccccccccccc
    cccccccccccccccc cccccccccccccccc cccccccccccccccc ccccccccccccccc8
11  3334444555566666 7777778888888888 999999999aa9aaaa aaaaabbabbbbbbbb
    bbbbbbbccbbcbccc bccccccccccccccc cccccccccccccccc cccccccccccccccc
    cccccccccccccccc cccccccccccccccc cccccccccccccccc cccccccccccccccc
    cccccccccccccccc cccccccccccccccc cccccccccccccccc cccccccccccccccb
12  5678aaaaa9877766 6655554555555545 5545555566677a
13  24568a9788776766 6655555666556656 6656666677788a
14  324aaa99a8989764 5534676656677777 887887899889aa
15  4567aaa998776766 6644554455445545 5656789aaaaaaa
`

// Lengths returns the codeword lengths of each code in a listing, by byte value.
func Lengths(listing string) (codes [][]int) {
	for _, word := range strings.Fields(listing) {
		if len(word) <= 2 { // a code's number
			codes = append(codes, nil)
			continue
		}
		for _, digit := range word {
			last := len(codes) - 1
			codes[last] = append(codes[last], strings.IndexRune("0123456789abcdef", digit))
		}
	}
	return codes
}

// treesOf returns the one tree of each code in a listing of the specification.
func treesOf(listing string) (trees []tree) {
	for _, lengths := range Lengths(listing) {
		var (
			alphabet []byte
			shapes   []shape
		)
		for value, length := range lengths {
			alphabet, shapes = append(alphabet, byte(value)), append(shapes, shape{length: length})
		}
		t, err := codewords(0, alphabet, shapes)
		if err != nil {
			panic(err)
		}
		trees = append(trees, t)
	}
	return trees
}

var fixedTrees = treesOf(FixedCodes)

// fixed decodes s streams in the code of the given number.
func fixed(in *byteFields, n, number, s int) ([]byte, error) {
	lengths := make([]int, s)
	for i := range lengths {
		var err error
		if lengths[i], err = count(in.next); err != nil {
			return nil, err
		}
	}
	return streams(in, n, lengths, []tree{fixedTrees[number]})
}
