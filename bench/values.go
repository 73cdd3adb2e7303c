package main

// The text of single values in tables, headings and charts.

import (
	"fmt"
	"math"
	"strconv"
)

// number formats a figure, and leaves a blank for one that was not measured.
func number(x float64, decimals int) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// speed formats MB/s, with a decimal only where it matters.
func speed(x float64) string {
	if x < 10 {
		return number(x, 1)
	}
	return number(x, 0)
}

func countFiles(n int) string {
	if n == 1 {
		return "1 file"
	}
	return fmt.Sprint(n, " files")
}
