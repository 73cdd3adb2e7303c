package main

import (
	"flag"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

var released = flag.String("released", "", "the `path` of aifvzip as built from the released commit")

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

	for _, flags := range []string{
		"", "-1", "-3", "-7", "-9", "-m1", "-m8 --no-filters", "-B 4K --index", "-B 4M -T1", "--index -8",
		"--element-size 1", "--element-size 3", "--element-size 8 -7",
	} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			s := sandbox{t, dir}
			ours, theirs := compress(s, program, "--format 1 "+flags), compress(s, *released, flags)
			s.prepareOther(*released, "-d").pipe(ours).succeeds().prints(whole)
			s.pipe(theirs, "-d").succeeds().prints(whole)

			// A range of a regular file is read through the indexes, if there are any.
			s = newSandbox(t, files{"ours": ours, "theirs": theirs})
			s.prepareOther(*released, "--offset=1000000", "--length=300000", "ours").run().succeeds().prints(whole[1_000_000:1_300_000])
			s.run("--offset=1000000", "--length=300000", "theirs").succeeds().prints(whole[1_000_000:1_300_000])
		})
	}

	t.Run("the default is refused at the header", func(t *testing.T) {
		s := sandbox{t, dir}
		for _, name := range names {
			frame := s.run("-c", name).succeeds().stdout.String()
			s.prepareOther(*released, "-d").pipe(frame).exits(statusError, "version 2").prints("")
		}
	})
}
