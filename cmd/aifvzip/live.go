package main

import (
	"io"
	"time"

	"github.com/aifvzip/aifvzip/aifv"
)

// collectInterval is the longest that a compressed group waits to be written
// while the input is quiet.
const collectInterval = 200 * time.Millisecond

// copyLive compresses a source that may go quiet for any length of time, such as a
// pipe. Unless flushTimeout is 0, it flushes data that has waited that long as soon
// as the source has no more to give.
func copyLive(z *aifv.Writer, source *readAhead, buffer []byte, flushTimeout time.Duration) (err error) {
	var flushAt time.Time // zero while no flush is to come
	for err == nil {
		wait := collectInterval
		flushIsNext := !flushAt.IsZero() && time.Until(flushAt) <= wait
		if flushIsNext {
			wait = time.Until(flushAt)
		}
		switch ready := source.await(wait); {
		case ready:
			if flushAt.IsZero() && flushTimeout > 0 {
				flushAt = time.Now().Add(flushTimeout)
			}
			var n int
			if n, err = source.Read(buffer); err == nil {
				_, err = z.Write(buffer[:n])
			}
		case flushIsNext:
			flushAt, err = time.Time{}, z.Flush()
		default:
			// A Writer passes on what its workers have finished only when it is
			// called. Unlike a Flush, an empty Write does not change the output.
			_, err = z.Write(nil)
		}
	}
	if err == io.EOF {
		return nil
	}
	return err
}
