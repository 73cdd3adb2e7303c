package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMeans(t *testing.T) {
	files := []fileResults{
		{"a", 1000, map[string]result{"aifv": {100, 200, 900}, "huff0": {400, 100, 100}, "zstd": {Size: 100}, "gzip": {Size: 300}}},
		{"b", 1000, map[string]result{"aifv": {400, 800, 100}, "huff0": {400, 100, 100}, "zstd": {Size: 900}, "gzip": {Size: 100}}},
		{"incompressible", 1000, map[string]result{"aifv": {1600, 1, 1}, "huff0": {1000, 9000, 9000}}},
	}
	assert.Equal(t, []string{"20.00", "400", "300", "huff0", "0.5000", "4.00", "3.00", "2.000", "4.000", "1.0000"}, figureCells(row{"aifv", "huff0"}, files[:2]))
	assert.Equal(t, []string{"20.00", "400", "300", "zstd", "0.6667", "", "", "2.000", "4.000", "1.0000"}, figureCells(row{"aifv", "zstd"}, files[:2]))

	// The third file counts for size but not for speed, unless it is alone.
	assert.Equal(t, []string{"40.00", "400", "300", "", "", "", "", "", "", "1.6000"}, figureCells(row{coder: "aifv"}, files))
	assert.Equal(t, 1.0, figuresOf(row{coder: "aifv"}, files[2:]).encode)
}

func TestTable(t *testing.T) {
	var out strings.Builder
	p := printer{w: &out}
	p.table([][]string{{"name", "unused", "÷size"}, {"a|b", "", "1"}, {"7", "", ""}})
	assert.Equal(t, "| name | ÷size |\n| ---- | ----: |\n| a\\|b |     1 |\n| 7    |       |\n\n", out.String())
}
