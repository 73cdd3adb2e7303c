//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The steps of greedy_step.go.

#define state       R0
#define input       R1
#define at          R2
#define table       R3 // pairs, or singles in hasty steps
#define shift       R4
#define factor      R5
#define perHalfByte R6
#define byPlace     R7
#define best        R8
#define first       R9 // the recent distances
#define second      R10
#define third       R11
#define next        R12 // in the batch
#define last        R13
#define literals    R14
#define isHasty     R15
#define here        R16 // the address of at
#define a           R17
#define b           R19
#define c           R20
#define earlier     R21
#define byteBits    V30 // byte i is 1 << 2*(i%4)
#define zero        V31

// What the table held for each place, and for the long hash.
#define pair0 R22
#define pair1 R23
#define pair2 R24
#define pair3 R25
#define long  R26

// These take the place of the pairs once the best is known.
#define distance R22
#define start    R23
#define end      R24

#define batchEnd 8(RSP)

// COMPARE gives mask bit 2*i if byte i of V0 and V1 differs from that at an address. Each such
// byte gets a bit from byteBits, and sums of four put them in one word.
#define COMPARE(address, mask) \
	FLDPQ (address), (F2, F3); \
	VCMEQ V0.B16, V2.B16, V2.B16; \
	VCMEQ V1.B16, V3.B16, V3.B16; \
	VBSL  byteBits.B16, zero.B16, V2.B16; \
	VBSL  byteBits.B16, zero.B16, V3.B16; \
	VADDP V3.B16, V2.B16, V2.B16; \
	VADDP V2.B16, V2.B16, V2.B16; \
	FMOVD F2, mask

#define TRAILING_ZEROS(r) \
	RBIT r, r; \
	CLZ  r, r

// MEASURE sets a register to twice the number of bytes of V0 and V1 that equal those at a position.
#define MEASURE(position, r) \
	ADD position, input, r; \
	COMPARE(r, r); \
	TRAILING_ZEROS(r)

#define HASH(word) \
	MUL factor, word, a; \
	LSR shift, a

// EXCHANGE puts a place in the pair with the hash in a.
#define EXCHANGE(pairs, place, pair) \
	MOVD (pairs)(a<<3), pair; \
	ADD  $place, at, b; \
	ORR  pair<<32, b, b; \
	MOVD b, (pairs)(a<<3)

#define LOOK_UP(place, pair) \
	MOVD place(here), a; \
	HASH(a); \
	EXCHANGE(table, place, pair)

// KEEP adds twice a length in a to the rest of a key in b, and keeps that if it is the best.
#define KEEP \
	MADD perHalfByte, b, a, a; \
	CMP  best, a; \
	CSEL GT, a, best, best

// WEIGH_PAIR weighs the longer candidate of a pair.
#define WEIGH_PAIR(place, pair) \
	ADD   $place, here, a; \
	FLDPQ (a), (F0, F1); \
	MOVWU pair, earlier; \
	LSR   $32, pair; \
	MEASURE(earlier, a); \
	MEASURE(pair, b); \
	CMP   a, b; \
	CSEL  HI, b, a, a; \
	CSEL  HI, pair, earlier, earlier; \
	ADD   $place, at, c; \
	SUB   earlier, c; \
	MOVD  (placeTable_newKeys+8*place)(byPlace), b; \
	ADD   c, b; \
	CLZW  c, c; \
	ADD   c<<(const_gainShift+2), b; \
	KEEP

// WEIGH_REPEAT works out twice the place of ofRepeat in c. The zeros that are shifted into the mask
// carry a match that reaches the end of the step's bytes on to its full measure.
#define WEIGH_REPEAT(recent) \
	SUB  recent, here, a; \
	COMPARE(a, a); \
	ORR  a>>2, a, c; \
	ORR  a>>4, c; \
	ORR  $0xaaaaaaaaaaaaaaaa, c; \
	MVN  c, c; \
	ORR  $(1<<(2*const_lastRepeatPlace)), c; \
	TRAILING_ZEROS(c); \
	LSR  c, a; \
	TRAILING_ZEROS(a); \
	ADD  c<<2, byPlace, b; \
	MOVD placeTable_repeatKeys(b), b; \
	ADD  recent, b; \
	KEEP

// TRY_REPEAT and TRY_NEW go to agrees with a start and an earlier position.
#define TRY \
	MOVWU (input)(earlier), a; \
	CMPW  a, b; \
	BEQ   agrees

#define TRY_REPEAT(place, recent) \
	ADD   $place, at, start; \
	SUB   recent, start, earlier; \
	MOVWU place(here), b; \
	TRY

#define TRY_NEW(place) \
	ADD   $place, at, start; \
	MOVD  place(here), b; \
	HASH(b); \
	MOVWU (table)(a<<2), earlier; \
	MOVW  start, (table)(a<<2); \
	TRY

// INSERT makes a position the newer of its pair.
#define INSERT(position) \
	MOVD (input)(position), a; \
	HASH(a); \
	ADD  a<<3, table, a; \
	MOVW position, (a)

#define HALF_WAY(x, y, middle) \
	ADD x, y, middle; \
	LSR $1, middle

