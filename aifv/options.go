package aifv

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/content"
	"github.com/aifvzip/aifvzip/internal/pipeline"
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
	// minBlockSize is the least BlockSize and WindowSize.
	minBlockSize = pipeline.MinGroupSize
	// rsyncableGroupSize balances the history that each cut loses against the output that an edit changes.
	rsyncableGroupSize = 256 << 10
	defaultCacheSize   = 64 << 20
	// maxWorkers bounds the jobs that run at once, whatever Concurrency says.
	maxWorkers = 256
)

// WriterOptions say how to compress. A nil pointer or a zero field means the
// default. Readers need to be told none of them but the Dictionary.
type WriterOptions struct {
	// Level runs from BestSpeed to BestCompression, or is DefaultCompression
	// (6) or HuffmanOnly. Zero is the default here too: only [NewWriterLevel]
	// takes it for NoCompression.
	Level int
	// Trees is the most code trees that a block may use, from 1, a Huffman
	// code, to 8, the default. A block gets only those that save enough. It
	// does not limit the codes of a Dictionary.
	Trees int
	// BlockSize is the most bytes in a block, from 4 KiB to 4 MiB. By default the
	// encoder chooses. Unless WindowSize is set too, each BlockSize bytes are
	// compressed on their own, which suits random access.
	BlockSize int
	// ElementSize is the size in bytes of the numbers or records that the data is
	// made of, up to 256. By default it is detected for each block.
	ElementSize int
	// NoFilters codes the bytes as they are, with no matches and no rearranging of
	// sparse or numeric data. ElementSize then has no effect.
	NoFilters bool
	// Index puts an index after each data frame, which spares [NewReaderAt]
	// from visiting every block. It makes the default BlockSize 256 KiB.
	Index bool
	// Concurrency is how many workers code at once. It does not change the
	// output. The default is 1, which starts no goroutine. More workers hold back
	// more of small writes, so a failing destination may show in a later call.
	Concurrency int
	// NoMatches looks for neither repeated strings nor fields, and keeps the filters for binary data.
	// Text then encodes several times as fast, and is far larger.
	NoMatches bool
	// WindowSize is the most bytes in a group, from 4 KiB to 16 MiB. Writers and Readers
	// hold a whole group in memory, workers share the input by groups, and damage can cost one.
	//
	// The default is 4 MiB, or 16 MiB from level 7, and a Flush then ends a group that
	// has 256 KiB. If WindowSize is set, a Flush leaves the group open until it is full.
	// If BlockSize or Index is set without it, every Flush ends the group.
	WindowSize int
	// Rsyncable ends the groups at places that the content chooses, and not at a Flush. A change
	// to the input then changes only the output near it, which lets rsync and backup programs
	// reuse the rest. The groups average 256 KiB, or half of WindowSize, and have at least 4 KiB.
	Rsyncable bool
	// Dictionary, unless nil, gives each group a history and codes to start from. It is for
	// short messages and short independent blocks, and readers need it too. It cannot go with
	// NoFilters, NoMatches or HuffmanOnly.
	Dictionary *Dictionary
}

// ReaderOptions say how to decompress. A nil pointer or a zero field means the
// default.
type ReaderOptions struct {
	// MaxSize is the most bytes to decode, over all frames. The block that
	// would exceed it gives [ErrTooLarge]. By default a stream has no limit, and
	// [Decode] has the one that it describes. math.MaxInt64 lifts that.
	MaxSize int64
	// Concurrency is how many workers decode at once. The default is 1, which
	// starts no goroutine. A [Reader] with more is fastest on a regular *os.File, a
	// *bytes.Reader, *bytes.Buffer or *strings.Reader, or a source whose method
	// Buffered() int counts the bytes that it can give without blocking. It buffers
	// other sources, unless Multistream is off. It may then consume bytes after the
	// last frame, and waits longer for a source whose Read waits to fill its slice.
	Concurrency int
	// OnSkippable is handed what [Writer.WriteSkippable] wrote, once it has
	// been verified and the data before it delivered. It runs on the caller's
	// goroutine and must not keep data. Its error ends the reading.
	OnSkippable func(tag byte, data []byte) error
	// Dictionaries are those that frames may name. A frame that names another gives a
	// [*MissingDictionaryError]. Frames that name none are read as usual.
	Dictionaries []*Dictionary
	// Salvage, unless nil, makes damage a [Gap] and not an error. A [Reader] or [Decode] then delivers
	// every block that it can find and verify, up to the end of the input, and calls Salvage in
	// the place of each gap. Its error ends the reading. Input in which nothing is found still fails.
	// The search for sound groups reads ahead, and may find a file that was stored inside a damaged block.
	//
	// A [ReaderAt] holds the blocks before the first that is cut short or has a bad header, and
	// reports the rest as one Gap. So it can open a file that is still being written.
	Salvage func(Gap) error
	// CacheSize is the most bytes that a [ReaderAt] keeps between reads, apart from the group that it
	// read last. The default is 64 MiB. Each reader that goes through the data in order needs about two groups.
	CacheSize int64
}

var (
	defaultConfig = new(WriterOptions).withLevel(content.DefaultLevel)
	storingConfig = new(WriterOptions).withLevel(NoCompression)
)

