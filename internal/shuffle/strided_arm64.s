//go:build !purego

#include "textflag.h"

// Strided copies, four items a step. An item that no one move fits takes two that overlap.

#define to         R0
#define from       R1
#define steps      R2
#define second     R3 // where an item's second move starts
#define toSecond   R4
#define fromSecond R5

// One, two and three strides.
#define to1   R6
#define to2   R7
#define to3   R8
#define from1 R9
#define from2 R10
#define from3 R11

#define MOVE_FOUR(MOVE, source, target) \
	MOVE (source), R12; \
	MOVE (source)(from1), R13; \
	MOVE (source)(from2), R14; \
	MOVE (source)(from3), R15; \
	MOVE R12, (target); \
	MOVE R13, (target)(to1); \
	MOVE R14, (target)(to2); \
	MOVE R15, (target)(to3)

#define ONE(MOVE) MOVE_FOUR(MOVE, from, to)

#define TWO(MOVE) \
	ADD second, from, fromSecond; \
	ADD second, to, toSecond; \
	ONE(MOVE); \
	MOVE_FOUR(MOVE, fromSecond, toSecond)

#define COPY(loop, ITEMS, MOVE) \
loop: \
	ITEMS(MOVE); \
	ADD  from1<<2, from; \
	ADD  to1<<2, to; \
	SUB  $1, steps; \
	CBNZ steps, loop; \
	RET

// func copyStridedARM64(dst []byte, dstStride int, src []byte, srcStride, width, fours int)
TEXT ·copyStridedARM64(SB), NOSPLIT, $0-80
	MOVD dst_base+0(FP), to
	MOVD dstStride+24(FP), to1
	MOVD src_base+32(FP), from
	MOVD srcStride+56(FP), from1
	MOVD width+64(FP), R12
	MOVD fours+72(FP), steps
	ADD  to1, to1, to2
	ADD  to1, to2, to3
	ADD  from1, from1, from2
	ADD  from1, from2, from3
	SUBS $8, R12, second
	BHI  upTo16
	BEQ  eight
	SUBS $4, R12, second
	BHI  upTo7
	BEQ  four
	SUBS $2, R12, second
	BHI  three
	BEQ  two
	COPY(one, ONE, MOVBU)
	COPY(two, ONE, MOVHU)
	COPY(three, TWO, MOVHU)
	COPY(four, ONE, MOVWU)
	COPY(upTo7, TWO, MOVWU)
	COPY(eight, ONE, MOVD)
	COPY(upTo16, TWO, MOVD)
