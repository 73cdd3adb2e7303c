package lz

import "encoding/binary"

// The expanding kernels share a contract. Each expands sequences up to end, for which
// lengths has two bytes each. It stops before one that has a long length, is corrupt,
// or comes within overrun of the end of the literals or of the matches, and when fewer
// than four bytes of extra are left. It may write anything to the overrun bytes after
// those that it expands.

func expandSequencesGo(e *expansion, end int) {
	data, literals := e.data, e.literals
	literalLimit := min(e.literalEnd, len(literals)-overrun)
	for ; e.sequence < end && e.bit/8+4 <= len(e.extra); e.sequence++ {
		token, symbol, next := int(e.tokens[e.sequence]), e.distances[e.sequence], e.length
		count, length := token>>matchBits, token&matchEscape+minMatch
		escaped := oneIf(count == literalEscape)
		moreLiterals := int(e.lengths[next]) & -escaped
		next += escaped
		escaped = oneIf(length == matchEscape+minMatch)
		moreLength := int(e.lengths[next]) & -escaped
		count, length, next = count+moreLiterals, length+moreLength, next+escaped

		r := &distanceRanges[symbol]
		distance := r.base + binary.LittleEndian.Uint32(e.extra[e.bit/8:])>>(e.bit&7)&(1<<(r.width%32)-1)<<(r.shift%32)
		first, second, third := e.recent[0], e.recent[1], e.recent[2]
		if symbol == 0 {
			distance = first
		}
		if symbol == 1 {
			distance = second
		}
		if symbol == 2 {
			distance = third
		}
		if symbol > 1 {
			third = second
		}
		if symbol > 0 {
			second = first
		}

		to := e.written + count
		if moreLiterals == longLength || moreLength == longLength || e.literal+count > literalLimit ||
			length > e.unmatched-overrun || distance-1 >= uint32(to) {
			return
		}
		for i := 0; i == 0 || i < count; i += 16 {
			copy16(data, e.written+i, literals, e.literal+i)
		}
		if from := to - int(distance); distance >= 16 {
			copy16(data, to, data, from)
			for i := 16; i == 16 || i < length; i += 16 {
				copy16(data, to+i, data, from+i)
			}
		} else {
			for i := range length {
				data[to+i] = data[from+i]
			}
		}
		e.written, e.literal, e.unmatched = to+length, e.literal+count, e.unmatched-length
		e.length, e.bit, e.recent = next, e.bit+int(r.width), recent{distance, second, third}
	}
}

func copy16(dst []byte, to int, src []byte, from int) {
	word := [16]byte(src[from : from+16 : from+16])
	*(*[16]byte)(dst[to : to+16 : to+16]) = word
}