func (o *WriterOptions) config() (pipeline.WriterConfig, error) {
	var c pipeline.WriterConfig
	switch {
	case o == nil:
		return defaultConfig, nil
	case o.Level < HuffmanOnly || o.Level > BestCompression:
		return c, invalidOption("Level", int64(o.Level), "1 to 9, DefaultCompression or HuffmanOnly")
	case o.Trees < 0 || o.Trees > model.MaxTrees:
		return c, invalidOption("Trees", int64(o.Trees), "1 to 8")
	case o.BlockSize != 0 && (o.BlockSize < minBlockSize || o.BlockSize > format.MaxBlockSize):
		return c, invalidOption("BlockSize", int64(o.BlockSize), "4 KiB to 4 MiB")
	case o.ElementSize < 0 || o.ElementSize > content.MaxElementSize:
		return c, invalidOption("ElementSize", int64(o.ElementSize), "1 to 256")
	case o.Concurrency < 0:
		return c, invalidOption("Concurrency", int64(o.Concurrency), "1 or more")
	case o.WindowSize != 0 && (o.WindowSize < minBlockSize || o.WindowSize > format.MaxGroupSize):
		return c, invalidOption("WindowSize", int64(o.WindowSize), "4 KiB to 16 MiB")
	}
	return o.withLevel(cmp.Or(max(o.Level, 0), content.DefaultLevel)), o.checkDictionary()
}

// withLevel returns the config of valid options at a level from NoCompression to BestCompression.
func (o *WriterOptions) withLevel(level int) pipeline.WriterConfig {
	b := content.Options{
		Level:       level,
		Trees:       cmp.Or(o.Trees, model.MaxTrees),
		ElementSize: o.ElementSize,
		BlockSize:   o.BlockSize,
		NoFilters:   o.NoFilters,
		NoMatches:   o.NoMatches,
	}
	if o.Dictionary != nil {
		b.Dictionary = o.Dictionary.inner
	}
	if o.Level == HuffmanOnly {
		b.Trees, b.NoFilters = 1, true
	}
	if o.Index { // an index is for random access, which longer blocks would slow down
		b.BlockSize = cmp.Or(o.BlockSize, content.DefaultSize)
	}
	c := pipeline.WriterConfig{Block: b, Workers: workerCount(o.Concurrency), Index: o.Index}
	c.GroupSize, c.KeptSize = o.groupSizes(b)
	if o.Rsyncable {
		c.CutSize = cmp.Or(o.WindowSize/2, rsyncableGroupSize)
	}
	return c
}

// groupSizes returns the most bytes in a group, and the size from which a Flush ends one.
func (o *WriterOptions) groupSizes(b content.Options) (most, kept int) {
	most = pipeline.DefaultGroupSize
	if b.Level > content.DefaultLevel { // these spend more memory for a smaller output
		most = format.MaxGroupSize
	}
	most = cmp.Or(o.WindowSize, most)
	switch {
	case o.Rsyncable:
		return most, most
	case b.BlockSize != 0 && (o.WindowSize == 0 || !b.Links()): // each block is to be read on its own
		return min(most, b.BlockSize), 0
	case !b.Links(): // without matches a group gains nothing, except that a flushed block needs no mark
		most = min(most, b.Size())
		return most, most
	case o.WindowSize == 0:
		return most, pipeline.FlushedGroupSize
	case b.BlockSize != 0 && most > b.BlockSize && most%b.BlockSize < minBlockSize: // a short last block is not worth having
		most -= most % b.BlockSize
	}
	return most, o.WindowSize
}

var defaultReaderConfig, _ = new(ReaderOptions).keptConfig()

// config checks the options and fills in their defaults. The result finds dictionaries in all,
// which config sets to those of the options.
func (o *ReaderOptions) config(all *dictionaries) (c pipeline.ReaderConfig, err error) {
	if o == nil {
		o = new(ReaderOptions)
	}
	switch {
	case o.MaxSize < 0:
		return c, invalidOption("MaxSize", o.MaxSize, "1 or more")
	case o.Concurrency < 0:
		return c, invalidOption("Concurrency", int64(o.Concurrency), "1 or more")
	case o.CacheSize < 0:
		return c, invalidOption("CacheSize", o.CacheSize, "1 or more")
	}
	*all = o.Dictionaries
	c = pipeline.ReaderConfig{
		MaxSize:      cmp.Or(o.MaxSize, math.MaxInt64),
		Workers:      workerCount(o.Concurrency),
		OnSkippable:  o.OnSkippable,
		Dictionaries: all,
	}
	if salvage := o.Salvage; salvage != nil {
		c.Salvage = func(g pipeline.Gap) error { return salvage(Gap(g)) }
	}
	return c, all.check()
}

func (o *ReaderOptions) cacheSize() int64 {
	if o == nil || o.CacheSize == 0 {
		return defaultCacheSize
	}
	return o.CacheSize
}

// keptConfig is config for a reader that outlives the call, and so needs its own list of dictionaries.
func (o *ReaderOptions) keptConfig() (pipeline.ReaderConfig, error) {
	all := new(dictionaries)
	c, err := o.config(all)
	*all = slices.Clone(*all)
	return c, err
}

func workerCount(concurrency int) int {
	return min(max(concurrency, 1), maxWorkers)
}

func invalidOption(field string, value int64, allowed string) error {
	return fmt.Errorf("aifv: invalid %s %d: want %s", field, value, allowed)
}
