// Package pipeline moves groups in and out of the block coders. It has the buffers and the
// workers behind package aifv's streams and slices, and puts the blocks in frames.
//
// Workers only code blocks in memory. Sources, sinks and callbacks are called on the caller's
// goroutine, and what they see does not depend on the number of workers.
package pipeline
