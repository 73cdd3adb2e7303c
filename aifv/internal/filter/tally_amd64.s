//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Eight counts a step, in 64-bit lanes of which only the low halves matter.

#define table SI // of counts
#define read  CX // bytes
#define moved DX // large counts

#define lowTerms  Z0 // for counts of 0 to 15
#define highTerms Z1 // for 16 to 31
#define values    Z2 // the byte values whose counts the step has
#define eight     Z3
#define small     Z4 // smallCounts
#define sums      Z5
#define tops      Z6 // the greatest count << 8 | value

DATA firstValues<>+0(SB)/8, $0x0706050403020100
GLOBL firstValues<>(SB), RODATA|NOPTR, $8

// REDUCE combines the low halves of the lanes of a register into AX.
#define REDUCE(OP, z) \
	VPMOVQD      z, Y7; \
	VEXTRACTI128 $1, Y7, X8; \
	OP           X8, X7, X7; \
	VPSHUFD      $0x4e, X7, X8; \
	OP           X8, X7, X7; \
	VPSHUFD      $0xb1, X7, X8; \
	OP           X8, X7, X7; \
	VMOVD        X7, AX

// func sumTermsAVX512(counts *model.Counts, terms *[smallCounts]uint32) (sum, top uint32, large int)
TEXT ·sumTermsAVX512(SB), NOSPLIT, $0-32
	MOVQ         counts+0(FP), table
	MOVQ         terms+8(FP), AX
	VMOVDQU32    (AX), lowTerms
	VMOVDQU32    64(AX), highTerms
	VPMOVZXBQ    firstValues<>(SB), values
	MOVL         $8, AX
	VPBROADCASTQ AX, eight
	MOVL         $const_smallCounts, AX
	VPBROADCASTQ AX, small
	VPXORQ       sums, sums, sums
	VPXORQ       tops, tops, tops
	XORL         read, read
	XORL         moved, moved

loop:
	VMOVDQU64     (table)(read*1), Z7
	VPSLLQ        $8, Z7, Z8
	VPORQ         values, Z8, Z8
	VPMAXUD       Z8, tops, tops
	VPADDQ        eight, values, values
	VPCMPUQ       $5, small, Z7, K1 // not below
	VPCOMPRESSQ.Z Z7, K1, Z8
	VMOVDQU64     Z8, (table)(moved*8)
	KMOVW         K1, AX
	POPCNTL       AX, AX
	ADDQ          AX, moved
	KNOTW         K1, K1
	VPERMI2D      highTerms, lowTerms, Z7
	VPADDQ        Z7, sums, K1, sums
	ADDQ          $64, read
	CMPQ          read, $(256*8)
	JNE           loop

	REDUCE(VPADDD, sums)
	MOVL AX, sum+16(FP)
	REDUCE(VPMAXUD, tops)
	MOVL AX, top+20(FP)
	MOVQ moved, large+24(FP)
	VZEROUPPER
	RET
