//go:build !purego

#include "textflag.h"

// Each word of the pattern is broadcast and compared with eight vectors of the text, one
// byte apart. Lane k of accumulator b then has the distance at shift 8k + b. Four
// accumulators are packed into the 16-bit fields of a lane, and the two results zipped.

#define out    DI
#define outEnd R8
#define words  SI
#define length R9
#define group  DX // the text at the group's first shift
#define at     CX

#define EACH8(do, a, b, c, d, e, f, g, h) \
	do(0, a); do(1, b); do(2, c); do(3, d); do(4, e); do(5, f); do(6, g); do(7, h)

#define PACK(a, b, c, d) \
	VPSLLQ $16, b, b; \
	VPSLLQ $32, c, c; \
	VPSLLQ $48, d, d; \
	VPADDQ b, a, a; \
	VPADDQ d, c, c; \
	VPADDQ c, a, a

#define CLEAR(i, sum) VPXOR sum, sum, sum

#define COUNT512(i, sum) \
	VPXORQ   i(group)(at*1), Z8, Z9; \
	VPOPCNTQ Z9, Z9; \
	VPADDQ   Z9, sum, sum

DATA zipLanes<>+0(SB)/8, $0x0b030a0209010800
DATA zipLanes<>+8(SB)/8, $0x0f070e060d050c04
GLOBL zipLanes<>(SB), RODATA|NOPTR, $16

// func addDistancesAVX512(sums []uint16, pattern, text []byte)
TEXT ·addDistancesAVX512(SB), NOSPLIT, $0-72
	MOVQ      sums_base+0(FP), out
	MOVQ      sums_len+8(FP), outEnd
	MOVQ      pattern_base+24(FP), words
	MOVQ      pattern_len+32(FP), length
	MOVQ      text_base+48(FP), group
	LEAQ      (out)(outEnd*2), outEnd
	VPMOVZXBQ zipLanes<>+0(SB), Z10
	VPMOVZXBQ zipLanes<>+8(SB), Z11

groups:
	EACH8(CLEAR, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	XORL at, at

word:
	VPBROADCASTQ (words)(at*1), Z8
	EACH8(COUNT512, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7)
	ADDQ         $8, at
	CMPQ         at, length
	JNE          word

	PACK(Z0, Z1, Z2, Z3)
	PACK(Z4, Z5, Z6, Z7)
	VMOVDQA64 Z0, Z1
	VPERMT2Q  Z4, Z10, Z0
	VPERMT2Q  Z4, Z11, Z1
	VPADDW    (out), Z0, Z0
	VPADDW    64(out), Z1, Z1
	VMOVDQU64 Z0, (out)
	VMOVDQU64 Z1, 64(out)
	ADDQ      $64, group
	ADDQ      $128, out
	CMPQ      out, outEnd
	JNE       groups
	VZEROUPPER
	RET

// Without VPOPCNTQ, each nibble's count is looked up, and bytes are summed at the end.
#define onesOf  Y11
#define nibbles Y12
#define zero    Y13

#define COUNT256(i, sum) \
	VPXOR   i(group)(at*1), Y8, Y9; \
	VPSRLW  $4, Y9, Y10; \
	VPAND   nibbles, Y9, Y9; \
	VPAND   nibbles, Y10, Y10; \
	VPSHUFB Y9, onesOf, Y9; \
	VPSHUFB Y10, onesOf, Y10; \
	VPADDB  Y9, sum, sum; \
	VPADDB  Y10, sum, sum

#define SUM_BYTES(i, sum) VPSADBW zero, sum, sum

DATA nibbleOnes<>+0(SB)/8, $0x0302020102010100
DATA nibbleOnes<>+8(SB)/8, $0x0403030203020201
DATA nibbleOnes<>+16(SB)/1, $0x0f
GLOBL nibbleOnes<>(SB), RODATA|NOPTR, $17

// func addDistancesAVX2(sums []uint16, pattern, text []byte)
TEXT ·addDistancesAVX2(SB), NOSPLIT, $0-72
	MOVQ           sums_base+0(FP), out
	MOVQ           sums_len+8(FP), outEnd
	MOVQ           pattern_base+24(FP), words
	MOVQ           pattern_len+32(FP), length
	MOVQ           text_base+48(FP), group
	LEAQ           (out)(outEnd*2), outEnd
	VBROADCASTI128 nibbleOnes<>+0(SB), onesOf
	VPBROADCASTB   nibbleOnes<>+16(SB), nibbles
	VPXOR          zero, zero, zero

groups:
	EACH8(CLEAR, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	XORL at, at

word:
	VPBROADCASTQ (words)(at*1), Y8
	EACH8(COUNT256, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	ADDQ         $8, at
	CMPQ         at, length
	JNE          word

	EACH8(SUM_BYTES, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	PACK(Y0, Y1, Y2, Y3)
	PACK(Y4, Y5, Y6, Y7)
	VPUNPCKLQDQ Y4, Y0, Y1
	VPUNPCKHQDQ Y4, Y0, Y2
	VPERM2I128  $0x20, Y2, Y1, Y0
	VPERM2I128  $0x31, Y2, Y1, Y1
	VPADDW      (out), Y0, Y0
	VPADDW      32(out), Y1, Y1
	VMOVDQU     Y0, (out)
	VMOVDQU     Y1, 32(out)
	ADDQ        $32, group
	ADDQ        $64, out
	CMPQ        out, outEnd
	JNE         groups
	VZEROUPPER
	RET
