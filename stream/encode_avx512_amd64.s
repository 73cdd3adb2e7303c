//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The AVX-512 encoder does no scalar work per symbol. It goes over each piece of
// its input three times: to find the tree that each symbol falls in, to look up
// the codewords and join them in fours, and to append those runs to the stream.
// As one loop, the chain would be too long for the CPU to overlap its turns.
//
// As in the scalar kernels, bits are held at the top of their lane.

#define PIECE 1024

#define tables R8
#define in     SI
#define inEnd  R9
#define out    DI
#define tree   R10
#define trees  R11
#define piece  R12 // its length
#define index  R13 // of a symbol in the piece
#define work   R14

// The aligned scratch memory at work, four bytes a symbol: for each 32, their runs
// and the lengths. Each 64 first have their trees here: as a mask if there are two,
// and otherwise as bytes. The frame's size is 64 for alignment + 4*PIECE.
#define WORK(offset) offset(work)(index*4)

// Z0-Z3 are scratch. Z16-Z31 hold the tables low[0], high[0], low[1] and high[1], or
// are scratch too if there are more trees.
#define lastHalf   Z4  // interleaves the last 32 bytes of lows and highs
#define lows       Z5
#define highs      Z6
#define lastBits   Z7  // the stream's latest bits, in the last lane at least
#define count      Z8  // in every lane: how many of them are not yet written
#define longest    Z9  // the greatest length seen, to spot missing symbols
#define zero       Z10
#define lengthMask Z11
#define lastLane   Z12 // 7 in every quadword
#define masters    Z13
#define firstHalf  Z14 // interleaves the first 32 bytes of lows and highs
#define fromTop    Z15 // each byte's distance in bits from the top of its quadword
#define isHigh     K2  // the symbols from 128 up
#define triangle   K5  // bytes 0 to i of quadword i

// While runs are appended, these take the places of lows and highs.
#define lowBytes   Z5 // gathers the low bytes of all quadwords
#define runLengths Z6

#define LOAD_SYMBOLS \
	VMOVDQU64 (in)(index*1), Z0; \
	VPMOVB2M  Z0, isHigh

// LOOK_UP sets dst to the bytes that a 256-byte table has for the symbols in Z0.
#define LOOK_UP(t0, t1, t2, t3, dst) \
	VMOVDQA64 Z0, dst; \
	VMOVDQA64 Z0, Z3; \
	VPERMI2B  t1, t0, dst; \
	VPERMI2B  t3, t2, Z3; \
	VMOVDQU8  Z3, isHigh, dst

// LOOK_UP_WHERE sets some of lows and highs from the tables in Z24 to Z31.
#define LOOK_UP_WHERE(mask) \
	LOOK_UP(Z24, Z25, Z26, Z27, Z1); \
	LOOK_UP(Z28, Z29, Z30, Z31, Z2); \
	VMOVDQU8 Z1, mask, lows; \
	VMOVDQU8 Z2, mask, highs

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
	VPTERNLOGD.BCST $0xec, highHalf<>+2(SB), Z2, Z0; \
	VPSLLQ      $32, Z0, Z2; \
	VPSRLQ      $32, Z1, Z3; \
	VPSADBW     zero, Z3, Z3; \
	VPSRLVQ     Z3, Z2, Z2; \
	VPTERNLOGQ.BCST $0xec, highHalf<>(SB), Z2, Z0; \
	VPSADBW     zero, Z1, Z1

// JOIN_ALL stores the runs of 64 symbols, and goes back to loop for the rest of the piece.
// Symbols past its end get codewords of no bits.
#define JOIN_ALL(loop, whole) \
	MOVQ       piece, AX; \
	SUBQ       index, AX; \
	CMPQ       AX, $64; \
	JCC        whole; \
	MOVQ       $-1, DX; \
	BZHIQ      AX, DX, DX; \
	KMOVQ      DX, K3; \
	VMOVDQU8.Z lows, K3, lows; \
	VMOVDQU8.Z highs, K3, highs; \
whole: \
	JOIN(firstHalf); \
	VMOVDQA64 Z0, WORK(0); \
	VMOVDQA64 Z1, WORK(64); \
	JOIN(lastHalf); \
	VMOVDQA64 Z0, WORK(128); \
	VMOVDQA64 Z1, WORK(192); \
	ADDQ      $64, index; \
	CMPQ      index, piece; \
	JCS       loop

// The scans take the runs that JOIN made, with their lengths in Z1. They give each lane the
// bits that end with its run (Z0), back to the start of a byte at least, and the position
// of that end (Z1).
#define SCAN \
	EXTEND(1); \
	EXTEND(2); \
	EXTEND(4); \
	VPSRLVQ Z1, lastBits, Z2; \
	VPORQ   Z2, Z0, Z0; \
	VPERMQ  Z0, lastLane, lastBits

