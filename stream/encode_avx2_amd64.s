//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The AVX2 encoder goes over each piece of its input three times. It finds each symbol's
// index in encodeTables.short, which is 256 × its tree + the symbol. It looks up the
// codewords and joins them into runs, of four and of eight. Last it appends the runs to
// the stream: those of eight if all of them fit in a register, and otherwise those of four.
//
// As in the other kernels, bits are held at the top of a quadword.

#define PIECE 512

// A run of MAX_RUN bits fits in a register beside the bits of an unfinished byte.
#define MAX_RUN 56

#define tables R8
#define in     SI
#define left   R9  // symbols
#define out    DI
#define bits   R10
#define room   R11 // 7 less the bits of the unfinished byte
#define tree   R12
#define piece  R13 // its length
#define work   R14
#define index  R15 // of a symbol in the piece

// The aligned scratch memory at work. The runs come in fours, which are followed by their
// lengths. The frame's size is 32 for alignment + INDEXES + 2*(PIECE+32).
#define FOURS   0
#define EIGHTS  (4*PIECE)
#define INDEXES (6*PIECE)

#define INDEX(i) (INDEXES+2*(i))(work)(index*2)

// Y0 to Y7 are scratch.
#define zero       Y8
#define lengthMask Y9
#define longest    Y10 // the greatest length seen, to spot missing symbols
#define longestRun Y11 // of eight symbols, in this piece

// These are for two trees.
#define nibbleMask Y12
#define topBits    Y13
#define bitOfByte  Y14 // byte i is 1 << i%8
#define ones       Y15

// Byte i is i/8, which spreads the bytes of a mask over the bytes of their bits.
DATA spread<>+0(SB)/8, $0x0000000000000000
DATA spread<>+8(SB)/8, $0x0101010101010101
DATA spread<>+16(SB)/8, $0x0202020202020202
DATA spread<>+24(SB)/8, $0x0303030303030303
GLOBL spread<>(SB), RODATA|NOPTR, $32

#define BROADCAST(value, dst) \
	MOVQ         $value, AX; \
	VMOVQ        AX, X0; \
	VPBROADCASTQ X0, dst

// IS_MASTER sets dst to the mask of the symbols in Y0 that are masters in tree k. Y1 has
// the symbols with their top bits flipped, and Y2 their bits in encodeTables.masterRows.
#define IS_MASTER(k, dst) \
	VBROADCASTI128 (encodeTables_masterRows+32*k)(tables), Y3; \
	VBROADCASTI128 (encodeTables_masterRows+32*k+16)(tables), Y4; \
	VPSHUFB        Y0, Y3, Y3; \
	VPSHUFB        Y1, Y4, Y4; \
	VPOR           Y4, Y3, Y3; \
	VPAND          Y2, Y3, Y3; \
	VPCMPEQB       Y2, Y3, Y3; \
	VPMOVMSKB      Y3, dst

#define XOR_BELOW(n) \
	MOVL CX, DX; \
	SHLL $n, DX; \
	XORL DX, CX

// STORE_INDEXES stores those of the 32 symbols in Y0, whose trees are in Y1.
#define STORE_INDEXES \
	VPUNPCKLBW   Y1, Y0, Y2; \
	VPUNPCKHBW   Y1, Y0, Y3; \
	VMOVDQA      X2, INDEX(0); \
	VMOVDQA      X3, INDEX(8); \
	VEXTRACTI128 $1, Y2, INDEX(16); \
	VEXTRACTI128 $1, Y3, INDEX(24)

// FOLLOW records the tree of symbol i, times eight, in the place of the indexes, and
// finds the next as lookUp does.
#define FOLLOW(i) \
	MOVBLZX (i)(in)(index*1), AX; \
	MOVB    tree, (INDEXES+(i))(work)(index*2); \
	SHRXQ   tree, encodeTables_next(tables)(AX*8), tree

#define EIGHT_TIMES(step, i) step(i); step(i+1); step(i+2); step(i+3); step(i+4); step(i+5); step(i+6); step(i+7)

// LOOK_UP puts the codewords of symbols i to i+7 in dst. Gathers are slower.
#define LOOK_UP_ONE(i, j, dst) \
	MOVWLZX INDEX(i+j), AX; \
	VPINSRW $j, encodeTables_short(tables)(AX*2), dst, dst

