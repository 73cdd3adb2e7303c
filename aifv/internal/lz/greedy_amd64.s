//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The greedy parser of greedy.go.

#define state      R8
#define input      SI
#define at         DI
#define shorts     R9
#define longs      R10
#define shortShift R11
#define longShift  R12
#define best       R13
#define perByte    R14
#define pair       R15 // what the long table held
#define position   DX  // being searched or inserted

#define next       0(SP) // in the batch
#define batchEnd   8(SP)
#define last       16(SP)
#define longFactor 24(SP)
#define headEnd    32(SP) // of the positions to insert at the start of a match

// MEASURE sets AX to how many bytes of Y0 equal those at an offset in the input.
#define MEASURE(offset) \
	VPCMPEQB  (input)(offset*1), Y0, Y1; \
	VPMOVMSKB Y1, AX; \
	NOTL      AX; \
	TZCNTL    AX, AX

// KEEP completes the candidate whose length is in AX, and keeps it if it is the best.
#define KEEP(distance, place, cost) \
	IMULQ   perByte, AX; \
	MOVQ    $((place<<const_placeShift)-((cost+place*const_placeCost)<<const_gainShift)), BX; \
	ADDQ    distance, BX; \
	ADDQ    BX, AX; \
	CMPQ    AX, best; \
	CMOVQGT AX, best

// CONSIDER_NEW takes an earlier position in BX. The bits of a distance are 32 less its
// leading zeros.
#define CONSIDER_NEW(place) \
	MEASURE(BX); \
	MOVL   position, CX; \
	SUBL   BX, CX; \
	LZCNTL CX, BX; \
	SHLQ   $(const_gainShift+2), BX; \
	ADDQ   BX, CX; \
	KEEP(CX, place, const_newCost+4*32)

#define CONSIDER_REPEAT(place, which) \
	MOVQ position, CX; \
	SUBQ (greedy_recent+8*which)(state), CX; \
	MEASURE(CX); \
	KEEP((greedy_recent+8*which)(state), place, const_repeatCost+which*const_placeCost)

// INSERT_SHORT leaves the earlier position in BX, and the product in CX for INSERT_LONG.
#define INSERT_SHORT \
	MOVQ  (input)(position*1), CX; \
	IMULQ greedy_shortFactor(state), CX; \
	SHRXQ shortShift, CX, AX; \
	MOVL  (shorts)(AX*4), BX; \
	MOVL  position, (shorts)(AX*4)

#define INSERT_LONG \
	MOVQ  const_longOffset(input)(position*1), AX; \
	IMULQ longFactor, AX; \
	ADDQ  CX, AX; \
	SHRXQ longShift, AX, AX; \
	MOVQ  (longs)(AX*8), pair; \
	MOVQ  pair, CX; \
	SHLQ  $32, CX; \
	ORQ   position, CX; \
	MOVQ  CX, (longs)(AX*8)

#define INSERT_BOTH \
	INSERT_SHORT; \
	INSERT_LONG

// LOAD_PLACE sets position to a place in the step, and Y0 to the bytes there.
#define LOAD_PLACE(place) \
	LEAQ    place(at), position; \
	VMOVDQU place(input)(at*1), Y0

#define SEARCH_SHORT(place) \
	LOAD_PLACE(place); \
	INSERT_SHORT; \
	CONSIDER_NEW(place)

#define SEARCH_BOTH(place, done) \
	LOAD_PLACE(place); \
	INSERT_BOTH; \
	CONSIDER_NEW(place); \
	MOVL pair, BX; \
	CONSIDER_NEW(place); \
	CMPQ greedy_ways(state), $1; \
	JEQ  done; \
	SHRQ $32, pair; \
	MOVL pair, BX; \
	CONSIDER_NEW(place); \
done:

// INSERT_HEAD inserts a position after the step, or the third from the match's end in
// best if that is earlier.
#define INSERT_HEAD(offset) \
	LEAQ    (const_stepSize+offset)(at), position; \
	LEAQ    -3(best), AX; \
	CMPQ    AX, position; \
	CMOVQLT AX, position; \
	INSERT_BOTH

// func searchGreedyAVX2(parser *greedy, batch []Match, stop int) (n int)
TEXT ·searchGreedyAVX2(SB), NOSPLIT, $40-48
	MOVQ   parser+0(FP), state
	MOVQ   batch_base+8(FP), AX
	MOVQ   AX, next
	MOVQ   batch_len+16(FP), BX
	IMULQ  $Match__size, BX
	ADDQ   BX, AX
	MOVQ   AX, batchEnd
	MOVQ   greedy_src(state), input
	MOVQ   (greedy_src+8)(state), AX
	SUBQ   $const_greedyMargin, AX
	MOVQ   AX, last
	MOVQ   $const_longMultiplier, AX
	MOVQ   AX, longFactor
	MOVQ   greedy_at(state), at
	MOVQ   greedy_short(state), shorts
	MOVQ   greedy_long(state), longs
	MOVQ   greedy_shortShift(state), shortShift
	MOVQ   greedy_longShift(state), longShift
	MOVQ   greedy_perByte(state), perByte

	PCALIGN $64

