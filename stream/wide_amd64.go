//go:build !purego

package stream

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/simd"
)

// A vectorDecoder decodes up to 64 streams at once, one in each byte of a vector.
// Its Go twin is the scalar decoder, which takes the same streams eight at a time.
type vectorDecoder struct {
	memory *vectorMemory // allocated on first use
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
	//lint:ignore U1000 only the assembly uses it
	clamped [4][16]uint32
	used    [MaxWideStreams]byte   // how many of bits are decoded, 0 to 7
	entries [MaxWideStreams]byte   // of each lane's latest symbol
	outs    [MaxWideStreams]uint32 // where each lane's stretch starts in dst

	lastOffset uint32
	spacing    uint32 // stream i has lane i×spacing
	_          [56]byte
}

const (
	// A step takes as long with few streams as with 32, and with fewer than
	// minVectorStreams the scalar kernels are faster.
	minVectorStreams = 16
	// maxVectorBytes keeps every offset within 32 bits.
	maxVectorBytes = 1 << 30
)

func (v *vectorDecoder) reset() { v.built = false }

// prepare reports whether the kernel should decode n symbols from so many streams of
// packed bytes in all, and if so has its tables ready.
func (v *vectorDecoder) prepare(code *decodeTables, n, streams, packed int) bool {
	if !simd.AVX512 || streams < minVectorStreams || max(n, packed) > maxVectorBytes {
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

// decode fills dst from streams of the given sizes, which fill src[:packed] and have
// vectorOverread bytes after them. It reports whether all are sound.
func (v *vectorDecoder) decode(code *decodeTables, dst, src []byte, sizes []int, packed int) bool {
	var buffer [MaxWideStreams + 1]int
	starts, m := buffer[:len(sizes)+1], v.memory
	cut(starts, len(dst))
	m.lanes.start(src[:packed+vectorOverread], sizes, starts)
	// At least the last symbol of each stream is left to finish, which checks it.
	done, ok := m.decodeBulk(dst, src, max(len(dst)/len(sizes)-1, 0), min(code.perRefill, 5))
	return ok && m.finish(dst, src, sizes, starts, done)
}

// start puts the lanes at the starts of the streams, which fill src but for vectorOverread.
func (l *wideLanes) start(src []byte, sizes, starts []int) {
	l.spacing = 1
	if len(sizes) <= MaxWideStreams/2 {
		l.spacing = 2
	}
	offset, next, out := 0, 0, 0
	for i, k := 0, uint32(0); k < MaxWideStreams; i, k = i+1, k+l.spacing {
		if i < len(sizes) {
			offset, next, out = next, next+sizes[i], starts[i]
		}
		l.bits[k%8][k/8], l.offsets[k%4][k/4] = binary.LittleEndian.Uint64(src[offset:]), uint32(offset+8)
		l.outs[k] = uint32(out)
	}
	l.used, l.entries = [MaxWideStreams]byte{}, [MaxWideStreams]byte{}
	l.lastOffset = uint32(len(src) - 8)
}

// decodeBulk decodes up to bulk symbols in each lane, mostly in rounds of so many steps. It
// returns their number, and false if one of them is not in the code.
func (m *vectorMemory) decodeBulk(dst, src []byte, bulk, steps int) (int, bool) {
	l, t := &m.lanes, &m.tables
	decodeRows := decodeRowsAVX512
	if l.spacing == 2 {
		decodeRows = decodeEvenRowsAVX512
	}
	// Up to four rounds of four steps, at the end, leave a multiple of five before them.
	short := 0
	if steps == 5 && bulk >= 12 {
		short = 4 * (4 * bulk % 5)
	}
	long := (bulk - short) / steps * steps
	bulk = long + short
	for done, filled := 0, 0; done < bulk; done += filled {
		filled = min(max(long-done, 0), len(m.rows))
		ok := filled == 0 || decodeRows(l, t, m.rows[:filled], dst[done:], src, steps)
		if rest := bulk - done; filled < rest && rest <= len(m.rows) {
			ok, filled = decodeRows(l, t, m.rows[filled:rest], dst[done:], src, 4) && ok, rest
		}
		if !ok && t.hasGaps {
			return 0, false
		}
		transposeRowsAVX512(dst[done:], &l.outs, m.rows[:filled], int(l.spacing))
	}
	return bulk, true
}

// finish decodes each stream from symbol done on, and reports whether all then close.
func (m *vectorMemory) finish(dst, src []byte, sizes, starts []int, done int) bool {
	l, t, end := &m.lanes, &m.tables, 0
	for stream, size := range sizes {
		k := uint32(stream) * l.spacing % MaxWideStreams
		position, entry := 8*uint64(l.offsets[k%4][k/4]-8)+uint64(l.used[k]), l.entries[k]
		for i := starts[stream] + done; i < starts[stream+1]; i++ {
			// A step of the kernel, in one lane.
			bits, bank, mask := peek(src, position), entry>>7, byte(t.prefixMask)
			index, stalled := (byte(bits)&mask|entry&^mask)%128, entry&^15
			entry = t.entries[bank][index]
			symbol := t.symbols[bank][t.ranks[bank][index]|byte(bits>>(t.prefixBits%8))&t.suffixMasks[entry%16]]
			if entry == stalled || symbol == t.absent[0] && t.hasGaps {
				return false
			}
			dst[i], position = symbol, position+uint64(entry%16)
		}
		end += size
		if !closesAt(src[:end], position) {
			return false
		}
	}
	return true
}

// decodeRowsAVX512 fills rows, whose number is a positive multiple of steps, which is 4
// or 5 and at most perRefill. It reports whether no symbol was t.absent. It only
// prefetches from dst, where the rows are to go.
//
//go:noescape
func decodeRowsAVX512(l *wideLanes, t *wideTables, rows [][MaxWideStreams]byte, dst, src []byte, steps int) (ok bool)

// decodeEvenRowsAVX512 is decodeRowsAVX512 for the even lanes alone.
//
//go:noescape
func decodeEvenRowsAVX512(l *wideLanes, t *wideTables, rows [][MaxWideStreams]byte, dst, src []byte, steps int) (ok bool)

// transposeRowsAVX512 sets dst[lanes[k]+i] to squares[i][k] for each multiple k of spacing,
// which is 1 or 2. It overwrites squares, whose capacity must reach the next multiple of 64.
//
//go:noescape
func transposeRowsAVX512(dst []byte, lanes *[MaxWideStreams]uint32, squares [][MaxWideStreams]byte, spacing int)
