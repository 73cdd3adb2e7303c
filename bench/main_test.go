package main

import (
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/cpu"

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

// TestMain lets the test binary stand in for the program that measures without AVX-512.
func TestMain(m *testing.M) {
	if os.Getenv(childVariable) != "" {
		main()
		return
	}
	m.Run()
}

func TestTables(t *testing.T) {
	folder := folderOf(t, "x-1", "y-2")

	out := output(t, "-n1", "--coders=aifv-nofilters,huff0", "--by=all,kind", "--without-avx512", folder)
	for _, want := range []string{"\n| 2 files ", "\n| x, 1 file ", "\n| y, 1 file ", "| AIFV codes alone ", "Size ÷ Go huff0", "Decompress, MB/s", "One core of"} {
		assert.Contains(t, out, want)
	}
	assert.Equal(t, cpu.X86.HasAVX512F, strings.Contains(out, "\n| y, 1 file, without AVX-512 "))
	assert.NotContains(t, out, "KiB")

	out = output(t, "-n0", "--messages=1024,2048", "--ratios=aifv:lower", "--worst=1", folder)
	for _, want := range []string{"\n| 2 files, as messages of 1024 bytes ", "\n| 2 files, as messages of 2048 bytes ", "| x-1 "} {
		assert.Contains(t, out, want)
	}
	for _, unwanted := range []string{"y-2", "×", "MB/s"} {
		assert.NotContains(t, out, unwanted)
	}

	assert.Regexp(t, `Writer, KiB \| Reader, KiB \|\n.*\n\| 1 file, flushed every 2000 bytes `,
		output(t, "-n1", "--flush=2000", "-cgzip", filepath.Join(folder, "x-1")))
}

func TestSkew(t *testing.T) {
	s := datagen.New(1)
	assert.Equal(t, "skewed", skewOf(input{data: s.Scores(10000, 60)}))
	assert.Equal(t, "ordinary", skewOf(input{data: s.Text(10000)}))
	assert.Equal(t, "nearly random", skewOf(input{data: s.Noise(10000)}))
}

func TestGroupsByFolder(t *testing.T) {
	folder := folderOf(t, "set/tuning/a", "set/tuning/b", "set/set-aside/c")
	assert.Regexp(t, `(?s)\| set/set-aside, 1 file .*\| set/tuning, 2 files `, output(t, "-n0", "-cgzip", "--by=folder", filepath.Join(folder, "set")))
}

func TestChartScales(t *testing.T) {
	s := section{"a&b", []fileResults{{"f", 100, map[string]result{
		"aifv-1": {Size: 40, Encode: 1000, Decode: 800},
		"aifv":   {Size: 20, Encode: 100, Decode: 400},
		"aifv-9": {Size: 10, Encode: 10, Decode: 200},
	}}}}
	var picture struct {
		Texts []string `xml:"text"`
		Dots  []struct {
			X float64 `xml:"cx,attr"`
			Y float64 `xml:"cy,attr"`
		} `xml:"circle"`
	}
	require.NoError(t, xml.Unmarshal([]byte(chart(s, mustParse(t, "-caifv-1,aifv,aifv-9").coders)), &picture))
	assert.Subset(t, picture.Texts, []string{"aifvzip", "1", "6", "9", "1000"})
	require.Len(t, picture.Dots, 1+3+3, "one for the legend, and three in each panel")
	for dots := range slices.Chunk(picture.Dots[1:], 3) {
		assert.Greater(t, dots[0].X, dots[1].X)
		assert.InDelta(t, dots[0].X-dots[1].X, dots[1].X-dots[2].X, 0.2, "equal ratios of speed")
		assert.InDelta(t, plotBottom-dots[0].Y, 4*(plotBottom-dots[2].Y), 0.5, "sizes start at zero")
	}
}

func TestBadArguments(t *testing.T) {
	for want, args := range map[string][]string{
		`unknown coder "lz4"`: {"--coders=lz4"},
		`unknown coder "lzo"`: {"--ratios=aifv:lzo"},
		"CODER:RIVAL":         {"--ratios=aifv"},
		"no lower levels":     {"--ratios=gzip:lower"},
		"--worst":             {"--worst=3"},
		"--by":                {"--by=size"},
		"--passes":            {"--passes=-1"},
		"--messages":          {"--messages=0"},
		"--chart":             {"--chart=x.svg", "-n0"},
		"cannot flush":        {"--flush=64", "-chuff0", folderOf(t, "x-1")},
		"takes no dictionary": {"--dictionary=64", "-cgzip", folderOf(t, "x-1")},
		"left out":            {"--dictionary=1000", "-caifv", folderOf(t, "x-1")},
		"no data":             {t.TempDir()},
		"missing":             {filepath.Join(t.TempDir(), "missing")},
	} {
		assert.ErrorContains(t, run(args, io.Discard, io.Discard), want)
	}
}
