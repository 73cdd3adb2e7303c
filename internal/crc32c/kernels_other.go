//go:build (!amd64 && !arm64) || purego

package crc32c

func updateBulk(register uint32, p []byte) (_ uint32, rest []byte) { return register, p }