// func searchGreedyARM64(parser *greedy, batch []Match, stop int) (n int)
TEXT ·searchGreedyARM64(SB), NOSPLIT, $8-48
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
	MOVWU (greedy_recent+0)(state), first
	MOVWU (greedy_recent+4)(state), second
	MOVWU (greedy_recent+8)(state), third
	MOVBU greedy_hasty(state), isHasty
	MOVD  greedy_pairs(state), a
	MOVD  greedy_singles(state), b
	CMP   $0, isHasty
	CSEL  EQ, a, b, table
	MOVD  greedy_shift(state), shift
	MOVD  greedy_factor(state), factor
	MOVD  greedy_perByte(state), perHalfByte
	ASR   $1, perHalfByte
	MOVD  $·places(SB), byPlace
	MOVW  $0x40100401, a
	VDUP  a, byteBits.S4
	VMOVI $0, zero.B16

step:
	ADD  at, input, here
	CBNZ isHasty, hasty
	MOVD greedy_threshold(state), best
	LOOK_UP(0, pair0)
	LOOK_UP(1, pair1)
	LOOK_UP(2, pair2)
	LOOK_UP(3, pair3)

	MOVD  (here), a
	MOVD  $const_shortMultiplier, c
	MUL   c, a
	MOVD  const_longOffset(here), b
	MOVD  $const_longMultiplier, c
	MADD  c, a, b, a
	LSR   shift, a
	LSR   $const_longSmaller, a
	MOVD  greedy_long(state), c
	EXCHANGE(c, 0, long)

	FLDPQ (here), (F0, F1)
	WEIGH_REPEAT(first)
	WEIGH_REPEAT(second)
	WEIGH_REPEAT(third)
	WEIGH_PAIR(0, long)
	WEIGH_PAIR(0, pair0)
	WEIGH_PAIR(1, pair1)
	WEIGH_PAIR(2, pair2)
	WEIGH_PAIR(3, pair3)
	MOVD  greedy_threshold(state), a
	CMP   a, best
	BNE   found

	// at += stepSize + skip(at, literals, skipShift)
none:
	SUB  literals, at, a
	MOVD greedy_skipShift(state), b
	LSR  b, a
	LSR  $const_skipShift, at, b
	AND  $(const_maxSkip-1), b
	ADD  $const_maxSkip, b
	CMP  a, b
	CSEL LT, b, a, a
	ADD  $const_stepSize, at
	ADD  a, at
	B    more

hasty:
	TRY_REPEAT(1, first)
	TRY_REPEAT(2, second)
	TRY_NEW(0)
	TRY_NEW(1)
	TRY_REPEAT(3, first)
	TRY_REPEAT(4, second)
	TRY_NEW(2)
	TRY_NEW(3)
	B none

agrees:
	ADD $const_hastyMatch, start, end
	SUB earlier, start, distance
	B   extend

found:
	AND  $((1<<const_placeShift)-1), best, distance
	UBFX $const_placeShift, best, $8, start
	ADD  at, start
	UBFX $const_endShift, best, $8, a
	ADD  a, at, end
	CMP  $const_measured, a
	BLO  extended
	MOVD at, end

goOn:
	ADD $const_measured, end
	CMP last, end
	BGE extended

extend:
	ADD   end, input, a
	FLDPQ (a), (F0, F1)
	SUB   distance, a
	COMPARE(a, a)
	CBZ   a, goOn
	TRAILING_ZEROS(a)
	ADD   a>>1, end

extended:
	// Extend the match backwards by up to eight of the literals.
	SUB  distance, start, a
	CMP  $8, a
	BLT  store
	SUB  $8, input, c
	MOVD (c)(a), a
	MOVD (c)(start), b
	EOR  b, a
	CLZ  a, a
	SUB  a>>3, start
	CMP  literals, start
	CSEL LT, literals, start, start

store:
	MOVW start, Match_Start(next)
	MOVW end, Match_End(next)
	MOVW distance, Match_Distance(next)
	ADD  $Match__size, next
	MOVD end, literals

	// recent.use(distance)
	CMP  second, distance
	CSEL NE, second, third, a
	CMP  first, distance
	CSEL NE, a, third, third
	CSEL NE, first, second, second
	MOVD distance, first

	// The positions from b to c have been passed over.
	ADD  $const_stepSize, at, b
	CMP  b, end
	CSEL GT, end, b, at
	CMP  last, at
	BGE  done
	SUB  $1, at, c
	CBZ  isHasty, insertMore
	MOVD (input)(c), a
	HASH(a)
	MOVW c, (table)(a<<2)
	B    inserted

insertMore:
	CMP  c, b
	CSEL GT, c, b, b
	INSERT(b)
	HALF_WAY(b, c, earlier)
	HALF_WAY(b, earlier, b)
	INSERT(b)
	INSERT(earlier)
	HALF_WAY(earlier, c, b)
	INSERT(b)
	INSERT(c)

inserted:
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
	MOVW first, (greedy_recent+0)(state)
	MOVW second, (greedy_recent+4)(state)
	MOVW third, (greedy_recent+8)(state)
	MOVD batch_base+8(FP), a
	SUB  a, next
	MOVD $Match__size, b
	UDIV b, next
	MOVD next, n+40(FP)
	RET
