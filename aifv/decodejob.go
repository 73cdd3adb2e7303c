package aifv

import (
	"io"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/decode"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A decodeJob decodes and verifies a batch of blocks, one after another, into dst.
type decodeJob struct {
	src    []byte // the whole input, or nil if the blocks' bodies are in bodies
	blocks []format.Item
	size   int    // of the blocks, decoded
	dst    []byte // in buffer or in the caller's slice
	err    error  // of the first bad block, at which run cuts blocks short

	bodies, buffer []byte
}

func (j *decodeJob) reset(src []byte) {
	j.src, j.blocks, j.size, j.dst, j.err, j.bodies = src, j.blocks[:0], 0, nil, nil, j.bodies[:0]
}

// load adds the block whose header s has just returned.
func (j *decodeJob) load(s *format.Scanner, item *format.Item) (err error) {
	if j.src == nil {
		j.bodies, err = s.AppendBody(slices.Grow(j.bodies, item.Length+decode.Slack))
	} else if item.End() > int64(len(j.src)) {
		err = io.ErrUnexpectedEOF
	}
	if err == nil {
		j.blocks = append(j.blocks, *item)
		j.size += item.Size
	}
	return err
}

// setOutput makes p the destination if it is long enough, and otherwise j's buffer.
func (j *decodeJob) setOutput(p []byte) {
	if j.dst = p; len(p) < j.size {
		j.buffer = buffer.Resize(j.buffer, j.size)
		j.dst = j.buffer
	}
}

func (j *decodeJob) run(d *decode.Decoder) {
	src, dst := j.bodies[:cap(j.bodies)], j.dst
	for i, b := range j.blocks {
		body := b.ContentSize + format.ChecksumSize
		if j.src != nil {
			src = j.src[int(b.End())-body:]
		}
		if err := d.Decode(dst[:b.Size:b.Size], src, &j.blocks[i]); err != nil {
			clear(dst[:b.Size]) // dst may be the caller's, who must not find unverified bytes
			j.blocks, j.err = j.blocks[:i], &OffsetError{Offset: b.Offset, Err: err}
			return
		}
		src, dst = src[body:], dst[b.Size:]
	}
}
