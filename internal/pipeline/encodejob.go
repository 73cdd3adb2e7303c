package pipeline

import (
	"math"

	"github.com/aifvzip/aifvzip/internal/block"
)

type (
	encodeQueue = queue[encodeJob, block.Encoder, *encodeJob]
	encodeTask  = task[encodeJob, block.Encoder]
)

// An encodeJob codes a series of pieces. A piece is a group, or the part of one that a Flush begins
// or ends. It becomes one block or several.
type encodeJob struct {
	config *WriterConfig
	pieces []block.Piece // their bytes lie in buffer or in the caller's slice
	size   int           // the bytes of the groups that end in these pieces

	out     []byte   // the blocks
	results []result // one for each piece

	buffer []byte // the groups that were copied, of which the last may be incomplete
	output []byte // holds out if there are several workers
}

// A result is where the blocks of a piece end in a job's output, and the checksum of the first.
type result struct {
	end   int
	first uint32
}

func (j *encodeJob) reset() {
	j.dropPieces()
	j.buffer = j.buffer[:0]
}

// dropPieces readies the job for more pieces of the groups in its buffer.
func (j *encodeJob) dropPieces() {
	clear(j.pieces)
	j.pieces, j.size, j.out, j.results = j.pieces[:0], 0, nil, j.results[:0]
}

func (j *encodeJob) run(e *block.Encoder) {
	j.output = j.output[:0]
	for _, p := range j.pieces {
		// A single worker's job has one piece, which is written before e is used again.
		var first uint32
		j.out, first = e.Encode(p, j.config.Block)
		if j.config.Workers > 1 {
			j.output = append(Grow(j.output, len(j.out), math.MaxInt), j.out...)
			j.out = j.output
		}
		j.results = append(j.results, result{len(j.out), first})
	}
}
