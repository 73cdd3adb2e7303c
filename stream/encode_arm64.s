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
#define index  R12

#define LOOK_UP_ONE_TREE(i, word) \
	MOVBU i(in), symbol; \
	MOVD  (words)(symbol<<3), word

#define LOOK_UP(i, word) \
	MOVBU i(in), symbol; \
	UBFX  $3, state, $3, index; \
	MOVD  (next)(symbol<<3), word; \
	LSR   state, word, state; \
	ORR   index<<8, symbol; \
	MOVD  (words)(symbol<<3), word

#define PUT_PAIR \
	ADD wordA, wordB, index; \
	LSR wordB, wordA; \
	ORR wordB, wordA; \
	ADD index, count; \
	LSR index, bits; \
	ORR wordA, bits

#define FLUSH \
	NEG  count, index; \
	LSR  index, bits, index; \
	MOVD index, (out); \
	UBFX $3, count, $5, index; \
	ADD  index, out; \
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
	MOVD t+8(FP), index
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
	ADD  $encodeTables_words, index, words
	MOVD $encodeTables_next, next
	ADD  index, next
	MOVD encodeTables_trees(index), index
	CMP  $1, index
	BNE  trees

	LOOP(LOOK_UP_ONE_TREE, oneTree)
	B save

	LOOP(LOOK_UP, trees)

save:
	CMPW  $const_missingWord, count
	MOVBU packer_missing(R0), index
	CSINC LO, index, ZR, index
	MOVB  index, packer_missing(R0)
	AND   $7, count
	UBFX  $3, state, $3, state
	MOVD  bits, packer_bits(R0)
	MOVD  count, packer_count(R0)
	MOVD  state, packer_tree(R0)
	MOVD  dst_base+16(FP), index
	SUB   index, out
	MOVD  out, written+72(FP)
	RET
