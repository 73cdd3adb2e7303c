package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReadInputs(t *testing.T) {
	folder := folderOf(t, "in/text-a-b", "in/deep/skewed-c", "in/README.md", "in/.git/config", "other/notes.md")
	require.NoError(t, os.WriteFile(filepath.Join(folder, "in", "empty"), nil, 0o666))
	var warnings strings.Builder
	inputs, err := readInputs([]string{filepath.Join(folder, "in"), filepath.Join(folder, "other", "notes.md")}, &warnings)
	require.NoError(t, err)
	assert.Contains(t, warnings.String(), "which is empty")
	var names []string
	for _, in := range inputs {
		names = append(names, in.name)
	}
	assert.Equal(t, []string{"in/deep/skewed-c", "in/text-a-b", "other/notes.md"}, names)
}

func TestDefaultInputsSayWhereTheyComeFrom(t *testing.T) {
	for _, in := range defaultInputs(io.Discard) {
		assert.Regexp(t, `^(GOROOT|generated)/[a-z]+-`, in.name)
	}
}
