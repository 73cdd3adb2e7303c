//go:build !amd64 || purego

package decimals

// With no vector kernels, everything is left to the Go twins.

func toIntegersVector(dst, src []byte, size int, scale float64) int { return 0 }

func toFloatsVector(data []byte, size int, scale float64) int { return 0 }
