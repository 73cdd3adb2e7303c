package pipeline

import (
	"encoding/binary"
	"io"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/block"
)

// Blocks of up to maxJoined bytes are copied behind their mark, to spare the sink a call.
const maxJoined = 16 << 10

// A frameWriter puts coded blocks into frames, and writes those to a Writer's sink.
type frameWriter struct {
	config *WriterConfig
	sink   io.Writer
	err    error // once it is set, nothing more is written

	started bool // a data frame has been opened
	inFrame bool // a data frame is open

	// These describe what the sink has been given of the latest data frame.
	end      format.Checkpoint
	previous uint32        // the checksum of the last block
	digest   format.Digest // of the groups before the last
	index    Downsampler[format.Checkpoint]

	scratch []byte // for output other than blocks
}

func (f *frameWriter) reset(config *WriterConfig, sink io.Writer) {
	*f = frameWriter{config: config, sink: sink, index: f.index, scratch: f.scratch}
}

// release gives up f's memory, but for the index of an open frame.
func (f *frameWriter) release() {
	f.scratch = nil
	if !f.inFrame {
		f.index.kept = nil
	}
}

// dictionary returns the identifier that the frames name, or 0.
func (f *frameWriter) dictionary() uint32 {
	if d := f.config.Block.Dictionary; d != nil {
		return d.ID
	}
	return 0
}

// open opens a data frame, unless one is open.
func (f *frameWriter) open() {
	if f.inFrame {
		return
	}
	if id := f.dictionary(); id != 0 {
		f.scratch = format.AppendDictionaryFrameHeader(f.scratch[:0], id)
	} else {
		f.scratch = format.AppendFrameHeader(f.scratch[:0])
	}
	f.started, f.inFrame, f.end, f.digest = true, true, format.Checkpoint{}, format.Digest{}
	f.index.Reset()
	f.emit(f.scratch)
}

// begin opens the first data frame, which even an empty stream has.
func (f *frameWriter) begin() {
	if !f.started {
		f.open()
	}
}

// close closes the data frame, if one is open.
func (f *frameWriter) close() {
	if !f.inFrame {
		return
	}
	f.inFrame = false
	if f.end.Position > 0 {
		f.digest.Add(f.previous)
	}
	f.scratch = f.digest.AppendEndMarker(f.scratch[:0], f.end.Position)
	// An index cannot describe an empty frame that names a dictionary.
	if f.config.Index && (f.end.Position > 0 || f.dictionary() == 0) {
		f.scratch = format.AppendIndex(f.scratch, f.index.Finish(f.end))
	}
	f.emit(f.scratch)
}

// writeBlocks writes the blocks of a piece, of which the first has the given checksum.
func (f *frameWriter) writeBlocks(p *block.Piece, blocks []byte, first uint32) {
	last := binary.LittleEndian.Uint32(blocks[len(blocks)-format.ChecksumSize:])
	if p.Start == 0 && f.config.Index {
		f.index.Add(f.end)
	}
	if p.Start == 0 && p.Position > 0 {
		mark := format.Mark{Position: p.Position, Previous: f.previous, First: first, Dictionary: f.dictionary()}
		if f.config.CutSize != 0 { // an insertion would change every later position
			mark.Position = 0
		}
		f.digest.Add(f.previous)
		f.scratch = mark.Append(f.scratch[:0])
		if len(blocks) <= maxJoined {
			f.scratch = append(f.scratch, blocks...)
			blocks = f.scratch
		} else {
			f.emit(f.scratch)
		}
	}
	f.emit(blocks)
	f.previous = last
	f.end.Position += uint64(len(p.Group) - p.Start)
}

func (f *frameWriter) writeSkippable(tag byte, data []byte) {
	f.scratch = format.AppendApplicationFrame(f.scratch[:0], tag, data)
	f.emit(f.scratch)
}

// emit writes p to the sink, unless that has failed.
func (f *frameWriter) emit(p []byte) {
	if f.err != nil {
		return
	}
	n, err := f.sink.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	f.err = wrapEOF(err)
	f.end.Offset += int64(n)
}
