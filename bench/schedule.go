package main

import (
	"math"
	"time"
)

// A schedule is the time spent on one piece of work, and the number of turns in
// which it is spent. The coders take turns, so that a change in the machine's load
// affects them all.
type schedule struct {
	time   time.Duration
	rounds int
}

// encodeLimit is the time on one file after which an encoder takes no more turns.
// A turn is at least one call, and the slowest levels would otherwise take most of a run.
func (s schedule) encodeLimit() time.Duration { return 5 * s.time }

// minBatch is the shortest time between two readings of the clock, so that neither
// its cost nor its resolution shows.
const minBatch = time.Millisecond

// timeTurn repeats work for one turn, at least once, and returns the seconds that
// a call took in the fastest batch.
func (s schedule) timeTurn(work func() error) (float64, error) {
	best := math.Inf(1)
	end := time.Now().Add(s.time / time.Duration(s.rounds))
	for calls := 1; math.IsInf(best, 1) || time.Now().Before(end); {
		start := time.Now()
		for range calls {
			if err := work(); err != nil {
				return 0, err
			}
		}
		if elapsed := time.Since(start); elapsed < minBatch {
			calls *= 2
		} else {
			best = min(best, elapsed.Seconds()/float64(calls))
		}
	}
	return best, nil
}
