//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The decoders of decode_go.go, on all eight lanes at once. Lane k keeps its bit
// register in Rk and its output address in R(8+k). Its position is needed only once
// a round, and is in the frame.

#define EACH_LANE(step, i) \
	step(i, 0, R0, R8); \
	step(i, 1, R1, R9); \
	step(i, 2, R2, R10); \
	step(i, 3, R3, R11); \
	step(i, 4, R4, R12); \
	step(i, 5, R5, R13); \
	step(i, 6, R6, R14); \
	step(i, 7, R7, R15)

#define entry     R16
#define scratch   R17
#define positionA R19
#define positionB R20
#define table     R21
#define indexMask R22
#define in        R23
#define treeBits  R24
#define treeMask  R25
#define perRefill R26

#define position(k) (8+8*k)(RSP)
#define roundsLeft  72(RSP)
#define tables      80(RSP)

// USE_TABLE takes the tables in scratch.
#define USE_TABLE(slice) \
	LDP slice(scratch), (table, indexMask); \
	SUB $1, indexMask

// LOAD_LANE and SAVE_LANE take the lanes in positionA and dst in positionB.
#define LOAD_LANE(i, k, register, out) \
	MOVD (k*lane__size+lane_position)(positionA), entry; \
	MOVD entry, position(k); \
	MOVD (k*lane__size+lane_tree)(positionA), register; \
	ORR  $(1<<63), register; \
	MOVD (k*lane__size+lane_out)(positionA), out; \
	ADD  positionB, out

#define SAVE_LANE(i, k, register, out) \
	MOVD position(k), entry; \
	CLZ  register, scratch; \
	ADD  scratch, entry; \
	MOVD entry, (k*lane__size+lane_position)(positionA); \
	AND  treeMask, register; \
	MOVD register, (k*lane__size+lane_tree)(positionA); \
	SUB  positionB, out; \
	MOVD out, (k*lane__size+lane_out)(positionA)

// ENTER also takes the tables in scratch and the rounds in entry.
#define ENTER \
	MOVD entry, roundsLeft; \
	MOVD decodeTables_perRefill(scratch), perRefill; \
	MOVD decodeTables_treeBits(scratch), treeBits; \
	MOVD $1, treeMask; \
	LSL  treeBits, treeMask; \
	SUB  $1, treeMask; \
	EACH_LANE(LOAD_LANE, 0)

// FETCH moves at past the bits that register has used, and loads the next into entry.
#define FETCH(register, at) \
	CLZ  register, scratch; \
	ADD  scratch, at; \
	LSR  $3, at, entry; \
	MOVD (in)(entry), entry; \
	AND  $7, at, scratch; \
	LSR  scratch, entry

#define REFILL_ONE_TREE(register, at) \
	FETCH(register, at); \
	ORR $(1<<63), entry, register

#define REFILL(register, at) \
	FETCH(register, at); \
	AND treeMask, register; \
	ORR $(1<<63), register; \
	LSL treeBits, entry; \
	ORR entry, register

#define REFILL_PAIR(refill, k, a, b) \
	LDP position(k), (positionA, positionB); \
	refill(a, positionA); \
	refill(b, positionB); \
	STP (positionA, positionB), position(k)

#define REFILL_LANES(refill) \
	REFILL_PAIR(refill, 0, R0, R1); \
	REFILL_PAIR(refill, 2, R2, R3); \
	REFILL_PAIR(refill, 4, R4, R5); \
	REFILL_PAIR(refill, 6, R6, R7)

#define NEXT_ROUND(loop) \
	MOVD roundsLeft, entry; \
	SUB  $1, entry; \
	MOVD entry, roundsLeft; \
	CBNZ entry, loop

#define LOOK_UP_LEAF(register, into) \
	AND   indexMask, register, into; \
	MOVWU (table)(into<<2), into; \
	LSR   into, register

#define LOOK_UP(register, into) \
	LOOK_UP_LEAF(register, into); \
	EOR into>>24, register

#define SINGLE_ONE_TREE(i, k, register, out) \
	LOOK_UP_LEAF(register, entry); \
	LSR  $16, entry; \
	MOVB entry, i(out)

#define SINGLE(i, k, register, out) \
	LOOK_UP(register, entry); \
	LSR  $16, entry; \
	MOVB entry, i(out)

// A pair of symbols takes one store. With one tree, the bytes next to a symbol are zeros.
#define PAIR_ONE_TREE(i, k, register, out) \
	LOOK_UP_LEAF(register, entry); \
	LOOK_UP_LEAF(register, scratch); \
	LSR  $16, entry; \
	ORR  scratch>>8, entry; \
	MOVH entry, i(out)

#define PAIR(i, k, register, out) \
	LOOK_UP(register, entry); \
	LOOK_UP(register, scratch); \
	LSR   $8, scratch; \
	BFXIL $16, entry, $8, scratch; \
	MOVH  scratch, i(out)

#define ADVANCE(n, k, register, out) ADD n, out

// perRefill is 4 to 7.
#define SINGLES_LOOP(refill, pair, single, loop, advance) \
loop: \
	REFILL_LANES(refill); \
	EACH_LANE(pair, 0); \
	EACH_LANE(pair, 2); \
	CMP $5, perRefill; \
	BLT advance; \
	EACH_LANE(single, 4); \
	BEQ advance; \
	EACH_LANE(single, 5); \
	TBZ $0, perRefill, advance; \
	EACH_LANE(single, 6); \
