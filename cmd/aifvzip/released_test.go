package main

import (
	"flag"
	"maps"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

var released = flag.String("released", "", "the `path` of aifvzip as built from a released commit")

func TestReleasedCommand(t *testing.T) {
	if *released == "" {
		t.Skip("needs -released, which .ci/run released gives")
	}
	// Each kind of data alone, and then all in one file, whose blocks span several kinds.
	inputs := files{"empty": "", "one-byte": "x"}
	kinds := datagen.EveryKind(70_000)
	for _, name := range slices.Sorted(maps.Keys(kinds)) {
		inputs[name] = string(kinds[name])
		inputs["mixed"] += inputs[name]
	}
	names := slices.Sorted(maps.Keys(inputs))
	var whole string
	for _, name := range names {
		whole += inputs[name]
	}
	dir := newSandbox(t, inputs).dir

	// compress returns the frames of all the inputs, joined.
	compress := func(s sandbox, path, flags string) string {
		return s.prepareOther(path, append(strings.Fields("-c "+flags), names...)...).run().succeeds().stdout.String()
	}

	// The first release has no --format, and reads only format 1.
	newest := "1"
	flagSets := []string{
		"", "-1", "-3", "-7", "-9", "-m1", "-m8 --no-filters", "-B 4K --index", "-B 4M -T1", "--index -8",
		"--element-size 1", "--element-size 3", "--element-size 8 -7",
	}
	if exec.Command(*released, "--format=2", "--version").Run() == nil {
		newest = "2"
		flagSets = append(flagSets, "--format 1", "--format 1 -9", "--no-matches", "--element-size 12", "--synchronous", "--no-sync")
	}

	for _, flags := range flagSets {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			s := sandbox{t, dir}
			ours, theirs := compress(s, program, "--format "+newest+" "+flags), compress(s, *released, flags)
			s.prepareOther(*released, "-d").pipe(ours).succeeds().prints(whole)
			s.pipe(theirs, "-d").succeeds().prints(whole)

			// A range of a regular file is read through the indexes, if there are any.
			s = newSandbox(t, files{"ours": ours, "theirs": theirs})
			s.prepareOther(*released, "--offset=1000000", "--length=300000", "ours").run().succeeds().prints(whole[1_000_000:1_300_000])
			s.run("--offset=1000000", "--length=300000", "theirs").succeeds().prints(whole[1_000_000:1_300_000])
		})
	}

	t.Run("--rsyncable", func(t *testing.T) {
		s := sandbox{t, dir}
		s.prepareOther(*released, "-d").pipe(compress(s, program, "--rsyncable --format "+newest)).succeeds().prints(whole)
	})

	// TestAbbreviations rests on this record of the released flags.
	t.Run("flags", func(t *testing.T) {
		s := sandbox{t, dir}
		recorded := strings.Fields(strings.Join(releasedFlags, " "))
		for _, listed := range regexp.MustCompile(`--([a-z-]+)`).FindAllStringSubmatch(s.prepareOther(*released, "--help").run().succeeds().stdout.String(), -1) {
			assert.Contains(t, recorded, listed[1])
		}
	})

	t.Run("the default is refused at the header", func(t *testing.T) {
		s := sandbox{t, dir}
		for _, name := range names {
			frame := s.run("-c", name).succeeds().stdout.String()
			s.prepareOther(*released, "-d").pipe(frame).exits(statusError, "version 3").prints("")
		}
	})
}
