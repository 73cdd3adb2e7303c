package aifv

import (
	"bytes"
	"io"
	"math"
	"sync"

	"github.com/aifvzip/aifvzip/format"
)

// A decoder decodes the blocks of one slice into another, copying neither.
type decoder struct {
	input   bytes.Reader
	scanner format.Scanner
	jobs    queue[decodeJob, *decodeJob]
	options ReaderOptions

	src      []byte
	dst      []byte // ends with the blocks of the pending jobs
	start    int    // the length that dst came with
	verified int    // the length of dst without those blocks
	declared int64  // what the headers of src add up to, or 0 until needed
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// Decode appends to dst the data of all the frames in src, and returns the
// result. The spare capacity of dst must not overlap src. After an error the
// result ends with the blocks that were verified before it. An src with no data
// frame gives io.ErrUnexpectedEOF. It is safe for concurrent use.
//
// A few bytes can decode to megabytes: set [ReaderOptions.MaxSize] if src is not
// trusted.
func Decode(dst, src []byte, o *ReaderOptions) ([]byte, error) {
	options, err := o.checked()
	if err != nil {
		return dst, err
	}
	d := decoders.Get().(*decoder)
	d.options, d.src, d.dst = options, src, dst
	d.start, d.verified, d.declared = len(dst), len(dst), 0
	d.input.Reset(src)
	d.scanner.Reset(&d.input, 0)
	d.jobs.reset(workerCount(options.Concurrency))

	err = d.scan()
	// The pending blocks precede whatever ended the scan, and so do their errors.
	if earlier := d.drain(); earlier != nil {
		err = earlier
	}
	dst = d.dst[:d.verified]

	d.options, d.src, d.dst = ReaderOptions{}, nil, nil
	d.input.Reset(nil)
	decoders.Put(d)
	return dst, err
}

func (d *decoder) scan() error {
	for sawData := false; ; {
		item, err := d.scanner.Next()
		switch {
		case err == io.EOF && sawData:
			return nil
		case err != nil:
			return noEOF(err)
		case item.Kind == format.FrameStart:
			sawData = true
		case item.Kind == format.Block:
			err = d.submit(&item)
		case d.options.wants(&item):
			if err = d.drain(); err == nil {
				err = d.options.hand(&item)
			}
		}
		if err != nil {
			return err
		}
	}
}

// submit starts a job on a block, and leaves the queue with room for another.
func (d *decoder) submit(item *format.Item) error {
	if item.End() > int64(len(d.src)) {
		return io.ErrUnexpectedEOF
	}
	if int64(item.Size) > d.limit()-int64(len(d.dst)-d.start) {
		return tooLarge(item, d.limit())
	}
	if item.Size > cap(d.dst)-len(d.dst) {
		if err := d.drain(); err != nil {
			return err
		}
		d.grow(item.Size)
	}
	at, end := len(d.dst), len(d.dst)+item.Size
	d.dst = d.dst[:end]
	j := d.jobs.next()
	j.item, j.dst = *item, d.dst[at:end:end]
	j.src = d.src[int(item.End())-item.ContentSize-format.ChecksumSize:]
	d.jobs.start(item.Size)
	if d.jobs.full() {
		return d.retire()
	}
	return nil
}

// limit returns the most bytes that may be appended.
func (d *decoder) limit() int64 {
	return min(d.options.limit(), int64(math.MaxInt-d.start))
}

// grow makes room in dst for a block of the given size, and for as much more of
// what the headers declare as the input and the verified blocks vouch for.
func (d *decoder) grow(size int) {
	const perInputByte, perVerifiedByte = 2, 8
	if d.declared == 0 {
		d.declared = declaredSize(d.src)
	}
	done := int64(len(d.dst) - d.start)
	credible := max(done+int64(size), perInputByte*int64(len(d.src)), perVerifiedByte*done)
	room := min(d.declared, credible, d.limit())
	// Like append, stay linear when one dst collects many small results.
	room = max(room, int64(min(d.start/4, math.MaxInt-d.start)))
	d.dst = withCapacity(d.dst, d.start+int(room))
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

// retire accepts the oldest job's block. If it is bad, it abandons the others.
func (d *decoder) retire() error {
	j := d.jobs.finish()
	if j.err == nil {
		d.verified += j.item.Size
	}
	j.dst = nil
	for j.err != nil && d.jobs.pending > 0 {
		d.jobs.finish().dst = nil
	}
	return j.err
}

func (d *decoder) drain() error {
	d.jobs.crew.dismiss()
	for d.jobs.pending > 0 {
		if err := d.retire(); err != nil {
			return err
		}
	}
	return nil
}
