package aifv

import (
	"io"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/aifvzip/aifvzip/aifv/internal/block"
	"github.com/aifvzip/aifvzip/format"
)

// A decodeJob decodes and verifies one block.
type decodeJob struct {
	decoder block.Decoder
	item    format.Item
	src     []byte // starts with the content; in body or the caller's slice
	dst     []byte // in buffer or the caller's slice
	err     error

	body, buffer []byte

	relay  *relay // if not nil, takes the result
	ticket uint64 // the block's turn there
}

// load reads the rest of a block whose header s has just returned.
func (j *decodeJob) load(s *format.Scanner, item *format.Item) error {
	need := item.ContentSize + format.ChecksumSize + block.Slack
	if need > cap(j.body) {
		// Contents vary in size, so leave a margin, up to a stored one's.
		j.body = make([]byte, 0, min(need+need/4, need-item.ContentSize+item.Size+1))
	}
	body, err := s.AppendBody(j.body[:0])
	j.item, j.src, j.relay = *item, body[:need], nil
	return err
}

// useBuffer makes the job's own buffer the destination of the loaded block.
func (j *decodeJob) useBuffer() {
	if j.item.Size > cap(j.buffer) {
		j.buffer = make([]byte, j.item.Size)
	}
	j.dst = j.buffer[:j.item.Size]
}

func (j *decodeJob) run() {
	j.err = j.decoder.Decode(j.dst, j.src, j.item.ContentSize, j.item.Position, j.item.Version)
	j.src = nil
	if j.err != nil {
		clear(j.dst) // leave no unverified byte where the caller might look
		j.err = &OffsetError{Offset: j.item.Offset, Err: j.err}
	}
	if j.relay != nil {
		j.err = j.relay.pass(j.ticket, j.dst, j.err)
	}
}

// A relay lets jobs write their blocks in turn, so that no decoded block has to
// wait for a caller who is busy reading the source.
type relay struct {
	sink   io.Writer
	issued uint64 // tickets so far

	mu      sync.Mutex
	turn    sync.Cond
	served  atomic.Uint64
	written int64
	err     error // the first of a block or of the sink; nothing is written after
}

func (r *relay) reset(sink io.Writer) {
	*r = relay{sink: sink}
	r.turn.L = &r.mu
}

// pass waits for the ticket's turn, and then writes data unless err or an
// earlier error forbids. It returns the first error so far.
func (r *relay) pass(ticket uint64, data []byte, err error) error {
	for tries := 0; r.served.Load() != ticket && tries < patience; tries++ {
		runtime.Gosched()
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for r.served.Load() != ticket {
		r.turn.Wait()
	}
	if r.err == nil {
		r.err = err
	}
	if r.err == nil {
		var n int
		n, r.err = write(r.sink, data)
		r.written += int64(n)
	}
	r.served.Add(1)
	r.turn.Broadcast()
	return r.err
}
