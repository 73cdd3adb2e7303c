package fields

import (
	"math"
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/word"
)

// slotSize is the room for one printed number. Byte 0 is kept for a sign, and the picture follows.
const slotSize = 32

// A span is some bytes of a text, or of the decoder's store.
type span struct{ start, length uint32 }

// echoLength is the length of a span that stands for an echo.
const echoLength = math.MaxUint32

func (s span) of(text []byte) []byte { return text[s.start:][:s.length] }

// A stencil is a picture that is ready for printing into a slot.
type stencil struct {
	// literals has the slot with '0' for each digit, and for the sign.
	literals [slotSize]byte
	// low and high pick each byte's digit: from places 15 down to 0, and from places 23 down to 16.
	// They have pickNothing where the digit is in the other, or there is none.
	low, high [slotSize]byte
	// Zeros are dropped from each end of the slot up to a byte that kept marks. digits marks the places of digits.
	kept, digits uint32
	// end is where the picture ends in the slot. A number that ends at pointEnd loses its last byte, a point.
	end, pointEnd uint32
	padded        bool
	_             [15]byte // the kernel indexes by multiples of 128
}

// pickNothing is the index for which a byte shuffle gives 0.
const pickNothing = 0x80

func (s *stencil) set(p *picture) {
	end := 1 + uint32(p.length)
	lastKept := end - 1 - uint32(p.trail)
	*s = stencil{kept: 2<<p.lead | 1<<lastKept, end: end, padded: p.padded}
	s.literals[0] = '0'
	for i := range s.low {
		s.low[i], s.high[i] = pickNothing, pickNothing
	}
	for i, b := range p.text[:p.length] {
		if b < firstPlace {
			s.literals[1+i] = b
			if b != '0' {
				s.kept |= 2 << i
			}
			continue
		}
		s.literals[1+i], s.digits = '0', s.digits|2<<i
		if place := b - firstPlace; place < 16 {
			s.low[1+i] = 15 - place
		} else {
			s.high[1+i] = 23 - place
		}
	}
	if p.trail > 0 && s.literals[lastKept] == '.' {
		s.pointEnd = lastKept + 1
	}
}

// eightDigits returns the digits of n < 1e8, each in a byte, the highest first in memory. Each step
// divides several fields at once, by multiplying.
func eightDigits(n uint64) uint64 {
	fours := n/10000 | n%10000<<32
	hundreds := fours * 10486 >> 20 & 0x7f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f000f000f000f
	return tens | (twos-10*tens)<<8
}

// digits has those of a batch of numbers, a digit in each byte and the highest first.
type digits struct {
	low      [batchSize][16]byte // places 15 to 0
	high     [batchSize][8]byte  // places 23 to 16
	negative [batchSize]bool
	count    int
}

// toDigitsGo sets the digits of n numbers, whose integers start taken bytes in.
func toDigitsGo(d *digits, from *integers, taken, n int) {
	data, mask := from.data[taken:], from.mask()
	for i := range n {
		number := int64(word.Load(data, i*from.size)&mask) + from.base
		magnitude, middle, high := uint64((number^number>>63)-number>>63), uint64(0), uint64(0)
		if magnitude >= 1e8 {
			middle, high = eightDigits(magnitude/1e8%1e8), eightDigits(magnitude/1e16)
		}
		word.Store(d.low[i][:], 0, middle)
		word.Store(d.low[i][:], 8, eightDigits(magnitude%1e8))
		word.Store(d.high[i][:], 0, high)
		d.negative[i] = number < 0
	}
}

// print prints the nth number of a batch, and returns where it lies in the slot.
func (s *stencil) print(slot *[slotSize]byte, d *digits, n int) (start, end uint32) {
	low, high, negative := &d.low[n], &d.high[n], d.negative[n]
	*slot = s.literals
	kept := s.kept
	for left := s.digits; left != 0; left &= left - 1 {
		i := bits.TrailingZeros32(left) % slotSize
		digit := low[s.low[i]%16]
		if s.low[i] == pickNothing {
			digit = high[s.high[i]%8]
		}
		slot[i], kept = '0'+digit, kept|(uint32(digit)+15)/16<<i
	}
	start, end = uint32(bits.TrailingZeros32(kept)), uint32(bits.Len32(kept))
	if end == s.pointEnd {
		end--
	}
	if !s.padded {
		slot[(start-1)%slotSize] = '-'
		if negative {
			start--
		}
		return start, end
	}
	for i := range start {
		slot[i] = ' '
	}
	if negative {
		start--
		slot[start%slotSize] = '-'
	}
	return min(start, 1), end
}

// A printer turns the ranks of a column into spans of the decoder's store.
type printer struct {
	stencils []stencil
	// bounds has where each string of the column starts in the store, and then where the last one's
	// terminator ends. The first seen of them have been used.
	bounds      []uint32
	seen        int
	newestFirst bool
	// Of the integers, so many bytes have been taken.
	integers integers
	taken    int
	// digits has those of the next numbers.
	digits *digits
}

// resolveGo sets a span for each rank, and reports false if one names nothing. Number i goes in slot i of
// slots, which starts at offset in the store.
func resolveGo(p *printer, spans []span, ranks []uint16, slots []byte, offset uint32) bool {
	spans, next := spans[:len(ranks)], 0
	for i, rank := range ranks {
		picture := uint(rank) - firstPicture
		switch earlier := picture - uint(len(p.stencils)); {
		case picture < uint(len(p.stencils)):
			if next == p.digits.count {
				return false
			}
			start, end := p.stencils[picture].print((*[slotSize]byte)(slots[i*slotSize:]), p.digits, next)
			next++
			spans[i] = span{offset + uint32(i)*slotSize + start, end - start}
		case earlier < uint(p.seen) && p.newestFirst:
			spans[i] = p.string(p.seen - 1 - int(earlier))
		case earlier < uint(p.seen):
			spans[i] = p.string(int(earlier))
		case rank == echo:
			spans[i] = span{length: echoLength}
		case rank == newString && p.seen+1 < len(p.bounds):
			spans[i] = p.string(p.seen)
			p.seen++
		default:
			return false
		}
	}
	p.taken += next * p.integers.size
	return true
}

func (p *printer) string(i int) span { return span{p.bounds[i], p.bounds[i+1] - p.bounds[i] - 1} }
