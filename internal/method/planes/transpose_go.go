package planes

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/word"
)

// scatterGo and gatherGo take eight elements at a time, as a word of each plane. Three
// planes are taken as four, whose last is the first byte of the next element. The
// function for each size returns how many elements it took.

// scatterGo is scatter for elements of 2, 3, 4 or 8 bytes.
func scatterGo(planes []byte, stride int, elements []byte, size int) {
	count, done := len(elements)/size, 0
	switch size {
	case 2:
		done = scatterPairs(planes[:count], planes[stride:], elements)
	case 3:
		done = scatterTriples(planes[:count], planes[stride:], planes[2*stride:], elements)
	default:
		for j := 0; j < size && count > 0; j += 4 {
			done = scatterQuads(planes[j*stride:], stride, count, elements[j:], size)
		}
	}
	for j := range size {
		for i := done; i < count; i++ {
			planes[j*stride+i] = elements[i*size+j]
		}
	}
}

func gatherGo(elements, planes []byte, stride, size int) {
	count, done := len(elements)/size, 0
	switch size {
	case 2:
		done = gatherPairs(elements, planes[:count], planes[stride:])
	case 3:
		done = gatherTriples(elements, planes[:count], planes[stride:], planes[2*stride:])
	default:
		for j := 0; j < size && count > 0; j += 4 {
			done = gatherQuads(elements[j:], size, planes[j*stride:], stride, count)
		}
	}
	for j := range size {
		for i := done; i < count; i++ {
			elements[i*size+j] = planes[j*stride+i]
		}
	}
}

// loadHalves and storeHalves keep a word's low and high halves in two places.
func loadHalves(low, high []byte) uint64 {
	return uint64(binary.LittleEndian.Uint32(low)) | uint64(binary.LittleEndian.Uint32(high))<<32
}

func storeHalves(low, high []byte, w uint64) {
	binary.LittleEndian.PutUint32(low, uint32(w))
	binary.LittleEndian.PutUint32(high, uint32(w>>32))
}

func scatterPairs(p0, p1, elements []byte) (i int) {
	p1 = p1[:len(p0)]
	for ; i < len(p0)-7; i += 8 {
		e := elements[2*i : 2*i+16 : 2*i+16]
		a, b := word.Swap8(word.Swap16(loadHalves(e, e[8:]), loadHalves(e[4:], e[12:])))
		word.Store(p0, i, a)
		word.Store(p1, i, b)
	}
	return i
}

func gatherPairs(elements, p0, p1 []byte) (i int) {
	p1 = p1[:len(p0)]
	for ; i < len(p0)-7; i += 8 {
		e := elements[2*i : 2*i+16 : 2*i+16]
		a, b := word.Swap16(word.Swap8(word.Load(p0, i), word.Load(p1, i)))
		storeHalves(e, e[8:], a)
		storeHalves(e[4:], e[12:], b)
	}
	return i
}

func scatterTriples(p0, p1, p2, elements []byte) (i int) {
	p1, p2 = p1[:len(p0)], p2[:len(p0)]
	for ; i < len(p0)-8; i += 8 {
		e := elements[3*i : 3*i+25 : 3*i+25]
		a, c := word.Swap16(loadHalves(e, e[12:]), loadHalves(e[6:], e[18:]))
		b, d := word.Swap16(loadHalves(e[3:], e[15:]), loadHalves(e[9:], e[21:]))
		a, b = word.Swap8(a, b)
		c, _ = word.Swap8(c, d)
		word.Store(p0, i, a)
		word.Store(p1, i, b)
		word.Store(p2, i, c)
	}
	return i
}

func gatherTriples(elements, p0, p1, p2 []byte) (i int) {
	p1, p2 = p1[:len(p0)], p2[:len(p0)]
	for ; i < len(p0)-8; i += 8 {
		e := elements[3*i : 3*i+25 : 3*i+25]
		a, b := word.Swap8(word.Load(p0, i), word.Load(p1, i))
		c := word.Load(p2, i)
		b, d := word.Swap16(b, c>>8)
		a, c = word.Swap16(a, c)
		// Each store's fourth byte is overwritten by the next.
		binary.LittleEndian.PutUint32(e, uint32(a))
		binary.LittleEndian.PutUint32(e[3:], uint32(b))
		binary.LittleEndian.PutUint32(e[6:], uint32(c))
		binary.LittleEndian.PutUint32(e[9:], uint32(d))
		binary.LittleEndian.PutUint32(e[12:], uint32(a>>32))
		binary.LittleEndian.PutUint32(e[15:], uint32(b>>32))
		binary.LittleEndian.PutUint32(e[18:], uint32(c>>32))
		binary.LittleEndian.PutUint32(e[21:], uint32(d>>32))
	}
	return i
}

// scatterQuads and gatherQuads take the first four bytes of elements of 4 or 8.
func scatterQuads(planes []byte, stride, count int, elements []byte, size int) (i int) {
	p0, p1, p2, p3 := planes[:count], planes[stride:][:count], planes[2*stride:][:count], planes[3*stride:][:count]
	for ; i < count-7; i += 8 {
		var a, b, c, d uint64
		if size == 4 {
			e := elements[4*i : 4*i+32 : 4*i+32]
			a, b, c, d = loadHalves(e, e[16:]), loadHalves(e[4:], e[20:]), loadHalves(e[8:], e[24:]), loadHalves(e[12:], e[28:])
		} else {
			e := elements[8*i : 8*i+60 : 8*i+60]
			a, b, c, d = loadHalves(e, e[32:]), loadHalves(e[8:], e[40:]), loadHalves(e[16:], e[48:]), loadHalves(e[24:], e[56:])
		}
		a, c = word.Swap16(a, c)
		b, d = word.Swap16(b, d)
		a, b = word.Swap8(a, b)
		c, d = word.Swap8(c, d)
		word.Store(p0, i, a)
		word.Store(p1, i, b)
		word.Store(p2, i, c)
		word.Store(p3, i, d)
	}
	return i
}

func gatherQuads(elements []byte, size int, planes []byte, stride, count int) (i int) {
	p0, p1, p2, p3 := planes[:count], planes[stride:][:count], planes[2*stride:][:count], planes[3*stride:][:count]
	for ; i < count-7; i += 8 {
		a, b := word.Swap8(word.Load(p0, i), word.Load(p1, i))
		c, d := word.Swap8(word.Load(p2, i), word.Load(p3, i))
		a, c = word.Swap16(a, c)
		b, d = word.Swap16(b, d)
		if size == 4 {
			e := elements[4*i : 4*i+32 : 4*i+32]
			storeHalves(e, e[16:], a)
			storeHalves(e[4:], e[20:], b)
			storeHalves(e[8:], e[24:], c)
			storeHalves(e[12:], e[28:], d)
		} else {
			e := elements[8*i : 8*i+60 : 8*i+60]
			storeHalves(e, e[32:], a)
			storeHalves(e[8:], e[40:], b)
			storeHalves(e[16:], e[48:], c)
			storeHalves(e[24:], e[56:], d)
		}
	}
	return i
}
