//go:build !purego

#include "textflag.h"

// Each half of a vector has four elements in its first three doublewords. VPERMD moves
// the 24 bytes of a step between there and the start of the vector.
DATA doublewords<>+0(SB)/8, $0x0005040300020100
DATA doublewords<>+8(SB)/8, $0x0000060504020100
GLOBL doublewords<>(SB), RODATA|NOPTR, $16

#define NEXT \
	ADDQ $24, SI; \
	ADDQ $32, DI; \
	SUBQ $32, CX; \
	JNE  loop; \
	VZEROUPPER; \
	RET

// func widenAVX2(wide, triples []byte, shuffle *[16]byte)
TEXT ·widenAVX2(SB), NOSPLIT, $0-56
	MOVQ           wide_base+0(FP), DI
	MOVQ           wide_len+8(FP), CX
	MOVQ           triples_base+24(FP), SI
	MOVQ           shuffle+48(FP), AX
	VBROADCASTI128 (AX), Y2
	VPMOVZXBD      doublewords<>+0(SB), Y3

loop:
	VMOVDQU     (SI), X0
	VMOVQ       16(SI), X1
	VINSERTI128 $1, X1, Y0, Y0
	VPERMD      Y0, Y3, Y0
	VPSHUFB     Y2, Y0, Y0
	VMOVDQU     Y0, (DI)
	NEXT

// func narrowAVX2(triples, wide []byte, shuffle *[16]byte)
TEXT ·narrowAVX2(SB), NOSPLIT, $0-56
	MOVQ           triples_base+0(FP), SI
	MOVQ           wide_base+24(FP), DI
	MOVQ           wide_len+32(FP), CX
	MOVQ           shuffle+48(FP), AX
	VBROADCASTI128 (AX), Y2
	VPMOVZXBD      doublewords<>+8(SB), Y3

loop:
	VMOVDQU      (DI), Y0
	VPSHUFB      Y2, Y0, Y0
	VPERMD       Y0, Y3, Y0
	VEXTRACTI128 $1, Y0, X1
	VMOVDQU      X0, (SI)
	VMOVQ        X1, 16(SI)
	NEXT
