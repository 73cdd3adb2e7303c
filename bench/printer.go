package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A printer writes headings, lists and tables as plain text or as Markdown.
type printer struct {
	w        io.Writer
	markdown bool
	err      error // the first failed write
}

// paragraph writes lines, and a blank one after them.
func (p *printer) paragraph(lines ...string) {
	if p.err == nil {
		_, p.err = io.WriteString(p.w, strings.Join(lines, "\n")+"\n\n")
	}
}

func (p *printer) heading(text string) {
	if p.markdown {
		text = "### " + text
	}
	p.paragraph(text)
}

func (p *printer) list(items []string) {
	var lines []string
	for _, item := range items {
		lines = append(lines, "- "+item)
	}
	p.paragraph(lines...)
}

// table writes rows, of which the first holds the titles. The first column is
// aligned left and the others right. A column with no values is left out.
func (p *printer) table(rows [][]string) {
	cells := make([][]string, len(rows))
	var rule []string
	for column := range rows[0] {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[column] != "" }) {
			continue
		}
		texts, width := make([]string, len(rows)), 3
		for i, row := range rows {
			texts[i] = row[column]
			if p.markdown {
				texts[i] = strings.ReplaceAll(texts[i], "|", `\|`)
			}
			width = max(width, utf8.RuneCountInString(texts[i]))
		}
		format, dashes := "%*s", strings.Repeat("-", width-1)+":"
		if column == 0 {
			format, dashes = "%-*s", strings.Repeat("-", width)
		}
		rule = append(rule, dashes)
		for i, text := range texts {
			cells[i] = append(cells[i], fmt.Sprintf(format, width, text))
		}
	}
	if p.markdown {
		cells = slices.Insert(cells, 1, rule)
	}
	var lines []string
	for _, row := range cells {
		if p.markdown {
			lines = append(lines, "| "+strings.Join(row, " | ")+" |")
		} else {
			lines = append(lines, strings.TrimRight(strings.Join(row, "  "), " "))
		}
	}
	p.paragraph(lines...)
}

// number formats a figure, and leaves a blank for one that was not measured.
func number(x float64, decimals int) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}
