package pipeline

import (
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
)

// BatchSize is how many bytes of data are enough for a job. Waking a thread takes longer
// than coding a small group, so those are handed over in batches. Tests lower it.
var BatchSize = 512 << 10

// A queue holds two jobs for each worker, so that a worker that finishes out of turn has more
// to do. It holds fewer once they have pendingPerWorker bytes of data for each worker, since
// each job needs memory for its input and its output.
const pendingPerWorker = 6 << 20

// A job codes a batch of groups in memory, with a worker's coder. It never calls a
// source, a sink or a callback: those run on the caller's goroutine.
type job[J, C any] interface {
	*J
	run(coder *C)
	// reset empties the job. It keeps its own memory, and no reference to the caller's.
	reset()
}

// A task is a job and its progress through a queue.
type task[J, C any] struct {
	job  J
	size int // of its data
	// open says that the job's last group may go on. The task then keeps its coder, which knows
	// the group. To code more of the group, add the same task again once it has finished.
	open  bool
	coder *C

	busy     sync.Mutex // held from add until the job ends
	ended    atomic.Bool
	panicked any // what the job panicked with, if it did
}

// A queue runs jobs on several workers and returns them in order. The caller gets a task,
// fills it and adds it, and after finish puts it back or fills it again. Tasks and coders are
// allocated when first needed, and the latest to be used are reused first.
//
// A worker takes jobs until none is left, so an idle queue has no goroutine and needs
// no closing. A worker also ends with the job that the caller is waiting for. The
// scheduler then resumes the caller on that core, where the job's memory is cached,
// and the caller starts another worker before it waits again.
//
// It blocks on mutexes alone. A channel, Cond or WaitGroup belongs to the
// testing/synctest bubble that used it, and a pooled queue outlives the bubble.
type queue[J, C any, P job[J, C]] struct {
	workers     int
	pending     []*task[J, C] // the tasks that were added and that finish has not returned, oldest first
	pendingSize int64
	spare       []*task[J, C]
	changed     bool   // a task has come or gone since the last call to start
	body        func() // what a worker runs, made once so that the go statement does not allocate

	mu      sync.Mutex
	untaken []*task[J, C] // pending tasks that no worker has, oldest first
	awaited *task[J, C]
	active  int  // workers that have been started and have not ended
	waking  int  // those of them that have not begun to run
	coders  []*C // the coders that no task has

	// starved says that a worker has found no free core in the time that the caller took for a
	// whole job, and still has not run.
	starved atomic.Bool
}

// reset discards the pending jobs, and returns when none is running.
func (q *queue[J, C, P]) reset(workers int) {
	if !q.idle() {
		q.mu.Lock()
		for _, t := range q.untaken {
			t.busy.Unlock()
		}
		q.untaken = slices.Delete(q.untaken, 0, len(q.untaken))
		q.mu.Unlock()
		q.wait()
		for _, t := range q.pending {
			q.put(t)
		}
		q.pending, q.pendingSize = slices.Delete(q.pending, 0, len(q.pending)), 0
	}
	q.workers = workers
}

// release gives up the memory of an idle queue.
func (q *queue[J, C, P]) release() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.spare, q.coders, q.awaited = nil, nil, nil
}

func (q *queue[J, C, P]) idle() bool { return len(q.pending) == 0 }

func (q *queue[J, C, P]) full() bool {
	n := len(q.pending)
	if q.workers == 1 {
		return n > 0
	}
	return n >= 2*q.workers || n > q.workers && q.pendingSize >= int64(q.workers)*pendingPerWorker
}

// get returns a task whose job is empty.
func (q *queue[J, C, P]) get() *task[J, C] { return popOrNew(&q.spare) }

// put takes back a task that is not pending. It accepts nil.
func (q *queue[J, C, P]) put(t *task[J, C]) {
	if t == nil {
		return
	}
	P(&t.job).reset()
	q.spare = append(q.spare, t)
	q.mu.Lock()
	defer q.mu.Unlock()
	q.takeBackCoder(t)
}

