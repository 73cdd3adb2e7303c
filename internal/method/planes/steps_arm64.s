//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The arithmetic of steps.go and elements.go. A step takes 32 bytes, in V0 and V1. Each
// operation is a macro, which takes the arrangement of the elements and the place of
// their top bit, and has a loop for each width.

#define out    R0
#define outEnd R1
#define first  R2 // the operands
#define second R3
#define bytes  R4 // in an element
#define option R5 // the argument zigzag or left
#define bit    V31 // one bit of each element, to test for

#define LOAD(pointer, a, b) VLD1.P 32(pointer), [a.B16, b.B16]

#define LOOP(loop, operation, lanes, top) \
loop: \
	operation(lanes, top); \
	VST1.P [V0.B16, V1.B16], 32(out); \
	CMP    outEnd, out; \
	BNE    loop; \
	RET

// WIDE_LOOPS runs an operation on elements of 2, 4 or 8 bytes.
#define WIDE_LOOPS(operation, loop2, loop4, loop8) \
	CMP $4, bytes; \
	BEQ loop4; \
	BHI loop8; \
	LOOP(loop2, operation, H8, 15); \
	LOOP(loop4, operation, S4, 31); \
	LOOP(loop8, operation, D2, 63)

// LOOPS runs plain, or signed if the option is set. Bytes are never zigzagged.
#define LOOPS(plain, signed) \
	ADD  out, outEnd; \
	TBNZ $0, bytes, plain1; \
	CBNZ option, zigzagged; \
	WIDE_LOOPS(plain, plain2, plain4, plain8); \
	LOOP(plain1, plain, B16, 7); \
zigzagged: \
	WIDE_LOOPS(signed, signed2, signed4, signed8)

// LOWEST_BITS sets R6 to the bottom bit of each element of 2, 4 or 8 bytes. It overwrites R7.
#define LOWEST_BITS \
	MOVD  $0x0001000100010001, R6; \
	MOVD  $0x0000000100000001, R7; \
	CMP   $4, bytes; \
	CSEL  LO, R6, R7, R6; \
	CSINC LS, R6, ZR, R6

#define ZIGZAG(v, lanes) \
	VCMTST bit.lanes, v.lanes, V16.lanes; \
	VADD   v.lanes, v.lanes, v.lanes; \
	VEOR   V16.B16, v.B16, v.B16

#define UNZIGZAG(v, lanes) \
	VCMTST bit.lanes, v.lanes, V16.lanes; \
	VUSHR  $1, v.lanes, v.lanes; \
	VEOR   V16.B16, v.B16, v.B16

#define SUBTRACT(lanes, top) \
	LOAD(first, V0, V1); \
	LOAD(second, V2, V3); \
	VSUB V2.lanes, V0.lanes, V0.lanes; \
	VSUB V3.lanes, V1.lanes, V1.lanes

#define SUBTRACT_SIGNED(lanes, top) \
	SUBTRACT(lanes, top); \
	ZIGZAG(V0, lanes); \
	ZIGZAG(V1, lanes)

// func differenceNEON(dst, a, b []byte, width int, zigzag bool)
TEXT ·differenceNEON(SB), NOSPLIT, $0-81
	MOVD  dst_base+0(FP), out
	MOVD  dst_len+8(FP), outEnd
	MOVD  a_base+24(FP), first
	MOVD  b_base+48(FP), second
	MOVD  width+72(FP), bytes
	MOVBU zigzag+80(FP), option
	LOWEST_BITS
	ROR   $1, R6
	VDUP  R6, bit.D2
	LOOPS(SUBTRACT, SUBTRACT_SIGNED)

// The kernels that work in place read through a pointer of their own.
#define READ LOAD(first, V0, V1)

#define READ_SIGNED(lanes) \
	READ; \
	UNZIGZAG(V0, lanes); \
	UNZIGZAG(V1, lanes)

#define ADD_SECOND(lanes) \
	LOAD(second, V2, V3); \
	VADD V2.lanes, V0.lanes, V0.lanes; \
	VADD V3.lanes, V1.lanes, V1.lanes

#define ADD_PLAIN(lanes, top)  READ; ADD_SECOND(lanes)
#define ADD_SIGNED(lanes, top) READ_SIGNED(lanes); ADD_SECOND(lanes)

