package aifv

import (
	"bytes"
	"io"
	"math"
	"sync"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A sliceDecoder is a Reader that decodes one slice into another. It copies no input,
// and no output that fits in the capacity of dst.
type sliceDecoder struct {
	reader Reader
	input  bytes.Reader
}

var sliceDecoders = sync.Pool{New: func() any { return new(sliceDecoder) }}

// Decode appends to dst the data of all the frames in src, and returns the
// result. If dst's spare capacity overlaps src, the result is in new memory.
// After an error the result ends with the blocks that were verified before it.
// An src with no data frame gives io.ErrUnexpectedEOF. Decode is safe for
// concurrent use.
//
// A few bytes can decode to megabytes: set [ReaderOptions.MaxSize] if src is not
// trusted.
func Decode(dst, src []byte, o *ReaderOptions) ([]byte, error) {
	options, err := o.checked()
	if err != nil {
		return dst, err
	}
	options.MaxSize = min(options.MaxSize, int64(math.MaxInt-len(dst)))
	d := sliceDecoders.Get().(*sliceDecoder)
	d.input.Reset(src)
	z := &d.reader
	z.reset(&d.input, options)
	if z.input.src = src; options.Concurrency > 1 {
		z.input.available = math.MaxInt64
	}
	z.input.scanner.Reset(&d.input, 0) // which can seek past the blocks

	dst = buffer.ClipIfOverlapping(dst, src)
	start, declared := len(dst), int64(0)
	for {
		if err = z.nextBlock(dst[len(dst):cap(dst)]); err != nil {
			break
		}
		if len(z.ready) > cap(dst)-len(dst) {
			if declared == 0 {
				declared = min(declaredSize(src), options.MaxSize)
			}
			// A forged header must not cause a huge allocation, so the room is at most
			// a multiple of the input or of the verified data.
			const perInputByte, perVerifiedByte = 2, 8
			room := min(declared, max(perInputByte*int64(len(src)), perVerifiedByte*z.taken))
			// Like append, stay linear when one dst collects many small results.
			dst = buffer.WithCapacity(dst, start+max(int(room), min(start/4, math.MaxInt-start)))
		}
		dst = dst[:len(dst)+copy(dst[len(dst):cap(dst)], z.ready)] // free if it is there already
	}
	if err == io.EOF && z.input.sawData {
		err = nil
	}
	z.reset(nil, ReaderOptions{})
	d.input.Reset(nil)
	sliceDecoders.Put(d)
	return dst, noEOF(err)
}

// declaredSize adds up the sizes of the blocks in src, up to any fault.
func declaredSize(src []byte) (size int64) {
	for s := format.NewScanner(bytes.NewReader(src)); ; {
		item, err := s.Next()
		if err != nil {
			return size
		}
		size += int64(item.Size)
	}
}
