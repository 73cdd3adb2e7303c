//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The steps of greedy_step.go. A step starts all its loads before it weighs any candidate, so
// that their cache misses overlap.

#define state   R8
#define input   SI
#define at      DI
#define table   R9 // pairs, or singles in hasty steps
#define shift   R10
#define best    R11
#define byPlace BP

// The candidates of each place, and those of the long hash. The newer of a pair is in a register.
#define newer0    R12
#define newer1    R13
#define newer2    R14
#define newer3    R15
#define newerLong DX
#define older0    0(SP)
#define older1    4(SP)
#define older2    8(SP)
#define older3    12(SP)
#define olderLong 16(SP)

#define next     24(SP) // in the batch
#define batchEnd 32(SP)
#define last     40(SP)

// This is done with before best is set.
#define longTable R11

// These take the place of the candidates once the best is known.
#define distance R12
#define start    R13
#define end      R14

// LENGTH sets a register to how many bytes a comparison found equal, from the first on. It sets
// the carry flag if all are.
#define LENGTH(equal, length) \
	VPMOVMSKB equal, length; \
	NOTL      length; \
	TZCNTL    length, length

#define HASH(word) \
	MOVQ  word, AX; \
	IMULQ greedy_factor(state), AX; \
	SHRXQ shift, AX, AX

// EXCHANGE puts a place in the pair with the hash in AX, and compares its bytes with those of the
// candidates that were there.
#define EXCHANGE(pairs, place, newer, older, newerEqual, olderEqual) \
	MOVL     pair_newer(pairs)(AX*8), newer; \
	MOVL     pair_older(pairs)(AX*8), BX; \
	LEAL     place(at), CX; \
	MOVL     CX, pair_newer(pairs)(AX*8); \
	MOVL     newer, pair_older(pairs)(AX*8); \
	MOVL     BX, older; \
	VMOVDQU  place(input)(at*1), olderEqual; \
	VPCMPEQB (input)(newer*1), olderEqual, newerEqual; \
	VPCMPEQB (input)(BX*1), olderEqual, olderEqual

#define LOOK_UP(place, newer, older, newerEqual, olderEqual) \
	HASH(place(input)(at*1)); \
	EXCHANGE(table, place, newer, older, newerEqual, olderEqual)

// KEEP adds the length in AX to the rest of a key in CX, and keeps that if it is the best.
#define KEEP \
	IMULQ   greedy_perByte(state), AX; \
	ADDQ    CX, AX; \
	CMPQ    AX, best; \
	CMOVQGT AX, best

// WEIGH_PAIR weighs the longer candidate of a pair.
#define WEIGH_PAIR(place, newer, older, newerEqual, olderEqual) \
	LENGTH(newerEqual, AX); \
	LENGTH(olderEqual, BX); \
	CMPL    BX, AX; \
	CMOVLHI BX, AX; \
	CMOVLHI older, newer; \
	LEAL    place(at), CX; \
	SUBL    newer, CX; \
	LZCNTL  CX, BX; \
	SHLQ    $(const_gainShift+2), BX; \
	ADDQ    (placeTable_newKeys+8*place)(byPlace), CX; \
	ADDQ    BX, CX; \
	KEEP

// WEIGH_REPEAT takes the step's bytes in Y0. The arithmetic shift carries a match that reaches the
// end of those on to its full measure.
#define WEIGH_REPEAT(which) \
	MOVL      (greedy_recent+4*which)(state), CX; \
	MOVQ      at, AX; \
	SUBQ      CX, AX; \
	VPCMPEQB  (input)(AX*1), Y0, Y1; \
	VPMOVMSKB Y1, AX; \
	MOVBLZX   AX, BX; \
	MOVBLZX   placeTable_ofRepeat(byPlace)(BX*1), BX; \
	SARXL     BX, AX, AX; \
	NOTL      AX; \
	TZCNTL    AX, AX; \
	ADDQ      placeTable_repeatKeys(byPlace)(BX*8), CX; \
	KEEP

