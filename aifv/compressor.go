package aifv

import (
	"io"
	"math"

	"github.com/aifvzip/aifvzip/internal/block"
)

// A compressor does the work of a Writer and of Encode. It divides the input into groups and
// those into pieces, has jobs code them, and writes their blocks in order. Where a group or a piece
// ends depends only on the options, the data and the calls to flush.
//
// Several workers are given whole groups, since an Encoder must code all the pieces of a group.
// Only flush gives them part of a group, and it waits for that job. A single worker codes each piece
// as soon as it can. Either way a job that stops within a group is written before any more input is
// taken, and then goes on with the same buffer and Encoder.
type compressor struct {
	config writerConfig
	out    frameWriter
	jobs   encodeQueue
	usage  usage

	// filling is the task that takes the next input, or nil. The open group is the one that has
	// not ended yet, and lies at the end of that task's buffer.
	filling  *encodeTask
	held     int    // bytes in the open group
	coded    int    // how many of those bytes have been put in pieces
	position uint64 // of the next piece in its frame
	cutter   cutter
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
	c.endUse()
}

// discard drops all that is held back. It returns when no job is running.
func (c *compressor) discard() {
	c.jobs.reset(c.config.workers)
	c.jobs.put(c.filling)
	c.filling, c.held, c.coded, c.position, c.cutter = nil, 0, 0, 0, cutter{}
}

// endUse gives up memory that has long been too large. No input may be held back.
func (c *compressor) endUse() {
	if c.usage.end() {
		c.filling = nil
		c.jobs.release()
		c.out.release()
	}
}

// take adds p to the input. If it borrows, p is in use until the next drain.
func (c *compressor) take(p []byte, borrow borrowing) {
	c.usage.add(len(p))
	for len(p) > 0 && c.out.err == nil {
		n, cut := min(len(p), c.config.groupSize-c.held), false
		if c.config.rsyncable {
			n, cut = c.cutter.next(p[:n])
		}
		part := p[:n]
		p = p[n:]
		switch ends := cut || c.held+n == c.config.groupSize || borrow == borrowAll; {
		case ends && borrow != borrowNone && c.held == 0:
			c.endGroup(part)
		case ends:
			c.hold(part)
			c.endGroup(c.openGroup())
		default:
			c.hold(part)
			c.codeFullPieces()
		}
		if cut {
			c.position = 0
		}
	}
}

// collect copies p to the input and writes the jobs that have ended, without waiting for the
// others. An empty p means that the input has paused, so no group then waits for a full batch.
func (c *compressor) collect(p []byte) {
	if c.take(p, borrowNone); len(p) == 0 {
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
		n = max(n, max(c.config.batchSize(), c.config.groupSize)-len(j.buffer))
	}
	j.buffer = grow(j.buffer, n, math.MaxInt)
	return j
}

// space returns the memory to which take would copy its next input, so that input which is read
// into it needs no copying.
func (c *compressor) space() []byte {
	buffer := c.reserve(1).buffer
	end := max(len(buffer)-c.held+c.config.groupSize, c.config.batchSize())
	return buffer[len(buffer):min(end, cap(buffer))]
}

// hold copies p to the end of the open group.
func (c *compressor) hold(p []byte) {
	j := c.reserve(len(p))
	end := len(j.buffer)
	j.buffer = j.buffer[:end+len(p)]
	copy(j.buffer[end:], p) // unlike append, free if p is there already
	c.held += len(p)
}

// codeFullPieces lets a single worker code the full pieces of the open group. A piece waits until
// a byte follows it, which shows that its group goes on.
func (c *compressor) codeFullPieces() {
	if waiting := c.held - c.coded; waiting > c.config.pieceSize {
		c.out.open() // also with several workers, so that a failing sink shows as early as with one
		if c.config.workers == 1 {
			c.addPieces(c.openGroup()[:c.held-1-(waiting-1)%c.config.pieceSize], true)
		}
	}
}

// addPieces divides what is new in group into pieces. With more, the group may go on after them.
func (c *compressor) addPieces(group []byte, more bool) {
	for c.coded < len(group) && c.out.err == nil {
		end := min(c.coded+c.config.pieceSize, len(group))
		p := block.Piece{Group: group[:end], Start: c.coded, Position: c.position, More: more || end < len(group)}
		c.position += uint64(end - c.coded)
		c.coded = end
		j := c.job()
		j.pieces = append(j.pieces, p)
		if c.out.open(); c.config.workers == 1 {
			c.submit(p.More)
		}
	}
}

// endGroup ends the open group, whose bytes are given.
func (c *compressor) endGroup(group []byte) {
	c.addPieces(group, false)
	c.held, c.coded = 0, 0
	if c.filling != nil {
		if c.filling.job.size += len(group); c.filling.job.size >= c.config.batchSize() {
			c.submit(false)
		}
	}
}

// submitEnded queues the groups that have ended, though they do not fill a batch. The open group
// moves to the next job.
func (c *compressor) submitEnded() {
	if c.filling != nil && c.filling.job.size > 0 {
		group := c.openGroup()
		c.submit(false)
		if c.held = 0; len(group) > 0 {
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
	for i, end := range j.ends {
		c.out.writeBlocks(&j.pieces[i], j.out[start:end])
		start = end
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
	if c.held > 0 && c.held >= c.config.keptSize {
		c.finishGroups()
		c.endUse()
		return
	}
	if c.coded < c.held {
		if c.addPieces(c.openGroup(), true); c.config.workers > 1 {
			c.submit(true)
		}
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
	c.position, c.cutter = 0, cutter{}
}
