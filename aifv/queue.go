package aifv

import (
	"runtime/debug"
	"slices"
	"sync"
)

// batchSize is how many bytes of data make a job. Waking a thread takes longer than
// coding a small block, so blocks are handed over in batches. Tests lower it.
var batchSize = 512 << 10

// A job codes a batch of blocks in memory, with a worker's coder. It never calls a
// source, a sink or a callback: those run on the caller's goroutine.
type job[J, C any] interface {
	*J
	run(coder *C)
}

// A queue runs jobs on several workers and returns them in order. Jobs and coders
// are allocated when first needed, and reused.
//
// A worker takes jobs until none is left, so an idle queue has no goroutine and needs
// no closing. A worker also ends with the job that the caller is waiting for. The
// scheduler then resumes the caller on that core, where the job's memory is cached,
// and the caller starts another worker before it waits again. The queue holds two jobs
// for each worker, so that a worker that finishes out of turn has more to do.
//
// It synchronizes with mutexes alone. A channel, Cond or WaitGroup belongs to the
// testing/synctest bubble that used it, and a pooled queue outlives the bubble.
type queue[J, C any, P job[J, C]] struct {
	workers int
	slots   []*slot[J] // a ring
	oldest  int
	pending int    // jobs that were added and that finish has not returned
	sole    *C     // the coder, if there is one worker
	body    func() // of a goroutine, made once so that the go statement does not allocate

	mu      sync.Mutex
	untaken []*slot[J] // pending jobs that no worker has, oldest first
	awaited *slot[J]
	active  int  // workers that have been started and have not ended
	coders  []*C // that no worker has
}

type slot[J any] struct {
	job      J
	busy     sync.Mutex // held from add until the job ends
	panicked any        // what the job panicked with, if it did
}

// reset discards the pending jobs, and returns when none is running.
func (q *queue[J, C, P]) reset(workers int) {
	if q.pending > 0 {
		q.mu.Lock()
		for _, s := range q.untaken {
			s.busy.Unlock()
		}
		q.untaken = q.untaken[:0]
		q.mu.Unlock()
		q.wait()
	}
	q.workers, q.oldest, q.pending = workers, 0, 0
}

func (q *queue[J, C, P]) capacity() int {
	if q.workers == 1 {
		return 1
	}
	return 2 * q.workers
}

func (q *queue[J, C, P]) full() bool { return q.pending == q.capacity() }

// slot returns the slot of the i-th pending job, or of the next.
func (q *queue[J, C, P]) slot(i int) *slot[J] {
	if i = (q.oldest + i) % q.capacity(); i == len(q.slots) {
		q.slots = append(q.slots, new(slot[J]))
	}
	return q.slots[i]
}

// next returns the job that add will queue. The queue must not be full.
func (q *queue[J, C, P]) next() *J { return &q.slot(q.pending).job }

// add queues the next job. One job and one worker's place are left for the caller,
// so a short input starts no goroutine.
func (q *queue[J, C, P]) add() {
	s := q.slot(q.pending)
	q.pending++
	if q.workers == 1 { // a panic then keeps its stack trace
		if q.sole == nil {
			q.sole = new(C)
		}
		P(&s.job).run(q.sole)
		return
	}
	s.busy.Lock()
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.untaken = append(q.untaken, s); len(q.untaken) > 1 && q.active < q.workers-1 {
		q.startWorker()
	}
}

// finish returns the oldest pending job once it has ended. The job is valid until
// the following call to next. If it panicked, so does finish, when none is running.
func (q *queue[J, C, P]) finish() *J {
	s := q.slot(0)
	if panicked := q.await(s); panicked != nil {
		q.reset(q.workers)
		panic(panicked)
	}
	q.oldest = (q.oldest + 1) % q.capacity()
	if q.pending--; q.pending == 0 {
		q.oldest = 0 // a slow stream then uses one job's memory
	}
	return &s.job
}

// wait returns when all the pending jobs have ended. They stay pending.
func (q *queue[J, C, P]) wait() {
	for i := range q.pending {
		q.await(q.slot(i))
	}
}

// await returns when the job of s has ended. If no worker has it, the caller runs it.
func (q *queue[J, C, P]) await(s *slot[J]) (panicked any) {
	if q.workers == 1 {
		return nil // add has run it
	}
	q.mu.Lock()
	ended := s.busy.TryLock()
	if !ended {
		q.awaited = s
		if len(q.untaken) > 0 && q.active < q.workers {
			if q.untaken[0] == s {
				q.active++
				q.work()
			} else {
				q.startWorker()
			}
		}
	}
	q.mu.Unlock()
	if !ended {
		s.busy.Lock()
	}
	defer s.busy.Unlock()
	return s.panicked
}

// startWorker starts a goroutine. q.mu is held.
func (q *queue[J, C, P]) startWorker() {
	if q.body == nil {
		q.body = func() {
			debug.SetPanicOnFault(true) // the caller may be ready for a fault in its mapped file
			q.mu.Lock()
			defer q.mu.Unlock()
			q.work()
		}
	}
	q.active++
	go q.body()
}

// work runs jobs. q.mu is held, except during a job.
func (q *queue[J, C, P]) work() {
	if len(q.coders) == 0 {
		q.coders = append(q.coders, new(C))
	}
	coder := q.coders[len(q.coders)-1]
	q.coders = q.coders[:len(q.coders)-1]
	for len(q.untaken) > 0 {
		s := q.untaken[0]
		q.untaken = slices.Delete(q.untaken, 0, 1)
		q.mu.Unlock()
		q.run(s, coder)
		q.mu.Lock()
		if s.busy.Unlock(); s == q.awaited {
			q.awaited = nil
			break
		}
	}
	q.coders = append(q.coders, coder)
	q.active--
}

func (q *queue[J, C, P]) run(s *slot[J], coder *C) {
	defer func() { s.panicked = recover() }()
	P(&s.job).run(coder)
}
