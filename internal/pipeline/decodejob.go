package pipeline

import (
	"math"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/block"
)

type (
	decodeQueue = queue[decodeJob, block.Decoder, *decodeJob]
	decodeTask  = task[decodeJob, block.Decoder]
)

// A decodeJob decodes and verifies a batch of blocks, one after another.
type decodeJob struct {
	// src is a stretch of the input, from offset base on, that has the blocks. If it is nil, bodies
	// has their bodies back to back.
	src          []byte
	base         int64
	dictionaries Dictionaries
	blocks       []format.Item
	size         int // the decoded size of the blocks
	history      int // bytes of the first block's group that precede it
	// The blocks are appended to their history in dst, which is the caller's memory and has room
	// for them. If it is nil they go to buffer, which grows a block at a time, up to limit.
	dst   []byte
	limit int
	err   error       // of the first bad block, at which run cuts blocks and size short
	bad   format.Item // that block

	bodies []byte
	buffer []byte // ends with the blocks of the last run that had no dst
}

func (j *decodeJob) reset() {
	*j = decodeJob{blocks: j.blocks[:0], bodies: j.bodies[:0], buffer: j.buffer}
}

func (j *decodeJob) run(d *block.Decoder) {
	out := j.dst
	if out == nil { // the history is at the end of the last run's blocks, and moves to the front
		out = j.buffer[:copy(j.buffer, j.buffer[len(j.buffer)-j.history:])]
	}
	src, group := j.bodies[:cap(j.bodies)], 0
	for i := range j.blocks {
		b := &j.blocks[i]
		body := b.ContentSize + format.ChecksumSize
		if j.src != nil {
			src = j.src[int(b.End()-j.base)-body : cap(j.src)]
		}
		if b.Link != format.Linked {
			group = len(out)
		}
		out = Grow(out, b.Size, j.limit)
		j.err = DecodeBlock(d, j.dictionaries, out[group:len(out)+b.Size], src, b)
		if j.err != nil {
			j.bad, j.blocks, j.size = *b, j.blocks[:i], len(out)-j.history
			break
		}
		out, src = out[:len(out)+b.Size], src[body:]
	}
	if j.dst == nil {
		j.buffer = out
	}
}

// AppendBody appends the body of the block whose header s has just returned, and leaves the
// spare capacity after it that a Decoder needs for full speed.
func AppendBody(dst []byte, s *format.Scanner, item *format.Item) ([]byte, error) {
	return s.AppendBody(Grow(dst, item.Length+block.Slack, math.MaxInt))
}

// DecodeBlock fills the end of group with a block, whose body is at the start of src.
func DecodeBlock(d *block.Decoder, all Dictionaries, group, src []byte, item *format.Item) (err error) {
	if item.Link != format.Lone && len(group) == item.Size {
		d.Dictionary, err = DictionaryOf(item, all)
		if err != nil {
			return err
		}
	}
	if err := d.Decode(group[:len(group):len(group)], src, item); err != nil {
		clear(group[len(group)-item.Size:]) // it may be the caller's, who must not find unverified bytes
		return &format.OffsetError{Offset: item.Offset, Err: err}
	}
	return nil
}
