//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The greedy parser of greedy.go.
//
// Within a step, keys leave out what all the new candidates of a place share: keyBase,
// and placeStep for each place. best is adjusted by as much, once for each place.

#define state       R0
#define input       R1
#define at          R2
#define shorts      R3
#define longs       R4
#define shortShift  R5
#define longShift   R6
#define shortFactor R7
#define longFactor  R8
#define perHalfByte R9
#define placeStep   R10
#define best        R11
#define pair        R12 // what the long table held
#define position    R13 // being searched or inserted
#define first       R14 // the recent distances
#define second      R15
#define firstKey    R16 // their keys, for a length of 0
#define secondKey   R17
#define next        R19 // in the batch
#define last        R20
#define literals    R21
#define ways        R22
#define a           R23
#define b           R24
#define earlier     R25 // what the short table held
#define here        R26 // the address of position
#define byteBits    V30 // byte i is 1 << 2*(i%4)
#define zero        V31

#define batchEnd  8(RSP)
#define threshold 16(RSP) // less keyBase

// The bits of a distance are 32 less its leading zeros.
#define keyBase (-((const_newCost+4*32)<<const_gainShift))

// MEASURE sets a to twice the number of bytes of V0 and V1 that equal those at address a.
// Each byte that differs gets a bit from byteBits, and sums of four put them in one word.
#define MEASURE \
	FLDPQ (a), (F2, F3); \
	VCMEQ V0.B16, V2.B16, V2.B16; \
	VCMEQ V1.B16, V3.B16, V3.B16; \
	VBSL  byteBits.B16, zero.B16, V2.B16; \
	VBSL  byteBits.B16, zero.B16, V3.B16; \
	VADDP V3.B16, V2.B16, V2.B16; \
	VADDP V2.B16, V2.B16, V2.B16; \
	FMOVD F2, a; \
	RBIT  a, a; \
	CLZ   a, a

// KEEP adds the measured length to a key, and keeps that if it is the best.
#define KEEP(key) \
	MADD perHalfByte, key, a, a; \
	CMP  best, a; \
	CSEL GT, a, best, best

#define CONSIDER_NEW \
	ADD  earlier, input, a; \
	MEASURE; \
	SUB  earlier, position, earlier; \
	CLZW earlier, b; \
	ADD  b<<(const_gainShift+2), earlier, b; \
	KEEP(b)

#define CONSIDER_REPEAT(distance, key) \
	SUB distance, here, a; \
	MEASURE; \
	KEEP(key)

#define SET_REPEAT_KEYS \
	MOVD $(-(const_repeatCost<<const_gainShift)-keyBase), a; \
	ADD  a, first, firstKey; \
	MOVD $(-((const_repeatCost+const_placeCost)<<const_gainShift)-keyBase), a; \
	ADD  a, second, secondKey

// INSERT_SHORT leaves the product in b for INSERT_LONG.
#define INSERT_SHORT \
	ADD   position, input, here; \
	MOVD  (here), b; \
	MUL   shortFactor, b; \
	LSR   shortShift, b, a; \
	MOVWU (shorts)(a<<2), earlier; \
	MOVW  position, (shorts)(a<<2)

#define INSERT_LONG \
	MOVD const_longOffset(here), a; \
	MADD longFactor, b, a, a; \
	LSR  longShift, a; \
	MOVD (longs)(a<<3), pair; \
	ORR  pair<<32, position, b; \
	MOVD b, (longs)(a<<3)

#define INSERT_BOTH \
	INSERT_SHORT; \
	INSERT_LONG

#define NEXT_PLACE \
	ADD $1, position; \
	SUB placeStep, best

#define SEARCH_SHORT \
	INSERT_SHORT; \
	FLDPQ (here), (F0, F1); \
	CONSIDER_NEW

#define SEARCH_BOTH(done) \
	INSERT_BOTH; \
	FLDPQ (here), (F0, F1); \
	CONSIDER_NEW; \
	MOVWU pair, earlier; \
	CONSIDER_NEW; \
	TBZ   $1, ways, done; \
	LSR   $32, pair, earlier; \
	CONSIDER_NEW; \
done:

// INSERT_HEAD inserts a position after the step, or the third from the match's end in
// best if that is earlier.
#define INSERT_HEAD(offset) \
	ADD  $(const_stepSize+offset), at, position; \
	SUB  $3, best, a; \
	CMP  position, a; \
	CSEL LT, a, position, position; \
	INSERT_BOTH