// TRY_REPEAT and TRY_NEW go to agrees with a start, and an earlier position in CX.
#define TRY_REPEAT(place, which) \
	LEAL place(at), start; \
	MOVL start, CX; \
	SUBL (greedy_recent+4*which)(state), CX; \
	MOVL place(input)(at*1), BX; \
	CMPL BX, (input)(CX*1); \
	JEQ  agrees

#define TRY_NEW(place) \
	LEAL place(at), start; \
	MOVQ place(input)(at*1), BX; \
	HASH(BX); \
	MOVL (table)(AX*4), CX; \
	MOVL start, (table)(AX*4); \
	CMPL BX, (input)(CX*1); \
	JEQ  agrees

// INSERT puts a position in the first word of its entry.
#define INSERT(position, entrySize) \
	HASH((input)(position*1)); \
	MOVL position, (table)(AX*entrySize)

#define HALF_WAY(a, b, middle) \
	LEAL (a)(b*1), middle; \
	SHRL $1, middle

// func searchGreedyAVX2(parser *greedy, batch []Match, stop int) (n int)
TEXT ·searchGreedyAVX2(SB), NOSPLIT, $48-48
	MOVQ  parser+0(FP), state
	MOVQ  batch_base+8(FP), AX
	MOVQ  AX, next
	MOVQ  batch_len+16(FP), BX
	IMULQ $Match__size, BX
	ADDQ  BX, AX
	MOVQ  AX, batchEnd
	MOVQ  greedy_src(state), input
	MOVQ  (greedy_src+8)(state), AX
	SUBQ  $const_greedyMargin, AX
	MOVQ  AX, last
	MOVQ  greedy_at(state), at
	MOVQ  greedy_shift(state), shift
	LEAQ  ·places(SB), byPlace

	MOVQ    greedy_pairs(state), table
	CMPB    greedy_hasty(state), $0
	CMOVQNE greedy_singles(state), table

	PCALIGN $64

step:
	CMPB greedy_hasty(state), $0
	JNE  hasty
	LOOK_UP(0, newer0, older0, Y2, Y3)
	LOOK_UP(1, newer1, older1, Y4, Y5)
	LOOK_UP(2, newer2, older2, Y6, Y7)
	LOOK_UP(3, newer3, older3, Y8, Y9)

	MOVQ  $const_shortMultiplier, AX
	MOVQ  $const_longMultiplier, BX
	IMULQ (input)(at*1), AX
	IMULQ const_longOffset(input)(at*1), BX
	ADDQ  BX, AX
	SHRXQ shift, AX, AX
	SHRL  $const_longSmaller, AX
	MOVQ  greedy_long(state), longTable
	EXCHANGE(longTable, 0, newerLong, olderLong, Y10, Y11)

	MOVQ    greedy_threshold(state), best
	VMOVDQU (input)(at*1), Y0
	WEIGH_REPEAT(0)
	WEIGH_REPEAT(1)
	WEIGH_REPEAT(2)
	WEIGH_PAIR(0, newer0, older0, Y2, Y3)
	WEIGH_PAIR(1, newer1, older1, Y4, Y5)
	WEIGH_PAIR(2, newer2, older2, Y6, Y7)
	WEIGH_PAIR(3, newer3, older3, Y8, Y9)
	WEIGH_PAIR(0, newerLong, olderLong, Y10, Y11)
	CMPQ best, greedy_threshold(state)
	JNE  found

	// at += stepSize + skip(at, literals, skipShift)
none:
	MOVQ    at, AX
	SUBQ    greedy_literals(state), AX
	MOVQ    greedy_skipShift(state), BX
	SHRXQ   BX, AX, AX
	MOVQ    at, BX
	SHRQ    $const_skipShift, BX
	ANDL    $(const_maxSkip-1), BX
	ADDL    $const_maxSkip, BX
	CMPQ    BX, AX
	CMOVQLT BX, AX
	LEAQ    const_stepSize(at)(AX*1), at
	CMPQ    at, stop+32(FP)
	JLT     step
	JMP     done

