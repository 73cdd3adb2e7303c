package main

import (
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

// folderOf returns a folder with a small skewed file under each name.
func folderOf(t *testing.T, names ...string) string {
	folder := t.TempDir()
	for _, name := range names {
		path := filepath.Join(folder, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, datagen.New(1).Geometric(5000), 0o666))
	}
	return folder
}

func output(t *testing.T, args ...string) string {
	var out strings.Builder
	require.NoError(t, run(args, &out, io.Discard))
	return out.String()
}

func TestModes(t *testing.T) {
	folder := folderOf(t, "x-1", "y-2")

	out := output(t, "-t1ns", "--rounds=1", "--coders=aifv-nofilters,entropy", "--files", folder)
	for _, want := range []string{"Build tags: purego", "### y: 1 file\n", "### all: 2 files", "\n| x-1 ", "\n| aifv-nofilters ", "\n| huff0 ", "\n| entropy ", "Dec ×"} {
		assert.Contains(t, out, want)
	}
	assert.NotContains(t, out, "\n| gzip ")

	out = output(t, "-t0", "--messages=1024", "--group=x", "--quiet", folder)
	assert.True(t, strings.HasPrefix(out, "### x: 1 file, as messages of 1024 bytes\n"), out)
	assert.Contains(t, out, "\n| gzip ")
	for _, unwanted := range []string{"x-1", "### y", "MB/s", "Notes"} {
		assert.NotContains(t, out, unwanted)
	}

	assert.Regexp(t, `\n\| mean +\| +0\.\d{4} \| 2 of 2 `, output(t, "-t0", "--rounds=1", "--builder", folder))
}

func TestSavedResultsGiveTheSameReportAndAChart(t *testing.T) {
	saved, chart := filepath.Join(t.TempDir(), "results.json"), filepath.Join(t.TempDir(), "chart.svg")
	measured := output(t, "-t1ns", "--rounds=1", "--coders=aifv,huff0", "--save", saved, folderOf(t, "x-1", "a&b-2"))
	assert.Equal(t, measured, output(t, "--coders=aifv,huff0", "--load", saved))
	assert.Contains(t, output(t, "--load", saved), "\n| gzip ")

	output(t, "--load", saved, "--coders=aifv:huff0", "--group=a&b", "--chart", chart)
	data, err := os.ReadFile(chart)
	require.NoError(t, err)
	var svg struct {
		Texts []string `xml:"text"`
	}
	require.NoError(t, xml.Unmarshal(data, &svg))
	assert.Subset(t, svg.Texts, []string{"a&b", "Decoding, MB/s", "aifv", "huff0"})
	assert.NotContains(t, svg.Texts, "zstd")
	assert.NotContains(t, svg.Texts, "x")

	assert.ErrorContains(t, run([]string{"--load", saved, "--coders=fse"}, io.Discard, io.Discard), "no results for fse")
	assert.ErrorContains(t, run([]string{"--load", saved, "--coders=gzip", "--chart", chart}, io.Discard, io.Discard), "gzip was not timed")
}

func TestBadArguments(t *testing.T) {
	folder := folderOf(t, "x-1")
	for want, args := range map[string][]string{
		`unknown coder "lz4"`: {"--coders=lz4"},
		`unknown coder "lzo"`: {"--coders=aifv:lzo"},
		"--rounds":            {"--rounds=0"},
		"--time":              {"--time=-1s"},
		"--messages":          {"--messages=0"},
		"--load":              {"--load=x.json", folder},
		"invalid character":   {"--load", filepath.Join(folder, "x-1")},
		"--builder":           {"--builder", "--coders=aifv"},
		"--skip":              {"--skip=[", "."},
		"syntax error":        {"--group=a=[", folder},
		"has no file":         {"--group=y", folder},
		"no data":             {t.TempDir()},
		"missing":             {filepath.Join(t.TempDir(), "missing")},
	} {
		assert.ErrorContains(t, run(args, io.Discard, io.Discard), want)
	}
}