// add queues a task. The queue must not be full. The caller counts as one of the workers, and a
// job that is the only one pending is left for it, so a short input starts no goroutine.
func (q *queue[J, C, P]) add(t *task[J, C], size int, open bool) {
	t.size, t.open = size, open
	q.pending, q.pendingSize = append(q.pending, t), q.pendingSize+int64(size)
	if q.workers == 1 { // a panic then keeps its stack trace
		q.lendCoder(t)
		P(&t.job).run(t.coder)
		return
	}
	t.busy.Lock()
	t.ended.Store(false)
	q.changed = true
	q.mu.Lock()
	defer q.mu.Unlock()
	q.untaken = append(q.untaken, t)
	if len(q.pending) > 1 && q.active < q.workers-1 {
		q.startWorker()
	}
}

// start sees to it that all the pending jobs end even if the caller never waits for them.
func (q *queue[J, C, P]) start() {
	if !q.changed {
		return
	}
	q.changed = false
	q.mu.Lock()
	defer q.mu.Unlock()
	for range min(len(q.untaken), q.workers-1-q.active) {
		q.startWorker()
	}
}

// ready reports whether a worker has ended the oldest pending job.
func (q *queue[J, C, P]) ready() bool { return !q.idle() && q.pending[0].ended.Load() }

// finish returns the oldest pending task once its job has ended. If the job panicked, finish
// waits until no job is running and then panics too.
func (q *queue[J, C, P]) finish() *task[J, C] {
	t := q.pending[0]
	if q.workers > 1 {
		panicked := q.await(t)
		if panicked != nil {
			q.reset(q.workers)
			panic(panicked)
		}
		q.changed = true
	}
	q.pending, q.pendingSize = slices.Delete(q.pending, 0, 1), q.pendingSize-int64(t.size)
	return t
}

// wait returns when all the pending jobs have ended. They stay pending.
func (q *queue[J, C, P]) wait() {
	for _, t := range q.pending {
		q.await(t)
	}
}

// await returns when the job of t has ended. If no worker has it, the caller runs it.
func (q *queue[J, C, P]) await(t *task[J, C]) (panicked any) {
	q.mu.Lock()
	ended := t.busy.TryLock()
	if !ended {
		q.awaited = t
		if len(q.untaken) > 0 && q.active < q.workers {
			if q.untaken[0] == t {
				q.active++
				q.work()
				q.starved.Store(q.waking > 0)
			} else {
				q.startWorker()
			}
		}
	}
	q.mu.Unlock()
	if !ended {
		t.busy.Lock()
	}
	defer t.busy.Unlock()
	return t.panicked
}

// startWorker starts a goroutine. q.mu is held.
func (q *queue[J, C, P]) startWorker() {
	if q.body == nil {
		q.body = func() {
			debug.SetPanicOnFault(true) // the caller may be ready for a fault in its mapped file
			q.mu.Lock()
			defer q.mu.Unlock()
			q.waking--
			q.starved.Store(false)
			q.work()
		}
	}
	q.active++
	q.waking++
	go q.body()
}

// work runs jobs. q.mu is held, except during a job.
func (q *queue[J, C, P]) work() {
	for len(q.untaken) > 0 {
		t := q.untaken[0]
		q.untaken = slices.Delete(q.untaken, 0, 1)
		q.lendCoder(t)
		q.mu.Unlock()
		q.run(t)
		q.mu.Lock()
		if !t.open {
			q.takeBackCoder(t)
		}
		t.ended.Store(true)
		t.busy.Unlock()
		if t == q.awaited {
			q.awaited = nil
			break
		}
	}
	q.active--
}

func (q *queue[J, C, P]) run(t *task[J, C]) {
	defer func() { t.panicked = recover() }()
	P(&t.job).run(t.coder)
}

// lendCoder gives t a coder, unless it has kept one. q.mu is held if there are several workers.
func (q *queue[J, C, P]) lendCoder(t *task[J, C]) {
	if t.coder == nil {
		t.coder = popOrNew(&q.coders)
	}
}

// takeBackCoder takes the coder of t, if it has one. q.mu is held.
func (q *queue[J, C, P]) takeBackCoder(t *task[J, C]) {
	if t.coder != nil {
		q.coders, t.coder = append(q.coders, t.coder), nil
	}
}

// popOrNew removes and returns the top of a stack, or allocates a value if it is empty.
func popOrNew[T any](stack *[]*T) *T {
	n := len(*stack)
	if n == 0 {
		return new(T)
	}
	top := (*stack)[n-1]
	*stack = slices.Delete(*stack, n-1, n)
	return top
}
