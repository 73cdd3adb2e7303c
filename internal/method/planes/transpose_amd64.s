//go:build !purego

#include "textflag.h"

// Transposes, 32 elements a step. Each half of a vector works on its own 16.
//
// Zipping the first half of 2^s vectors with the second half rotates each byte's
// index left by one bit. The index in planes is (byte, element) and in elements
// (element, byte), so s zips gather, and four, the bits of an element, scatter.

#define packed    SI // walks the elements
#define packedEnd R8
#define column    DI // walks the first plane
#define row       BX // steps from plane to plane
#define pitch     DX

#define ZIP(a, b, low, high) \
	VPUNPCKLBW b, a, low; \
	VPUNPCKHBW b, a, high

// ZIPn moves n vectors from Y0… to Y8…, and ZIPn_BACK the other way.
#define ZIP2      ZIP(Y0, Y1, Y8, Y9)
#define ZIP2_BACK ZIP(Y8, Y9, Y0, Y1)
#define ZIP4      ZIP(Y0, Y2, Y8, Y9); ZIP(Y1, Y3, Y10, Y11)
#define ZIP4_BACK ZIP(Y8, Y10, Y0, Y1); ZIP(Y9, Y11, Y2, Y3)
#define ZIP8      ZIP(Y0, Y4, Y8, Y9); ZIP(Y1, Y5, Y10, Y11); ZIP(Y2, Y6, Y12, Y13); ZIP(Y3, Y7, Y14, Y15)
#define ZIP8_BACK ZIP(Y8, Y12, Y0, Y1); ZIP(Y9, Y13, Y2, Y3); ZIP(Y10, Y14, Y4, Y5); ZIP(Y11, Y15, Y6, Y7)

// MIX3 takes Y0-Y2 through the matrix of shuffles in Y7-Y15, to Y3-Y5.
#define MIX(a, b, c, out) \
	VPSHUFB a, Y0, out; \
	VPSHUFB b, Y1, Y6; \
	VPOR    Y6, out, out; \
	VPSHUFB c, Y2, Y6; \
	VPOR    Y6, out, out

#define MIX3 MIX(Y7, Y8, Y9, Y3); MIX(Y10, Y11, Y12, Y4); MIX(Y13, Y14, Y15, Y5)

#define LOAD_MATRIX(matrix) \
	LEAQ           matrix(SB), AX; \
	VBROADCASTI128 0(AX), Y7; \
	VBROADCASTI128 16(AX), Y8; \
	VBROADCASTI128 32(AX), Y9; \
	VBROADCASTI128 48(AX), Y10; \
	VBROADCASTI128 64(AX), Y11; \
	VBROADCASTI128 80(AX), Y12; \
	VBROADCASTI128 96(AX), Y13; \
	VBROADCASTI128 112(AX), Y14; \
	VBROADCASTI128 128(AX), Y15

// Moves between vector i of n and memory.
#define LOAD_ELEMENTS(i, n, v) \
	VBROADCASTI128 (16*i)(packed), v; \
	VINSERTI128    $1, (16*(n+i))(packed), v, v

#define STORE_ELEMENTS(i, n, v) \
	VEXTRACTI128 $0, v, (16*i)(packed); \
	VEXTRACTI128 $1, v, (16*(n+i))(packed)

#define LOAD_PLANE(i, n, v) \
	VMOVDQU (row), v; \
	ADDQ    pitch, row

#define STORE_PLANE(i, n, v) \
	VMOVDQU v, (row); \
	ADDQ    pitch, row

#define EACH2(move, a, b)       move(0, 2, a); move(1, 2, b)
#define EACH3(move, a, b, c)    move(0, 3, a); move(1, 3, b); move(2, 3, c)
#define EACH4(move, a, b, c, d) move(0, 4, a); move(1, 4, b); move(2, 4, c); move(3, 4, d)
#define EACH8(move, a, b, c, d, e, f, g, h) \
	move(0, 8, a); move(1, 8, b); move(2, 8, c); move(3, 8, d); \
	move(4, 8, e); move(5, 8, f); move(6, 8, g); move(7, 8, h)

// CHOOSE_SIZE takes the size in AX, and falls through for 3.
#define CHOOSE_SIZE \
	ADDQ packed, packedEnd; \
	MOVQ column, row; \
	CMPQ AX, $2; \
	JEQ  size2; \
	CMPQ AX, $4; \
	JEQ  size4; \
	JHI  size8

#define NEXT(n, loop) \
	ADDQ $32, column; \
	MOVQ column, row; \
	ADDQ $(32*n), packed; \
	CMPQ packed, packedEnd; \
	JNE  loop; \
	VZEROUPPER; \
	RET

// func scatterAVX2(planes []byte, stride int, elements []byte, size int)
TEXT ·scatterAVX2(SB), NOSPLIT, $0-64
	MOVQ planes_base+0(FP), column
	MOVQ stride+24(FP), pitch
	MOVQ elements_base+32(FP), packed
	MOVQ elements_len+40(FP), packedEnd
	MOVQ size+56(FP), AX
	CHOOSE_SIZE
	LOAD_MATRIX(·scatter3Shuffles)

size3:
	EACH3(LOAD_ELEMENTS, Y0, Y1, Y2)
	MIX3
	EACH3(STORE_PLANE, Y3, Y4, Y5)
	NEXT(3, size3)

size2:
	EACH2(LOAD_ELEMENTS, Y0, Y1)
	ZIP2; ZIP2_BACK; ZIP2; ZIP2_BACK
	EACH2(STORE_PLANE, Y0, Y1)
	NEXT(2, size2)

size4:
	EACH4(LOAD_ELEMENTS, Y0, Y1, Y2, Y3)
	ZIP4; ZIP4_BACK; ZIP4; ZIP4_BACK
	EACH4(STORE_PLANE, Y0, Y1, Y2, Y3)
	NEXT(4, size4)

size8:
	EACH8(LOAD_ELEMENTS, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	ZIP8; ZIP8_BACK; ZIP8; ZIP8_BACK
	EACH8(STORE_PLANE, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	NEXT(8, size8)

// func gatherAVX2(elements, planes []byte, stride, size int)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-64
	MOVQ elements_base+0(FP), packed
	MOVQ elements_len+8(FP), packedEnd
	MOVQ planes_base+24(FP), column
	MOVQ stride+48(FP), pitch
	MOVQ size+56(FP), AX
	CHOOSE_SIZE
	LOAD_MATRIX(·gather3Shuffles)

size3:
	EACH3(LOAD_PLANE, Y0, Y1, Y2)
	MIX3
	EACH3(STORE_ELEMENTS, Y3, Y4, Y5)
	NEXT(3, size3)

size2:
	EACH2(LOAD_PLANE, Y0, Y1)
	ZIP2
	EACH2(STORE_ELEMENTS, Y8, Y9)
	NEXT(2, size2)

size4:
	EACH4(LOAD_PLANE, Y0, Y1, Y2, Y3)
	ZIP4; ZIP4_BACK
	EACH4(STORE_ELEMENTS, Y0, Y1, Y2, Y3)
	NEXT(4, size4)

size8:
	EACH8(LOAD_PLANE, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	ZIP8; ZIP8_BACK; ZIP8
	EACH8(STORE_ELEMENTS, Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15)
	NEXT(8, size8)