// func searchGreedyARM64(parser *greedy, batch []Match, stop int) (n int)
TEXT ·searchGreedyARM64(SB), NOSPLIT, $16-48
	MOVD  parser+0(FP), state
	MOVD  batch_base+8(FP), next
	MOVD  batch_len+16(FP), a
	MOVD  $Match__size, b
	MADD  b, next, a, a
	MOVD  a, batchEnd
	LDP   greedy_src(state), (input, last)
	SUB   $const_greedyMargin, last
	MOVD  greedy_at(state), at
	MOVD  greedy_literals(state), literals
	LDP   greedy_recent(state), (first, second)
	MOVD  greedy_ways(state), ways
	MOVD  greedy_short(state), shorts
	MOVD  greedy_long(state), longs
	MOVD  greedy_shortShift(state), shortShift
	MOVD  greedy_longShift(state), longShift
	MOVD  greedy_shortFactor(state), shortFactor
	MOVD  $const_longMultiplier, longFactor
	MOVD  greedy_perByte(state), perHalfByte
	ASR   $1, perHalfByte
	MOVD  $((1<<const_placeShift)-(const_placeCost<<const_gainShift)), placeStep
	MOVD  greedy_threshold(state), a
	MOVD  $keyBase, b
	SUB   b, a
	MOVD  a, threshold
	MOVW  $0x40100401, a
	VDUP  a, byteBits.S4
	VMOVI $0, zero.B16
	SET_REPEAT_KEYS

step:
	MOVD threshold, best
	MOVD at, position
	CBNZ ways, bothTables
	SEARCH_SHORT
	NEXT_PLACE
	SEARCH_SHORT
	CONSIDER_REPEAT(first, firstKey)
	CONSIDER_REPEAT(second, secondKey)
	NEXT_PLACE
	SEARCH_SHORT
	CONSIDER_REPEAT(first, firstKey)
	NEXT_PLACE
	SEARCH_SHORT
	B searched

bothTables:
	SEARCH_BOTH(searched0)
	CONSIDER_REPEAT(second, secondKey)
	NEXT_PLACE
	SEARCH_BOTH(searched1)
	CONSIDER_REPEAT(first, firstKey)
	CONSIDER_REPEAT(second, secondKey)
	NEXT_PLACE
	SEARCH_BOTH(searched2)
	CONSIDER_REPEAT(first, firstKey)
	NEXT_PLACE
	SEARCH_BOTH(searched3)
	CONSIDER_REPEAT(first, firstKey)

searched:
	ADD  placeStep<<1, placeStep, a
	ADD  a, best
	MOVD threshold, a
	CMP  a, best
	BNE  found

	// at += stepSize + skip(at, literals)
	SUB  literals, at, a
	LSR  $const_skipShift, a
	LSR  $const_skipShift, at, b
	AND  $(const_maxSkip-1), b
	ADD  $const_maxSkip, b
	CMP  a, b
	CSEL LT, b, a, a
	ADD  $const_stepSize, at
	ADD  a, at
	B    more

found:
	// keyBase has no bits in these fields. position = the start, pair = the distance, best = the end.
	AND  $((1<<const_placeShift)-1), best, pair
	UBFX $const_placeShift, best, $(const_lengthShift-const_placeShift), position
	ADD  at, position
	LSRW $const_lengthShift, best, a
	ADD  a, position, best
	CMP  $const_measured, a
	BNE  extended

extend:
	CMP   last, best
	BGE   extended
	ADD   best, input, here
	FLDPQ (here), (F0, F1)
	SUB   pair, here, a
	MEASURE
	CMP   $(2*const_measured), a
	BNE   lastPart
	ADD   $const_measured, best
	B     extend

lastPart:
	ADD a>>1, best

extended:
	// Extend the match backwards by up to eight of the literals.
	SUB  pair, position, a
	CMP  $8, a
	BLT  store
	SUB  $8, input, here
	MOVD (here)(a), a
	MOVD (here)(position), b
	EOR  b, a
	CLZ  a, a
	SUB  a>>3, position
	CMP  literals, position
	CSEL LT, literals, position, position

store:
	MOVW position, Match_Start(next)
	MOVW best, Match_End(next)
	MOVW pair, Match_Distance(next)
	ADD  $Match__size, next
	MOVD best, literals
	CMP  first, pair
	CSEL NE, first, second, second
	MOVD pair, first
	SET_REPEAT_KEYS

	CMP  last, best
	BGE  inserted
	CBNZ ways, insertInBoth
	SUB  $2, best, position
	INSERT_SHORT
	ADD  $1, position
	INSERT_SHORT
	B    inserted

insertInBoth:
	INSERT_HEAD(0)
	INSERT_HEAD(1)
	ADD $(const_stepSize+2), at, position

insertMore:
	MOVD greedy_inserted(state), a
	ADD  at, a
	SUB  $2, best, b
	CMP  a, position
	CCMP LT, position, b, $0
	BGE  insertTail
	INSERT_BOTH
	ADD  $1, position
	B    insertMore

insertTail:
	MOVD b, position
	INSERT_BOTH
	ADD  $1, position
	INSERT_BOTH

inserted:
	ADD  $const_stepSize, at
	CMP  at, best
	CSEL GT, best, at, at
	MOVD batchEnd, a
	CMP  a, next
	BEQ  done

more:
	MOVD stop+32(FP), a
	CMP  a, at
	BLT  step

done:
	MOVD at, greedy_at(state)
	MOVD literals, greedy_literals(state)
	STP  (first, second), greedy_recent(state)
	MOVD batch_base+8(FP), a
	SUB  a, next
	MOVD $Match__size, b
	UDIV b, next
	MOVD next, n+40(FP)
	RET
