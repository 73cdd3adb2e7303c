package main

import (
	"slices"
	"strings"
)

// A row is one line of a table: a coder, and the rival that its ratios are taken
// against, if any.
type row struct{ coder, rival string }

// parseRows reads NAME, NAME:RIVAL, main and all.
func parseRows(specs []string) (rows []row, err error) {
	for _, spec := range specs {
		if spec == "main" || spec == "all" {
			for _, c := range allCoders {
				if c.main || spec == "all" {
					rows = append(rows, row{c.name, c.rival})
				}
			}
			continue
		}
		name, rival, hasRival := strings.Cut(spec, ":")
		c, err := findCoder(name)
		if err != nil {
			return nil, err
		}
		if !hasRival {
			rival = c.rival
		} else if _, err := findCoder(rival); err != nil {
			return nil, err
		}
		rows = append(rows, row{name, rival})
	}
	return rows, nil
}

// codersOf returns each coder that rows name, and then each other rival.
func codersOf(rows []row) (names []string) {
	add := func(name string) {
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, r := range rows {
		add(r.coder)
	}
	for _, r := range rows {
		add(r.rival)
	}
	return names
}
