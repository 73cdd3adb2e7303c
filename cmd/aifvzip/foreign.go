package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/aifvzip/aifvzip/format"
)

// A foreignFormat is another compressed format, which error messages name.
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

func (f foreignFormat) err() error {
	return fmt.Errorf("is in %s format, not aifv (use %s)", f.name, f.tool)
}

func detectForeign(head []byte) (foreignFormat, bool) {
	for _, f := range foreignFormats {
		if strings.HasPrefix(string(head), f.magic) {
			return f, true
		}
	}
	return foreignFormat{}, false
}

// detectForeignFile applies detectForeign to the start of a regular file.
func detectForeignFile(path string) (foreignFormat, bool) {
	file, err := os.Open(path)
	if err != nil {
		return foreignFormat{}, false
	}
	defer file.Close()
	return detectForeign(readHead(file))
}

// isCompressed reports whether data starts like a file of this format or a foreign one.
func isCompressed(head []byte) bool {
	_, foreign := detectForeign(head)
	return foreign || startsFrame(head)
}

func startsFrame(head []byte) bool {
	_, err := format.NewScanner(bytes.NewReader(head)).Next()
	return len(head) >= format.FrameHeaderSize && !errors.Is(err, format.ErrHeader)
}

// longestMagic is how many bytes it takes to tell the formats apart.
const longestMagic = 6

// readHead returns enough of r to tell its format, or as much as can be read.
func readHead(r io.Reader) []byte {
	head, _ := io.ReadAll(io.LimitReader(r, longestMagic))
	return head
}

var (
	errNotAIFV      = errors.New("not in aifv format")
	errIsDictionary = errors.New("is a dictionary, not compressed data (give it with -D)")
)

// notAIFV returns the error for an input that starts with head and is not aifv.
func notAIFV(head []byte) error {
	if f, ok := detectForeign(head); ok {
		return f.err()
	}
	if bytes.HasPrefix(head, []byte(dictionaryMagic)) {
		return errIsDictionary
	}
	if len(head) == 0 {
		return errors.New("is empty, so not in aifv format")
	}
	return errNotAIFV
}
