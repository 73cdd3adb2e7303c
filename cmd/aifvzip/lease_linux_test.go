package main

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestSourceThatIsOpenForWritingIsKept(t *testing.T) {
	s := newSandbox(t, source)
	if _, err := unix.FcntlInt(s.open("a", os.O_RDONLY).Fd(), unix.F_SETLEASE, unix.F_RDLCK); err != nil {
		t.Skip("the file system has no leases:", err)
	}

	s = newSandbox(t, source)
	s.shell(`exec 3>>a; "$0" a; status=$?; printf later >&3; exit $status`).run().exits(statusWarning, "a: is open for writing -- not removed")
	s.holds(files{"a": plain + "later", "a.aifv": packed})

	s = newSandbox(t, compressed)
	s.shell(`"$0" -df a.aifv 3>>a.aifv`).run().exits(statusWarning, "a.aifv: is open for writing")
	s.holds(both)
	s.shell(`"$0" -f a 3<a`).run().succeeds()
	s.holds(compressed)
}
