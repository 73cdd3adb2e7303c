//go:build !purego

#include "textflag.h"

#define out  DI
#define in   SI
#define left CX // masks

DATA counting<>+0(SB)/8, $0x0706050403020100
DATA counting<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA counting<>+16(SB)/8, $0x1716151413121110
DATA counting<>+24(SB)/8, $0x1f1e1d1c1b1a1918
DATA counting<>+32(SB)/8, $0x2726252423222120
DATA counting<>+40(SB)/8, $0x2f2e2d2c2b2a2928
DATA counting<>+48(SB)/8, $0x3736353433323130
DATA counting<>+56(SB)/8, $0x3f3e3d3c3b3a3938
GLOBL counting<>(SB), RODATA|NOPTR, $64

// This permutation transposes eight words of eight bytes.
DATA transposed<>+0(SB)/8, $0x3830282018100800
DATA transposed<>+8(SB)/8, $0x3931292119110901
DATA transposed<>+16(SB)/8, $0x3a322a221a120a02
DATA transposed<>+24(SB)/8, $0x3b332b231b130b03
DATA transposed<>+32(SB)/8, $0x3c342c241c140c04
DATA transposed<>+40(SB)/8, $0x3d352d251d150d05
DATA transposed<>+48(SB)/8, $0x3e362e261e160e06
DATA transposed<>+56(SB)/8, $0x3f372f271f170f07
GLOBL transposed<>(SB), RODATA|NOPTR, $64

// func classifyAVX512(dst []classes, text []byte, table *classTable)
//
// The affine instruction transposes the bits of each word, taking its bytes from the last.
TEXT ·classifyAVX512(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), out
	MOVQ         dst_len+8(FP), left
	MOVQ         text_base+24(FP), in
	MOVQ         table+48(FP), AX
	VMOVDQU64    (AX), Z0
	VMOVDQU64    64(AX), Z1
	VMOVDQU64    transposed<>(SB), Z2
	MOVQ         $0x8040201008040201, AX
	VPBROADCASTQ AX, Z3
	MOVL         $7, AX
	VPBROADCASTB AX, Z4
	VPXORQ       counting<>(SB), Z4, Z4 // reverses each word

loop:
	VPERMB         (in), Z4, Z5
	VPMOVB2M       Z5, K1
	KNOTQ          K1, K1
	VPERMI2B.Z     Z1, Z0, K1, Z5
	VGF2P8AFFINEQB $0, Z5, Z3, Z5
	VPERMB         Z5, Z2, Z5
	VMOVDQU64      Z5, (out)
	ADDQ           $64, in
	ADDQ           $64, out
	DECQ           left
	JNZ            loop
	VZEROUPPER
	RET

// Row i of the table is kept XORed with row i-1. A byte is looked up in each row up to its own, and
// is negative, which gives 0, in the later ones.
#define LOOK_UP(row) \
	VPSUBSB Y7, Y0, Y0;  \
	VPSHUFB Y0, row, Y2; \
	VPXOR   Y2, Y1, Y1

#define STORE_CLASS(class, half) \
	VPMOVMSKB Y1, AX;                   \
	MOVL      AX, (8*class+4*half)(out); \
	VPADDB    Y1, Y1, Y1

#define CLASSIFY(half) \
	VMOVDQU (32*half)(in), Y0;                                                      \
	VPSHUFB Y0, Y8, Y1;                                                             \
	LOOK_UP(Y9); LOOK_UP(Y10); LOOK_UP(Y11); LOOK_UP(Y12);                          \
	LOOK_UP(Y13); LOOK_UP(Y14); LOOK_UP(Y15);                                       \
	STORE_CLASS(7, half); STORE_CLASS(6, half); STORE_CLASS(5, half); STORE_CLASS(4, half); \
	STORE_CLASS(3, half); STORE_CLASS(2, half); STORE_CLASS(1, half); STORE_CLASS(0, half)

#define LOAD_ROW(i, row) \
	VBROADCASTI128 (16*i)(AX), row;   \
	VBROADCASTI128 (16*i-16)(AX), Y0; \
	VPXOR          Y0, row, row

