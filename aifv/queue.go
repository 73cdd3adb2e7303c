package aifv

import "sync"

// minBackgroundSize is the least block that is worth a goroutine.
const minBackgroundSize = 4 << 10

// A job is the work on one block, with the memory for it.
type job[J any] interface {
	*J
	run()
}

// A queue runs up to workers jobs at once and hands them back in order. Its
// goroutines end by themselves, so it needs no closing. Jobs are made when first
// needed and then reused.
type queue[J any, P job[J]] struct {
	slots   []*slot[J] // a ring
	workers int
	oldest  int
	pending int // started and not yet handed back
	crew    crew
}

type slot[J any] struct {
	job  J
	done sync.WaitGroup
	work func() // made once, to save an allocation for each block
}

// reset abandons the pending jobs, once they have ended.
func (q *queue[J, P]) reset(workers int) {
	q.wait()
	q.workers, q.oldest, q.pending = workers, 0, 0
}

// wait returns when no job is running. They stay pending.
func (q *queue[J, P]) wait() {
	q.crew.dismiss()
	for i := range q.pending {
		q.slots[(q.oldest+i)%q.workers].done.Wait()
	}
}

func (q *queue[J, P]) full() bool { return q.pending == q.workers }

// next returns the job that start will run. The queue must not be full.
func (q *queue[J, P]) next() *J { return &q.nextSlot().job }

func (q *queue[J, P]) nextSlot() *slot[J] {
	i := (q.oldest + q.pending) % q.workers
	if i == len(q.slots) {
		s := new(slot[J])
		s.work = P(&s.job).run
		q.slots = append(q.slots, s)
	}
	return q.slots[i]
}

// start runs the next job, which is for a block of the given size.
func (q *queue[J, P]) start(size int) {
	s := q.nextSlot()
	q.pending++
	if q.workers == 1 || size < minBackgroundSize {
		P(&s.job).run()
		return
	}
	s.done.Add(1)
	q.crew.add(task{s.work, &s.done})
}

// finish waits for the oldest pending job and returns it. It stays as it is
// until next returns it, which may be at once.
func (q *queue[J, P]) finish() *J {
	s := q.slots[q.oldest]
	s.done.Wait()
	q.oldest = (q.oldest + 1) % q.workers
	if q.pending--; q.pending == 0 {
		q.oldest = 0 // a slow stream keeps to one job's memory
	}
	return &s.job
}
