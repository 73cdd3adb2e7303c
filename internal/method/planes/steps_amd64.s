//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The kernels of steps.go and elements.go. Each loop is a macro over the instructions
// for one element width. An index counts up to zero from minus the length.

#define out    DI // also read by the kernels that work in place
#define in     SI
#define minus  DX // what a difference subtracts
#define index  CX
#define signed R8 // whether to zigzag
#define zero   Y15

// POINT_PAST moves a slice's base to its end.
#define POINT_PAST(base) SUBQ index, base

#define NEXT(loop) \
	ADDQ $32, index; \
	JNE  loop; \
	VZEROUPPER; \
	RET

#define CHOOSE_WIDTH(bytesEach) \
	CMPQ bytesEach, $2; \
	JEQ  words; \
	CMPQ bytesEach, $4; \
	JEQ  doublewords; \
	JHI  quadwords

#define DIFFERENCE(loop, plain, SUB, ADD, GREATER) \
loop: \
	VMOVDQU (in)(index*1), Y0; \
	SUB     (minus)(index*1), Y0, Y0; \
	TESTL   signed, signed; \
	JEQ     plain; \
	GREATER Y0, zero, Y1; \
	ADD     Y0, Y0, Y0; \
	VPXOR   Y1, Y0, Y0; \
plain: \
	VMOVDQU Y0, (out)(index*1); \
	NEXT(loop)

// func differenceAVX2(dst, a, b []byte, width int, zigzag bool)
TEXT ·differenceAVX2(SB), NOSPLIT, $0-81
	MOVQ    dst_base+0(FP), out
	MOVQ    dst_len+8(FP), index
	MOVQ    a_base+24(FP), in
	MOVQ    b_base+48(FP), minus
	MOVQ    width+72(FP), AX
	MOVBLZX zigzag+80(FP), signed
	NEGQ    index
	POINT_PAST(out)
	POINT_PAST(in)
	POINT_PAST(minus)
	VPXOR   zero, zero, zero
	CHOOSE_WIDTH(AX)
	DIFFERENCE(bytes, plain1, VPSUBB, VPADDB, VPCMPGTB)
	DIFFERENCE(words, plain2, VPSUBW, VPADDW, VPCMPGTW)
	DIFFERENCE(doublewords, plain4, VPSUBD, VPADDD, VPCMPGTD)
	DIFFERENCE(quadwords, plain8, VPSUBQ, VPADDQ, VPCMPGTQ)

// Y4-Y7 hold sumShuffle.within.
#define previous Y8
#define carried  Y9
#define across   Y10 // the low half of previous, in both halves
#define carry    Y11 // what the bytes before the vector add to it

// SUM takes running sums in each half of Y0, adds the low half's to the high
// half, and then adds the carry. The next carry is made from the sums before that
// last addition, so only a shuffle and an add wait on the vector before.
#define SUM(ADD) \
	VPSHUFB    Y4, Y0, Y1; \
	ADD        Y1, Y0, Y0; \
	VPSHUFB    Y5, Y0, Y1; \
	ADD        Y1, Y0, Y0; \
	VPSHUFB    Y6, Y0, Y1; \
	ADD        Y1, Y0, Y0; \
	VPSHUFB    Y7, Y0, Y1; \
	ADD        Y1, Y0, Y0; \
	VPERM2I128 $0x08, Y0, Y0, Y1; \
	VPSHUFB    across, Y1, Y1; \
	ADD        Y1, Y0, Y0; \
	ADD        carry, Y0, Y1; \
	VMOVDQU    Y1, (out)(index*1); \
	VPERM2I128 $0x11, Y0, Y0, Y0; \
	VPSHUFB    previous, Y0, Y0; \
	VPSHUFB    carried, carry, carry; \
	ADD        Y0, carry, carry

// LOAD_SIGNED loads Y0, and undoes its zigzag if asked: with h = z>>1, the sign
// mask is 2h - z.
#define LOAD_SIGNED(plain, ADD, SUB, SHIFT) \
	VMOVDQU (out)(index*1), Y0; \
	TESTL   signed, signed; \
	JEQ     plain; \
	SHIFT   $1, Y0, Y1; \
	ADD     Y1, Y1, Y2; \
	SUB     Y0, Y2, Y0; \
	VPXOR   Y1, Y0, Y0; \
plain:

#define ACCUMULATE(loop, plain, ADD, SUB, SHIFT) \
loop: \
	LOAD_SIGNED(plain, ADD, SUB, SHIFT); \
	SUM(ADD); \
	NEXT(loop)

