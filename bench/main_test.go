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

	out := output(t, "-t1ns", "--coders=aifv-nofilters,huff0", "--by=kind", "--without-avx512", folder)
	for _, want := range []string{"\n| x, 1 file ", "\n| y, 1 file ", "| AIFV codes alone ", "Size ÷ Go huff0", "Decompress, MB/s", "One core of"} {
		assert.Contains(t, out, want)
	}
	assert.Equal(t, cpu.X86.HasAVX512F, strings.Contains(out, "\n| y, 1 file, without AVX-512 "))
	assert.NotContains(t, out, "Allocations")

	out = output(t, "-t0", "--messages=1024,2048", "--ratios=aifv:lower", "--worst=1", folder)
	for _, want := range []string{"\n| 2 files, as messages of 1024 bytes ", "\n| 2 files, as messages of 2048 bytes ", "| x-1 "} {
		assert.Contains(t, out, want)
	}
	for _, unwanted := range []string{"y-2", "×", "MB/s"} {
		assert.NotContains(t, out, unwanted)
	}

	assert.Regexp(t, `Writer, KiB \| Reader, KiB \| Allocations \|\n.*\n\| 1 file, flushed every 2000 bytes `,
		output(t, "-t1ns", "--flush=2000", "-cgzip", filepath.Join(folder, "x-1")))
}

func TestSkew(t *testing.T) {
	s := datagen.New(1)
	assert.Equal(t, "skewed", skewOf(input{data: s.Scores(10000, 60)}))
	assert.Equal(t, "ordinary", skewOf(input{data: s.Text(10000)}))
	assert.Equal(t, "nearly random", skewOf(input{data: s.Noise(10000)}))
}

func TestChartHasOneScaleForAllSpeeds(t *testing.T) {
	sectionOf := func(title string, r result) section {
		return section{title, []fileResults{{"f", 100, map[string]result{"zstd": r}}}}
	}
	var picture struct {
		Texts []string `xml:"text"`
		Rects []struct {
			Width  float64 `xml:"width,attr"`
			Height float64 `xml:"height,attr"`
		} `xml:"rect"`
	}
	require.NoError(t, xml.Unmarshal([]byte(chart([]section{
		sectionOf("a&b", result{Size: 80, Encode: 100, Decode: 400}),
		sectionOf("c", result{Size: 40, Encode: 200, Decode: 800}),
	}, mustParse(t, "-czstd").coders)), &picture))
	assert.Subset(t, picture.Texts, []string{"a&b", "Go zstd", describeMachine()})

	var bars []float64
	for _, r := range picture.Rects {
		if r.Height == barHeight {
			bars = append(bars, r.Width)
		}
	}
	full := bars[0]
	assert.InDeltaSlice(t, []float64{full, full / 8, full / 2, full / 2, full / 4, full}, bars, 0.1)
}

func TestBadArguments(t *testing.T) {
	for want, args := range map[string][]string{
		`unknown coder "lz4"`: {"--coders=lz4"},
		`unknown coder "lzo"`: {"--ratios=aifv:lzo"},
		"CODER:RIVAL":         {"--ratios=aifv"},
		"no lower levels":     {"--ratios=gzip:lower"},
		"--worst":             {"--worst=3"},
		"--by":                {"--by=size"},
		"--time":              {"--time=-1s"},
		"--messages":          {"--messages=0"},
		"--chart":             {"--chart=x.svg", "-t0"},
		"cannot flush":        {"--flush=64", "-chuff0", folderOf(t, "x-1")},
		"takes no dictionary": {"--dictionary=64", "-cgzip", folderOf(t, "x-1")},
		"left out":            {"--dictionary=1000", folderOf(t, "x-1")},
		"no data":             {t.TempDir()},
		"missing":             {filepath.Join(t.TempDir(), "missing")},
	} {
		assert.ErrorContains(t, run(args, io.Discard, io.Discard), want)
	}
}
