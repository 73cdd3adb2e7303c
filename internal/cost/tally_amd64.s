//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A step takes the low halves of sixteen counts. It looks up the terms of the small ones in
// registers, and moves the large ones to the front of the table for a scalar loop.

#define table    SI // of counts
#define allTerms DI
#define read     CX // bytes
#define moved    DX // large counts

#define lowTerms  Z0 // for counts of 0 to 15
#define highTerms Z1 // for 16 to 31
#define values    Z2 // the byte values whose counts the step has
#define sixteen   Z3
#define small     Z4 // 32, which small counts are below
#define sums      Z5
#define tops      Z6 // the greatest count << 8 | value
#define evenLanes Z9

DATA firstValues<>+0(SB)/8, $0x0706050403020100
DATA firstValues<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL firstValues<>(SB), RODATA|NOPTR, $16

// REDUCE combines the lanes of a register, whose low half is y, into AX.
#define REDUCE(OP, z, y) \
	VEXTRACTI64X4 $1, z, Y7; \
	OP            y, Y7, Y7; \
	VEXTRACTI128  $1, Y7, X8; \
	OP            X8, X7, X7; \
	VPSHUFD       $0x4e, X7, X8; \
	OP            X8, X7, X7; \
	VPSHUFD       $0xb1, X7, X8; \
	OP            X8, X7, X7; \
	VMOVD         X7, AX

// func sumTermsAVX512(counts *model.Counts, terms *[termCount]uint32) (sum, top uint32)
TEXT ·sumTermsAVX512(SB), NOSPLIT, $0-24
	MOVQ         counts+0(FP), table
	MOVQ         terms+8(FP), allTerms
	VMOVDQU32    (allTerms), lowTerms
	VMOVDQU32    64(allTerms), highTerms
	VPMOVZXBD    firstValues<>(SB), values
	VPADDD       values, values, evenLanes
	MOVL         $16, AX
	VPBROADCASTD AX, sixteen
	MOVL         $32, AX
	VPBROADCASTD AX, small
	VPXORD       sums, sums, sums
	VPXORD       tops, tops, tops
	XORL         read, read
	XORL         moved, moved

step:
	VMOVDQU64     (table)(read*1), Z7
	VPERMT2D      64(table)(read*1), evenLanes, Z7
	VPSLLD        $8, Z7, Z8
	VPORD         values, Z8, Z8
	VPMAXUD       Z8, tops, tops
	VPADDD        sixteen, values, values
	VPCMPUD       $5, small, Z7, K1 // not below
	VPCOMPRESSD.Z Z7, K1, Z8
	VMOVDQU32     Z8, (table)(moved*4)
	KMOVW         K1, AX
	POPCNTL       AX, AX
	ADDQ          AX, moved
	KNOTW         K1, K1
	VPERMI2D      highTerms, lowTerms, Z7
	VPADDD        Z7, sums, K1, sums
	ADDQ          $128, read
	CMPQ          read, $(256*8)
	JNE           step

	REDUCE(VPMAXUD, tops, Y6)
	MOVL AX, top+20(FP)
	REDUCE(VPADDD, sums, Y5)
	JMP  nextLarge

large:
	MOVL (table)(moved*4), BX
	ANDL $(const_termCount-1), BX
	ADDL (allTerms)(BX*4), AX

nextLarge:
	DECQ moved
	JGE  large
	MOVL AX, sum+16(FP)
	VZEROUPPER
	RET
