//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// A kernel may use any extension that the check of its family names, so that none needs a list of its own.
func detect() (avx2, avx512, neon bool) {
	x := &cpu.X86
	// AVX2 stands also for the scalar extensions that came with it, in Intel's Haswell and AMD's Excavator.
	avx2 = x.HasAVX && x.HasAVX2 && x.HasBMI1 && x.HasBMI2 && x.HasSSE42 && x.HasPOPCNT && hasLZCNTAndMOVBE()
	// AVX512 stands for the extensions of Intel's Ice Lake and AMD's Zen 4.
	avx512 = avx2 && x.HasPCLMULQDQ && x.HasAVX512VPCLMULQDQ &&
		x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL &&
		x.HasAVX512VBMI && x.HasAVX512VBMI2 && x.HasAVX512GFNI && x.HasAVX512VPOPCNTDQ
	return avx2, avx512, false
}

// hasLZCNTAndMOVBE asks the CPU, because x/sys/cpu reports neither extension.
func hasLZCNTAndMOVBE() bool
