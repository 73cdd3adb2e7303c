package aifv

import (
	"github.com/aifvzip/aifvzip/aifv/internal/block"
	"github.com/aifvzip/aifvzip/format"
)

// A codedBlock is a block's header and the input from its content on.
type codedBlock struct {
	format.Item
	src []byte
}

// decode fills dst with the block's data and verifies it.
func (b *codedBlock) decode(d *block.Decoder, dst []byte) error {
	dst = dst[:b.Size:b.Size]
	if err := d.Decode(dst, b.src, b.ContentSize, b.Position, b.Version); err != nil {
		clear(dst) // dst may be the caller's, who must not find unverified bytes
		return &OffsetError{Offset: b.Offset, Err: err}
	}
	return nil
}

// A decodeJob decodes a batch of blocks, one after another, into dst.
type decodeJob struct {
	buffer []byte // a Reader's dst, unless that is the caller's slice

	blocks []codedBlock
	size   int // of the blocks, decoded; after run, of the verified ones
	dst    []byte

	verified int   // counts the leading blocks that are sound
	err      error // of the block after those
}

// reset empties the job, and drops its references to the caller's memory.
func (j *decodeJob) reset() *decodeJob {
	clear(j.blocks)
	j.blocks, j.size, j.dst, j.verified, j.err = j.blocks[:0], 0, nil, 0, nil
	return j
}

func (j *decodeJob) run(d *block.Decoder) {
	j.size = 0
	for i := range j.blocks {
		if j.err = j.blocks[i].decode(d, j.dst[j.size:]); j.err != nil {
			return
		}
		j.size += j.blocks[i].Size
		j.verified++
	}
}