step:
	MOVQ greedy_threshold(state), best
	CMPQ greedy_ways(state), $0
	JNE  bothTables
	SEARCH_SHORT(0)
	SEARCH_SHORT(1)
	CONSIDER_REPEAT(1, 0)
	CONSIDER_REPEAT(1, 1)
	SEARCH_SHORT(2)
	CONSIDER_REPEAT(2, 0)
	SEARCH_SHORT(3)
	JMP  searched

bothTables:
	SEARCH_BOTH(0, searched0)
	CONSIDER_REPEAT(0, 1)
	SEARCH_BOTH(1, searched1)
	CONSIDER_REPEAT(1, 0)
	CONSIDER_REPEAT(1, 1)
	SEARCH_BOTH(2, searched2)
	CONSIDER_REPEAT(2, 0)
	SEARCH_BOTH(3, searched3)
	CONSIDER_REPEAT(3, 0)

searched:
	CMPQ best, greedy_threshold(state)
	JNE  found

	// at += stepSize + skip(at, literals)
	MOVQ    at, AX
	SUBQ    greedy_literals(state), AX
	SHRQ    $const_skipShift, AX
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

found:
	// position = the start, pair = the distance, best = the end.
	MOVL best, pair
	ANDL $((1<<const_placeShift)-1), pair
	MOVL best, position
	SHRL $const_placeShift, position
	ANDL $(const_stepSize-1), position
	ADDQ at, position
	SHRL $const_lengthShift, best
	MOVL best, AX
	ADDQ position, best
	CMPL AX, $const_measured
	JNE  extended

extend:
	CMPQ    best, last
	JGE     extended
	MOVQ    best, CX
	SUBQ    pair, CX
	VMOVDQU (input)(best*1), Y0
	MEASURE(CX)
	CMPL    AX, $const_measured
	JNE     lastPart
	ADDQ    $const_measured, best
	JMP     extend

lastPart:
	ADDQ AX, best

extended:
	// Extend the match backwards by up to eight of the literals.
	MOVQ    position, CX
	SUBQ    pair, CX
	CMPQ    CX, $8
	JLT     store
	MOVQ    -8(input)(position*1), AX
	XORQ    -8(input)(CX*1), AX
	LZCNTQ  AX, AX
	SHRL    $3, AX
	SUBQ    AX, position
	CMPQ    position, greedy_literals(state)
	CMOVQLT greedy_literals(state), position

store:
	MOVQ    next, AX
	MOVL    position, Match_Start(AX)
	MOVL    best, Match_End(AX)
	MOVL    pair, Match_Distance(AX)
	ADDQ    $Match__size, AX
	MOVQ    AX, next
	MOVQ    best, greedy_literals(state)
	MOVQ    (greedy_recent+0)(state), AX
	CMPQ    AX, pair
	CMOVQEQ (greedy_recent+8)(state), AX
	MOVQ    pair, (greedy_recent+0)(state)
	MOVQ    AX, (greedy_recent+8)(state)

	CMPQ best, last
	JGE  inserted
	CMPQ greedy_ways(state), $0
	JNE  insertInBoth
	LEAQ -2(best), position
	INSERT_SHORT
	INCQ position
	INSERT_SHORT
	JMP  inserted

insertInBoth:
	INSERT_HEAD(0)
	INSERT_HEAD(1)
	CMPQ greedy_inserted(state), $(const_stepSize+2)
	JLE  insertTail

	MOVQ    greedy_inserted(state), AX
	ADDQ    at, AX
	LEAQ    -2(best), BX
	CMPQ    BX, AX
	CMOVQLT BX, AX
	MOVQ    AX, headEnd
	LEAQ    (const_stepSize+2)(at), position
	JMP     insertMoreTest

insertMore:
	INSERT_BOTH
	INCQ position

insertMoreTest:
	CMPQ position, headEnd
	JLT  insertMore

insertTail:
	LEAQ -2(best), position
	INSERT_BOTH
	INCQ position
	INSERT_BOTH

inserted:
	ADDQ    $const_stepSize, at
	CMPQ    best, at
	CMOVQGT best, at
	MOVQ    next, AX
	CMPQ    AX, batchEnd
	JEQ     done
	CMPQ    at, stop+32(FP)
	JLT     step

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
