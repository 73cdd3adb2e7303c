package conformance

import (
	"encoding/hex"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// specExamples returns the bytes of each hex block in the specification.
func specExamples(t testing.TB) (examples [][]byte) {
	spec, err := os.ReadFile("../../../SPEC.md")
	require.NoError(t, err)
	commentsAndSpace := regexp.MustCompile(`#.*|\s`)
	for _, match := range regexp.MustCompile("(?s)```hex(.*?)```").FindAllSubmatch(spec, -1) {
		example, err := hex.DecodeString(string(commentsAndSpace.ReplaceAll(match[1], nil)))
		require.NoError(t, err)
		examples = append(examples, example)
	}
	return examples
}

func TestSpecExamples(t *testing.T) {
	want := []string{
		"aabac" + strings.Repeat("a", 15),
		"#\x05\x00\x05\x00\x05\x00\x04\x00\x04\x00\x04\x00\x04\x00\x06\x00",
		"zzz",
	}
	examples := specExamples(t)
	require.Len(t, examples, len(want))
	for i, example := range examples {
		requireDecodes(t, example, []byte(want[i]))
	}
}
