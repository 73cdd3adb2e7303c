package conformance

import (
	"encoding/hex"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/aifvzip/aifvzip/internal/forge"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// specListings returns the text of each fenced block of a kind in the specification.
func specListings(t testing.TB, kind string) (listings []string) {
	spec, err := os.ReadFile("../../SPEC.md")
	require.NoError(t, err)
	for _, match := range regexp.MustCompile("(?s)```"+kind+"(.*?)```").FindAllSubmatch(spec, -1) {
		listings = append(listings, string(match[1]))
	}
	return listings
}

// specExamples returns the bytes of each hex block in the specification.
func specExamples(t testing.TB) [][]byte { return specBytes(t, "hex") }

// specBytes returns the bytes of each fenced block of a kind, which is written in hexadecimal.
func specBytes(t testing.TB, kind string) (examples [][]byte) {
	commentsAndSpace := regexp.MustCompile(`#.*|\s`)
	for _, listing := range specListings(t, kind) {
		example, err := hex.DecodeString(commentsAndSpace.ReplaceAllString(listing, ""))
		require.NoError(t, err)
		examples = append(examples, example)
	}
	return examples
}

func TestSpecExamples(t *testing.T) {
	var floats []byte
	for _, x := range []float32{2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.7, float32(math.Inf(1))} {
		floats = append(floats, LE(uint64(math.Float32bits(x)), 4)...)
	}
	want := [][]byte{
		Join([]byte("aabac"), Repeat("a", 15)),
		Join([]byte("#"), NumbersOf(2, 5, 5, 5, 4, 4, 4, 4, 6)),
		[]byte("zzz"),
		Join(Repeat("abc", 13), []byte("-abcab!")),
		[]byte("a short sentence needs no tree header"),
		Join([]byte("aabac"), Repeat("a", 15), []byte("bcbcbcbcb"), Repeat("a", 11), []byte("b")),
		datagen.BigEndian(NumbersOf(2, 10, 20, 30, 40, 50, 60, 70, 80, 90, 11, 21, 31, 41, 51, 61, 71, 81, 91), 2),
		NumbersOf(2, 32768, 32769, 32767, 32770, 32768, 32768, 32766, 32769),
		[]byte("#\x01\x00-\n\x02\x00-\n\x03\x00-\n\x04\x00-\n"),
		[]byte("greybluebluegreygreyblue"),
		floats,
		[]byte("hello, world\n" + "world\nhello, " + "world\nworld\nbye"),
		Join([]byte("aabax"), Repeat("a", 25)),
		[]byte("one two three zzzz"),
		[]byte(strings.TrimPrefix(specListings(t, "text")[0], "\n")),
	}
	examples := slices.DeleteFunc(specExamples(t), namesDictionary)
	require.Len(t, examples, len(want))
	for i, example := range examples {
		requireDecodes(t, example, want[i])
	}
}

func namesDictionary(frame []byte) bool { return frame[5] == reference.KindDictionary }

func TestSpecDictionary(t *testing.T) {
	const content = `{"level":"info","text":"`
	examples, file := specExamples(t), specBytes(t, "dictionary")[0]
	frame, d := examples[slices.IndexFunc(examples, namesDictionary)], must(aifv.NewDictionary([]byte(content)))
	require.Equal(t, file, must(d.MarshalBinary()))
	require.Equal(t, content+`ok"}`, string(must(aifv.Decode(nil, frame, &aifv.ReaderOptions{Dictionaries: []*aifv.Dictionary{d}}))))
	require.Equal(t, content+`ok"}`, string(must(reference.Decode(frame, len(content)+4, must(reference.ParseDictionary(file))))))
}

func TestForgerWritesTheExampleOfMarks(t *testing.T) {
	stored := func(text string) Piece { return StoredPiece([]byte(text)) }
	f := NewFrame(Header4, GroupOf(stored("one "), stored("two ")), LoneBlock(stored("three ")), LoneBlock(RunPiece('z', 4)).Unplaced())
	require.Contains(t, specExamples(t), f.IndexedBytes())
}

func TestDecimalsRoundTwice(t *testing.T) {
	p := DecodedPiece(DecimalsContent(Numbers{E: 4}, 19, nil, StoredPiece(NumbersOf(4, 967498269)), Piece{}), 4)
	require.Equal(t, LE(0x2ED4C150, 4), p.Data)
}

func TestStartingCodeIsThatOfTheSpec(t *testing.T) {
	require.Equal(t, []string{reference.StartingDistances}, specListings(t, "start"))
}

func TestFixedCodesAreThoseOfTheSpec(t *testing.T) {
	listings := specListings(t, "fixed")
	require.Len(t, listings, 1)
	require.Equal(t, strings.Fields(listings[0]), strings.Fields(reference.FixedCodes))

	require.Len(t, FixedCodes(), 16)
	for number, code := range FixedCodes() {
		require.NoError(t, code.Validate(), "code %d", number)

		// The specification says that every string of bits starts with a codeword.
		used := 0
		for _, node := range code.Trees[0] {
			used += 1 << (reference.MaxLength - node.Length)
		}
		require.Equal(t, 1<<reference.MaxLength, used, "code %d", number)
	}
}