advance: \
	EACH_LANE(ADVANCE, perRefill); \
	NEXT_ROUND(loop)

// func decodeSinglesARM64(l *lanes, t *decodeTables, dst, src []byte, rounds int)
TEXT ·decodeSinglesARM64(SB), NOSPLIT, $72-72
	MOVD l+0(FP), positionA
	MOVD t+8(FP), scratch
	MOVD dst_base+16(FP), positionB
	MOVD src_base+40(FP), in
	MOVD rounds+64(FP), entry
	ENTER
	USE_TABLE(decodeTables_singles)
	CBNZ treeBits, trees

	SINGLES_LOOP(REFILL_ONE_TREE, PAIR_ONE_TREE, SINGLE_ONE_TREE, oneTree, advanceOneTree)
	B done

	SINGLES_LOOP(REFILL, PAIR, SINGLE, trees, advanceTrees)

done:
	MOVD l+0(FP), positionA
	MOVD dst_base+16(FP), positionB
	EACH_LANE(SAVE_LANE, 0)
	RET

#define LOOK_UP_BATCH(register) \
	AND  indexMask, register, entry; \
	MOVD (table)(entry<<3), entry; \
	LSR  entry, register

// An entry is stored with its bytes reversed, which puts its symbols first.
#define BATCH_ONE_TREE(i, k, register, out) \
	LOOK_UP_BATCH(register); \
	REV  entry, scratch; \
	MOVD scratch, (out); \
	UBFX $8, entry, $8, scratch; \
	ADD  scratch, out

#define BATCH(i, k, register, out) \
	BATCH_ONE_TREE(i, k, register, out); \
	UBFX $16, entry, $8, scratch; \
	EOR  scratch, register

// RUN stores the commonest symbol in place of an entry's other three bytes. It takes
// emptyBatch in positionA.
#define RUN(i, k, register, out) \
	LOOK_UP_BATCH(register); \
	UBFX  $16, entry, $8, scratch; \
	EOR   scratch, register; \
	UBFX  $8, entry, $8, scratch; \
	BFXIL $40, positionA, $24, entry; \
	REV   entry, entry; \
	MOVD  entry, (out); \
	ADD   scratch, out

#define REFILL_FOR_RUNS \
	REFILL_LANES(REFILL); \
	MOVD tables, positionA; \
	MOVD decodeTables_emptyBatch(positionA), positionA

// ENTER_BATCHES leaves flags that say throughout whether batches is narrower than singles.
#define ENTER_BATCHES \
	ENTER; \
	MOVD scratch, tables; \
	USE_TABLE(decodeTables_singles); \
	MOVD indexMask, entry; \
	USE_TABLE(decodeTables_batches); \
	CMP  entry, indexMask

#define BATCHES_LOOP(refillLanes, single, batch, loop, wide, four) \
loop: \
	refillLanes; \
	BHS  wide; \
	MOVD tables, scratch; \
	USE_TABLE(decodeTables_singles); \
	EACH_LANE(single, 0); \
	EACH_LANE(ADVANCE, $1); \
	USE_TABLE(decodeTables_batches); \
	B    four; \
wide: \
	AND  $3, perRefill, entry; \
	CBZ  entry, four; \
	EACH_LANE(batch, 0); \
four: \
	EACH_LANE(batch, 0); \
	EACH_LANE(batch, 0); \
	EACH_LANE(batch, 0); \
	EACH_LANE(batch, 0); \
	NEXT_ROUND(loop)

// func decodeBatchesARM64(l *lanes, t *decodeTables, dst, src []byte, rounds int)
TEXT ·decodeBatchesARM64(SB), NOSPLIT, $80-72
	MOVD l+0(FP), positionA
	MOVD t+8(FP), scratch
	MOVD dst_base+16(FP), positionB
	MOVD src_base+40(FP), in
	MOVD rounds+64(FP), entry
	ENTER_BATCHES
	CBNZ treeBits, trees

	BATCHES_LOOP(REFILL_LANES(REFILL_ONE_TREE), SINGLE_ONE_TREE, BATCH_ONE_TREE, oneTree, wideOneTree, fourOneTree)
	B done

	BATCHES_LOOP(REFILL_LANES(REFILL), SINGLE, BATCH, trees, wideTrees, fourTrees)

done:
	MOVD l+0(FP), positionA
	MOVD dst_base+16(FP), positionB
	EACH_LANE(SAVE_LANE, 0)
	RET

// func decodeRunsARM64(l *lanes, t *decodeTables, dst, src []byte, rounds int)
TEXT ·decodeRunsARM64(SB), NOSPLIT, $80-72
	MOVD l+0(FP), positionA
	MOVD t+8(FP), scratch
	MOVD dst_base+16(FP), positionB
	MOVD src_base+40(FP), in
	MOVD rounds+64(FP), entry
	ENTER_BATCHES

	BATCHES_LOOP(REFILL_FOR_RUNS, SINGLE, RUN, loop, wide, four)

	MOVD l+0(FP), positionA
	MOVD dst_base+16(FP), positionB
	EACH_LANE(SAVE_LANE, 0)
	RET
