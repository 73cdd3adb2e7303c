package datagen

import (
	"bytes"
	"flag"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite testdata/sample.bin")

// The README's first command compresses this file.
func TestSampleIsCurrent(t *testing.T) {
	const path = "../../testdata/sample.bin"
	want := Source{rand.New(rand.NewPCG(1, 2))}.Sensor(128 << 10)
	if *update {
		require.NoError(t, os.WriteFile(path, want, 0o666))
	}
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.True(t, bytes.Equal(want, got), "the sample is stale: go test ./internal/datagen -run Sample -update")
}
