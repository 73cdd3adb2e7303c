package aifv

import (
	"bytes"
	"io"

	"github.com/aifvzip/aifvzip/format"
)

// A decompressor does the work of a Reader and of Decode. It has jobs decode the batches of an
// input, and returns them in order.
//
// A batch is whole groups if the input allows. If it stops within a group, the batcher holds the
// rest back until that job has been returned, and then the same task goes on with the group, since
// it has the group's bytes and its Decoder. With a single worker, every batch is one block.
type decompressor struct {
	input  batcher
	jobs   decodeQueue
	latest *decodeTask // the task whose job next returned last
}

// reset starts on a new input. It keeps no reference to the memory of the last one.
func (d *decompressor) reset(r io.Reader, options ReaderOptions) {
	d.jobs.reset(options.Concurrency)
	d.jobs.put(d.latest)
	d.latest = nil
	if d.input.usage.end() {
		d.jobs.release()
		d.input = batcher{}
	}
	d.input.reset(r, options)
}

// next returns the next job, which is valid until the following call. It first queues as many
// as it can, and lets place give each a dst. If it panics, no job is left running.
func (d *decompressor) next(place func(j *decodeJob)) (*decodeJob, error) {
	returned := false
	defer func() {
		if !returned {
			d.jobs.reset(d.jobs.workers)
		}
	}()
	d.addJobs(place)
	returned = true // finish cleans up after its own panics
	if d.jobs.idle() {
		return nil, d.input.err
	}
	d.latest = d.jobs.finish()
	return &d.latest.job, nil
}

func (d *decompressor) addJobs(place func(j *decodeJob)) {
	t := d.latest
	d.latest = nil
	for ; !d.jobs.full(); t = nil {
		if t == nil {
			t = d.jobs.get()
		}
		j := &t.job
		if d.input.fill(j, d.jobs.idle()); j.size == 0 {
			break
		}
		// A long stream can give up its memory between two groups.
		if d.jobs.idle() && j.blocks[0].Link == format.First && d.input.usage.end() {
			d.jobs.release()
			t.coder, j.buffer, j.bodies = nil, nil, bytes.Clone(j.bodies)
		}
		place(j)
		d.jobs.add(t, j.size, d.input.group > 0)
	}
	d.jobs.put(t)
}