hasty:
	TRY_REPEAT(1, 0)
	TRY_REPEAT(2, 1)
	TRY_NEW(0)
	TRY_NEW(1)
	TRY_REPEAT(3, 0)
	TRY_REPEAT(4, 1)
	TRY_NEW(2)
	TRY_NEW(3)
	JMP none

agrees:
	LEAQ const_hastyMatch(start), end
	MOVQ start, distance
	SUBQ CX, distance
	MOVQ input, CX
	SUBQ distance, CX
	JMP  extend

found:
	RORXQ   $const_endShift, best, AX
	MOVBLZX AX, AX
	LEAQ    (at)(AX*1), end
	MOVL    best, distance
	ANDL    $((1<<const_placeShift)-1), distance
	MOVL    best, start
	SHRL    $const_placeShift, start
	ADDQ    at, start
	CMPL    AX, $const_measured
	JCS     extended
	MOVQ    at, end
	MOVQ    input, CX
	SUBQ    distance, CX

	// CX is the input less the distance.
goOn:
	ADDQ $const_measured, end
	CMPQ end, last
	JGE  extended

extend:
	VMOVDQU  (input)(end*1), Y0
	VPCMPEQB (CX)(end*1), Y0, Y0
	LENGTH(Y0, AX)
	JCS      goOn
	ADDQ     AX, end

extended:
	// Extend the match backwards by up to eight of the literals.
	MOVQ    start, CX
	SUBQ    distance, CX
	CMPQ    CX, $8
	JLT     store
	MOVQ    -8(input)(start*1), AX
	XORQ    -8(input)(CX*1), AX
	LZCNTQ  AX, AX
	SHRL    $3, AX
	SUBQ    AX, start
	CMPQ    start, greedy_literals(state)
	CMOVQLT greedy_literals(state), start

store:
	MOVQ next, R15
	MOVL start, Match_Start(R15)
	MOVL end, Match_End(R15)
	MOVL distance, Match_Distance(R15)
	ADDQ $Match__size, R15
	MOVQ R15, next
	MOVQ end, greedy_literals(state)

	// recent.use(distance)
	MOVL    (greedy_recent+0)(state), AX
	MOVL    (greedy_recent+4)(state), BX
	MOVL    (greedy_recent+8)(state), CX
	MOVL    CX, DX
	CMPL    BX, distance
	CMOVLNE BX, DX
	CMPL    AX, distance
	CMOVLEQ CX, DX
	CMOVLNE AX, BX
	MOVL    distance, (greedy_recent+0)(state)
	MOVL    BX, (greedy_recent+4)(state)
	MOVL    DX, (greedy_recent+8)(state)

	// The positions from BX to CX have been passed over.
	LEAQ    const_stepSize(at), BX
	MOVQ    end, at
	CMPQ    BX, end
	CMOVQGT BX, at
	CMPQ    at, last
	JGE     done
	LEAQ    -1(at), CX
	CMPB    greedy_hasty(state), $0
	JEQ     insertMore
	INSERT(CX, 4)
	JMP     inserted

insertMore:
	CMPQ    BX, CX
	CMOVQGT CX, BX
	INSERT(BX, 8)
	HALF_WAY(BX, CX, DX)
	HALF_WAY(BX, DX, BX)
	INSERT(BX, 8)
	INSERT(DX, 8)
	HALF_WAY(DX, CX, BX)
	INSERT(BX, 8)
	INSERT(CX, 8)

inserted:
	CMPQ R15, batchEnd
	JEQ  done
	CMPQ at, stop+32(FP)
	JLT  step

done:
	MOVQ at, greedy_at(state)
	MOVQ next, AX
	SUBQ batch_base+8(FP), AX
	XORL DX, DX
	MOVL $Match__size, CX
	DIVQ CX
	MOVQ AX, n+40(FP)
	VZEROUPPER
	RET
