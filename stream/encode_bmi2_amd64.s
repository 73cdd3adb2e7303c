//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The scalar encoder, step for step as in encode_go.go.

#define tables R8
#define in     SI
#define inEnd  R9
#define out    DI
#define bits   R10
#define count  R11
#define state  R12
#define wordA  R13
#define wordB  DX

#define LOOK_UP_ONE_TREE(i, word) \
	MOVBLZX i(in), AX; \
	MOVQ    encodeTables_words(tables)(AX*8), word

#define LOOK_UP_TWO_TREES(i, word) \
	LOOK_UP_ONE_TREE(i, word); \
	TESTB   $8, state; \
	CMOVQNE (encodeTables_words+256*8)(tables)(AX*8), word; \
	SHRXQ   state, encodeTables_next(tables)(AX*8), state

#define LOOK_UP(i, word) \
	MOVBLZX i(in), AX; \
	MOVBLZX state, BX; \
	SHRXQ   state, encodeTables_next(tables)(AX*8), state; \
	SHLL    $5, BX; \
	ADDL    AX, BX; \
	MOVQ    encodeTables_words(tables)(BX*8), word

#define PUT_PAIR \
	SHRXQ wordB, wordA, AX; \
	ADDQ  wordB, wordA; \
	ORQ   wordB, AX; \
	SHRXQ wordA, bits, bits; \
	ADDQ  wordA, count; \
	ORQ   AX, bits

#define FLUSH \
	MOVBLZX count, BX; \
	MOVL    BX, AX; \
	NEGL    AX; \
	SHRXQ   AX, bits, AX; \
	MOVQ    AX, (out); \
	SHRL    $3, BX; \
	ADDQ    BX, out; \
	ANDL    $~0xf8, count

#define GROUP(lookUp) \
	lookUp(0, wordA); \
	lookUp(1, wordB); \
	PUT_PAIR; \
	lookUp(2, wordA); \
	lookUp(3, wordB); \
	PUT_PAIR; \
	FLUSH; \
	ADDQ $4, in; \
	CMPQ in, inEnd

// func encodeBMI2(p *packer, t *encodeTables, dst, src []byte) (read, written int)
TEXT ·encodeBMI2(SB), NOSPLIT, $0-80
	MOVQ p+0(FP), CX
	MOVQ t+8(FP), tables
	MOVQ dst_base+16(FP), out
	MOVQ src_base+40(FP), in
	MOVQ src_len+48(FP), inEnd
	ANDQ $~3, inEnd
	MOVQ inEnd, read+64(FP)
	ADDQ in, inEnd
	MOVQ packer_bits(CX), bits
	MOVQ packer_count(CX), count
	MOVQ packer_tree(CX), state
	SHLQ $3, state
	CMPQ encodeTables_trees(tables), $2
	JEQ  twoTrees
	JHI  trees

	PCALIGN $32

oneTree:
	GROUP(LOOK_UP_ONE_TREE)
	JNE oneTree
	JMP save

	PCALIGN $32

twoTrees:
	GROUP(LOOK_UP_TWO_TREES)
	JNE twoTrees
	JMP save

	PCALIGN $32

trees:
	GROUP(LOOK_UP)
	JNE trees

save:
	CMPL    count, $const_missingWord
	SETCC   AX
	ORB     AX, packer_missing(CX)
	ANDL    $7, count
	MOVBLZX state, state
	SHRL    $3, state
	MOVQ    bits, packer_bits(CX)
	MOVQ    count, packer_count(CX)
	MOVQ    state, packer_tree(CX)
	SUBQ    dst_base+16(FP), out
	MOVQ    out, written+72(FP)
	RET
