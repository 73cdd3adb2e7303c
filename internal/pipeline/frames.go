package pipeline

import (
	"io"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/block"
)

// A frameWriter puts coded blocks into frames, and writes those to a Writer's sink.
type frameWriter struct {
	config *WriterConfig
	sink   io.Writer
	err    error // once it is set, nothing more is written

	started bool              // a data frame has been opened
	inFrame bool              // a data frame is open
	end     format.Checkpoint // the end of what the sink has been given of the latest data frame
	index   Downsampler[format.Checkpoint]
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

// open opens a data frame, unless one is open.
func (f *frameWriter) open() {
	if !f.inFrame {
		f.scratch = f.appendOpening(f.scratch[:0])
		f.emit(f.scratch)
	}
}

// begin opens the first data frame, which even an empty stream has.
func (f *frameWriter) begin() {
	if !f.started {
		f.open()
	}
}

// close closes the data frame, if one is open.
func (f *frameWriter) close() {
	if f.inFrame {
		f.scratch = f.appendClosing(f.scratch[:0])
		f.emit(f.scratch)
	}
}

// writeBlocks writes the blocks of a piece. A piece at position 0 starts a new frame.
func (f *frameWriter) writeBlocks(p *block.Piece, blocks []byte) {
	if p.Position == 0 && f.end.Position > 0 {
		// One write closes the old frame and opens the new. Output that is broken off then does
		// not end between two frames, where it would pass for complete.
		f.scratch = f.appendOpening(f.appendClosing(f.scratch[:0]))
		f.emit(f.scratch)
	}
	if f.config.Index && p.Start == 0 {
		f.index.Add(f.end)
	}
	f.emit(blocks)
	f.end.Offset += int64(len(blocks))
	f.end.Position += uint64(len(p.Group) - p.Start)
}

func (f *frameWriter) writeSkippable(tag byte, data []byte) {
	f.scratch = format.AppendApplicationFrame(f.scratch[:0], tag, data)
	f.emit(f.scratch)
}

func (f *frameWriter) appendOpening(dst []byte) []byte {
	start := len(dst)
	if d := f.config.Block.Dictionary; d != nil {
		dst = format.AppendDictionaryFrameHeader(dst, d.ID)
	} else {
		dst = format.AppendFrameHeader(dst)
	}
	f.started, f.inFrame, f.end = true, true, format.Checkpoint{Offset: int64(len(dst) - start)}
	f.index.Reset()
	return dst
}

func (f *frameWriter) appendClosing(dst []byte) []byte {
	f.inFrame = false
	// An index cannot describe an empty frame that names a dictionary.
	indexable := f.end.Position > 0 || f.config.Block.Dictionary == nil
	dst = format.AppendEndMarker(dst, f.end.Position)
	if f.config.Index && indexable {
		dst = format.AppendIndex(dst, f.index.Finish(f.end))
	}
	return dst
}

// emit writes p to the sink, unless that has failed.
func (f *frameWriter) emit(p []byte) {
	if f.err == nil {
		_, f.err = write(f.sink, p)
	}
}

// write is w.Write with a short write made an error.
func write(w io.Writer, p []byte) (int, error) {
	n, err := w.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	return n, wrapEOF(err)
}
