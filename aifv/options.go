package aifv

import (
	"cmp"
	"fmt"
	"math"

	"github.com/aifvzip/aifvzip/aifv/internal/block"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
)

// The levels of [NewWriterLevel], with the values they have in compress/gzip.
const (
	NoCompression      = 0 // blocks are stored
	BestSpeed          = 1
	BestCompression    = 9
	DefaultCompression = -1
	HuffmanOnly        = -2 // one tree and no filters
)

const (
	minBlockSize = 4 << 10
	// maxWorkers bounds the jobs that run at once, whatever Concurrency says.
	maxWorkers = 256
)

// WriterOptions say how to compress. A nil pointer or a zero field means the
// default. Readers need to be told none of them.
type WriterOptions struct {
	// Level runs from BestSpeed to BestCompression, or is DefaultCompression
	// (6) or HuffmanOnly. Zero is the default here too: only [NewWriterLevel]
	// takes it for NoCompression.
	Level int
	// Trees is the most code trees that a block may use, from 1, a Huffman
	// code, to 8, the default. A block gets only those that save enough.
	Trees int
	// BlockSize is the most bytes in a block, from 4 KiB to 4 MiB. The default
	// is 256 KiB, but data with repeated strings gets blocks of up to 1 MiB, or 4 MiB
	// above level 6, unless Index is set.
	BlockSize int
	// ElementSize is the size in bytes of the numbers or records that the data is
	// made of, up to 256. By default it is detected for each block.
	ElementSize int
	// NoFilters codes the bytes as they are, with no matches and no rearranging of
	// sparse or numeric data. ElementSize then has no effect.
	NoFilters bool
	// Index puts an index after each data frame, which spares [NewReaderAt]
	// from visiting every block.
	Index bool
	// Concurrency is how many workers code at once. It does not change the
	// output. The default is 1, which starts no goroutine. More workers hold back
	// more of small writes, so a failing destination may show in a later call.
	Concurrency int
	// NoMatches does not look for repeated strings, and keeps the other filters.
	// Text then encodes several times as fast, and is several times as large.
	NoMatches bool
	// Format is the version of the format to write: 1, which every release reads, or
	// 2. The default is the newest. Format 1 has no matches, and its ElementSize is 1,
	// 2, 3, 4 or 8.
	Format int
	// WindowSize is the most bytes in a group of linked blocks, from 4 KiB to 16 MiB.
	WindowSize int
	// Rsyncable ends the frame at places that the content chooses.
	Rsyncable bool
}

// ReaderOptions say how to decompress. A nil pointer or a zero field means the
// default.
type ReaderOptions struct {
	// MaxSize is the most bytes to decode, over all frames. The block that
	// would exceed it gives [ErrTooLarge]. By default there is no limit.
	MaxSize int64
	// Concurrency is how many workers decode at once. The default is 1, which
	// starts no goroutine. A [Reader] with more is fastest on a regular *os.File, a
	// *bytes.Reader, *bytes.Buffer or *strings.Reader, or a source whose method
	// Buffered() int counts the bytes that it can give without blocking. It buffers
	// other sources, and so may consume bytes after the last frame, unless
	// Multistream is off.
	Concurrency int
	// OnSkippable is handed what [Writer.WriteSkippable] wrote, once it has
	// been verified and the data before it delivered. It runs on the caller's
	// goroutine and must not keep data. Its error ends the reading.
	OnSkippable func(tag byte, data []byte) error
}

// A writerConfig is WriterOptions, checked and with the defaults filled in.
type writerConfig struct {
	block     block.Options
	chunkSize int // how many bytes the block encoder is given at a time
	workers   int
	index     bool
}

// newestFormat is the highest version that a Writer can write, and its default.
const newestFormat = format.Version2

var defaultBlockOptions = block.Options{Level: block.DefaultLevel, Trees: model.MaxTrees, Format: newestFormat}

