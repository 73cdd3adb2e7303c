//go:build !purego

package crc32c

import "golang.org/x/sys/cpu"

// useStripes is whether this CPU has the CRC instructions, which ARMv8.0 may lack.
var useStripes = cpu.ARM64.HasCRC32

// updateBulk takes as much of p as suits a kernel, and returns the rest.
func updateBulk(register uint32, p []byte) (_ uint32, rest []byte) {
	if useStripes {
		return updateStripes(register, p)
	}
	return register, p
}