#define LOOK_UP(i, dst) \
	MOVWLZX INDEX(i), AX; \
	VMOVD   encodeTables_short(tables)(AX*2), dst; \
	LOOK_UP_ONE(i, 1, dst); \
	LOOK_UP_ONE(i, 2, dst); \
	LOOK_UP_ONE(i, 3, dst); \
	LOOK_UP_ONE(i, 4, dst); \
	LOOK_UP_ONE(i, 5, dst); \
	LOOK_UP_ONE(i, 6, dst); \
	LOOK_UP_ONE(i, 7, dst)

// JOIN turns the 16 codewords in runs into four runs of four, and sets their lengths.
#define JOIN(runs, lengths) \
	VPAND    lengthMask, runs, lengths; \
	VPXOR    lengths, runs, runs; \
	VPMAXUB  lengths, longest, longest; \
	VPSLLD   $16, runs, Y4; \
	VPSRLD   $16, lengths, Y5; \
	VPSRLVD  Y5, Y4, Y4; \
	VPBLENDW $0x55, zero, runs, runs; \
	VPOR     Y4, runs, runs; \
	VPSLLQ   $32, runs, Y4; \
	VPBLENDD $0x55, zero, lengths, Y5; \
	VPSADBW  zero, Y5, Y5; \
	VPSRLVQ  Y5, Y4, Y4; \
	VPBLENDD $0x55, zero, runs, runs; \
	VPOR     Y4, runs, runs; \
	VPSADBW  zero, lengths, lengths

// APPEND writes out run i of the four at BX. It takes 3 in DX.
#define APPEND(i) \
	MOVQ  (32+8*i)(BX), AX; \
	SHRXQ AX, bits, bits; \
	ORQ   (8*i)(BX), bits; \
	SUBQ  AX, room; \
	LEAL  57(room), AX; \
	SHRXQ AX, bits, AX; \
	MOVQ  AX, (out); \
	SARXQ DX, room, AX; \
	SUBQ  AX, out; \
	ANDL  $7, room

// func encodeAVX2(p *packer, t *encodeTables, dst, src []byte) (written int)
TEXT ·encodeAVX2(SB), 0, $4192-72
	MOVQ  p+0(FP), BX
	MOVQ  t+8(FP), tables
	MOVQ  dst_base+16(FP), out
	MOVQ  src_base+40(FP), in
	MOVQ  src_len+48(FP), left
	MOVQ  packer_bits(BX), bits
	MOVQ  packer_count(BX), room
	XORL  $7, room
	MOVQ  packer_tree(BX), tree
	LEAQ  31(SP), work
	ANDQ  $~31, work
	VPXOR zero, zero, zero
	VPXOR longest, longest, longest
	BROADCAST(0x000f000f000f000f, lengthMask)
	BROADCAST(0x0f0f0f0f0f0f0f0f, nibbleMask)
	BROADCAST(0x8080808080808080, topBits)
	BROADCAST(0x8040201008040201, bitOfByte)
	BROADCAST(0x0101010101010101, ones)

nextPiece:
	MOVL    $PIECE, piece
	CMPQ    left, piece
	CMOVQCS left, piece
	XORL    index, index
	CMPQ    encodeTables_trees(tables), $2
	JEQ     twoTrees
	JHI     moreTrees

oneTree:
	VPMOVZXBW (in)(index*1), Y0
	VMOVDQA   Y0, INDEX(0)
	ADDQ      $16, index
	CMPQ      index, piece
	JCS       oneTree
	JMP       indexed

twoTrees:
	VMOVDQU (in)(index*1), Y0
	VPXOR   topBits, Y0, Y1
	VPSRLW  $4, Y0, Y2
	VPAND   nibbleMask, Y2, Y2
	VPSHUFB Y2, bitOfByte, Y2
	IS_MASTER(0, AX)
	IS_MASTER(1, BX)

	// This is the addition that findTrees in the AVX-512 kernel explains. It has room for
	// a 33rd bit, which is the tree after these symbols once the XOR of all of AX is added.
	XORL    AX, BX
	MOVL    AX, CX
	XOR_BELOW(1)
	XOR_BELOW(2)
	XOR_BELOW(4)
	XOR_BELOW(8)
	XOR_BELOW(16)
	ADDQ    CX, CX
	ANDNL   CX, BX, DX
	XORQ    BX, CX
	LEAQ    (BX)(DX*2), DX
	ADDQ    DX, tree
	XORQ    CX, tree
	VMOVD   tree, X1
	SHRQ    $32, tree

	VPBROADCASTD X1, Y1
	VPSHUFB      spread<>(SB), Y1, Y1
	VPAND        bitOfByte, Y1, Y1
	VPMINUB      ones, Y1, Y1
	STORE_INDEXES
	ADDQ         $32, index
	CMPQ         index, piece
	JCS          twoTrees
	JMP          indexed