// SCAN_LONG is for runs of a byte or more, which need only the run before.
#define SCAN_LONG \
	VALIGNQ   $7, lastBits, Z0, Z2; \
	VMOVDQA64 Z0, lastBits; \
	VPSRLVQ   Z1, Z2, Z2; \
	VPORQ     Z2, Z0, Z0; \
	VPERMB.Z  Z1, lowBytes, triangle, Z1; \
	VPSADBW   zero, Z1, Z1

// APPEND writes out the runs up to symbol end. After the scan a lane drops its unfinished
// byte, which a later lane finishes, and keeps the top bytes that its own run reaches into.
#define APPEND(loop, scan, end) \
loop: \
	VMOVDQA64      WORK(0), Z0; \
	VMOVDQA64      WORK(64), Z1; \
	VMOVDQA64      Z1, runLengths; \
	scan; \
	VPADDQ         count, Z1, Z1; \
	VPANDQ         lastLane, Z1, Z2; \
	VPERMQ         Z2, lastLane, count; \
	VPSLLVQ        Z2, Z0, Z0; \
	VPSUBQ         Z2, runLengths, Z1; \
	VPMULTISHIFTQB Z1, zero, Z1; \
	VPCMPGTB       fromTop, Z1, K3; \
	VPCOMPRESSB    Z0, K3, Z0; \
	VMOVDQU64      Z0, (out); \
	KMOVQ          K3, AX; \
	POPCNTQ        AX, AX; \
	ADDQ           AX, out; \
	ADDQ           $32, index; \
	CMPQ           index, end; \
	JCS            loop

// With more than two trees, a symbol is a map from tree to tree, held in a quadword as in
// encodeTables.maps. Quadword i works on symbols 8i to 8i+7, whose maps are in Z16 to Z23.
#define allTrees Z24 // the identity
#define ownBytes Z25 // 8 in the odd quadwords, to keep a shuffle within each
#define maps0    Z26
#define maps1    Z27
#define carried  Z28 // in every byte: the next symbol's tree, as in the last quadword
#define eights   Z29 // moves a tree from one quadword to its neighbour

// Trees have ownBytes added, in maps too, so a shuffle applies a map. GET_MAP takes the
// numbers of the maps in Z1.
#define GET_MAP(j, map) \
	VPSRLQ   $(8*j), Z1, map; \
	VPERMI2Q maps1, maps0, map; \
	VPORQ    ownBytes, map, map

// RECORD shifts the tree in Z0 into Z1, and takes it past a symbol.
#define RECORD(j, map) \
	VPSHRDQ $8, Z0, Z1, Z1; \
	VPSHUFB Z0, map, Z0

#define EACH_MAP(step) \
	step(0, Z16); \
	step(1, Z17); \
	step(2, Z18); \
	step(3, Z19); \
	step(4, Z20); \
	step(5, Z21); \
	step(6, Z22); \
	step(7, Z23)

// The high half of a quadword and, read from byte 2, of a doubleword.
DATA highHalf<>+0(SB)/8, $0xffffffff00000000
GLOBL highHalf<>(SB), RODATA|NOPTR, $8

DATA oddQuadwords<>+8(SB)/8, $0x0808080808080808
GLOBL oddQuadwords<>(SB), RODATA|NOPTR, $16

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

#define LOAD_TABLE(base, offset, t0, t1, t2, t3) \
	VMOVDQU64 (offset+0)(base), t0; \
	VMOVDQU64 (offset+64)(base), t1; \
	VMOVDQU64 (offset+128)(base), t2; \
	VMOVDQU64 (offset+192)(base), t3

// func encodeAVX512(p *packer, t *encodeTables, dst, src []byte) (written int)
TEXT ·encodeAVX512(SB), 0, $4160-72
	MOVQ p+0(FP), BX
	MOVQ t+8(FP), tables
	MOVQ dst_base+16(FP), out
	MOVQ src_base+40(FP), in
	MOVQ src_len+48(FP), inEnd
	ADDQ in, inEnd

	MOVQ         packer_tree(BX), tree
	VPBROADCASTQ packer_bits(BX), lastBits
	VPBROADCASTQ packer_count(BX), count
	MOVQ         encodeTables_trees(tables), trees
	VMOVDQU64    encodeTables_masters(tables), masters
	LOAD_TABLE(tables, encodeTables_low, Z16, Z17, Z18, Z19)
	LOAD_TABLE(tables, encodeTables_high, Z20, Z21, Z22, Z23)
	LOAD_TABLE(tables, encodeTables_low+256, Z24, Z25, Z26, Z27)
	LOAD_TABLE(tables, encodeTables_high+256, Z28, Z29, Z30, Z31)

	VPXORQ    zero, zero, zero
	VPXORQ    longest, longest, longest
	VMOVDQU64 interleave<>(SB), firstHalf
	BROADCAST(0x2020202020202020, lastHalf)
	VPADDB    firstHalf, lastHalf, lastHalf
	BROADCAST(0x000f000f000f000f, lengthMask)
	BROADCAST(7, lastLane)
	BROADCAST(0x0008101820283038, fromTop)
	MOVQ      $0xff7f3f1f0f070301, AX
	KMOVQ     AX, triangle

	LEAQ 63(SP), work
	ANDQ $~63, work

