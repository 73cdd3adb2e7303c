// Package crc32c computes CRC-32C, the checksum of blocks from format 3 on. It gives the
// same values as hash/crc32, and is faster on long inputs because its kernels keep more
// independent sums going at once.
package crc32c

import (
	"hash/crc32"
	"sync"
)

// table is made on first use, because hash/crc32 takes over 100 µs to prepare it.
var table = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// Update returns the CRC-32C of some bytes followed by p, given that of those bytes.
// The CRC-32C of no bytes is 0.
func Update(crc uint32, p []byte) uint32 {
	// The kernels work on the CRC's register, which is the inverse of its value.
	register, rest := updateBulk(^crc, p)
	return crc32.Update(^register, table(), rest)
}
