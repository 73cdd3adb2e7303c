//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The vector histogram. It first sorts the bytes into four bins by their top two
// bits. Then 64 bytes of a bin become eight masks for the values of their low three
// bits, and eight for the values of the middle three. A byte value's count is the
// population of the AND of two masks.

#define BIN_SIZE (const_countPiece+64)

#define counts DI
#define in     SI
#define left   CX
#define bin    BX
#define frame  R12 // aligned: the middle masks, the ends of the bins, and the bins

// R8 to R11 are the ends of the bins while they fill. Z0 to Z7 then hold the 64 counts
// of one bin. The frame's size is 64 for alignment + BINS + 4*BIN_SIZE.
#define MIDDLE(i) (8*i)(frame)
#define ENDS      64
#define BINS      128

#define lowBit    Z12 // byte i is 1 << i%8
#define middleBit Z13 // byte i is 1 << i/8
#define byColumns Z14

// The permutation that transposes 8 by 8 bytes.
DATA transposition<>+0(SB)/8, $0x3830282018100800
DATA transposition<>+8(SB)/8, $0x3931292119110901
DATA transposition<>+16(SB)/8, $0x3a322a221a120a02
DATA transposition<>+24(SB)/8, $0x3b332b231b130b03
DATA transposition<>+32(SB)/8, $0x3c342c241c140c04
DATA transposition<>+40(SB)/8, $0x3d352d251d150d05
DATA transposition<>+48(SB)/8, $0x3e362e261e160e06
DATA transposition<>+56(SB)/8, $0x3f372f271f170f07
GLOBL transposition<>(SB), RODATA|NOPTR, $64

// PUT appends the bytes of Z8 that a mask selects to the bin that ends at end.
#define PUT(mask, end) \
	VPCOMPRESSB.Z Z8, mask, Z9; \
	VMOVDQU64     Z9, (end); \
	KMOVQ         mask, AX; \
	POPCNTQ       AX, AX; \
	ADDQ          AX, end

// TO_MASKS gathers bit i of all 64 bytes of x into its quadword i.
#define TO_MASKS(x) \
	VGF2P8AFFINEQB $0, x, lowBit, x; \
	VPERMB         x, byColumns, x

#define COUNT(i, sums) \
	VPANDQ.BCST MIDDLE(i), Z8, Z9; \
	VPOPCNTQ    Z9, Z9; \
	VPADDQ      Z9, sums, sums

#define LOAD(i, sums)  VMOVDQU64 (64*i)(counts), sums
#define STORE(i, sums) VMOVDQU64 sums, (64*i)(counts)

#define EACH_MIDDLE(step) \
	step(0, Z0); \
	step(1, Z1); \
	step(2, Z2); \
	step(3, Z3); \
	step(4, Z4); \
	step(5, Z5); \
	step(6, Z6); \
	step(7, Z7)

// func countAVX512(c *Counts, p []byte)
TEXT ·countAVX512(SB), 0, $16832-32
	MOVQ c+0(FP), counts
	MOVQ p_base+8(FP), in
	MOVQ p_len+16(FP), left
	LEAQ 63(SP), frame
	ANDQ $~63, frame
	LEAQ BINS(frame), R8
	LEAQ BIN_SIZE(R8), R9
	LEAQ BIN_SIZE(R9), R10
	LEAQ BIN_SIZE(R10), R11

	PCALIGN $32

sort:
	VMOVDQU64 (in), Z8

loaded:
	VPADDB   Z8, Z8, Z9
	VPMOVB2M Z8, K1
	VPMOVB2M Z9, K2
	KORQ     K1, K2, K3
	KNOTQ    K3, K3
	KANDNQ   K2, K1, K4
	KANDNQ   K1, K2, K5
	KANDQ    K1, K2, K6
	PUT(K3, R8)
	PUT(K4, R9)
	PUT(K5, R10)
	PUT(K6, R11)
	ADDQ     $64, in
	SUBQ     $64, left
	CMPQ     left, $64
	JGE      sort

	// The last bytes are padded with zeros, which are then taken off the end of the first bin.
	TESTQ      left, left
	JLE        sorted
	MOVQ       $-1, AX
	BZHIQ      left, AX, AX
	KMOVQ      AX, K1
	VMOVDQU8.Z (in), K1, Z8
	JMP        loaded

sorted:
	ADDQ         left, R8
	MOVQ         R8, (ENDS+0)(frame)
	MOVQ         R9, (ENDS+8)(frame)
	MOVQ         R10, (ENDS+16)(frame)
	MOVQ         R11, (ENDS+24)(frame)
	MOVQ         $0x8040201008040201, AX
	VPBROADCASTQ AX, lowBit
	VMOVDQU64    transposition<>(SB), byColumns
	VPERMB       lowBit, byColumns, middleBit
	XORL         bin, bin

nextBin:
	IMUL3Q $BIN_SIZE, bin, in
	LEAQ   BINS(frame)(in*1), in
	MOVQ   ENDS(frame)(bin*8), left
	SUBQ   in, left
	JEQ    binDone
	EACH_MIDDLE(LOAD)

	// The last bytes come first, so that only the first turn needs a mask.
	LEAL  -1(left), DX
	ANDL  $~63, DX
	SUBL  DX, left
	MOVQ  $-1, AX
	BZHIQ left, AX, AX
	KMOVQ AX, K1

	PCALIGN $32

count:
	VMOVDQA64 (in)(DX*1), Z8
	VPERMB    middleBit, Z8, Z9
	TO_MASKS(Z9)
	VMOVDQA64 Z9, MIDDLE(0)
	VPERMB.Z  lowBit, Z8, K1, Z8
	TO_MASKS(Z8)
	EACH_MIDDLE(COUNT)
	KXNORQ    K2, K2, K1
	SUBQ      $64, DX
	JGE       count
	EACH_MIDDLE(STORE)

binDone:
	ADDQ $512, counts
	INCQ bin
	CMPQ bin, $4
	JNE  nextBin
	VZEROUPPER
	RET
