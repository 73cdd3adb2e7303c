package pipeline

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

	// batches counts each batch of groups as a use, where input.usage counts each stream. A longer
	// stretch of a stream would overstate the memory that it took, since its batches reuse the same
	// buffers. A pipe that slowed down would then give up buffers that it still needs.
	batches Usage

	salvager *salvager // or nil, without a Salvage callback
}

// start starts on an input. Any earlier one must have been stopped.
func (d *decompressor) start(r io.Reader, config ReaderConfig) {
	d.jobs.reset(config.Workers)
	d.input.reset(r, config)
	if config.Salvage != nil {
		d.salvager = newSalvager(&d.input.source, &config)
	}
}

// stop ends the work on an input, and keeps no reference to its memory.
func (d *decompressor) stop() {
	d.discard()
	excessive := d.input.usage.End()
	if excessive {
		d.jobs.release()
		d.input, d.batches = batcher{}, Usage{}
	}
	d.input.reset(nil, ReaderConfig{})
	d.salvager = nil
}

// discard drops all the jobs, and returns when none is running.
func (d *decompressor) discard() {
	d.jobs.reset(d.jobs.workers)
	d.jobs.put(d.latest)
	d.latest = nil
}

// next returns the next job, which is valid until the following call. It first queues as many
// as it can, and lets place give each a dst. If it panics, no job is left running.
func (d *decompressor) next(place func(j *decodeJob) error) (*decodeJob, error) {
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
	if d.salvager != nil {
		d.countVerified(&d.latest.job)
	}
	return &d.latest.job, nil
}

func (d *decompressor) addJobs(place func(j *decodeJob) error) {
	t := d.latest
	d.latest = nil
	for ; !d.jobs.full(); t = nil {
		if t == nil {
			t = d.jobs.get()
		}
		j := &t.job
		// Reading ahead takes the data out of the processor's cache, which pays only if workers get to run.
		d.input.fill(j, d.jobs.idle(), !d.jobs.starved.Load())
		if j.size == 0 {
			break
		}
		if j.blocks[0].Link == format.First {
			// A long stream can give up its memory between two groups.
			d.batches.next()
			if d.jobs.idle() && d.batches.excessive() {
				d.jobs.release()
				t.coder, j.buffer, j.bodies, d.batches = nil, nil, bytes.Clone(j.bodies), Usage{}
			}
		}
		d.batches.Add(j.size)
		err := place(j)
		if err != nil {
			d.input.err = err
			break
		}
		d.jobs.add(t, j.size, d.input.group > 0)
	}
	d.jobs.put(t)
}