// func addElementsNEON(dst, b []byte, width int, zigzag bool)
TEXT ·addElementsNEON(SB), NOSPLIT, $0-57
	MOVD  dst_base+0(FP), out
	MOVD  dst_len+8(FP), outEnd
	MOVD  b_base+24(FP), second
	MOVD  width+48(FP), bytes
	MOVBU zigzag+56(FP), option
	MOVD  out, first
	LOWEST_BITS
	VDUP  R6, bit.D2
	LOOPS(ADD_PLAIN, ADD_SIGNED)

// V4 to V7 hold sumShuffle.within, and carried the last 16 bytes of output.
#define previous V8
#define carried  V9
#define reach    R7 // bit i is set if shuffle i of sumShuffle.within picks any byte

#define ADD_SHUFFLED(shuffle, from, v, lanes) \
	VTBL shuffle.B16, [from.B16], V16.B16; \
	VADD V16.lanes, v.lanes, v.lanes

#define WITHIN(shuffle, lanes) \
	ADD_SHUFFLED(shuffle, V0, V0, lanes); \
	ADD_SHUFFLED(shuffle, V1, V1, lanes)

// SUM skips the shuffles that would add nothing, each with its four instructions.
#define SUM(lanes) \
	WITHIN(V4, lanes); \
	TBZ  $1, reach, 15(PC); \
	WITHIN(V5, lanes); \
	TBZ  $2, reach, 10(PC); \
	WITHIN(V6, lanes); \
	TBZ  $3, reach, 5(PC); \
	WITHIN(V7, lanes); \
	ADD_SHUFFLED(previous, carried, V0, lanes); \
	ADD_SHUFFLED(previous, V0, V1, lanes); \
	VMOV V1.B16, carried.B16

#define SUM_PLAIN(lanes, top)  READ; SUM(lanes)
#define SUM_SIGNED(lanes, top) READ_SIGNED(lanes); SUM(lanes)

// func accumulateNEON(data []byte, h *history, shuffles *sumShuffle, width, needed int, zigzag bool)
TEXT ·accumulateNEON(SB), NOSPLIT, $0-57
	MOVD  data_base+0(FP), out
	MOVD  data_len+8(FP), outEnd
	MOVD  h+24(FP), first
	MOVD  shuffles+32(FP), second
	MOVD  width+40(FP), bytes
	MOVBU zigzag+56(FP), option
	LOWEST_BITS
	VDUP  R6, bit.D2
	MOVD  needed+48(FP), reach
	VLD1  (first), [carried.B16]
	FMOVQ sumShuffle_previous(second), F8
	ADD   $sumShuffle_within, second
	VLD1  (second), [V4.B16, V5.B16, V6.B16, V7.B16]
	MOVD  out, first
	LOOPS(SUM_PLAIN, SUM_SIGNED)

#define TURN_LEFT(lanes, top) \
	LOAD(first, V2, V3); \
	VADD V2.lanes, V2.lanes, V0.lanes; \
	VADD V3.lanes, V3.lanes, V1.lanes; \
	VSRI $top, V2.lanes, V0.lanes; \
	VSRI $top, V3.lanes, V1.lanes

#define TURN_RIGHT(lanes, top) \
	LOAD(first, V2, V3); \
	VUSHR $1, V2.lanes, V0.lanes; \
	VUSHR $1, V3.lanes, V1.lanes; \
	VSLI  $top, V2.lanes, V0.lanes; \
	VSLI  $top, V3.lanes, V1.lanes

// func rotateNEON(dst, src []byte, width int, left bool)
TEXT ·rotateNEON(SB), NOSPLIT, $0-57
	MOVD  dst_base+0(FP), out
	MOVD  dst_len+8(FP), outEnd
	MOVD  src_base+24(FP), first
	MOVD  width+48(FP), bytes
	MOVBU left+56(FP), option
	ADD   out, outEnd
	CBZ   option, right
	WIDE_LOOPS(TURN_LEFT, left2, left4, left8)

right:
	WIDE_LOOPS(TURN_RIGHT, right2, right4, right8)

#define SWAP(reverse, top) \
	LOAD(first, V0, V1); \
	reverse V0.B16, V0.B16; \
	reverse V1.B16, V1.B16

// func swapBytesNEON(dst, src []byte, size int)
TEXT ·swapBytesNEON(SB), NOSPLIT, $0-56
	MOVD dst_base+0(FP), out
	MOVD dst_len+8(FP), outEnd
	MOVD src_base+24(FP), first
	MOVD size+48(FP), bytes
	ADD  out, outEnd
	CMP  $4, bytes
	BEQ  four
	BHI  eight
	LOOP(two, SWAP, VREV16, 15)
	LOOP(four, SWAP, VREV32, 31)
	LOOP(eight, SWAP, VREV64, 63)
