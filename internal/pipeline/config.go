package pipeline

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/content"
	"github.com/aifvzip/aifvzip/internal/dictionary"
)

const (
	// MinGroupSize is the fewest bytes in a group that neither a Flush nor the end of the input cuts short.
	MinGroupSize = 4 << 10
	// DefaultGroupSize keeps the memory of a busy stream to a few tens of MiB for each worker.
	DefaultGroupSize = 4 << 20
	// By default a Flush ends a group that has FlushedGroupSize bytes. Streams that are flushed
	// are often many at once, as in a server, and a longer history gains their messages little.
	FlushedGroupSize = 256 << 10
)

// A WriterConfig is aifv.WriterOptions, checked and with the defaults filled in.
type WriterConfig struct {
	Block     content.Options
	GroupSize int // the most bytes in a group
	KeptSize  int // a Flush leaves a group open if it has fewer bytes than this
	Workers   int
	Index     bool
	CutSize   int // the average size of a group whose end the content chooses, or 0 if it does not
}

// batchSize returns how many bytes of groups are enough for a job. Above the default
// level even one small group takes long enough to be worth a goroutine.
func (c *WriterConfig) batchSize() int {
	if c.Workers == 1 || c.Block.Level > content.DefaultLevel {
		return 1
	}
	return BatchSize
}

// A ReaderConfig is aifv.ReaderOptions, checked and with the defaults filled in.
type ReaderConfig struct {
	MaxSize      int64
	Workers      int
	OnSkippable  func(tag byte, data []byte) error
	Salvage      func(Gap) error
	Dictionaries Dictionaries
}

// Dictionaries are those that a reader has been given.
type Dictionaries interface {
	// Find returns the dictionary with an identifier, or the error for a frame that needs it.
	Find(id uint32) (*dictionary.Dictionary, error)
	// IDs returns the identifiers of them all.
	IDs() []uint32
}

// DictionaryOf returns the dictionary that an item's frame names, or nil if it names none.
func DictionaryOf(item *format.Item, all Dictionaries) (*dictionary.Dictionary, error) {
	if item.Dictionary == 0 {
		return nil, nil
	}
	d, err := all.Find(item.Dictionary)
	if err != nil {
		return nil, &format.OffsetError{Offset: item.Offset, Err: err}
	}
	return d, nil
}

// A Split is an aifv.Split.
type Split struct {
	Offset, Length int64
	Position, Size int64
	FramePosition  int64
	Version        int
	Dictionary     uint32
}