// func accumulateAVX2(data []byte, h *history, shuffles *sumShuffle, width int, zigzag bool)
TEXT ·accumulateAVX2(SB), NOSPLIT, $0-49
	MOVQ           data_base+0(FP), out
	MOVQ           data_len+8(FP), index
	MOVQ           h+24(FP), SI
	MOVQ           shuffles+32(FP), BX
	MOVQ           width+40(FP), AX
	MOVBLZX        zigzag+48(FP), signed
	NEGQ           index
	POINT_PAST(out)
	VBROADCASTI128 (sumShuffle_within+0)(BX), Y4
	VBROADCASTI128 (sumShuffle_within+16)(BX), Y5
	VBROADCASTI128 (sumShuffle_within+32)(BX), Y6
	VBROADCASTI128 (sumShuffle_within+48)(BX), Y7
	VBROADCASTI128 sumShuffle_previous(BX), across
	VMOVDQU        sumShuffle_previous(BX), previous
	VMOVDQU        sumShuffle_carried(BX), carried
	VBROADCASTI128 (SI), carry
	VPSHUFB        previous, carry, carry
	CHOOSE_WIDTH(AX)

bytes: // never zigzagged
	VMOVDQU (out)(index*1), Y0
	SUM(VPADDB)
	NEXT(bytes)

	ACCUMULATE(words, plain2, VPADDW, VPSUBW, VPSRLW)
	ACCUMULATE(doublewords, plain4, VPADDD, VPSUBD, VPSRLD)
	ACCUMULATE(quadwords, plain8, VPADDQ, VPSUBQ, VPSRLQ)

#define ROTATE(loop, UP, DOWN) \
loop: \
	VMOVDQU (in)(index*1), Y0; \
	UP      X2, Y0, Y1; \
	DOWN    X3, Y0, Y0; \
	VPOR    Y1, Y0, Y0; \
	VMOVDQU Y0, (out)(index*1); \
	NEXT(loop)

// func rotateAVX2(dst, src []byte, width, up, down int)
TEXT ·rotateAVX2(SB), NOSPLIT, $0-72
	MOVQ  dst_base+0(FP), out
	MOVQ  dst_len+8(FP), index
	MOVQ  src_base+24(FP), in
	MOVQ  width+48(FP), AX
	VMOVQ up+56(FP), X2
	VMOVQ down+64(FP), X3
	NEGQ  index
	POINT_PAST(out)
	POINT_PAST(in)
	CHOOSE_WIDTH(AX)
	ROTATE(words, VPSLLW, VPSRLW)
	ROTATE(doublewords, VPSLLD, VPSRLD)
	ROTATE(quadwords, VPSLLQ, VPSRLQ)

#define ADD_ELEMENTS(loop, plain, ADD, SUB, SHIFT) \
loop: \
	LOAD_SIGNED(plain, ADD, SUB, SHIFT); \
	ADD     (in)(index*1), Y0, Y0; \
	VMOVDQU Y0, (out)(index*1); \
	NEXT(loop)

// func addElementsAVX2(dst, b []byte, width int, zigzag bool)
TEXT ·addElementsAVX2(SB), NOSPLIT, $0-57
	MOVQ    dst_base+0(FP), out
	MOVQ    dst_len+8(FP), index
	MOVQ    b_base+24(FP), in
	MOVQ    width+48(FP), AX
	MOVBLZX zigzag+56(FP), signed
	NEGQ    index
	POINT_PAST(out)
	POINT_PAST(in)
	CHOOSE_WIDTH(AX)

bytes: // never zigzagged
	VMOVDQU (out)(index*1), Y0
	VPADDB  (in)(index*1), Y0, Y0
	VMOVDQU Y0, (out)(index*1)
	NEXT(bytes)

	ADD_ELEMENTS(words, plain2, VPADDW, VPSUBW, VPSRLW)
	ADD_ELEMENTS(doublewords, plain4, VPADDD, VPSUBD, VPSRLD)
	ADD_ELEMENTS(quadwords, plain8, VPADDQ, VPSUBQ, VPSRLQ)

// func shuffleAVX2(dst, src []byte, shuffle *[16]byte)
TEXT ·shuffleAVX2(SB), NOSPLIT, $0-56
	MOVQ           dst_base+0(FP), out
	MOVQ           dst_len+8(FP), index
	MOVQ           src_base+24(FP), in
	MOVQ           shuffle+48(FP), AX
	VBROADCASTI128 (AX), Y1
	NEGQ           index
	POINT_PAST(out)
	POINT_PAST(in)

loop:
	VMOVDQU (in)(index*1), Y0
	VPSHUFB Y1, Y0, Y0
	VMOVDQU Y0, (out)(index*1)
	NEXT(loop)
