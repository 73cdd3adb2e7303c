//go:build !purego

package stream

import (
	"encoding/binary"
	"slices"
)

// A vectorDecoder decodes up to 64 streams at once, one in each byte of a vector.
// Its Go twin is the scalar decoder, which takes the same streams eight at a time.
type vectorDecoder struct {
	memory *vectorMemory // allocated on first use
	padded []byte
	// built is whether the tables have been tried for the present code, and fits
	// whether that worked.
	built, fits bool
}

// vectorMemory has no pointers and a size that the allocator aligns to cache lines.
type vectorMemory struct {
	// Row i has symbol i of every lane. Rounds of four or five steps fill the rows
	// exactly, as do squares of 64.
	rows   [5 * MaxWideStreams][MaxWideStreams]byte
	lanes  wideLanes
	tables wideTables
}

// wideLanes is the streams between calls of the kernel. Lanes past the last stream
// repeat it.
type wideLanes struct {
	// bits[k%8][k/8] is the eight bytes of lane k that end at offsets[k%4][k/4] in src.
	bits    [8][8]uint64
	offsets [4][16]uint32
	// clamped is offsets with none past lastOffset, so that a corrupt stream cannot
	// lead a load out of src.
	clamped [4][16]uint32
	used    [MaxWideStreams]byte // how many of bits are decoded, 0 to 7
	entries [MaxWideStreams]byte // of each lane's latest symbol

	lastOffset uint32
	_          [60]byte
}

const (
	// A step takes as long with few streams as with 64, and with fewer than
	// minVectorStreams the scalar kernels are faster.
	minVectorStreams = 16
	// maxVectorBytes keeps every offset within 32 bits.
	maxVectorBytes = 1 << 30
	// overread is how far past the streams the kernel loads.
	overread = 7
)

func (v *vectorDecoder) reset() { v.built = false }

// suits reports whether the kernel should decode n symbols from so many streams of
// packed bytes in all, and if so has its tables ready.
func (v *vectorDecoder) suits(code *decodeTables, n, streams, packed int) bool {
	if !useAVX512 || streams < minVectorStreams || max(n, packed) > maxVectorBytes {
		return false
	}
	if v.memory == nil {
		v.memory = new(vectorMemory)
	}
	if !v.built {
		v.built, v.fits = true, v.memory.tables.reset(code)
	}
	return v.fits
}

// decode fills dst from streams of the given sizes, which fill src[:packed]. It reports
// whether all are sound.
func (v *vectorDecoder) decode(code *decodeTables, dst, src []byte, sizes []int, packed int) bool {
	if len(src) < packed+overread {
		v.padded = slices.Grow(v.padded[:0], packed+overread)[:packed+overread]
		copy(v.padded, src)
		src = v.padded
	}
	m := v.memory
	l, t := &m.lanes, &m.tables
	var starts [MaxWideStreams + 1]uint32
	cuts := newCutter(len(dst), len(sizes))
	for k, offset, next := 0, 0, 0; k < MaxWideStreams; k++ {
		if k < len(sizes) {
			offset, next = next, next+sizes[k]
			starts[k+1] = uint32(cuts.next())
		}
		l.bits[k%8][k/8], l.offsets[k%4][k/4] = binary.LittleEndian.Uint64(src[offset:]), uint32(offset+8)
	}
	outs := [MaxWideStreams]uint32(starts[:])
	for k := len(sizes); k < len(outs); k++ {
		outs[k] = outs[k-1]
	}
	l.used, l.entries, l.lastOffset = [MaxWideStreams]byte{}, [MaxWideStreams]byte{}, uint32(packed-1)

	// The last symbol of each stream at least is left to be decoded with care.
	steps := min(code.perRefill, 5)
	bulk := max(len(dst)/len(sizes)-1, 0) / steps * steps
	for done := 0; done < bulk; {
		rows := m.rows[:min(bulk-done, len(m.rows))]
		if !decodeRowsAVX512(l, t, rows, src, steps) && t.hasGaps {
			return false
		}
		transposeRowsAVX512(dst[done:], &outs, rows)
		done += len(rows)
	}

	end := 0
	for k, size := range sizes {
		position := 8*uint64(l.offsets[k%4][k/4]-8) + uint64(l.used[k])
		entry, ok := l.entries[k], false
		for i := int(starts[k]) + bulk; i < int(starts[k+1]); i++ {
			if dst[i], entry, ok = t.lookUp(peek(src, position), entry); !ok {
				return false
			}
			position += uint64(entry % 16)
		}
		if end += size; !closesAt(src[:end], position) {
			return false
		}
	}
	return true
}

// decodeRowsAVX512 fills rows, whose number is a positive multiple of steps, which is 4
// or 5 and at most perRefill. It reports whether no symbol was t.absent.
//
//go:noescape
func decodeRowsAVX512(l *wideLanes, t *wideTables, rows [][MaxWideStreams]byte, src []byte, steps int) (ok bool)

// transposeRowsAVX512 sets dst[lanes[k]+i] to squares[i][k]. It overwrites squares, whose
// capacity must reach the next multiple of 64.
//
//go:noescape
func transposeRowsAVX512(dst []byte, lanes *[MaxWideStreams]uint32, squares [][MaxWideStreams]byte)