var defaultConfig = writerConfig{
	block:     defaultBlockOptions,
	chunkSize: defaultBlockOptions.Size(),
	workers:   1,
}

func (o *WriterOptions) config() (writerConfig, error) {
	c := defaultConfig
	switch {
	case o == nil:
		return c, nil
	case o.Level < HuffmanOnly || o.Level > BestCompression:
		return c, invalidOption("Level", int64(o.Level), "1 to 9, DefaultCompression or HuffmanOnly")
	case o.Trees < 0 || o.Trees > model.MaxTrees:
		return c, invalidOption("Trees", int64(o.Trees), "1 to 8")
	case o.BlockSize != 0 && (o.BlockSize < minBlockSize || o.BlockSize > format.MaxBlockSize):
		return c, invalidOption("BlockSize", int64(o.BlockSize), "4 KiB to 4 MiB")
	case o.Format < 0 || o.Format > int(newestFormat):
		return c, invalidOption("Format", int64(o.Format), "1 or 2")
	case o.ElementSize < 0 || o.ElementSize > block.MaxElementSize:
		return c, invalidOption("ElementSize", int64(o.ElementSize), "1 to 256")
	case o.Format == 1 && o.ElementSize != 0 && !block.IsElementSize(o.ElementSize):
		return c, invalidOption("ElementSize", int64(o.ElementSize), "1, 2, 3, 4 or 8 in format 1")
	case o.Concurrency < 0:
		return c, invalidOption("Concurrency", int64(o.Concurrency), "1 or more")
	case o.WindowSize != 0 && (o.WindowSize < minBlockSize || o.WindowSize > 16<<20):
		return c, invalidOption("WindowSize", int64(o.WindowSize), "4 KiB to 16 MiB")
	case o.WindowSize != 0 && (o.Format == 1 || o.Format == 2):
		return c, fmt.Errorf("aifv: WindowSize needs Format 3, not %d", o.Format)
	}
	c.block = block.Options{
		Level:       cmp.Or(max(o.Level, 0), c.block.Level),
		Trees:       cmp.Or(o.Trees, c.block.Trees),
		ElementSize: o.ElementSize,
		NoFilters:   o.NoFilters,
		NoMatches:   o.NoMatches,
		Format:      cmp.Or(format.Version(o.Format), c.block.Format),
	}
	if o.Level == HuffmanOnly {
		c.block.Trees, c.block.NoFilters = 1, true
	}
	// An index is for random access, which longer blocks would slow down.
	if c.block.BlockSize = o.BlockSize; o.Index {
		c.block.BlockSize = cmp.Or(o.BlockSize, block.DefaultSize)
	}
	c.chunkSize = c.block.Size()
	c.workers = workerCount(o.Concurrency)
	c.index = o.Index
	return c, nil
}

// batchSize returns how many bytes a job is given: a whole number of chunks. Above
// the default level even one small chunk takes long enough to be worth a goroutine.
func (c *writerConfig) batchSize() int {
	if c.workers == 1 || c.block.Level > block.DefaultLevel {
		return c.chunkSize
	}
	return c.chunkSize * max(batchSize/c.chunkSize, 1)
}

// checked returns a copy of the options, if they are valid, with the defaults filled in.
func (o *ReaderOptions) checked() (c ReaderOptions, err error) {
	if o != nil {
		c = *o
	}
	switch {
	case c.MaxSize < 0:
		return c, invalidOption("MaxSize", c.MaxSize, "1 or more")
	case c.Concurrency < 0:
		return c, invalidOption("Concurrency", int64(c.Concurrency), "1 or more")
	}
	c.MaxSize, c.Concurrency = cmp.Or(c.MaxSize, math.MaxInt64), workerCount(c.Concurrency)
	return c, nil
}

func workerCount(concurrency int) int {
	return min(max(concurrency, 1), maxWorkers)
}

func invalidOption(field string, value int64, allowed string) error {
	return fmt.Errorf("aifv: invalid %s %d: want %s", field, value, allowed)
}
