package coded

import (
	"encoding/binary"
	"strings"

	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// FixedInfo has the facts about Fixed.
var FixedInfo = &method.Info{ID: 6, Name: "fixed", Since: 2, HasParameters: true}

// Fixed is the form whose code is one that SPEC.md lists (section 4.6).
type Fixed struct{}

// Info returns [FixedInfo].
func (Fixed) Info() *method.Info { return FixedInfo }

// A fixedHeader is written as the number of the code in the low four bits of the parameters, and in
// the fifth whether there are four streams or one. Their lengths follow, as varints.
type fixedHeader struct {
	number  FixedCode
	streams int
	sizes   [4]int
}

func (h *fixedHeader) append(dst []byte) []byte {
	dst = FixedInfo.AppendTag(dst, int(h.number)+h.streams/4*len(fixedLengths))
	for _, size := range h.sizes[:h.streams] {
		dst = binary.AppendUvarint(dst, uint64(size))
	}
	return dst
}

// parse reads a content, and returns its streams and what follows it.
func (h *fixedHeader) parse(c method.Content) (streams, rest []byte, err error) {
	h.number, h.streams = FixedCode(c.Parameters%len(fixedLengths)), 1+3*(c.Parameters/len(fixedLengths))
	src, total := c.Body, 0
	for k := range h.streams {
		if h.sizes[k], src, err = method.ParseLength(src); err != nil {
			return nil, nil, err
		}
		total += h.sizes[k]
	}
	return method.Take(src, total)
}

// Decode decodes the streams. It keeps the tables of each code that it has met.
func (Fixed) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	var h fixedHeader
	streams, rest, err := h.parse(c)
	if err != nil {
		return nil, err
	}
	decoders := method.MemoryOf[[len(fixedLengths)]*stream.Decoder](&r.Memory, FixedInfo)
	if decoders[h.number] == nil {
		decoders[h.number], _ = stream.NewDecoder(h.number.Code()) // a test checks the codes
	}
	if err := decoders[h.number].DecodeStreams(dst, streams[:cap(streams)], h.sizes[:h.streams]); err != nil {
		return nil, errStream
	}
	return rest, nil
}

// Describe gives the code and the number of streams.
func (Fixed) Describe(_ method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	var h fixedHeader
	_, rest, err = h.parse(c)
	d.Trees, d.Streams = 1, h.streams
	d.AddNumber("code", int(h.number))
	d.AddNumber("streams", h.streams)
	return rest, err
}

// A FixedCode is the number of one of the codes that SPEC.md lists.
type FixedCode uint8

// Code returns a new copy of the code.
func (f FixedCode) Code() *model.Code {
	code := &model.Code{Trees: make([]model.Tree, 1)}
	for symbol, digit := range fixedLengths[f] {
		code.Symbols = append(code.Symbols, byte(symbol))
		code.Trees[0] = append(code.Trees[0], model.Node{Length: uint16(strings.IndexRune("0123456789abc", digit))})
	}
	return code
}

