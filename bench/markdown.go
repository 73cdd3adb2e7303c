package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// markdownTable lays out rows, of which the first holds the titles. Cells are padded
// so that the table also reads as plain text. A column of numbers is aligned right, and
// a column with no values is left out.
func markdownTable(rows [][]string) string {
	cells := make([][]string, len(rows))
	var rule []string
	for column := range rows[0] {
		texts, width, numeric, empty := make([]string, len(rows)), 3, false, true
		for i, row := range rows {
			texts[i] = strings.ReplaceAll(row[column], "|", `\|`)
			width = max(width, utf8.RuneCountInString(texts[i]))
			if i > 0 && texts[i] != "" {
				_, err := strconv.ParseFloat(texts[i], 64)
				numeric, empty = err == nil && (numeric || empty), false
			}
		}
		if empty {
			continue
		}
		format, dashes := "%-*s", strings.Repeat("-", width)
		if numeric {
			format, dashes = "%*s", dashes[1:]+":"
		}
		rule = append(rule, dashes)
		for i, text := range texts {
			cells[i] = append(cells[i], fmt.Sprintf(format, width, text))
		}
	}
	var lines []string
	for _, row := range slices.Insert(cells, 1, rule) {
		lines = append(lines, "| "+strings.Join(row, " | ")+" |")
	}
	return strings.Join(lines, "\n")
}
