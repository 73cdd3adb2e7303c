//go:build !purego

#include "textflag.h"

// Z0 sums the population counts by quadword, 64 bytes a step.

#define in   SI
#define left CX // bytes

// func onesCountAVX512(mask []byte) int
TEXT ·onesCountAVX512(SB), NOSPLIT, $0-32
	MOVQ   mask_base+0(FP), in
	MOVQ   mask_len+8(FP), left
	VPXORQ Z0, Z0, Z0

loop:
	VPOPCNTQ (in), Z1
	VPADDQ   Z1, Z0, Z0
	ADDQ     $64, in
	SUBQ     $64, left
	JNE      loop

	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ        Y1, Y0, Y0
	VEXTRACTI128  $1, Y0, X1
	VPADDQ        X1, X0, X0
	VPSHUFD       $0x4e, X0, X1
	VPADDQ        X1, X0, X0
	VMOVQ         X0, ret+24(FP)
	VZEROUPPER
	RET
