package pipeline

import (
	"io"
	"math"

	"github.com/aifvzip/aifvzip/internal/block"
)

// A compressor divides the input into groups, has jobs code them, and writes their blocks in order.
// Where a group ends depends only on the options, the data and the calls to flush.
//
// A group is coded when it ends, or as far as it goes at a flush. One Encoder must code all of it.
// So a job that stops within a group is written before any more input is taken, and then goes on
// with the same buffer and Encoder.
type compressor struct {
	config WriterConfig
	out    frameWriter
	jobs   encodeQueue
	usage  Usage

	// filling is the task that takes the next input, or nil. The open group is the one that has
	// not ended yet, and lies at the end of that task's buffer.
	filling  *encodeTask
	held     int    // bytes in the open group
	coded    int    // how many of those bytes a flush has coded
	position uint64 // of the next piece in its frame
	cutter   cutter // is used if the config has a CutSize
}

// A borrowing says which groups are coded where the caller has them, instead of being copied.
type borrowing int

const (
	borrowNone borrowing = iota
	borrowFull           // those that lie wholly within the input
	borrowAll            // those, and the last group too, which ends with the input
)

// reset starts on a new sink, with the options in c.config.
func (c *compressor) reset(sink io.Writer) {
	c.discard()
	c.out.reset(&c.config, sink)
	if c.config.CutSize != 0 {
		c.cutter = newCutter(c.config.CutSize)
	}
	c.endUse()
}

// discard drops all that is held back. It returns when no job is running.
func (c *compressor) discard() {
	c.jobs.reset(c.config.Workers)
	c.jobs.put(c.filling)
	c.filling, c.held, c.coded, c.position = nil, 0, 0, 0
}

// endUse gives up memory that has long been too large. No input may be held back.
func (c *compressor) endUse() {
	excessive := c.usage.End()
	if excessive {
		c.filling = nil
		c.jobs.release()
		c.out.release()
	}
}

// take adds p to the input. If it borrows, p is in use until the next drain.
func (c *compressor) take(p []byte, borrow borrowing) {
	if len(p) > 0 {
		c.out.open() // so that the output is seen to be cut short if it gets no further
	}
	c.usage.Add(len(p))
	for len(p) > 0 && c.out.err == nil {
		n, cut := min(len(p), c.config.GroupSize-c.held), false
		if c.config.CutSize != 0 {
			n, cut = c.cutter.next(c.openGroup(), p[:n])
		}
		part := p[:n]
		p = p[n:]
		switch ends := cut || c.held+n == c.config.GroupSize || borrow == borrowAll; {
		case ends && borrow != borrowNone && c.held == 0:
			c.endGroup(part)
		case ends:
			c.hold(part)
			c.endGroup(c.openGroup())
		default:
			c.hold(part)
		}
	}
}

// collect copies p to the input and writes the jobs that have ended, without waiting for the
// others. An empty p means that the input has paused, so no group then waits for a full batch.
func (c *compressor) collect(p []byte) {
	c.take(p, borrowNone)
	if len(p) == 0 {
		c.submitEnded()
	}
	for c.jobs.ready() && c.out.err == nil {
		c.writeOldest()
	}
	c.jobs.start()
}

// job returns the job that takes the next input.
func (c *compressor) job() *encodeJob {
	if c.filling == nil {
		c.filling = c.jobs.get()
		c.filling.job.config = &c.config
	}
	return &c.filling.job
}

func (c *compressor) openGroup() []byte {
	buffer := c.job().buffer
	return buffer[len(buffer)-c.held:]
}

// reserve returns the job that takes the next input, with room in its buffer for n more bytes.
func (c *compressor) reserve(n int) *encodeJob {
	j := c.job()
	if !c.jobs.idle() { // a stream that has filled one job will likely fill the next
		n = max(n, max(c.config.batchSize(), c.config.GroupSize)-len(j.buffer))
	}
	j.buffer = Grow(j.buffer, n, math.MaxInt)
	return j
}

// hold copies p to the end of the open group.
func (c *compressor) hold(p []byte) {
	j := c.reserve(len(p))
	j.buffer = append(j.buffer, p...)
	c.held += len(p)
}

// addPiece gives the job all of group that is not yet coded. With more, the group may go on.
func (c *compressor) addPiece(group []byte, more bool) {
	j := c.job()
	j.pieces = append(j.pieces, block.Piece{Group: group, Start: c.coded, Position: c.position, More: more})
	c.position += uint64(len(group) - c.coded)
	c.coded = len(group)
}

// endGroup ends the open group, whose bytes are given.
func (c *compressor) endGroup(group []byte) {
	if c.coded < len(group) {
		c.addPiece(group, false)
	}
	c.held, c.coded = 0, 0
	j := c.job()
	j.size += len(group)
	if j.size >= c.config.batchSize() {
		c.submit(false)
	}
}

// submitEnded queues the groups that have ended, though they do not fill a batch. The open group
// moves to the next job.
func (c *compressor) submitEnded() {
	if c.filling != nil && c.filling.job.size > 0 {
		group := c.openGroup()
		c.submit(false)
		c.held = 0
		if len(group) > 0 {
			c.hold(group)
		}
	}
}

// submit queues the job that is being filled, and leaves the queue with room for another. If the
// job's last group is open, nothing may be added to the input before the job has been written.
func (c *compressor) submit(open bool) {
	if c.out.err != nil {
		return
	}
	t := c.filling
	c.filling = nil
	c.jobs.add(t, t.job.size, open)
	for c.jobs.full() && c.out.err == nil {
		c.writeOldest()
	}
}

// writeOldest waits for the oldest job and writes its blocks.
func (c *compressor) writeOldest() {
	t := c.jobs.finish()
	j, start := &t.job, 0
	for i, r := range j.results {
		c.out.writeBlocks(&j.pieces[i], j.out[start:r.end], r.first)
		start = r.end
	}
	if !t.open {
		c.jobs.put(t)
		return
	}
	// Only the open group is still needed.
	j.dropPieces()
	j.buffer = j.buffer[:copy(j.buffer, j.buffer[len(j.buffer)-c.held:])]
	c.filling = t
}

// drain writes all the groups that have ended.
func (c *compressor) drain() {
	c.submitEnded()
	for !c.jobs.idle() && c.out.err == nil {
		c.writeOldest()
	}
}

// flush writes all the input. A short group stays open.
func (c *compressor) flush() {
	if c.held > 0 && c.held >= c.config.KeptSize {
		c.finishGroups()
		c.endUse()
		return
	}
	if c.coded < c.held {
		c.addPiece(c.openGroup(), true)
		c.submit(true)
	}
	c.drain()
}

// finishGroups ends the open group, and writes all the input.
func (c *compressor) finishGroups() {
	if c.held > 0 {
		c.endGroup(c.openGroup())
	}
	c.drain()
}

// closeFrame writes all the input and ends the data frame, if one is open.
func (c *compressor) closeFrame() {
	c.finishGroups()
	c.out.close()
	c.position = 0
}
