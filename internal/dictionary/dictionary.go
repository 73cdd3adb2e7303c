// Package dictionary reads, writes and trains dictionaries (SPEC.md section 8). A dictionary is
// the start of a group that both sides already have: some bytes, and the codes of compact contents.
package dictionary

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method/compact"
)

// MaxSize is the most bytes in a dictionary, without its codes.
const MaxSize = 4 << 20

// This fails to compile if an lz.DictionaryIndex cannot hold MaxSize bytes.
const _ uint = lz.MaxDictionarySize - MaxSize

// A file is the magic number, the version, the identifier, the lengths of the codes and of the
// content, and then those two.
const (
	magic = "\xA1FD\x1A"
	// version is that of the format in which dictionaries were last changed.
	version = 3

	versionAt     = len(magic)
	idAt          = versionAt + 1
	codesSizeAt   = idAt + 4
	contentSizeAt = codesSizeAt + 4
	headerSize    = contentSizeAt + 4

	maxCodesSize = 8 << 10
)

// ErrInvalid is wrapped by every error of Parse.
var ErrInvalid = errors.New("aifv: invalid dictionary")

// A Dictionary never changes, and is safe for concurrent use.
type Dictionary struct {
	// ID is the hash by which frames name the dictionary. It is not 0.
	ID uint32
	// File is the whole file, and Content its end: the bytes into which matches may reach.
	File, Content []byte
	Codes         *compact.Codes
	// Index builds its result at the first call, since decoders have no need of it.
	Index func() *lz.DictionaryIndex
}

// New returns the dictionary of some content and the starting codes.
func New(content []byte) (*Dictionary, error) {
	if err := checkSize(len(content)); err != nil {
		return nil, err
	}
	return assemble(content, []byte(compact.NoChanges))
}

func checkSize(size int) error {
	if size < 1 || size > MaxSize {
		return fmt.Errorf("aifv: invalid dictionary size %d: want 1 to %d", size, MaxSize)
	}
	return nil
}

func assemble(content, codes []byte) (*Dictionary, error) {
	file := make([]byte, headerSize, headerSize+len(codes)+len(content))
	file[copy(file, magic)] = version
	binary.LittleEndian.PutUint32(file[codesSizeAt:], uint32(len(codes)))
	binary.LittleEndian.PutUint32(file[contentSizeAt:], uint32(len(content)))
	file = append(append(file, codes...), content...)
	binary.LittleEndian.PutUint32(file[idAt:], identify(file))
	return Parse(file)
}

// identify returns the identifier that a file must have.
func identify(file []byte) uint32 { return max(uint32(xxhash.Sum64(file[codesSizeAt:])), 1) }

// Parse checks a dictionary's file. The result shares no memory with it.
func Parse(file []byte) (*Dictionary, error) {
	invalid := func(reason string, args ...any) (*Dictionary, error) {
		return nil, fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(reason, args...))
	}
	switch seen := min(len(file), len(magic)); {
	case len(file) == 0:
		return invalid("the file is empty")
	case string(file[:seen]) != magic[:seen]:
		return invalid("not an aifvzip dictionary")
	case len(file) > versionAt && file[versionAt] != version:
		return invalid("unknown version %d, from a newer release or damage", file[versionAt])
	case len(file) < headerSize:
		return invalid("the file is cut short")
	}
	codesSize, contentSize := binary.LittleEndian.Uint32(file[codesSizeAt:]), binary.LittleEndian.Uint32(file[contentSizeAt:])
	switch size := headerSize + int(codesSize) + int(contentSize); {
	case codesSize > maxCodesSize || contentSize < 1 || contentSize > MaxSize:
		return invalid("the file is damaged: a length is out of range")
	case len(file) < size:
		return invalid("the file is cut short")
	case len(file) > size:
		return invalid("the file goes on after its end")
	}

	file = bytes.Clone(file)
	d := &Dictionary{ID: binary.LittleEndian.Uint32(file[idAt:]), File: file, Content: file[headerSize+int(codesSize):]}
	if d.ID != identify(file) {
		return invalid("the file is damaged: its checksum does not match")
	}
	var err error
	if d.Codes, err = compact.ParseCodes(file[headerSize:][:codesSize]); err != nil {
		return invalid("its codes cannot be read: %v", err)
	}
	d.Index = sync.OnceValue(func() *lz.DictionaryIndex { return lz.NewDictionaryIndex(d.Content) })
	return d, nil
}
