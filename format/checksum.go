package format

import (
	"hash/crc32"
	"sync"
)

// castagnoli is made on first use, because hash/crc32 takes over 100 µs to prepare it.
var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// BlockChecksum returns the checksum of a block in a frame of version v. The block's decoded
// bytes are data, and start at the given position in the decoded bytes of their frame.
func (v Version) BlockChecksum(data []byte, position uint64) uint32 {
	if v <= Version2 {
		return checksum(data, position)
	}
	return crc32.Update(uint32(position)^uint32(position>>32), castagnoli(), data)
}
