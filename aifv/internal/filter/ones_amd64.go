//go:build !purego

package filter

import "golang.org/x/sys/cpu"

func onesCountVector(mask []byte) (read, ones int) {
	for useAVX512 && cpu.X86.HasAVX512VPOPCNTDQ && len(mask)-read >= 64 {
		piece := mask[read:][:min(len(mask)-read, maxCall)&^63]
		read, ones = read+len(piece), ones+onesCountAVX512(piece)
	}
	return read, ones
}

// onesCountAVX512 is OnesCount for a positive multiple of 64 bytes.
//
//go:noescape
func onesCountAVX512(mask []byte) int
