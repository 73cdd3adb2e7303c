package aifv

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// A task is a function to call, and where to say that it has returned.
type task struct {
	run  func()
	done *sync.WaitGroup
}

// A crew starts tasks in order, on as many goroutines as there are tasks at once.
//
// A block takes about as long as waking a sleeping thread does. So a goroutine that
// runs out of tasks looks for more for a moment, yielding to any other, before it ends.
type crew struct {
	mu        sync.Mutex
	tasks     []task
	queued    atomic.Int32 // len(tasks), to be watched without the lock
	dismissed atomic.Bool
	idle      int    // goroutines that are looking for a task
	loop      func() // c.work, made once, since a go statement on a method allocates
}

// patience is how many times to yield before sleeping or ending: some 0.1 ms.
const patience = 1000

func (c *crew) add(t task) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.dismissed.Store(false)
	c.tasks = append(c.tasks, t)
	if int(c.queued.Add(1)) > c.idle {
		if c.loop == nil {
			c.loop = c.work
		}
		c.idle++
		go c.loop()
	}
}

// dismiss says that no more tasks are expected, so none need be looked for.
func (c *crew) dismiss() { c.dismissed.Store(true) }

func (c *crew) work() {
	for {
		for tries := 0; tries < patience && c.queued.Load() == 0 && !c.dismissed.Load(); tries++ {
			runtime.Gosched()
		}
		t, ok := c.take()
		if !ok {
			return
		}
		t.run()
		c.mu.Lock()
		c.idle++
		c.mu.Unlock()
		t.done.Done()
		runtime.Gosched() // whoever waited for it has the next task to give
	}
}

// take returns the oldest task, if there is one. Either way the goroutine is no
// longer idle: it works or it ends.
func (c *crew) take() (t task, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.idle--
	if len(c.tasks) == 0 {
		return task{}, false
	}
	t = c.tasks[0]
	c.tasks = slices.Delete(c.tasks, 0, 1)
	c.queued.Add(-1)
	return t, true
}
