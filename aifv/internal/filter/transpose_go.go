package filter

import "encoding/binary"

// scatterGo and gatherGo take the planes two at a time. Of three, the middle one
// comes twice.
func scatterGo(planes []byte, stride int, elements []byte, size int) {
	count := len(elements) / size
	for j := 0; j < size; j += 2 {
		at := min(j, size-2)
		low, high := planes[at*stride:][:count], planes[(at+1)*stride:][:count]
		for i := range low {
			pair := binary.LittleEndian.Uint16(elements[at : at+2 : at+2])
			low[i], high[i] = byte(pair), byte(pair>>8)
			at += size
		}
	}
}

func gatherGo(elements, planes []byte, stride, size int) {
	count := len(elements) / size
	for j := 0; j < size; j += 2 {
		at := min(j, size-2)
		low, high := planes[at*stride:][:count], planes[(at+1)*stride:][:count]
		for i := range low {
			binary.LittleEndian.PutUint16(elements[at:at+2:at+2], uint16(low[i])|uint16(high[i])<<8)
			at += size
		}
	}
}
