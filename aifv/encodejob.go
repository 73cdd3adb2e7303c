package aifv

import "github.com/aifvzip/aifvzip/aifv/internal/block"

// An encodeJob codes a batch of chunks. A chunk is what the block encoder is given
// at a time, and becomes one block or several.
type encodeJob struct {
	config   writerConfig
	src      []byte // in buffer or in the caller's slice
	position uint64 // of src in its frame

	out  []byte // the blocks
	ends []int  // where those of each chunk end in out

	buffer []byte // collects small writes
	output []byte // holds out if there are several chunks
}

func (j *encodeJob) run(e *block.Encoder) {
	src, size := j.src, j.config.chunkSize
	j.src, j.out, j.ends = nil, j.output[:0], j.ends[:0]
	for at := 0; at < len(src); at += size {
		blocks := e.Encode(block.Piece{Group: src[at:min(at+size, len(src))], Position: j.position + uint64(at)}, j.config.block)
		switch {
		case j.config.workers == 1:
			j.out = blocks // written before e is used again
		case len(src) <= size:
			j.buffer = append(j.buffer[:0], blocks...) // its input has been used up
			j.out = j.buffer
		default:
			j.output = append(j.out, blocks...)
			j.out = j.output
		}
		j.ends = append(j.ends, len(j.out))
	}
}
