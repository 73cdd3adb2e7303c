//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The vector encoder does no scalar work per symbol. It goes over each piece of
// its input three times: to find the tree that each symbol falls in, to look up
// the codewords and join them in fours, and to append those runs to the stream.
// As one loop, the chain would be too long for the CPU to overlap its turns.
//
// As in the scalar kernels, bits are held at the top of their lane.

#define PIECE 1024

#define in    SI
#define inEnd R9
#define out   DI
#define tree  R10
#define trees R11
#define piece R12 // its length
#define index R13 // of a symbol in the piece
#define work  R14

// The aligned scratch memory at work, four bytes a symbol: for each 32, their runs
// and the lengths. Each 64 first have their trees here, as a mask.
#define WORK(offset) offset(work)(index*4)

// Z0-Z3 are scratch, and Z16-Z31 hold the tables low[0], high[0], low[1], high[1].
#define lastHalf  Z4  // interleaves the last 32 bytes of lows and highs
#define lows      Z5
#define highs     Z6
#define lastBits  Z7  // in every lane: the stream's latest 64 bits
#define count     Z8  // in every lane: how many of them are not yet written
#define longest   Z9  // the greatest length seen, to spot missing symbols
#define zero      Z10
#define lengthMask Z11
#define lastLane  Z12 // 7 in every quadword
#define masters   Z13
#define firstHalf Z14 // interleaves their first 32
#define fromTop   Z15 // each byte's distance from the top of its quadword
#define isLow     K1  // the symbols below 128
#define isHigh    K2
#define oddWords  K6
#define oddDwords K7

// LOOK_UP sets dst to the bytes that a 256-byte table has for the symbols in Z0.
// Each permute replaces the indexes in its half of the alphabet.
#define LOOK_UP(t0, t1, t2, t3, dst) \
	VMOVDQA64 Z0, dst; \
	VPERMI2B  t1, t0, isLow, dst; \
	VPERMI2B  t3, t2, isHigh, dst

// EXTEND lengthens the runs of bits in Z0, whose lengths are in Z1, by the runs
// that end `back` lanes earlier.
#define EXTEND(back) \
	VALIGNQ $(8-back), zero, Z0, Z2; \
	VALIGNQ $(8-back), zero, Z1, Z3; \
	VPSRLVQ Z1, Z2, Z2; \
	VPORQ   Z2, Z0, Z0; \
	VPADDQ  Z3, Z1, Z1

// JOIN turns half of lows and highs into 8 runs of four codewords in Z0, with their
// lengths in Z1.
#define JOIN(half) \
	VMOVDQA64   half, Z0; \
	VPERMI2B    highs, lows, Z0; \
	VPANDQ      lengthMask, Z0, Z1; \
	VPANDNQ     Z0, lengthMask, Z0; \
	VPMAXUB     Z1, longest, longest; \
	VPSLLD      $16, Z0, Z2; \
	VPSRLD      $16, Z1, Z3; \
	VPSRLVD     Z3, Z2, Z2; \
	VMOVDQU16.Z Z0, oddWords, Z0; \
	VPORQ       Z2, Z0, Z0; \
	VPSLLQ      $32, Z0, Z2; \
	VPSRLQ      $32, Z1, Z3; \
	VPSADBW     zero, Z3, Z3; \
	VPSRLVQ     Z3, Z2, Z2; \
	VMOVDQA32.Z Z0, oddDwords, Z0; \
	VPORQ       Z2, Z0, Z0; \
	VPSADBW     zero, Z1, Z1