// func classifyAVX2(dst []classes, text []byte, table *classTable)
TEXT ·classifyAVX2(SB), NOSPLIT, $0-56
	MOVQ           dst_base+0(FP), out
	MOVQ           dst_len+8(FP), left
	MOVQ           text_base+24(FP), in
	MOVQ           table+48(FP), AX
	VBROADCASTI128 (AX), Y8
	LOAD_ROW(1, Y9); LOAD_ROW(2, Y10); LOAD_ROW(3, Y11); LOAD_ROW(4, Y12)
	LOAD_ROW(5, Y13); LOAD_ROW(6, Y14); LOAD_ROW(7, Y15)
	VPBROADCASTB   counting<>+16(SB), Y7

loop:
	CLASSIFY(0)
	CLASSIFY(1)
	ADDQ $64, in
	ADDQ $64, out
	DECQ left
	JNZ  loop
	VZEROUPPER
	RET

// func markAVX2(masks []uint64, text []byte, value byte)
TEXT ·markAVX2(SB), NOSPLIT, $0-49
	MOVQ         masks_base+0(FP), out
	MOVQ         masks_len+8(FP), left
	MOVQ         text_base+24(FP), in
	MOVBLZX      value+48(FP), AX
	VMOVD        AX, X0
	VPBROADCASTB X0, Y0

loop:
	VPCMPEQB  (in), Y0, Y1
	VPCMPEQB  32(in), Y0, Y2
	VPMOVMSKB Y1, AX
	VPMOVMSKB Y2, BX
	SHLQ      $32, BX
	ORQ       BX, AX
	MOVQ      AX, (out)
	ADDQ      $64, in
	ADDQ      $8, out
	DECQ      left
	JNZ       loop
	VZEROUPPER
	RET

#define mask   AX
#define origin BX // the position of the mask's first bit
#define next   DX // where the positions of the next mask go

#define NEXT_MASK \
	MOVQ    (in), mask; \
	POPCNTQ mask, R8;   \
	MOVQ    next, out;  \
	LEAQ    (out)(R8*4), next

#define LIST(i) \
	TZCNTQ mask, R8;   \
	BLSRQ  mask, mask; \
	ADDL   origin, R8; \
	MOVL   R8, (4*i)(out)

// func listAVX2(dst *positions, masks []uint64, first uint32) (n int)
TEXT ·listAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), next
	MOVQ masks_base+8(FP), in
	MOVQ masks_len+16(FP), left
	MOVL first+32(FP), origin

loop:
	NEXT_MASK

more:
	LIST(0); LIST(1); LIST(2); LIST(3); LIST(4); LIST(5); LIST(6); LIST(7)
	ADDQ $32, out
	CMPQ out, next
	JB   more
	ADDL $64, origin
	ADDQ $8, in
	DECQ left
	JNZ  loop
	SUBQ dst+0(FP), next
	SHRQ $2, next
	MOVQ next, n+40(FP)
	RET

// func listAVX512(dst *positions, masks []uint64, first uint32) (n int)
TEXT ·listAVX512(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), next
	MOVQ masks_base+8(FP), in
	MOVQ masks_len+16(FP), left
	MOVL first+32(FP), origin
	VMOVDQU64    counting<>(SB), Z0
	VPBROADCASTD origin, Z1
	MOVL         $64, R8
	VPBROADCASTD R8, Z2

loop:
	NEXT_MASK
	KMOVQ         mask, K1
	VPXOR         X3, X3, X3 // Zen 4 and 5 would wait for its old value
	VPCOMPRESSB.Z Z0, K1, Z3

more:
	VPMOVZXBD X3, Z4
	VPADDD    Z1, Z4, Z4
	VMOVDQU32 Z4, (out)
	VALIGND   $4, Z3, Z3, Z3
	ADDQ      $64, out
	CMPQ      out, next
	JB        more
	VPADDD    Z2, Z1, Z1
	ADDQ      $8, in
	DECQ      left
	JNZ       loop
	SUBQ      dst+0(FP), next
	SHRQ      $2, next
	MOVQ      next, n+40(FP)
	VZEROUPPER
	RET
