//go:build !purego

#include "textflag.h"

// Each half of a vector has four elements in its first three doublewords. VPERMD moves
// the 24 bytes of a step between there and the start of the vector.
DATA doublewords<>+0(SB)/8, $0x0005040300020100
DATA doublewords<>+8(SB)/8, $0x0000060504020100
GLOBL doublewords<>(SB), RODATA|NOPTR, $16

#define threes      SI // walks the elements of three bytes
#define fours       DI // walks the widened ones
#define left        CX // bytes of those
#define pattern     Y2 // the shuffle, in both halves
#define permutation Y3 // of doublewords

#define NEXT \
	ADDQ $24, threes; \
	ADDQ $32, fours; \
	SUBQ $32, left; \
	JNE  loop; \
	VZEROUPPER; \
	RET

// func widenAVX2(wide, triples []byte, shuffle *[16]byte)
TEXT ·widenAVX2(SB), NOSPLIT, $0-56
	MOVQ           wide_base+0(FP), fours
	MOVQ           wide_len+8(FP), left
	MOVQ           triples_base+24(FP), threes
	MOVQ           shuffle+48(FP), AX
	VBROADCASTI128 (AX), pattern
	VPMOVZXBD      doublewords<>+0(SB), permutation

loop:
	VMOVDQU     (threes), X0
	VMOVQ       16(threes), X1
	VINSERTI128 $1, X1, Y0, Y0
	VPERMD      Y0, permutation, Y0
	VPSHUFB     pattern, Y0, Y0
	VMOVDQU     Y0, (fours)
	NEXT

// func narrowAVX2(triples, wide []byte, shuffle *[16]byte)
TEXT ·narrowAVX2(SB), NOSPLIT, $0-56
	MOVQ           triples_base+0(FP), threes
	MOVQ           wide_base+24(FP), fours
	MOVQ           wide_len+32(FP), left
	MOVQ           shuffle+48(FP), AX
	VBROADCASTI128 (AX), pattern
	VPMOVZXBD      doublewords<>+8(SB), permutation

loop:
	VMOVDQU      (fours), Y0
	VPSHUFB      pattern, Y0, Y0
	VPERMD       Y0, permutation, Y0
	VEXTRACTI128 $1, Y0, X1
	VMOVDQU      X0, (threes)
	VMOVQ        X1, 16(threes)
	NEXT
