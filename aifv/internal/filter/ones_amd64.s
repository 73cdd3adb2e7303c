//go:build !purego

#include "textflag.h"

// func onesCountAVX512(mask []byte) int
TEXT ·onesCountAVX512(SB), NOSPLIT, $0-32
	MOVQ   mask_base+0(FP), SI
	MOVQ   mask_len+8(FP), CX
	VPXORQ Z0, Z0, Z0

loop:
	VPOPCNTQ (SI), Z1
	VPADDQ   Z1, Z0, Z0
	ADDQ     $64, SI
	SUBQ     $64, CX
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