moreTrees:
	SHLL $3, tree

follow:
	EIGHT_TIMES(FOLLOW, 0)
	EIGHT_TIMES(FOLLOW, 8)
	EIGHT_TIMES(FOLLOW, 16)
	EIGHT_TIMES(FOLLOW, 24)
	ADDQ    $32, index
	CMPQ    index, piece
	JCS     follow
	MOVBLZX tree, tree
	SHRL    $3, tree
	XORL    index, index

pairUp:
	VMOVDQU (in)(index*1), Y0
	VMOVDQA INDEX(0), Y1
	VPSRLW  $3, Y1, Y1
	STORE_INDEXES
	ADDQ    $32, index
	CMPQ    index, piece
	JCS     pairUp

indexed:
	// Past the end of the input, the indexes name a word with no bits.
	BROADCAST(const_noSymbol*0x0001000100010001, Y0)
	VMOVDQU Y0, INDEXES(work)(piece*2)
	VMOVDQU Y0, (INDEXES+32)(work)(piece*2)
	XORL    index, index
	VPXOR   longestRun, longestRun, longestRun
	PCALIGN $32

lookUp:
	LOOK_UP(0, X0)
	LOOK_UP(8, X1)
	VINSERTI128 $1, X1, Y0, Y0
	LOOK_UP(16, X2)
	LOOK_UP(24, X3)
	VINSERTI128 $1, X3, Y2, Y2
	JOIN(Y0, Y1)
	JOIN(Y2, Y3)
	VMOVDQA     Y0, (FOURS+0)(work)(index*4)
	VMOVDQA     Y1, (FOURS+32)(work)(index*4)
	VMOVDQA     Y2, (FOURS+64)(work)(index*4)
	VMOVDQA     Y3, (FOURS+96)(work)(index*4)

	// The even runs go to Y4, and the odd ones to Y0.
	VPUNPCKLQDQ Y2, Y0, Y4
	VPUNPCKHQDQ Y2, Y0, Y0
	VPUNPCKLQDQ Y3, Y1, Y5
	VPUNPCKHQDQ Y3, Y1, Y1
	VPSRLVQ     Y1, Y4, Y4
	VPOR        Y4, Y0, Y0
	VPADDQ      Y5, Y1, Y1
	VPMAXUB     Y1, longestRun, longestRun
	VMOVDQA     Y0, (EIGHTS+0)(work)(index*2)
	VMOVDQA     Y1, (EIGHTS+32)(work)(index*2)
	ADDQ        $32, index
	CMPQ        index, piece
	JCS         lookUp

	BROADCAST(MAX_RUN, Y0)
	VPCMPGTB Y0, longestRun, Y0
	VPTEST   Y0, Y0
	MOVL     $3, DX
	JEQ      eights
	LEAQ     FOURS(work), BX
	LEAQ     (BX)(index*4), CX

appendFours:
	APPEND(0)
	APPEND(1)
	APPEND(2)
	APPEND(3)
	ADDQ $64, BX
	CMPQ BX, CX
	JNE  appendFours
	JMP  pieceDone

eights:
	LEAQ EIGHTS(work), BX
	LEAQ (BX)(index*2), CX

appendEights:
	// Unpacking works within each half of a vector, which left these out of order.
	APPEND(0)
	APPEND(2)
	APPEND(1)
	APPEND(3)
	ADDQ $64, BX
	CMPQ BX, CX
	JNE  appendEights

pieceDone:
	ADDQ piece, in
	SUBQ piece, left
	JNE  nextPiece

	MOVQ     p+0(FP), BX
	BROADCAST(const_MaxLength*0x0101010101010101, Y0)
	VPCMPGTB Y0, longest, Y0
	VPTEST   Y0, Y0
	SETNE    AX
	ORB      AX, packer_missing(BX)
	XORL     $7, room
	MOVQ     bits, packer_bits(BX)
	MOVQ     room, packer_count(BX)
	MOVQ     tree, packer_tree(BX)
	SUBQ     dst_base+16(FP), out
	MOVQ     out, written+64(FP)
	VZEROUPPER
	RET