nextPiece:
	MOVQ    inEnd, piece
	SUBQ    in, piece
	MOVL    $PIECE, AX
	CMPQ    piece, AX
	CMOVQHI AX, piece
	XORL    index, index
	CMPQ    trees, $2
	JCS     lookUp
	JHI     moreTrees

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
	JCS        findTrees
	XORL       index, index

lookUp:
	LOAD_SYMBOLS
	LOOK_UP(Z16, Z17, Z18, Z19, lows)
	LOOK_UP(Z20, Z21, Z22, Z23, highs)
	CMPQ      trees, $1
	JEQ       join
	KMOVQ     WORK(0), K3
	LOOK_UP_WHERE(K3)

join:
	JOIN_ALL(lookUp, whole)
	JMP append

moreTrees:
	BROADCAST(0x0706050403020100, allTrees)
	VBROADCASTI32X4 oddQuadwords<>(SB), ownBytes
	VMOVDQU64       encodeTables_maps(tables), maps0
	VMOVDQU64       (encodeTables_maps+64)(tables), maps1
	VPBROADCASTB    tree, carried
	BROADCAST(0x0808080808080808, eights)
	VPORQ           ownBytes, allTrees, allTrees
	VPORQ           eights, carried, carried

findMoreTrees:
	// Compose the maps of each eight symbols.
	LOAD_SYMBOLS
	LOAD_TABLE(tables, encodeTables_mapOf, Z16, Z17, Z18, Z19)
	LOOK_UP(Z16, Z17, Z18, Z19, Z1)
	EACH_MAP(GET_MAP)
	VPSHUFB   Z16, Z17, Z0
	VPSHUFB   Z18, Z19, Z1
	VPSHUFB   Z20, Z21, Z2
	VPSHUFB   Z22, Z23, Z3
	VPSHUFB   Z0, Z1, Z0
	VPSHUFB   Z2, Z3, Z2
	VPSHUFB   Z0, Z2, Z0

	// Put the maps of all earlier quadwords ahead of each.
	VALIGNQ   $7, allTrees, Z0, Z2
	VPXORQ    eights, Z2, Z2
	VPSHUFB   Z2, Z0, Z0
	VALIGNQ   $6, allTrees, Z0, Z2
	VPSHUFB   Z2, Z0, Z0
	VALIGNQ   $4, allTrees, Z0, Z2
	VPSHUFB   Z2, Z0, Z0

	// That gives the tree after each eight. From the one before, follow the symbols.
	VPXORQ    ownBytes, carried, Z2
	VPXORQ    eights, Z2, Z2
	VPSHUFB   Z2, Z0, Z2
	VALIGNQ   $7, carried, Z2, Z0
	VPERMQ    Z2, lastLane, carried
	VPXORQ    eights, Z0, Z0
	EACH_MAP(RECORD)
	VPANDNQ   Z1, eights, Z1
	VMOVDQA64 Z1, WORK(0)
	ADDQ      $64, index
	CMPQ      index, piece
	JCS       findMoreTrees
	VPEXTRB   $0, X28, tree // carried
	ANDL      $7, tree
	XORL      index, index

lookUpMore:
	LOAD_SYMBOLS
	MOVQ tables, BX
	XORL CX, CX

nextTree:
	LOAD_TABLE(BX, encodeTables_low, Z24, Z25, Z26, Z27)
	LOAD_TABLE(BX, encodeTables_high, Z28, Z29, Z30, Z31)
	VPBROADCASTB CX, Z1
	VPCMPEQB     WORK(0), Z1, K3
	LOOK_UP_WHERE(K3)
	ADDQ         $256, BX
	INCQ         CX
	CMPQ         CX, trees
	JNE          nextTree
	JOIN_ALL(lookUpMore, wholeMore)

append:
	XORL index, index
	CMPB encodeTables_longRuns(tables), $0
	JEQ  appendShort

	// The runs past the end of the input are not long, so they are left to the other loop.
	MOVQ   piece, DX
	ANDQ   $~31, DX
	JEQ    appendShort
	BROADCAST(0x3830282018100800, lowBytes)
	APPEND(appendLong, SCAN_LONG, DX)
	VPERMQ lastBits, lastLane, lastBits
	CMPQ   index, piece
	JEQ    pieceDone

	APPEND(appendShort, SCAN, piece)

pieceDone:
	ADDQ piece, in
	CMPQ in, inEnd
	JNE  nextPiece

	MOVQ     p+0(FP), BX
	BROADCAST(const_MaxLength*0x0101010101010101, Z0)
	VPCMPGTB Z0, longest, K3
	KORTESTQ K3, K3
	SETNE    AX
	ORB      AX, packer_missing(BX)
	VMOVQ    X7, packer_bits(BX)  // lastBits
	VMOVQ    X8, packer_count(BX) // count
	MOVQ     tree, packer_tree(BX)
	SUBQ     dst_base+16(FP), out
	MOVQ     out, written+64(FP)
	VZEROUPPER
	RET
