package main

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMoreFilesThanABatch(t *testing.T) {
	t.Parallel()
	before, after := numbered(maxBatchFiles/2+1, "d", "d/e")
	s := newSandbox(t, before)
	s.run("-r", "d").succeeds()
	s.holds(after)
	s.run("-dr", "--no-sync", "d").succeeds()
	s.holds(before)
}

// With --no-sync each file is finished before the next is looked at. Batches must
// give the same files, messages and status, however the operands depend on each other.
func TestBatchesChangeOnlySpeed(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(5, 6))
	names := []string{"d/a", "d/a.aifv", "d/a.aifv.aifv", "d/a.z", "d/b", "d/b.aifv", "d/e/c"}
	operands := append([]string{"d", "d/e", "-"}, names...)
	for range 50 {
		before := files{}
		for _, name := range names {
			if random.IntN(3) > 0 {
				before[name] = pack(pack(name, nil), nil)
			}
		}
		args := strings.Fields("-r -S " + []string{".aifv", ".z"}[random.IntN(2)])
		for _, flag := range []string{"-d", "-f", "-k"} {
			if random.IntN(2) == 0 {
				args = append(args, flag)
			}
		}
		for range 1 + random.IntN(5) {
			args = append(args, operands[random.IntN(len(operands))])
		}

		serial, batched := newSandbox(t, before), newSandbox(t, before)
		want, got := serial.run(append(args, "--no-sync")...), batched.run(append(args, "--synchronous")...)
		require.Equal(t, want.stderr.String(), got.stderr.String(), args)
		require.Equal(t, want.ProcessState.ExitCode(), got.ProcessState.ExitCode(), args)
		require.Equal(t, serial.contents(), batched.contents(), args)
	}
}

func TestWalkNeverMeetsATemporaryFile(t *testing.T) {
	s := newSandbox(t, files{"a": plain, "a.aifv": "older", "d/b": plain})
	s.run("-rfk", "a", "d/b", "d").succeeds() // only a's output is synced
	s.holds(files{"a": plain, "a.aifv": packed, "d/b": plain, "d/b.aifv": packed, "d/b.aifv.aifv": pack(packed, nil)})
}

func TestMessagesFollowTheOperands(t *testing.T) {
	s := newSandbox(t, files{"a": plain, "b.aifv": packed, "c": plain})
	require.Regexp(t, `^a: .* replaced with a.aifv\naifvzip: b.aifv: already has .*\nc: .* replaced with c.aifv\naifvzip: missing: .*\n$`,
		s.run("-v", "a", "b.aifv", "c", "missing").stderr.String())
}
