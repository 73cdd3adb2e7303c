package aifv

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/aifvzip/aifvzip/internal/dictionary"
)

// MaxDictionarySize is the most bytes that a [Dictionary] holds, not counting its codes.
const MaxDictionarySize = dictionary.MaxSize

// ErrInvalidDictionary is wrapped by every error of [ParseDictionary].
var ErrInvalidDictionary = dictionary.ErrInvalid

var errZeroDictionary = errors.New("aifv: Dictionary was not made by TrainDictionary, NewDictionary or ParseDictionary")

// A Dictionary is what a writer and its readers know in advance of the messages that they
// exchange: strings to copy from, and codes. It makes short messages much smaller, though each
// is compressed on its own. Give it as [WriterOptions.Dictionary] and in
// [ReaderOptions.Dictionaries].
//
// A Dictionary never changes, and is safe for concurrent use. Make it once and keep it: the time
// for a message then does not depend on the dictionary's size. Data that was compressed with it
// cannot be read without it.
type Dictionary struct {
	inner *dictionary.Dictionary
}

// TrainDictionary returns a Dictionary for messages like the samples. It holds at most size bytes
// of the strings that many samples share, so it is as confidential as they are. 16 KiB is a good
// size to start with, and samples of some 30 times the size in all are enough.
//
// It fails if size is not from 1 to [MaxDictionarySize], if fewer than 8 samples have any bytes, or
// if no two samples share a string of 6 bytes. The time is linear in the samples' length. The
// same samples give the same Dictionary on every machine, but a later release may train
// differently: store the result of [Dictionary.MarshalBinary], not the samples.
func TrainDictionary(samples [][]byte, size int) (*Dictionary, error) {
	return wrapDictionary(dictionary.Train(samples, size))
}

// NewDictionary returns a Dictionary of a copy of content, which has 1 to [MaxDictionarySize]
// bytes. As with compress/flate, the commonest strings should come last. The same content gives
// the same Dictionary in every release, so each side may make its own.
func NewDictionary(content []byte) (*Dictionary, error) {
	return wrapDictionary(dictionary.New(content))
}

// ParseDictionary returns the Dictionary that [Dictionary.MarshalBinary] wrote. It checks all of
// file, and does not keep it. Its error says whether the file is foreign, cut short, damaged or
// from a later release.
func ParseDictionary(file []byte) (*Dictionary, error) {
	return wrapDictionary(dictionary.Parse(file))
}

func wrapDictionary(inner *dictionary.Dictionary, err error) (*Dictionary, error) {
	if err != nil {
		return nil, err
	}
	return &Dictionary{inner}, nil
}

// MarshalBinary returns the Dictionary's file, which SPEC.md defines.
func (d *Dictionary) MarshalBinary() ([]byte, error) {
	if d.ID() == 0 {
		return nil, errZeroDictionary
	}
	return bytes.Clone(d.inner.File), nil
}

// UnmarshalBinary sets d to what [ParseDictionary] returns for file, so that packages such as
// encoding/gob can load a Dictionary. d must not be in use, and after an error it is as it was.
func (d *Dictionary) UnmarshalBinary(file []byte) error {
	parsed, err := ParseDictionary(file)
	if err == nil {
		*d = *parsed
	}
	return err
}

// ID returns the identifier by which frames name the Dictionary. It is a hash of the content and
// the codes, and is 0 only for a nil or zero Dictionary.
func (d *Dictionary) ID() uint32 {
	if d == nil || d.inner == nil {
		return 0
	}
	return d.inner.ID
}

// A MissingDictionaryError means that a frame needs a dictionary which is not among
// [ReaderOptions.Dictionaries]. No byte of that frame has been delivered. Match it with [errors.As].
type MissingDictionaryError struct {
	ID uint32 // as [Dictionary.ID] gives it
}

// Error returns a message with the identifier.
func (e *MissingDictionaryError) Error() string {
	return fmt.Sprintf("aifv: missing dictionary %08x", e.ID)
}

// dictionaries are those that a reader has been given.
type dictionaries []*Dictionary

func (all *dictionaries) check() error {
	for i, d := range *all {
		if d.ID() == 0 {
			return fmt.Errorf("aifv: invalid Dictionaries[%d]: want a Dictionary that is not nil or zero", i)
		}
	}
	return nil
}

// Find implements pipeline.Dictionaries.
func (all *dictionaries) Find(id uint32) (*dictionary.Dictionary, error) {
	for _, d := range *all {
		if d.ID() == id {
			return d.inner, nil
		}
	}
	return nil, &MissingDictionaryError{id}
}

// IDs implements pipeline.Dictionaries.
func (all *dictionaries) IDs() (ids []uint32) {
	for _, d := range *all {
		ids = append(ids, d.ID())
	}
	return ids
}

// checkDictionary returns an error if the options have a dictionary and cannot use it.
func (o *WriterOptions) checkDictionary() error {
	var want string
	switch {
	case o.Dictionary == nil:
		return nil
	case o.Dictionary.ID() == 0:
		want = "one that is not the zero value"
	case o.NoFilters || o.NoMatches || o.Level == HuffmanOnly:
		want = "none where matches are turned off"
	default:
		return nil
	}
	return fmt.Errorf("aifv: invalid Dictionary %08x: want %s", o.Dictionary.ID(), want)
}
