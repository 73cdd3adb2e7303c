//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The encoder of encode_go.go, for two groups of four symbols at a time.

#define state  R1
#define words  R2
#define next   R3
#define out    R4
#define in     R5
#define inEnd  R6
#define bits   R7
#define count  R8
#define wordA  R9
#define wordB  R10
#define symbol R11
#define temp   R12
#define words1 R13 // of tree 1

#define LOOK_UP_ONE_TREE(i, word) \
	MOVBU i(in), symbol; \
	MOVD  (words)(symbol<<3), word

// LOOK_UP_IN takes the words of the current tree in temp.
#define LOOK_UP_IN(i, word) \
	MOVBU i(in), symbol; \
	MOVD  (temp)(symbol<<3), word; \
	MOVD  (next)(symbol<<3), symbol; \
	LSR   state, symbol, state

#define LOOK_UP_TWO_TREES(i, word) \
	TST  $8, state; \
	CSEL EQ, words, words1, temp; \
	LOOK_UP_IN(i, word)

// A tree's words take 8 × 256 bytes.
#define LOOK_UP(i, word) \
	AND $0x38, state, temp; \
	ADD temp<<8, words, temp; \
	LOOK_UP_IN(i, word)

#define PUT_PAIR \
	ADD wordA, wordB, temp; \
	LSR wordB, wordA; \
	ORR wordB, wordA; \
	ADD temp, count; \
	LSR temp, bits; \
	ORR wordA, bits

#define FLUSH \
	NEG  count, temp; \
	LSR  temp, bits, temp; \
	MOVD temp, (out); \
	UBFX $3, count, $5, temp; \
	ADD  temp, out; \
	AND  $~0xf8, count

#define GROUP(lookUp, i) \
	lookUp((i+0), wordA); \
	lookUp((i+1), wordB); \
	PUT_PAIR; \
	lookUp((i+2), wordA); \
	lookUp((i+3), wordB); \
	PUT_PAIR; \
	FLUSH

#define LOOP(lookUp, loop) \
loop: \
	GROUP(lookUp, 0); \
	GROUP(lookUp, 4); \
	ADD $8, in; \
	CMP inEnd, in; \
	BNE loop

// func encodeARM64(p *packer, t *encodeTables, dst, src []byte) (read, written int)
TEXT ·encodeARM64(SB), NOSPLIT, $0-80
	MOVD p+0(FP), R0
	MOVD t+8(FP), temp
	MOVD dst_base+16(FP), out
	MOVD src_base+40(FP), in
	MOVD src_len+48(FP), inEnd
	AND  $~7, inEnd
	MOVD inEnd, read+64(FP)
	ADD  in, inEnd
	MOVD packer_bits(R0), bits
	MOVD packer_count(R0), count
	MOVD packer_tree(R0), state
	LSL  $3, state
	ADD  $encodeTables_words, temp, words
	MOVD $encodeTables_next, next
	ADD  temp, next
	MOVD encodeTables_trees(temp), temp
	ADD  $(8*256), words, words1
	CMP  $2, temp
	BEQ  twoTrees
	BHI  trees

	LOOP(LOOK_UP_ONE_TREE, oneTree)
	B save

	LOOP(LOOK_UP_TWO_TREES, twoTrees)
	B save

	LOOP(LOOK_UP, trees)

save:
	CMPW  $const_missingWord, count
	MOVBU packer_missing(R0), temp
	CSINC LO, temp, ZR, temp
	MOVB  temp, packer_missing(R0)
	AND   $7, count
	UBFX  $3, state, $3, state
	MOVD  bits, packer_bits(R0)
	MOVD  count, packer_count(R0)
	MOVD  state, packer_tree(R0)
	MOVD  dst_base+16(FP), temp
	SUB   temp, out
	MOVD  out, written+72(FP)
	RET
