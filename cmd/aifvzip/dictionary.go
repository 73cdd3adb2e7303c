package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/aifv"
)

// These are the first bytes of a dictionary's file (SPEC.md section 8), and of
// one of zstd's.
const (
	dictionaryMagic     = "\xa1FD\x1a"
	zstdDictionaryMagic = "\x37\xa4\x30\xec"
)

// A dictionaryID is the number by which a frame names its dictionary.
type dictionaryID uint32

func (id dictionaryID) String() string { return fmt.Sprintf("%08x", uint32(id)) }

func (id dictionaryID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// nameDictionaries returns a phrase such as "dictionary 0badcafe".
func nameDictionaries(ids ...dictionaryID) string {
	var names []string
	for _, id := range ids {
		names = append(names, id.String())
	}
	if len(ids) == 1 {
		return "dictionary " + names[0]
	}
	return "dictionaries " + strings.Join(names, ", ")
}

// loadDictionaries reads the files that -D names.
func (c *command) loadDictionaries() error {
	for _, path := range c.dictionaryPaths {
		if err := c.loadDictionary(path); err != nil {
			return failure(path, err)
		}
	}
	return nil
}

func (c *command) loadDictionary(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return stepError("cannot open the dictionary", err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	d, err := readDictionary(file)
	if err != nil {
		return err
	}
	c.writer.Dictionary = d
	c.reader.Dictionaries = append(c.reader.Dictionaries, d)
	c.dictionaryFiles = append(c.dictionaryFiles, info)
	return nil
}

// readDictionary reads a dictionary's file, or takes a plain file as the content of one.
func readDictionary(r io.Reader) (*aifv.Dictionary, error) {
	const limit = 2 * aifv.MaxDictionarySize // no valid file comes near it
	file, err := io.ReadAll(io.LimitReader(r, limit))
	if err != nil {
		return nil, err
	}
	head := string(file[:min(len(file), len(dictionaryMagic))])
	switch {
	case strings.HasPrefix(dictionaryMagic, head): // also if the file ends within the magic number
		return aifv.ParseDictionary(file)
	case head == zstdDictionaryMagic:
		return nil, errors.New("is a dictionary for zstd (make one for aifvzip with --train)")
	case startsFrame(file):
		return nil, errors.New("is compressed data, not a dictionary (-d decompresses)")
	case lacksOnlyMagic(file):
		return nil, errors.New("is a dictionary whose first bytes are damaged")
	case len(file) > aifv.MaxDictionarySize:
		return nil, fmt.Errorf("is over the %s that a dictionary can hold (make one from it with --train)", exactSize(aifv.MaxDictionarySize))
	}
	return aifv.NewDictionary(file)
}

// lacksOnlyMagic reports whether file would be a sound dictionary if its first bytes were right.
func lacksOnlyMagic(file []byte) bool {
	rest := file[min(len(file), len(dictionaryMagic)):]
	_, err := aifv.ParseDictionary(append([]byte(dictionaryMagic), rest...))
	return err == nil
}

// isDictionary reports whether -D named the file. Nothing may remove or replace
// such a file, because the data that was compressed with it would be lost.
func (c *command) isDictionary(info fs.FileInfo) bool {
	return slices.ContainsFunc(c.dictionaryFiles, func(file fs.FileInfo) bool { return sameFile(info, file) })
}

// explainMissingDictionary rewords err, if it is about a dictionary that -D did not give.
func (c *command) explainMissingDictionary(err error) error {
	var missing *aifv.MissingDictionaryError
	if !errors.As(err, &missing) {
		return err
	}
	needed := nameDictionaries(dictionaryID(missing.ID))
	if len(c.reader.Dictionaries) == 0 {
		return fmt.Errorf("needs %s (give its file with -D)", needed)
	}
	var given []dictionaryID
	for _, d := range c.reader.Dictionaries {
		given = append(given, dictionaryID(d.ID()))
	}
	return fmt.Errorf("needs %s, but -D gave only %s", needed, nameDictionaries(given...))
}
