package format

import "github.com/aifvzip/aifvzip/internal/crc32c"

// BlockChecksum returns the checksum of a block in a frame of version v. The block's decoded
// bytes are data, and start at the given position in the decoded bytes of their frame.
// Up to [Version2] it is [Checksum], and from [Version3] a CRC-32C that starts from the position.
func (v Version) BlockChecksum(data []byte, position uint64) uint32 {
	if v <= Version2 {
		return Checksum(data, position)
	}
	return crc32c.Update(uint32(position)^uint32(position>>32), data)
}
