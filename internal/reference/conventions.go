package reference

// Section 1: conventions.

import (
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/cespare/xxhash/v2"
)

// The seven kinds of fault. Every error that Decode returns wraps one of them or
// ErrLimit.
var (
	ErrForeign     = errors.New("reference: foreign")
	ErrTrailing    = errors.New("reference: trailing")
	ErrTruncated   = errors.New("reference: truncated")
	ErrUnsupported = errors.New("reference: unsupported")
	ErrChecksum    = errors.New("reference: checksum")
	ErrMissing     = errors.New("reference: missing dictionary")
	ErrCorrupt     = errors.New("reference: corrupt")
)

// ErrLimit means that the output would pass the caller's limit. It is no
// verdict on the input.
var ErrLimit = errors.New("reference: output limit reached")

func corrupt(rule string) error  { return fmt.Errorf("%w: %s", ErrCorrupt, rule) }
func reserved(what string) error { return fmt.Errorf("%w: %s", ErrUnsupported, what) }

// Width returns the fewest bytes that hold x.
func Width(x uint64) int {
	w := 0
	for ; x > 0; x /= 256 {
		w++
	}
	return w
}

// Checksum returns the low 32 bits of the seeded XXH64 of data.
func Checksum(data []byte, seed uint64) uint64 {
	digest := xxhash.NewWithSeed(seed)
	digest.Write(data)
	return digest.Sum64() % (1 << 32)
}

// crc returns the seeded CRC-32C of data. Update inverts the register before and after.
func crc(data []byte, seed uint64) uint64 {
	return uint64(crc32.Update(uint32(seed)^uint32(seed>>32), crc32.MakeTable(0x82F63B78), data))
}

// signed undoes a zigzag.
func signed(z uint64) int64 {
	if z%2 == 0 {
		return int64(z / 2)
	}
	return -int64(z/2) - 1
}

// bit returns bit i mod 8 of byte i / 8.
func bit(data []byte, i int) byte { return data[i/8] >> (i % 8) & 1 }

// littleEndian returns the number in at most eight bytes.
func littleEndian(data []byte) uint64 {
	var x uint64
	for i, b := range data {
		x += uint64(b) << (8 * i)
	}
	return x
}

// byteFields takes one field after another from the front of some bytes.
type byteFields struct {
	rest    []byte
	overrun error // the fault of a field that runs past the end
}

func (f *byteFields) bytes(n int) ([]byte, error) {
	if n > len(f.rest) {
		return nil, f.overrun
	}
	field := f.rest[:n]
	f.rest = f.rest[n:]
	return field, nil
}

// number takes a number of w ≤ 8 bytes.
func (f *byteFields) number(w int) (uint64, error) {
	field, err := f.bytes(w)
	return littleEndian(field), err
}

// small takes a number of w ≤ 3 bytes, which fits any int.
func (f *byteFields) small(w int) (int, error) {
	x, err := f.number(w)
	return int(x), err
}

// A byteSource gives one byte at each call.
type byteSource func() (int, error)

func (f *byteFields) next() (int, error) { return f.small(1) }

func varint(next byteSource) (uint64, error) {
	var x uint64
	for shift := 0; ; shift += 7 {
		b, err := next()
		if err != nil {
			return 0, err
		}
		if shift == 63 && b > 1 {
			return 0, corrupt("a varint of over 64 bits")
		}
		if b == 0 && shift > 0 {
			return 0, corrupt("a varint whose last byte is zero")
		}
		x += uint64(b%128) << shift
		if b < 128 {
			return x, nil
		}
	}
}

// count takes a varint that counts bytes of a block. No field allows one of more than
// MaxBlock + 1, so 2 × MaxBlock stands in for any that is larger still.
func count(next byteSource) (int, error) {
	x, err := varint(next)
	return int(min(x, 2*MaxBlock)), err
}
