package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// A foreignFormat is something that people may mistake for an aifv file.
type foreignFormat struct{ magic, name, tool string }

var foreignFormats = []foreignFormat{
	{"\x1f\x8b", "gzip", "gzip -d"},
	{"\x28\xb5\x2f\xfd", "zstd", "zstd -d"},
	{"\x50\x2a\x4d\x18", "zstd", "zstd -d"}, // pzstd starts with a skippable frame
	{"\xfd7zXZ\x00", "xz", "xz -d"},
	{"BZh", "bzip2", "bzip2 -d"},
	{"\x04\x22\x4d\x18", "lz4", "lz4 -d"},
	{"PK\x03\x04", "zip", "unzip"},
}

func (f foreignFormat) complaint() error {
	return fmt.Errorf("is in %s format, not aifv (use %s)", f.name, f.tool)
}

func findForeign(head []byte) (foreignFormat, bool) {
	for _, f := range foreignFormats {
		if strings.HasPrefix(string(head), f.magic) {
			return f, true
		}
	}
	return foreignFormat{}, false
}

// sniffForeign is findForeign for the start of a regular file.
func sniffForeign(path string) (foreignFormat, bool) {
	file, err := os.Open(path)
	if err != nil {
		return foreignFormat{}, false
	}
	defer file.Close()
	return findForeign(readHead(file))
}

// readHead returns enough of r to tell its format, or as much as can be read.
func readHead(r io.Reader) []byte {
	const longestMagic = 6
	head, _ := io.ReadAll(io.LimitReader(r, longestMagic))
	return head
}

// notAIFV explains that an input which starts with head is something else.
func notAIFV(head []byte) error {
	if f, ok := findForeign(head); ok {
		return f.complaint()
	}
	if len(head) == 0 {
		return errors.New("is empty, so not in aifv format")
	}
	return errors.New("not in aifv format")
}
