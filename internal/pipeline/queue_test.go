package pipeline

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"
)

type funcJob struct{ f func(coder *int) }

func (j *funcJob) run(coder *int) { j.f(coder) }

func (j *funcJob) reset() { j.f = nil }

type funcQueue = queue[funcJob, int, *funcJob]

func add(q *funcQueue, f func(coder *int)) {
	t := q.get()
	t.job.f = f
	q.add(t, 0, false)
}

func TestQueueUsesEveryWorkerAndNoMore(t *testing.T) {
	const workers = 4
	synctest.Test(t, func(t *testing.T) {
		var q funcQueue
		q.reset(workers)
		var coders sync.Map
		var together sync.WaitGroup
		together.Add(workers)
		for i := 0; !q.full(); i++ {
			add(&q, func(coder *int) {
				*coder++ // a data race if two jobs share it
				coders.Store(coder, true)
				if i < workers {
					together.Done()
					together.Wait()
				}
			})
		}
		q.wait()
		var used, runs int
		for coder := range coders.Range {
			used, runs = used+1, runs+*coder.(*int)
		}
		require.Equal(t, []int{workers, 2 * workers}, []int{used, runs})
	})
}

func TestPanicOfAJobReachesTheCallerInOrder(t *testing.T) {
	for _, workers := range []int{1, 2, 8} {
		var q funcQueue
		var running atomic.Int32
		for bad := range 20 {
			q.reset(workers)
			finished := 0
			require.PanicsWithValue(t, bad, func() {
				for i := 0; ; i++ {
					add(&q, func(*int) {
						running.Add(1)
						defer running.Add(-1)
						if runtime.Gosched(); i >= bad {
							panic(i)
						}
					})
					if q.full() {
						q.put(q.finish())
						finished++
					}
				}
			})
			require.Equal(t, bad, finished)
			require.Zero(t, running.Load())
		}
	}
}
