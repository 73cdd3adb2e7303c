package main

import (
	"fmt"
	"testing"
)

func TestRange(t *testing.T) {
	whole := plain + plain
	for _, data := range []string{smallBlocks + packed, indexed + indexed, packed + indexed + padding, linked + flushed(plain[:10], plain[10:4000], plain[4000:])} {
		s := newSandbox(t, files{"a.aifv": data})
		for _, r := range [][2]int{{0, 1}, {4095, 2}, {5, 0}, {15_000, 10_000}, {39_990, 100}, {40_000, 1}} {
			args := []string{fmt.Sprint("--offset=", r[0]), fmt.Sprint("--length=", r[1])}
			want := whole[r[0]:min(r[0]+r[1], len(whole))]
			s.pipe(data, args...).succeeds().prints(want)
			s.run(append(args, "-d", "a.aifv")...).succeeds().prints(want)
		}
		s.run("--offset=40001", "a.aifv").exits(statusError, "--offset 40001 is past the end of its 40000 bytes")
		s.pipe(data, "--offset=40001").exits(statusError, "--offset 40001 is past the end of its 40000 bytes")
		s.run("--offset=39K", "a.aifv").succeeds().prints(whole[39<<10:])
		s.run("--length=3", "-o", "part", "a.aifv").succeeds()
		s.holds(files{"a.aifv": data, "part": whole[:3]})
	}
}

func TestRangeOfDamagedFile(t *testing.T) {
	s := newSandbox(t, files{"a.aifv": damage(indexed, 500), "garbage": indexed + "x", "cut": indexed[:len(indexed)/2]})
	s.run("--offset=19000", "garbage").exits(statusWarning, "trailing garbage").prints(plain[19000:])
	s.run("--length=4096", "cut").succeeds().prints(plain[:4096])
	s.run("--offset=19000", "cut").exits(statusError, "unexpected end of file").prints("")
	s.run("--offset=4096", "a.aifv").succeeds().prints(plain[4096:])
	s.run("--offset=4095", "a.aifv").exits(statusError, "a.aifv: ").prints("")
}
