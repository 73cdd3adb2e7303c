package lz

import (
	"encoding/binary"
	"slices"
)

// The expanding kernels share a contract. Each expands sequences up to end, for which
// lengths has two bytes each. It stops before one that has a long length, is corrupt,
// or comes within overrun of the end of the literals or of the matches, and when fewer
// than four bytes of extra are left. It may write anything to the overrun bytes after
// those that it expands.

// A sequence is a token and a distance symbol in full.
type sequence struct {
	count    uint32 // of literals
	to       uint32 // where in the data the match starts
	length   uint32
	distance uint32
}

// expandSequencesGo takes a batch of sequences through three short loops, because a
// single one has more variables than the compiler can keep in registers.
func expandSequencesGo(e *expansion, end int) {
	var buffer [64]sequence
	for e.sequence < end && e.bit/8+4 <= len(e.extra) {
		batch := buffer[:min(end-e.sequence, len(buffer))]
		read, used := e.readLengths(batch)
		n := e.readDistances(batch[:read])
		if n < read {
			_, used = e.readLengths(batch[:n])
		}
		e.copySequences(batch[:n])
		e.sequence, e.length = e.sequence+n, e.length+used
		if n < len(batch) {
			return
		}
	}
}

// readLengths sets all but the distances of the first n sequences of batch, and returns
// how many bytes of lengths they use.
func (e *expansion) readLengths(batch []sequence) (n, used int) {
	// A byte indexes this copy without a bounds check.
	var lengths [256]byte
	var next byte
	copy(lengths[:2*len(batch)], e.lengths[e.length:])
	literalsLeft, unmatched := min(e.literalEnd, len(e.literals)-overrun)-e.literal, e.unmatched-overrun
	// What is left falls as fast as the place in the data rises.
	end := e.written + literalsLeft + unmatched
	for i, token := range e.tokens[e.sequence:][:len(batch)] {
		count, length := int(token>>matchBits), int(token&matchEscape)
		// An escape is the one value of a field that overflows it by adding 1.
		escaped := (count + 1) >> (8 - matchBits)
		count += int(lengths[next]) * escaped
		second := next + byte(escaped)
		escaped = (length + 1) >> matchBits
		length += int(lengths[second])*escaped + minMatch

		s := &batch[i]
		literalsLeft -= count
		s.count, s.to, s.length = uint32(count), uint32(end-literalsLeft-unmatched), uint32(length)
		unmatched -= length
		if count == literalEscape+longLength || length == matchEscape+longLength+minMatch || literalsLeft < 0 || unmatched < 0 {
			return i, int(next)
		}
		next = second + byte(escaped)
	}
	return len(batch), int(next)
}

// readDistances sets the distances of the first n sequences of batch, and moves past them.
func (e *expansion) readDistances(batch []sequence) (n int) {
	symbols, extra, bit := e.distances[e.sequence:][:len(batch)], slices.Clip(e.extra), uint(e.bit)
	first, second, third := e.recent[0], e.recent[1], e.recent[2]
	for ; uint(n) < uint(len(symbols)) && bit/8+4 <= uint(len(extra)); n++ {
		symbol := symbols[n]
		r := &distanceRanges[symbol]
		word := binary.LittleEndian.Uint32(extra[bit/8:bit/8+4]) >> (bit % 8)
		distance := r.base + word&(1<<(r.width%32)-1)<<(r.shift%32)
		if symbol == 0 {
			distance = first
		}
		if symbol == 1 {
			distance = second
		}
		if symbol == 2 {
			distance = third
		}
		if distance-1 >= batch[n].to {
			break
		}
		if symbol > 1 {
			third = second
		}
		if symbol > 0 {
			second = first
		}
		first, batch[n].distance, bit = distance, distance, bit+uint(r.width)
	}
	e.bit, e.recent = int(bit), Recent{first, second, third}
	return n
}

// copySequences expands sequences that have passed every check, and moves past their bytes.
func (e *expansion) copySequences(batch []sequence) {
	data, literals, literal, written := e.data, e.literals, uint(e.literal), uint(e.written)
	for i := range batch {
		s := &batch[i]
		copy16(data, written, literals, literal)
		count := uint(s.count)
		for at := uint(16); at < count; at += 16 {
			copy16(data, written+at, literals, literal+at)
		}
		literal += count

		to, length, distance := uint(s.to), uint(s.length), uint(s.distance)
		from := to - distance
		written = to + length
		// Each step doubles the bytes that repeat, until there are enough for a whole one.
		for ; distance < 16 && to+distance < written; to, distance = to+distance, 2*distance {
			copy16(data, to, data, from)
		}
		for {
			dst, src := data[to:to+32:to+32], data[from:from+32:from+32]
			copy16(dst, 0, src, 0)
			copy16(dst, 16, src, 16)
			if to, from = to+32, from+32; to >= written {
				break
			}
		}
	}
	e.unmatched -= int(written) - e.written - (int(literal) - e.literal)
	e.literal, e.written = int(literal), int(written)
}

// copy16 loads all its bytes before it stores any.
func copy16(dst []byte, to uint, src []byte, from uint) {
	dst, src = dst[to:to+16:to+16], src[from:from+16:from+16]
	low, high := binary.LittleEndian.Uint64(src), binary.LittleEndian.Uint64(src[8:])
	binary.LittleEndian.PutUint64(dst, low)
	binary.LittleEndian.PutUint64(dst[8:], high)
}