// fixedLengths has each code's codeword lengths in hexadecimal, from symbol 0 up. There
// are four for each array of a matches content. They are the centers of k-means clusters
// of those arrays, for messages of 128 bytes to 8 KiB cut from the source code, manuals,
// markup, logs, tables and binaries of a Debian system.
var fixedLengths = [16]string{
	// Literals: prose and source code, machine code, markup and figures, and text in UTF-8.
	"acccccccc96ccccccccccccccccccccc4b69bbb888ab7766989aaaabab7a888cb8a88899a8cb99998c8789aabbc9a8c79465546665975655594445778798b8cc" +
		"cccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccc",
	"466667777777788888888888889999995999899987998878989999999989999998988888889988898a888999998999a6957665777678676679555788878a78a9" +
		"8aaa8aba89aa9aaa9abbabb99abbabba9abbabaa99b89bbb9bbbbbbbabbbabba9baaabbbaaabaaaa87a99ab88a6b9abb9bab9aaaaabbabbb8aa89bbbabababa8",
	"ccccccccc66ccccccccccccccccccccc4b89bcba7788666755566666678aa9aab787878887a987788a77789999a9a9b7c5766477759866556a555678879a99cc" +
		"cccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccc",
	"bcccccccca7ccccccccccccccccccccc4a5ccbbcabcba787999aaabbbb8b785ba9898a99b9baa9999b999baaacabcbc8c5766576758656557a565679888ccccc" +
		"887699aa9aa99aba99a9889a99a9999a97998999988998a97898889989888888aab688aaaabaab78569aaaa699bbbbaba897a9999aa989bbbbbbccbcccbccccc",
	// Tokens.
	"955555566666777777777788888888848666777788888888988999aaa9aa99a6a778888999999a99aaaaaabbbbbbbbb8a778889999aaaaaabbbabbbbbbbbbbc8" +
		"a778899999aaaababbbbbbbcbbccccb8b888999aaaaaabbbbbbbbbbcbbccbcc9b889999aaaabbbbbbbbbbbccccccccc99556677788888999999a99aaaaabaaa7",
	"95566777788999aaaababbccccccccc96567777889aaaabaabacccccbcccccc97577877889aabbbbaacccbcccccccccb7678887999aabc8baccccccccccccccb" +
		"7678878899abababcccbcccccccccccb877888899abcbc9acbcccccccccccccb9778888999abbbbbcccccccccccccccc63455556677888899aaaaabbbbbcbbb8",
	"9455556677777888989999aaaaaaaab76556667778899998999aabaaababbcb7866777889999aaaababbbbcccbccccc99677888999aaab8bbbbcccccccccccc9" +
		"96778899aaaabbabbbbbccccccccccc88778899aaaaabb9bccbccccccccccccaa778999aaabbbcbbccbcccccccccccca7455667788899989aaaaabbbbbbbbcb8",
	"a566656777868888898888887877666398888899aaa9aa9ab9799b999988a874b8889899aaabbbb9bb7bbabbaa9aa995a89aaaabbbccaccbbbbccabbaaaaa995" +
		"c78aaababbbcabccccbbcbbaaa9aaa95c89aabbbabbcbcccccbcbabbaaaaaa96c9a8bbcccccccccbccccbcbaaaaba996a7687889aaaa9aab9a9a9a9999998764",
	// Lengths.
	"544444544454556566876886798889998aa9999989999aaabbaaaaabbb9bbabbbbbbbacbccbacbbbcbcbc9ccccbccccccccccbccc9ccccccccc9ccccccccccb9" +
		"bccbcccccccbcccccccccccccccccccbcbcacccccc9caccccccccccccccbccccccccccccaccccccb9ccccccacccccccccccccccccbccccccccccccccccccccc6",
	"344455555566666666777777777777777777777788878888888889888889889999999aa9a99a999a9aa9aaaaaaaaaa99aaaaaa7aababababbbbbbbbbbbbbbbbc" +
		"bbbbbbbbbbccbbcbccbccbcccccbccccccccccccccbccbccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccc8",
	"444455555555555555556666667777878788999999999999aaaaaaaaaaaaaababbbbbbbbbbbbcccbbccccccccccccccccccccccccccccbcccccccbcccccccccc" +
		"cbcccccccccccccccccccccccccccccbbcccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccc8",
	"33344445555666667777778888888888999999999aa9aaaaaaaaabbabbbbbbbbbbbbbbbccbbcbcccbccccccccccccccccccccccccccccccccccccccccccccccc" +
		"cccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccb",
	// Distances under 4096.
	"5678aaaaa987776666555545555555455545555566677a",
	"24568a978877676666555556665566566656666677788a",
	"324aaa99a89897645534676656677777887887899889aa",
	"4567aaa99877676666445544554455455656789aaaaaaa",
}
