//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The transposition of rows of 64 bytes into lanes. The first pass transposes each
// square of 16 by 16 bytes where it lies, and the second moves the squares.

#define rows   SI
#define starts BX
#define out    DI
#define lane   DX
#define left   CX // rows
#define kept   K1 // the rows that hold symbols

#define ZIP(a, b, low, high) \
	VPUNPCKLBW b, a, low; \
	VPUNPCKHBW b, a, high

// Each of these interleaves the first eight of sixteen rows with the last eight.
// Four times over, that is a transposition.
#define ZIP_UP \
	ZIP(Z0, Z8, Z16, Z17); \
	ZIP(Z1, Z9, Z18, Z19); \
	ZIP(Z2, Z10, Z20, Z21); \
	ZIP(Z3, Z11, Z22, Z23); \
	ZIP(Z4, Z12, Z24, Z25); \
	ZIP(Z5, Z13, Z26, Z27); \
	ZIP(Z6, Z14, Z28, Z29); \
	ZIP(Z7, Z15, Z30, Z31)

#define ZIP_DOWN \
	ZIP(Z16, Z24, Z0, Z1); \
	ZIP(Z17, Z25, Z2, Z3); \
	ZIP(Z18, Z26, Z4, Z5); \
	ZIP(Z19, Z27, Z6, Z7); \
	ZIP(Z20, Z28, Z8, Z9); \
	ZIP(Z21, Z29, Z10, Z11); \
	ZIP(Z22, Z30, Z12, Z13); \
	ZIP(Z23, Z31, Z14, Z15)

#define LOAD(i, row)  VMOVDQU64 (64*(i))(rows), row
#define STORE(i, row) VMOVDQU64 row, (64*(i))(rows)

#define FOUR_ROWS(move, i, a, b, c, d) \
	move(i, a); \
	move(i+1, b); \
	move(i+2, c); \
	move(i+3, d)

#define SIXTEEN_ROWS(move) \
	FOUR_ROWS(move, 0, Z0, Z1, Z2, Z3); \
	FOUR_ROWS(move, 4, Z4, Z5, Z6, Z7); \
	FOUR_ROWS(move, 8, Z8, Z9, Z10, Z11); \
	FOUR_ROWS(move, 12, Z12, Z13, Z14, Z15)

// PUT takes the chosen quarters of a and b, and stores them for lane+k.
#define PUT(k, quarters, a, b) \
	VSHUFI64X2 $quarters, b, a, Z0; \
	MOVL       (4*k)(starts)(lane*4), AX; \
	VMOVDQU8   Z0, kept, (out)(AX*1)

// func transposeRowsAVX512(dst []byte, lanes *[MaxWideStreams]uint32, squares [][MaxWideStreams]byte, spacing int)
TEXT ·transposeRowsAVX512(SB), NOSPLIT, $0-64
	MOVQ lanes+24(FP), starts
	MOVQ squares_base+32(FP), rows
	MOVQ squares_len+40(FP), left

within:
	SIXTEEN_ROWS(LOAD)
	ZIP_UP
	ZIP_DOWN
	ZIP_UP
	ZIP_DOWN
	SIXTEEN_ROWS(STORE)
	ADDQ $(16*64), rows
	SUBQ $16, left
	JGT  within

	// Lanes often start a multiple of 4 KiB apart, in one set of the cache. So four
	// lanes get all their bytes before the next four get any.
	XORL lane, lane

fourLanes:
	MOVQ   dst_base+0(FP), out
	MOVQ   squares_base+32(FP), rows
	MOVQ   squares_len+40(FP), left
	IMUL3Q $64, lane, AX
	ADDQ   AX, rows
	KXNORQ kept, kept, kept

across:
	CMPQ  left, $64
	JGE   whole
	MOVQ  $-1, AX
	BZHIQ left, AX, AX
	KMOVQ AX, kept

whole:
	LOAD(0, Z0)
	LOAD(32, Z1)
	VSHUFI64X2 $0x44, (16*64)(rows), Z0, Z2
	VSHUFI64X2 $0xee, (16*64)(rows), Z0, Z3
	VSHUFI64X2 $0x44, (48*64)(rows), Z1, Z4
	VSHUFI64X2 $0xee, (48*64)(rows), Z1, Z5
	PUT(0, 0x88, Z2, Z4)
	PUT(16, 0xdd, Z2, Z4)
	PUT(32, 0x88, Z3, Z5)
	PUT(48, 0xdd, Z3, Z5)
	ADDQ       $(64*64), rows
	ADDQ       $64, out
	SUBQ       $64, left
	JGT        across

	ADDQ spacing+56(FP), lane
	CMPQ lane, $16
	JNE  fourLanes
	VZEROUPPER
	RET
