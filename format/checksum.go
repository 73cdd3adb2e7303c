package format

import (
	"encoding/binary"
	"hash/crc32"
	"sync"

	"github.com/cespare/xxhash/v2"
)

// Checksum returns the checksum of a block whose decoded bytes are data (SPEC.md section 3.2).
// The seed of a [Linked] block is the checksum of the block before it, and [GroupSeed] gives that
// of any other.
func Checksum(data []byte, seed uint32) uint32 { return checksum(data, uint64(seed)) }

// AppendChecksum appends Checksum(data, seed) to dst.
func AppendChecksum(dst, data []byte, seed uint32) []byte {
	return binary.LittleEndian.AppendUint32(dst, Checksum(data, seed))
}

// GroupSeed returns the seed of the block that opens a group at a position in its frame. The
// first group's differs from all the others', so that no other group can pass for the first.
func GroupSeed(position uint64) uint32 { return uint32(min(position, 1)) }

// Checksum returns the checksum that a [Block] must have if it decodes to data, in any version.
func (it *Item) Checksum(data []byte) uint32 {
	switch {
	case it.Version <= Version2:
		return checksum(data, it.Position)
	case it.Version == Version3:
		return crc32.Update(uint32(it.Position)^uint32(it.Position>>32), castagnoli(), data)
	case it.Link == Linked:
		return Checksum(data, it.Previous)
	}
	return Checksum(data, GroupSeed(it.Position))
}

// castagnoli is made on first use, because hash/crc32 takes over 100 µs to prepare it.
var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// checksum is the function of that name in SPEC.md section 1.
func checksum(data []byte, seed uint64) uint32 {
	var d xxhash.Digest
	d.ResetWithSeed(seed)
	d.Write(data)
	return uint32(d.Sum64())
}
