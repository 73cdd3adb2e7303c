//go:build !purego

package simd

import "github.com/aifvzip/aifvzip/internal/x86"

func detect() (avx2, avx512, neon bool) { return x86.HasAVX2, x86.HasAVX512, false }