// APPEND writes out the runs that JOIN made. After the scan, each lane has the
// 64 bits that end with its run (Z0) and the position of that end (Z1). It then
// drops its unfinished byte, which a later lane finishes, and keeps as many top
// bytes as were finished since the lane before.
#define APPEND \
	EXTEND(1); \
	EXTEND(2); \
	EXTEND(4); \
	VPSRLVQ     Z1, lastBits, Z2; \
	VPORQ       Z2, Z0, Z0; \
	VPADDQ      count, Z1, Z1; \
	VPANDQ      lastLane, Z1, Z2; \
	VPERMQ      Z0, lastLane, lastBits; \
	VPERMQ      Z2, lastLane, count; \
	VPSLLVQ     Z2, Z0, Z0; \
	VPSRLQ      $3, Z1, Z1; \
	VALIGNQ     $7, zero, Z1, Z2; \
	VPSUBQ      Z2, Z1, Z1; \
	VPMULTISHIFTQB Z1, zero, Z1; \
	VPCMPGTB    fromTop, Z1, K3; \
	VPCOMPRESSB Z0, K3, Z0; \
	VMOVDQU64   Z0, (out); \
	KMOVQ       K3, AX; \
	POPCNTQ     AX, AX; \
	ADDQ        AX, out

// The permutation that interleaves the first 32 bytes of two vectors.
DATA interleave<>+0(SB)/8, $0x4303420241014000
DATA interleave<>+8(SB)/8, $0x4707460645054404
DATA interleave<>+16(SB)/8, $0x4b0b4a0a49094808
DATA interleave<>+24(SB)/8, $0x4f0f4e0e4d0d4c0c
DATA interleave<>+32(SB)/8, $0x5313521251115010
DATA interleave<>+40(SB)/8, $0x5717561655155414
DATA interleave<>+48(SB)/8, $0x5b1b5a1a59195818
DATA interleave<>+56(SB)/8, $0x5f1f5e1e5d1d5c1c
GLOBL interleave<>(SB), RODATA|NOPTR, $64

// Byte i selects the bit of symbol%4 = i in encodeTables.masters.
DATA masterBits<>+0(SB)/4, $0x08040201
GLOBL masterBits<>(SB), RODATA|NOPTR, $4

// A carry-less multiply by this gives each bit the XOR of those below it.
DATA belowBits<>+0(SB)/8, $-2
GLOBL belowBits<>(SB), RODATA|NOPTR, $16

#define BROADCAST(value, dst) \
	MOVQ         $value, AX; \
	VPBROADCASTQ AX, dst

#define LOAD_TABLE(offset, t0, t1, t2, t3) \
	VMOVDQU64 (offset+0)(BX), t0; \
	VMOVDQU64 (offset+64)(BX), t1; \
	VMOVDQU64 (offset+128)(BX), t2; \
	VMOVDQU64 (offset+192)(BX), t3

// func encodeAVX512(p *packer, t *encodeTables, dst, src []byte) (read, written int)
TEXT ·encodeAVX512(SB), 0, $4160-80
	MOVQ p+0(FP), R8
	MOVQ t+8(FP), BX
	MOVQ dst_base+16(FP), out
	MOVQ src_base+40(FP), in
	MOVQ src_len+48(FP), inEnd
	ANDQ $~63, inEnd
	MOVQ inEnd, read+64(FP)
	ADDQ in, inEnd

	MOVQ         packer_tree(R8), tree
	VPBROADCASTQ packer_bits(R8), lastBits
	VPBROADCASTQ packer_count(R8), count
	MOVQ         encodeTables_trees(BX), trees
	VMOVDQU64    encodeTables_masters(BX), masters
	LOAD_TABLE(encodeTables_low, Z16, Z17, Z18, Z19)
	LOAD_TABLE(encodeTables_high, Z20, Z21, Z22, Z23)
	LOAD_TABLE(encodeTables_low+256, Z24, Z25, Z26, Z27)
	LOAD_TABLE(encodeTables_high+256, Z28, Z29, Z30, Z31)

	VPXORQ    zero, zero, zero
	VPXORQ    longest, longest, longest
	VMOVDQU64 interleave<>(SB), firstHalf
	BROADCAST(0x2020202020202020, lastHalf)
	VPADDB    firstHalf, lastHalf, lastHalf
	BROADCAST(0x000f000f000f000f, lengthMask)
	BROADCAST(7, lastLane)
	BROADCAST(0x0001020304050607, fromTop)
	MOVL      $0xaaaaaaaa, AX
	KMOVD     AX, oddWords
	KMOVW     AX, oddDwords

	LEAQ      63(SP), work
	ANDQ      $~63, work

