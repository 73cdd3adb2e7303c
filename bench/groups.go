package main

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
)

// A group is the files that are averaged together.
type group struct {
	name string
	// patterns apply in order: a match adds a file, or takes it out again if the
	// pattern starts with "!".
	patterns []string
}

var everyFile = group{"all", []string{"*"}}

func prefixGroup(prefix string) group {
	escaped := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "!", `\!`).Replace(prefix)
	return group{prefix, []string{escaped + "-*"}}
}

// contains reports whether the group has the file with the given slash-separated name.
func (g group) contains(name string) bool {
	contained := false
	for _, pattern := range g.patterns {
		pattern, excludes := strings.CutPrefix(pattern, "!")
		subject := name
		if !strings.Contains(pattern, "/") {
			subject = path.Base(name)
		}
		if matched, _ := path.Match(pattern, subject); matched {
			contained = !excludes
		}
	}
	return contained
}

// parseGroups returns the groups that specs give or name, or with no specs, those
// in the file, if there is one. Blank lines and lines that start with # are skipped.
func parseGroups(specs []string, file string) ([]group, error) {
	var defined, chosen []group
	if file != "" {
		text, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(text)) {
			if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
				continue
			}
			g, err := parseGroup(line, defined)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", file, err)
			}
			defined = append(defined, g)
		}
	}
	if len(specs) == 0 {
		return defined, nil
	}
	for _, spec := range specs {
		g, err := parseGroup(spec, defined)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, g)
	}
	return chosen, nil
}

// parseGroup reads NAME=PATTERN,PATTERN... or NAME.
func parseGroup(spec string, defined []group) (group, error) {
	name, patterns, hasPatterns := strings.Cut(spec, "=")
	if !hasPatterns {
		if i := slices.IndexFunc(defined, func(g group) bool { return g.name == name }); i >= 0 {
			return defined[i], nil
		}
		if name == everyFile.name {
			return everyFile, nil
		}
		return prefixGroup(name), nil
	}
	g := group{name: strings.TrimSpace(name)}
	for pattern := range strings.SplitSeq(patterns, ",") {
		pattern = strings.TrimSpace(pattern)
		if _, err := path.Match(pattern, ""); err != nil {
			return g, fmt.Errorf("group %s: %q: %w", g.name, pattern, err)
		}
		g.patterns = append(g.patterns, pattern)
	}
	return g, nil
}

// groupsByPrefix returns a group for each prefix of the names, in order of
// appearance, and one of every file. If a name has no prefix, it returns only that.
func groupsByPrefix(names []string) (groups []group) {
	for _, name := range names {
		prefix, _, _ := strings.Cut(path.Base(name), "-")
		if prefix == "" || prefix == path.Base(name) {
			return []group{everyFile}
		}
		if !slices.ContainsFunc(groups, func(g group) bool { return g.name == prefix }) {
			groups = append(groups, prefixGroup(prefix))
		}
	}
	if len(groups) == 1 {
		return groups
	}
	return append(groups, everyFile)
}

// selectGroups returns the files that are in any group, and the groups, which go
// by prefix if none is given. A group with no file is an error.
func selectGroups[F input | fileResults](groups []group, files []F, nameOf func(F) string) ([]F, []group, error) {
	var names []string
	for _, f := range files {
		names = append(names, nameOf(f))
	}
	if len(groups) == 0 {
		groups = groupsByPrefix(names)
	}
	for _, g := range groups {
		if !slices.ContainsFunc(names, g.contains) {
			return nil, nil, fmt.Errorf("group %s (%s) has no file", g.name, strings.Join(g.patterns, ", "))
		}
	}
	return slices.DeleteFunc(files, func(f F) bool {
		return !slices.ContainsFunc(groups, func(g group) bool { return g.contains(nameOf(f)) })
	}), groups, nil
}
