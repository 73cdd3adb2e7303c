package main

import (
	"fmt"
	"slices"
	"strings"
)

// checkWords refuses the words that would pass as bundles of short flags though
// they were meant otherwise. It returns args with -help spelled as --help.
func checkWords(args []string) ([]string, error) {
	args = slices.Clone(args)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		word, valueFollows := args[i], false
		switch {
		case word == "-help":
			args[i] = "--help"
		case strings.HasPrefix(word, "--"):
			spec := findLongFlag(word[len("--"):])
			valueFollows = spec != nil && spec.value != nil
		case strings.HasPrefix(word, "-"):
			toggles, rest := splitBundle(word)
			if err := checkBundle(word, toggles); err != nil {
				return nil, err
			}
			valueFollows = findShortFlag(rest) != nil
		}
		if valueFollows {
			i++
		}
	}
	return args, nil
}

// splitBundle returns the letters after the dash that are flags without a value,
// and what follows them.
func splitBundle(word string) (toggles, rest string) {
	letters := word[len("-"):]
	for i := range len(letters) {
		if spec := findShortFlag(letters[i : i+1]); spec == nil || spec.value != nil {
			return letters[:i], letters[i:]
		}
	}
	return letters, ""
}

func checkBundle(word, toggles string) error {
	// No bundle that makes sense has three letters in common with the start of a long name.
	name, _, _ := strings.Cut(word[len("-"):], "=")
	if long := longNamesFrom(name); len(name) >= 3 && len(long) > 0 {
		return fmt.Errorf("-%s needs two dashes, as in --%s", name, strings.Join(long, " or --"))
	}
	for i := 1; i < len(word); i++ {
		number := word[i : len(word)-len(strings.TrimLeft(word[i:], "0123456789"))]
		if i <= len(toggles)+1 && (len(number) > 1 || number == "0") {
			return fmt.Errorf("there is no level %s; the levels are -1 to -9", number)
		}
	}
	// pflag skips a word such as -test.txt in silence, taking it for a flag of
	// go test, and with it any flags bundled after the t.
	if i := strings.Index(word, "test."); 0 < i && i <= len(toggles) {
		return unknownFlag(word)
	}
	return nil
}
