//go:build !purego

#include "textflag.h"

// The kernels of sparse.go. With AVX2 a step takes 32 bytes, as four groups whose mask
// bytes choose their shuffles. With AVX-512 it compresses or expands 64.

#define bytes    SI  // walks the unsplit bytes
#define end      R8
#define marks    DX  // walks the mask
#define cursor   DI  // walks the other bytes
#define shuffles R9  // packShuffles or spreadShuffles
#define start    R10 // of the other bytes, when merging

// PACK8 moves the marked ones of eight bytes to others. BX has their mask byte
// in its low bits.
#define PACK8(offset) \
	MOVBLZX BX, AX; \
	SHRL    $8, BX; \
	VMOVQ   offset(bytes), X1; \
	VMOVQ   (shuffles)(AX*8), X2; \
	VPSHUFB X2, X1, X1; \
	VMOVQ   X1, (cursor); \
	POPCNTL AX, AX; \
	ADDQ    AX, cursor

// func splitSparseAVX2(others, mask, src []byte, value byte) (kept int)
TEXT ·splitSparseAVX2(SB), NOSPLIT, $0-88
	MOVQ         others_base+0(FP), cursor
	MOVQ         mask_base+24(FP), marks
	MOVQ         src_base+48(FP), bytes
	MOVQ         src_len+56(FP), end
	ADDQ         bytes, end
	MOVBLZX      value+72(FP), AX
	VMOVD        AX, X0
	VPBROADCASTB X0, Y0
	LEAQ         ·packShuffles(SB), shuffles

loop:
	VPCMPEQB  (bytes), Y0, Y1
	VPMOVMSKB Y1, BX
	NOTL      BX
	MOVL      BX, (marks)
	PACK8(0)
	PACK8(8)
	PACK8(16)
	PACK8(24)
	ADDQ      $4, marks
	ADDQ      $32, bytes
	CMPQ      bytes, end
	JNE       loop

	SUBQ others_base+0(FP), cursor
	MOVQ cursor, kept+80(FP)
	VZEROUPPER
	RET

// func splitSparseAVX512(others, mask, src []byte, value byte) (kept int)
TEXT ·splitSparseAVX512(SB), NOSPLIT, $0-88
	MOVQ         others_base+0(FP), cursor
	MOVQ         mask_base+24(FP), marks
	MOVQ         src_base+48(FP), bytes
	MOVQ         src_len+56(FP), end
	ADDQ         bytes, end
	MOVBLZX      value+72(FP), AX
	VPBROADCASTB AX, Z0

loop:
	VMOVDQU64   (bytes), Z1
	VPCMPB      $4, Z0, Z1, K1 // not equal
	VPCOMPRESSB Z1, K1, Z1     // compressing straight to memory is slow on AMD
	VMOVDQU64   Z1, (cursor)
	KMOVQ       K1, AX
	MOVQ        AX, (marks)
	POPCNTQ     AX, AX
	ADDQ        AX, cursor
	ADDQ        $8, marks
	ADDQ        $64, bytes
	CMPQ        bytes, end
	JNE         loop

	SUBQ others_base+0(FP), cursor
	MOVQ cursor, kept+80(FP)
	VZEROUPPER
	RET

// SPREAD8 loads the eight bytes that end with the last one it needs. They lie at
// or after the eight that it writes, so it never reads outside the array. X0 has
// the dominant byte.
#define SPREAD8(i) \
	MOVBLZX i(marks), AX; \
	VMOVQ   (shuffles)(AX*8), X2; \
	POPCNTL AX, AX; \
	ADDQ    AX, cursor; \
	VMOVLPS -8(cursor), X0, X1; \
	VPSHUFB X2, X1, X1; \
	VMOVQ   X1, (8*i)(bytes)

// func mergeSparseAVX2(dst, mask []byte, ahead int, value byte) (used int)
TEXT ·mergeSparseAVX2(SB), NOSPLIT, $0-72
	MOVQ         dst_base+0(FP), bytes
	MOVQ         dst_len+8(FP), end
	MOVQ         mask_base+24(FP), marks
	MOVQ         ahead+48(FP), cursor
	ADDQ         bytes, end
	ADDQ         bytes, cursor
	MOVQ         cursor, start
	MOVBLZX      value+56(FP), AX
	VMOVD        AX, X0
	VPBROADCASTB X0, X0
	LEAQ         ·spreadShuffles(SB), shuffles

loop:
	SPREAD8(0)
	SPREAD8(1)
	SPREAD8(2)
	SPREAD8(3)
	ADDQ $4, marks
	ADDQ $32, bytes
	CMPQ bytes, end
	JNE  loop

	SUBQ start, cursor
	MOVQ cursor, used+64(FP)
	RET

// func mergeSparseAVX512(dst, mask []byte, ahead int, value byte) (used int)
TEXT ·mergeSparseAVX512(SB), NOSPLIT, $0-72
	MOVQ         dst_base+0(FP), bytes
	MOVQ         dst_len+8(FP), end
	MOVQ         mask_base+24(FP), marks
	MOVQ         ahead+48(FP), cursor
	ADDQ         bytes, end
	ADDQ         bytes, cursor
	MOVQ         cursor, start
	MOVBLZX      value+56(FP), AX
	VPBROADCASTB AX, Z0

loop:
	MOVQ      (marks), AX
	KMOVQ     AX, K1
	VMOVDQA64 Z0, Z1
	VPEXPANDB (cursor), K1, Z1 // touches only the bytes that it takes
	VMOVDQU64 Z1, (bytes)
	POPCNTQ   AX, AX
	ADDQ      AX, cursor
	ADDQ      $8, marks
	ADDQ      $64, bytes
	CMPQ      bytes, end
	JNE       loop

	SUBQ start, cursor
	MOVQ cursor, used+64(FP)
	VZEROUPPER
	RET
