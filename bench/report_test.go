package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func mustParse(t *testing.T, args ...string) *options {
	o, err := parseOptions(args, nil)
	require.NoError(t, err)
	return o
}

func TestMeans(t *testing.T) {
	files := []fileResults{
		{"a", 10000, map[string]result{"aifv": {Size: 1000, Encode: 200, Decode: 900}, "zstd": {Size: 4000, Encode: 100, Decode: 100}}},
		{"b", 10000, map[string]result{"aifv": {Size: 4000, Encode: 800, Decode: 100}, "zstd": {Size: 4000, Encode: 100, Decode: 100}}},
	}
	o := mustParse(t, "-caifv,zstd", "-raifv:zstd")
	assert.Equal(t, [][]string{
		{"aifvzip", "20.00", "400", "300", "0.500", "0.984", "", ""},
		{"Go zstd", "40.00", "100", "100", "", "", "", ""},
	}, coderRows(o.coders, files))
	assert.Equal(t, [][]string{{"aifvzip", "Go zstd", "0.5000", "0.984", "0", "0", "4.00", "3.00"}}, ratioRows(o.comparisons, files))
}

func TestLowerLevelsAreChosenFileByFile(t *testing.T) {
	file := func(name string, level3, level1, level2, noMatches int) fileResults {
		return fileResults{name, 10000, map[string]result{
			"aifv-3": {Size: level3}, "aifv-1": {Size: level1}, "aifv-2": {Size: level2}, "aifv-nomatches": {Size: noMatches}, "aifv-4": {Size: 1},
		}}
	}
	files := []fileResults{
		file("forgiven", 74, 10, 10, 10),
		file("at the limit", 1114, 9000, 1000, 9000),
		file("over", 1115, 1000, 9000, 9000),
		file("worst", 2064, 9000, 9000, 1000),
	}
	comparisons := mustParse(t, "-raifv-3:lower").comparisons
	assert.Equal(t, []string{"2.000", "3", "2", "", ""}, ratioRows(comparisons, files)[0][3:])
	assert.Equal(t, [][]string{
		{"worst", "aifvzip, level 3", "2064", "aifvzip, no matches", "1000", "2.000", "", ""},
		{"over", "aifvzip, level 3", "1115", "aifvzip, level 1", "1000", "1.051", "", ""},
	}, worstRows(comparisons, files, 2))
}

func TestTable(t *testing.T) {
	table := markdownTable([][]string{{"name", "unused", "÷size"}, {"a|b", "", "1"}, {"7", "", ""}})
	assert.Equal(t, "| name | ÷size |\n| ---- | ----: |\n| a\\|b |     1 |\n| 7    |       |", table)
}
