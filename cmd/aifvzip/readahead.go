package main

import (
	"io"
	"sync"
	"time"
)

// readAheadPerThread holds a few compressed groups of the default size.
const readAheadPerThread = 4 << 20

// A readAhead reads from a pipe on a goroutine of its own, so that the command can tell
// what has arrived without waiting for more. A Reader shares among its workers only the
// groups that have arrived, and a pipe holds less than one. A Writer needs to be called
// while the pipe is quiet.
type readAhead struct {
	ring []byte

	mutex         sync.Mutex
	changed       sync.Cond // signals a change to the fields below
	start, length int       // of the unread bytes in ring, which may wrap around
	err           error     // follows those bytes
	stopped       bool
}

// startReadAhead reads up to size bytes ahead, until the source ends or stop is called.
func startReadAhead(source io.Reader, size int) *readAhead {
	r := &readAhead{ring: make([]byte, size)}
	r.changed.L = &r.mutex
	go r.fill(source)
	return r
}

func (r *readAhead) fill(source io.Reader) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for r.err == nil && !r.stopped {
		if r.length == len(r.ring) {
			r.changed.Wait()
			continue
		}
		if r.length == 0 {
			r.start = 0 // a slow source then touches little of the ring
		}
		end := (r.start + r.length) % len(r.ring)
		free := r.ring[end:min(len(r.ring), end+len(r.ring)-r.length)]
		r.mutex.Unlock()
		n, err := source.Read(free)
		r.mutex.Lock()
		r.length, r.err = r.length+n, err
		r.changed.Broadcast()
	}
}

func (r *readAhead) Read(p []byte) (int, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for r.length == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.changed.Wait()
	}
	n := copy(p, r.ring[r.start:min(len(r.ring), r.start+r.length)])
	r.start, r.length = (r.start+n)%len(r.ring), r.length-n
	r.changed.Broadcast()
	return n, nil
}

// await waits for at most the timeout until a Read would not wait, and reports
// whether that is so.
func (r *readAhead) await(timeout time.Duration) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	expired := false
	timer := time.AfterFunc(timeout, func() {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		expired = true
		r.changed.Broadcast()
	})
	defer timer.Stop()
	for r.length == 0 && r.err == nil && !expired {
		r.changed.Wait()
	}
	return r.length > 0 || r.err != nil
}

// Buffered returns how many bytes can be read without waiting.
func (r *readAhead) Buffered() int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.length
}

// stop ends the goroutine, once a read that it has begun returns.
func (r *readAhead) stop() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.stopped = true
	r.changed.Broadcast()
}
