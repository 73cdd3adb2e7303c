//go:build !purego

package decimals

import "github.com/aifvzip/aifvzip/internal/simd"

// vectorBytes returns how many of n bytes the kernels can take.
func vectorBytes(n int) int {
	if !simd.AVX2 {
		return 0
	}
	return n &^ 31
}

func toIntegersVector(dst, src []byte, size int, scale float64) (at int) {
	for n := vectorBytes(len(src)); at < n; {
		end := min(at+simd.MaxCall, n)
		at += toIntegersAVX2(dst[at:end], src[at:end], size, scale)
		if at < end {
			break
		}
	}
	return at
}

func toFloatsVector(data []byte, size int, scale float64) (at int) {
	for n := vectorBytes(len(data)); at < n; {
		end := min(at+simd.MaxCall, n)
		at += toFloatsAVX2(data[at:end], size, scale)
		if at < end {
			break
		}
	}
	return at
}

// Every kernel takes a whole, non-zero number of its steps.

//go:noescape
func toIntegersAVX2(dst, src []byte, size int, scale float64) (at int)

//go:noescape
func toFloatsAVX2(data []byte, size int, scale float64) (at int)
