package main

import (
	"bytes"
	"encoding/xml"
	"flag"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite testdata/sample.bin")

func TestSampleIsCurrent(t *testing.T) {
	const path = "../testdata/sample.bin"
	want := sensorSamples(128 << 10)
	if *update {
		require.NoError(t, os.WriteFile(path, want, 0o666))
	}
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.True(t, bytes.Equal(want, got), "the sample is stale: go test ./bench -run Sample -update")
}

// folderOf returns a folder with a small skewed file under each name.
func folderOf(t *testing.T, names ...string) string {
	folder := t.TempDir()
	for _, name := range names {
		path := filepath.Join(folder, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, geometric(5000), 0o666))
	}
	return folder
}

func TestReadInputs(t *testing.T) {
	folder := folderOf(t, "text-a-b", "deep/skewed-c", "README.md", ".git/config")
	require.NoError(t, os.WriteFile(filepath.Join(folder, "empty"), nil, 0o666))
	kinds := func(paths ...string) map[string]string {
		var warnings strings.Builder
		inputs, err := readInputs(paths, "*.md", &warnings)
		require.NoError(t, err)
		assert.Contains(t, warnings.String(), "which is empty")
		kinds := map[string]string{}
		for _, in := range inputs {
			kinds[in.name] = in.kind
		}
		return kinds
	}
	assert.Equal(t, map[string]string{"text-a-b": "text", "deep/skewed-c": "skewed"}, kinds(folder))
	assert.Equal(t, map[string]string{"text-a-b": "", "deep/skewed-c": "", "README.md": ""}, kinds(folder, filepath.Join(folder, "README.md")))
}

func TestDefaultInputsSayWhereTheyComeFrom(t *testing.T) {
	for _, in := range defaultInputs(io.Discard) {
		assert.Regexp(t, `^(GOROOT/.* Go installation|generated/.* generated \w+)$`, in.name+" "+in.kind)
	}
}

func report(t *testing.T, args ...string) string {
	var out strings.Builder
	require.NoError(t, run(append(args, "--time=0", "--rounds=1"), &out, io.Discard))
	return out.String()
}

func TestModes(t *testing.T) {
	folder := folderOf(t, "x-1", "y-2")

	out := report(t, "--coders=aifv-plain,entropy", folder)
	for _, want := range []string{"Build tags: purego", "x-1, 5000 bytes", "means: y (", "means: all (files: 2", "\naifv-plain ", "\nhuff0 ", "\nentropy "} {
		assert.Contains(t, out, want)
	}
	assert.NotContains(t, out, "÷fse")

	out = report(t, "--messages", "--summary", "--markdown", folder)
	for _, want := range []string{"### Geometric means: all, as 1 KiB messages", "as 4 KiB messages", "\n| gzip "} {
		assert.Contains(t, out, want)
	}
	assert.NotContains(t, out, "x-1")

	assert.Regexp(t, `\nmean +0\.\d{4} +2 of 2 `, report(t, "--builder", folder))
}

func TestChart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "chart.svg")
	report(t, "--coders=aifv,entropy", "--chart", path, folderOf(t, "x-1", "y-2"))
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	require.NoError(t, xml.Unmarshal(data, &svg))
	assert.Subset(t, svg.Texts, []string{"x: encoding", "y: decoding", "aifv", "huff0"})
	assert.NotContains(t, svg.Texts, "entropy")
}

func TestBadArguments(t *testing.T) {
	for want, args := range map[string][]string{
		`unknown coder "lz4"`: {"--coders=lz4"},
		"--rounds":            {"--rounds=0"},
		"--time":              {"--time=-1s"},
		"--chart":             {"--chart=x.svg", "--messages"},
		"--builder":           {"--builder", "--coders=aifv"},
		"--skip":              {"--skip=[", "."},
		"no data":             {t.TempDir()},
		"missing":             {filepath.Join(t.TempDir(), "missing")},
	} {
		assert.ErrorContains(t, run(args, io.Discard, io.Discard), want)
	}
}