nextPiece:
	MOVQ    inEnd, piece
	SUBQ    in, piece
	MOVL    $PIECE, AX
	CMPQ    piece, AX
	CMOVQHI AX, piece
	XORL    index, index
	CMPQ    trees, $1
	JEQ     lookUp

findTrees:
	// AX, BX = the symbols that are masters in tree 0, in tree 1.
	VMOVDQU64    (in)(index*1), Z0
	VPSRLW       $2, Z0, Z1
	VPERMB       masters, Z1, Z1
	VPBROADCASTD masterBits<>(SB), Z2
	VPERMB       Z2, Z0, Z2
	VPTESTMB     Z2, Z1, K3
	VPSLLW       $4, Z2, Z2
	VPTESTMB     Z2, Z1, K4
	KMOVQ        K3, AX
	KMOVQ        K4, BX

	// With A = AX and K = AX ^ BX, the tree after symbol i is A[i] ^ K[i]&tree[i].
	// Let X[i] be the XOR of the bits of A below i. Then tree ^ X passes unchanged
	// over a 1 in K and is set to X after a 0, just as a carry passes through an
	// addition: tree = ((G|K) + G + tree[0]) ^ K ^ X, where G = X &^ K.
	XORQ       AX, BX
	VMOVQ      AX, X1
	VPCLMULQDQ $0, belowBits<>(SB), X1, X1
	VMOVQ      X1, CX
	ANDNQ      CX, BX, DX
	XORQ       BX, CX
	LEAQ       (BX)(DX*2), DX
	ADDQ       tree, DX
	XORQ       CX, DX
	MOVQ       DX, WORK(0)
	ANDQ       DX, BX
	XORQ       BX, AX
	SHRQ       $63, AX
	MOVQ       AX, tree
	ADDQ       $64, index
	CMPQ       index, piece
	JNE        findTrees
	XORL       index, index

lookUp:
	VMOVDQU64 (in)(index*1), Z0
	VPMOVB2M  Z0, isHigh
	KNOTQ     isHigh, isLow
	LOOK_UP(Z16, Z17, Z18, Z19, lows)
	LOOK_UP(Z20, Z21, Z22, Z23, highs)
	CMPQ      trees, $1
	JEQ       join
	LOOK_UP(Z24, Z25, Z26, Z27, Z1)
	LOOK_UP(Z28, Z29, Z30, Z31, Z2)
	KMOVQ     WORK(0), K3
	VMOVDQU8  Z1, K3, lows
	VMOVDQU8  Z2, K3, highs

join:
	JOIN(firstHalf)
	VMOVDQA64 Z0, WORK(0)
	VMOVDQA64 Z1, WORK(64)
	JOIN(lastHalf)
	VMOVDQA64 Z0, WORK(128)
	VMOVDQA64 Z1, WORK(192)
	ADDQ      $64, index
	CMPQ      index, piece
	JNE       lookUp
	XORL      index, index

append:
	VMOVDQA64 WORK(0), Z0
	VMOVDQA64 WORK(64), Z1
	APPEND
	ADDQ      $32, index
	CMPQ      index, piece
	JNE       append

	ADDQ piece, in
	CMPQ in, inEnd
	JNE  nextPiece

	BROADCAST(const_MaxLength*0x0101010101010101, Z0)
	VPCMPGTB Z0, longest, K3
	KORTESTQ K3, K3
	SETNE    AX
	ORB      AX, packer_missing(R8)
	VMOVQ    X7, packer_bits(R8)  // lastBits
	VMOVQ    X8, packer_count(R8) // count
	MOVQ     tree, packer_tree(R8)
	SUBQ     dst_base+16(FP), out
	MOVQ     out, written+72(FP)
	VZEROUPPER
	RET
