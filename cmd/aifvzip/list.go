package main

import (
	"bufio"
	"io"
	"maps"
	"slices"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

// A summary is what -l prints for one input.
type summary struct {
	UncompressedName string `json:"uncompressed_name"`
	sizes
	// Formats has the versions of the data frames, each once, in rising order.
	Formats []int `json:"formats"`
	Frames  int64 `json:"frame_count"`
	Indexes int64 `json:"index_count"`
	Groups  int64 `json:"group_count"`
	Blocks  int64 `json:"block_count"`
	// Dictionaries has those that the frames need, each once, in rising order.
	Dictionaries []dictionaryID `json:"dictionaries,omitempty"`
}

// An extent says where a block or a group lies in the input and in its data.
type extent struct {
	CompressedOffset int64 `json:"compressed_offset"`
	Offset           int64 `json:"offset"`
	sizes
}

// A block is what -l -v prints for one block. Its compressed size includes its
// mark, header and checksum.
type block struct {
	extent
	linked  bool // to the block before it
	content format.Description
}

// A lister prints a listing. Each input gets begin, with -v its frames and
// their blocks, and end, whose error says that it could not be listed. An input
// that is a dictionary gets endDictionary in place of end.
type lister interface {
	begin(name string)
	frame(index int64, start format.Item)
	block(block)
	end(summary, error)
	endDictionary(name string, id dictionaryID)
	finish()
}

// A listOutput is the output of -l. Errors in writing stay in the buffer, and
// show when it is flushed.
type listOutput struct {
	lister
	buffer *bufio.Writer
}

func newListOutput(o *options, w io.Writer) *listOutput {
	buffer := bufio.NewWriter(w)
	if o.json {
		return &listOutput{&jsonLister{w: buffer, withBlocks: o.verbosity == verbose}, buffer}
	}
	return &listOutput{&tableLister{w: buffer, verbosity: o.verbosity}, buffer}
}

func (l *listOutput) close() error {
	l.finish()
	return l.buffer.Flush()
}

func (c *command) list(in *input) error {
	s := summary{UncompressedName: "stdout"}
	if in.path != "" {
		s.UncompressedName, _ = c.trimSuffix(in.path)
	}
	c.listOutput.begin(in.name)
	src := newFrameSource(in)
	var dictionary *aifv.Dictionary
	var garbage bool
	var err error
	if src.startsWith(dictionaryMagic) {
		dictionary, err = readDictionary(src)
	} else {
		garbage, err = c.scan(src, &s)
	}
	if err = failure(in.name, err); dictionary != nil {
		c.listOutput.endDictionary(in.name, dictionaryID(dictionary.ID()))
	} else {
		c.listOutput.end(s, err)
	}
	c.report(c.listOutput.buffer.Flush())
	if err == nil && garbage {
		return garbageWarning(in)
	}
	return err
}

// scan adds up an input's headers in s, and with -v lists its blocks.
func (c *command) scan(src *frameSource, s *summary) (garbage bool, err error) {
	scanner := format.NewScanner(src)
	dictionaries := map[dictionaryID]bool{}
	defer func() { s.Dictionaries = slices.Sorted(maps.Keys(dictionaries)) }()
	var body []byte
	for {
		item, err := scanner.Next()
		if err == io.EOF && s.Frames > 0 {
			return false, nil
		}
		if err != nil {
			return src.classify(err)
		}
		switch item.Kind {
		case format.FrameStart:
			if c.verbosity == verbose {
				c.listOutput.frame(s.Frames, item)
			}
			if i, found := slices.BinarySearch(s.Formats, int(item.Version)); !found {
				s.Formats = slices.Insert(s.Formats, i, int(item.Version))
			}
			if item.Dictionary != 0 {
				dictionaries[dictionaryID(item.Dictionary)] = true
			}
			s.Frames++
		case format.Index:
			s.Indexes++
		case format.Block:
			linked := item.Link == format.Linked
			if !linked {
				s.Groups++
			}
			if c.verbosity == verbose {
				if body, err = scanner.AppendBody(body[:0]); err != nil {
					return src.classify(err)
				}
				content, err := item.Version.Describe(body[:item.ContentSize], item.Size)
				if err != nil {
					return false, &format.OffsetError{Offset: item.Offset, Err: err}
				}
				c.listOutput.block(block{extent{item.Offset, s.Uncompressed, sizes{int64(item.Length), int64(item.Size)}}, linked, content})
			}
			s.Blocks++
			s.Uncompressed += int64(item.Size)
		}
		s.Compressed = item.End()
	}
}
