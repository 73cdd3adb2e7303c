//go:build !purego

#include "textflag.h"

// Strided copies, four items a step. An item that no one move fits takes two that overlap.

#define to       DI
#define from     SI
#define toStep   R8
#define fromStep R9
#define steps    CX
#define second   R10 // where an item's second move starts

#define ONE(LOAD, STORE) \
	LOAD  (from), AX; \
	STORE AX, (to); \
	ADDQ  fromStep, from; \
	ADDQ  toStep, to

#define TWO(LOAD, STORE) \
	LOAD  (from)(second*1), BX; \
	STORE BX, (to)(second*1); \
	ONE(LOAD, STORE)

#define COPY(loop, ITEM, LOAD, STORE) \
loop: \
	ITEM(LOAD, STORE); \
	ITEM(LOAD, STORE); \
	ITEM(LOAD, STORE); \
	ITEM(LOAD, STORE); \
	DECQ steps; \
	JNE  loop; \
	RET

// func copyStridedAMD64(dst []byte, dstStride int, src []byte, srcStride, width, fours int)
TEXT ·copyStridedAMD64(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), to
	MOVQ dstStride+24(FP), toStep
	MOVQ src_base+32(FP), from
	MOVQ srcStride+56(FP), fromStep
	MOVQ width+64(FP), AX
	MOVQ fours+72(FP), steps
	LEAQ -8(AX), second
	CMPQ AX, $8
	JHI  upTo16
	JEQ  eight
	LEAQ -4(AX), second
	CMPQ AX, $4
	JHI  upTo7
	JEQ  four
	MOVL $1, second
	CMPQ AX, $2
	JHI  three
	JEQ  two
	COPY(one, ONE, MOVBLZX, MOVB)
	COPY(two, ONE, MOVWLZX, MOVW)
	COPY(three, TWO, MOVWLZX, MOVW)
	COPY(four, ONE, MOVL, MOVL)
	COPY(upTo7, TWO, MOVL, MOVL)
	COPY(eight, ONE, MOVQ, MOVQ)
	COPY(upTo16, TWO, MOVQ, MOVQ)
