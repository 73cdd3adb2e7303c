package main

import (
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/windows"
)

func TestReadOnlyOutputIsReplaced(t *testing.T) {
	s := newSandbox(t, files{"a": plain, "a.aifv": "older"})
	require.NoError(t, os.Chmod(s.path("a.aifv"), 0o444))
	s.run("-f", "a").succeeds()
	s.holds(compressed)
}

func TestOnlyAFileWithHolesIsSparse(t *testing.T) {
	holed := plain + strings.Repeat("\x00", 2*minHole)
	s := newSandbox(t, files{"a.aifv": packed, "holed.aifv": pack(holed, nil)})
	isSparse := func(name string) bool {
		return s.stat(name).Sys().(*syscall.Win32FileAttributeData).FileAttributes&windows.FILE_ATTRIBUTE_SPARSE_FILE != 0
	}
	s.run("-d", "a.aifv", "holed.aifv").succeeds()
	s.holds(files{"a": plain, "holed": holed})
	assert.False(t, isSparse("a"))
	assert.True(t, isSparse("holed"))
}
