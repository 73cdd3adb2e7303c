//go:build !purego

package x86

import "golang.org/x/sys/cpu"

// The kernels come in two families. Each may use any extension that its check names, so
// that no kernel needs a list of its own.
var (
	// HasAVX2 stands for AVX2 and the scalar extensions that came with it, in Intel's Haswell
	// and AMD's Excavator.
	HasAVX2 = cpu.X86.HasAVX && cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 &&
		cpu.X86.HasSSE42 && cpu.X86.HasPOPCNT && hasLZCNTAndMOVBE()
	// HasAVX512 stands for the extensions of Intel's Ice Lake and AMD's Zen 4.
	HasAVX512 = HasAVX2 && cpu.X86.HasPCLMULQDQ && cpu.X86.HasAVX512VPCLMULQDQ &&
		cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL &&
		cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VBMI2 && cpu.X86.HasAVX512GFNI && cpu.X86.HasAVX512VPOPCNTDQ
)

// hasLZCNTAndMOVBE asks the CPU, because x/sys/cpu reports neither extension.
func hasLZCNTAndMOVBE() bool
