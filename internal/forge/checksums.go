package forge

import (
	"encoding/binary"
	"hash/crc32"

	"github.com/cespare/xxhash/v2"
)

// CRC is the function crc of SPEC.md.
func CRC(data []byte, seed uint64) uint32 {
	return crc32.Update(uint32(seed)^uint32(seed>>32), castagnoli, data)
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Checksum is the function of that name in SPEC.md.
func Checksum(data []byte, seed uint64) uint32 {
	var digest xxhash.Digest
	digest.ResetWithSeed(seed)
	digest.Write(data)
	return uint32(digest.Sum64())
}

// checksumField returns the four bytes of a Checksum.
func checksumField(data []byte, seed uint64) []byte { return LE(uint64(Checksum(data, seed)), 4) }

// ChecksumOf returns the last four bytes of a block.
func ChecksumOf(block []byte) []byte { return block[len(block)-4:] }

// Resealed returns a block with the checksum of version 4 for the data and the seed.
func Resealed(block, data []byte, seed uint64) []byte {
	return Join(block[:len(block)-4], checksumField(data, seed))
}

// SeedAfter returns the seed of the linked block that follows a block of version 4.
func SeedAfter(block []byte) uint64 { return uint64(binary.LittleEndian.Uint32(ChecksumOf(block))) }
