package decimals

import (
	"encoding/binary"
	"math"

	"github.com/aifvzip/aifvzip/internal/method/planes"
	"github.com/aifvzip/aifvzip/internal/word"
)

// A decimal is a float that equals an integer divided by a power of ten, in IEEE 754
// arithmetic. The lowest integer marks any other float, which is an exception.

// roundingBias is 1.5 × 2^52. Adding it to a number under 2^51 leaves the nearest integer
// in the low bits. Other numbers give an integer that fails the check by division.
const roundingBias = 3 << 51

// nearest rounds x × scale. The conversion keeps the compiler from fusing the product.
func nearest(x, scale float64) int64 {
	return int64(math.Float64bits(float64(x*scale)+roundingBias) - math.Float64bits(roundingBias))
}

// split sets integers to the little-endian integers of floats, which are whole,
// and appends the exceptions within the capacity of exceptions. ok is false if there are
// too many for that.
func split(integers, exceptions, floats []byte, h header) (_ []byte, ok bool) {
	integers = integers[:len(floats)]
	if h.BigEndian {
		planes.SwapBytes(integers, floats, h.ElementSize)
		floats = integers
	}
	size, scale := h.ElementSize, math.Pow10(h.places)
	for at := 0; ; at += size {
		at += toIntegersVector(integers[at:], floats[at:], size, scale)
		at += toIntegersGo(integers[at:], floats[at:], size, scale)
		if at == len(floats) {
			return exceptions, true
		}
		if len(exceptions)+size > cap(exceptions) {
			return exceptions, false
		}
		exceptions = append(exceptions, floats[at:at+size]...)
		word.StoreLow(integers[at:], 1<<(8*size-1), size)
	}
}

// toIntegersGo converts floats up to the first exception, and returns how many bytes
// that was. dst may be src.
func toIntegersGo(dst, src []byte, size int, scale float64) (at int) {
	dst = dst[:len(src)]
	if size == 8 {
		for ; at < len(src)-7; at += 8 {
			float := word.Load(src, at)
			integer := nearest(math.Float64frombits(float), scale)
			if math.Float64bits(float64(integer)/scale) != float || integer == math.MinInt64 {
				break
			}
			word.Store(dst, at, uint64(integer))
		}
		return at
	}
	for ; at < len(src)-3; at += 4 {
		float := binary.LittleEndian.Uint32(src[at:])
		integer := int32(nearest(float64(math.Float32frombits(float)), scale))
		if math.Float32bits(float32(float64(integer)/scale)) != float || integer == math.MinInt32 {
			break
		}
		binary.LittleEndian.PutUint32(dst[at:], uint32(integer))
	}
	return at
}

// merge undoes split in place. It returns false if the integers in data
// do not mark exactly as many exceptions as there are.
func merge(data, exceptions []byte, h header) bool {
	size, scale := h.ElementSize, math.Pow10(h.places)
	for at := 0; ; at += size {
		at += toFloatsVector(data[at:], size, scale)
		at += toFloatsGo(data[at:], size, scale)
		if at == len(data) {
			break
		}
		if len(exceptions) == 0 {
			return false
		}
		exceptions = exceptions[copy(data[at:at+size], exceptions):]
	}
	if h.BigEndian {
		planes.SwapBytes(data, data, size)
	}
	return len(exceptions) == 0
}

// toFloatsGo converts integers up to the first that marks an exception, and returns how
// many bytes that was.
func toFloatsGo(data []byte, size int, scale float64) (at int) {
	if size == 8 {
		for ; at < len(data)-7; at += 8 {
			integer := int64(word.Load(data, at))
			if integer == math.MinInt64 {
				break
			}
			word.Store(data, at, math.Float64bits(float64(integer)/scale))
		}
		return at
	}
	for ; at < len(data)-3; at += 4 {
		integer := int32(binary.LittleEndian.Uint32(data[at:]))
		if integer == math.MinInt32 {
			break
		}
		binary.LittleEndian.PutUint32(data[at:], math.Float32bits(float32(float64(integer)/scale)))
	}
	return at
}

// placesOf returns the fewest places with which the float of size bytes is a decimal.
// Every float is one if it may have enough digits, so ok is false unless the integer is
// several bits shorter than the float's significand.
func placesOf(float uint64, size int) (places int, ok bool) {
	x, limit := math.Float64frombits(float), float64(1<<46)
	if size == 4 {
		x, limit = float64(math.Float32frombits(uint32(float))), 1<<20
	}
	if float == 0 || !(math.Abs(x) < limit && math.Abs(x) > 1e-22) {
		return 0, float == 0
	}
	// Take the most places that the limit allows, and then drop the integer's zeros.
	_, exponent := math.Frexp(limit / x)
	places = min((exponent-1)*30103/100000, maxPlaces)
	scale := math.Pow10(places)
	integer := nearest(x, scale)
	if back := float64(integer) / scale; size == 8 && back != x || size == 4 && float32(back) != float32(x) {
		return 0, false
	}
	for ; places > 0 && integer%10 == 0; places-- {
		integer /= 10
	}
	return places, true
}
