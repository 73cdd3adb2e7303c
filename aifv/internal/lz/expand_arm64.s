//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The copy loop of expand_go.go. A sequence changes nothing but its temporaries until
// it has passed every check, so the kernel can stop before any.

#define out          R0
#define literal      R1
#define index        R2 // of the sequence, counting up to zero
#define lengths      R3
#define bit          R4
#define first        R5 // the recent distances
#define second       R6
#define third        R7
#define unmatched    R8 // less overrun
#define tokensEnd    R9
#define distancesEnd R10
#define extra        R11
#define bitLimit     R12
#define literalLimit R13
#define dataStart    R14
#define ranges       R15
#define allOnes      R16

#define count       R17 // of literals
#define length      R19 // of the match
#define distance    R20
#define symbol      R21
#define nextLengths R22
#define nextLiteral R23
#define width       R24
#define a           R25
#define b           R26

// ADD_LENGTH adds the byte at from to a field that equals escape, without a branch.
#define ADD_LENGTH(field, escape, from) \
	MOVBU (from), a; \
	CMP   $escape, field; \
	CSEL  EQ, a, ZR, a; \
	CINC  EQ, from, nextLengths; \
	ADD   a, field; \
	CMP   $const_longLength, a; \
	BEQ   stop

// func expandSequencesARM64(e *expansion, end int)
TEXT ·expandSequencesARM64(SB), NOSPLIT, $0-16
	MOVD e+0(FP), b
	MOVD end+8(FP), a
	MOVD expansion_tokens(b), tokensEnd
	ADD  a, tokensEnd
	MOVD expansion_distances(b), distancesEnd
	ADD  a, distancesEnd
	MOVD expansion_sequence(b), index
	SUB  a, index

	LDP  expansion_extra(b), (extra, bitLimit)
	SUB  $3, bitLimit
	LSL  $3, bitLimit
	MOVD expansion_bit(b), bit

	LDP  expansion_literals(b), (literal, literalLimit)
	SUB  $const_overrun, literalLimit
	MOVD expansion_literalEnd(b), a
	CMP  a, literalLimit
	CSEL GT, a, literalLimit, literalLimit
	ADD  literal, literalLimit
	MOVD expansion_literal(b), a
	ADD  a, literal

	MOVD  expansion_data(b), dataStart
	MOVD  expansion_written(b), out
	ADD   dataStart, out
	MOVD  expansion_lengths(b), lengths
	MOVD  expansion_length(b), a
	ADD   a, lengths
	MOVD  expansion_unmatched(b), unmatched
	SUB   $const_overrun, unmatched
	MOVWU (expansion_recent+0)(b), first
	MOVWU (expansion_recent+4)(b), second
	MOVWU (expansion_recent+8)(b), third
	MOVD  $·distanceRanges(SB), ranges
	MOVD  $-1, allOnes

loop:
	MOVBU (tokensEnd)(index), length
	MOVBU (distancesEnd)(index), symbol
	LSR   $const_matchBits, length, count
	AND   $const_matchEscape, length
	ADD_LENGTH(count, const_literalEscape, lengths)
	ADD_LENGTH(length, const_matchEscape, nextLengths)
	ADD   $const_minMatch, length
	ADD   count, literal, nextLiteral
	CMP   literalLimit, nextLiteral
	BHI   stop
	CMP   unmatched, length
	BGT   stop
	CMP   bitLimit, bit
	BGE   stop

	// A shift of 32 bits reads only five bits of its count, and the range's base is its low word.
	LSR   $3, bit, a
	MOVWU (extra)(a), distance
	MOVD  (ranges)(symbol<<3), b
	AND   $7, bit, a
	LSRW  a, distance
	UBFX  $(8*distanceRange_width), b, $8, width
	LSLW  width, allOnes, a
	BICW  a, distance
	LSR   $(8*distanceRange_shift), b, a
	LSLW  a, distance
	ADDW  b, distance
	CMP   $2, symbol
	CSEL  EQ, third, distance, distance
	CMP   $1, symbol
	CSEL  EQ, second, distance, distance
	CSEL  LO, first, distance, distance

	// These checks set no flags, so the comparison of symbol with 1 still holds after them.
	ADD  count, out, a
	SUB  distance, a, b
	SUB  dataStart, b, symbol
	TBNZ $63, symbol, stop
	CBZ  distance, stop

	CSEL HI, second, third, third
	CSEL HS, first, second, second
	MOVD distance, first
	MOVD nextLengths, lengths
	ADD  width, bit
	SUB  length, unmatched

	FLDPQ (literal), (F0, F1)
	FSTPQ (F0, F1), (out)
	CMP   $32, count
	BHI   moreLiterals

	// The match goes from b to a.
copyMatch:
	MOVD  nextLiteral, literal
	ADD   length, a, out
	CMP   $32, length
	BHI   long
	CMP   length, distance
	BLO   overlapping
	FLDPQ (b), (F0, F1)
	FSTPQ (F0, F1), (a)

next:
	ADD  $1, index
	CBNZ index, loop

stop:
	MOVD e+0(FP), b
	MOVD end+8(FP), a
	ADD  a, index
	MOVD index, expansion_sequence(b)
	SUB  dataStart, out
	MOVD out, expansion_written(b)
	MOVD expansion_literals(b), a
	SUB  a, literal
	MOVD literal, expansion_literal(b)
	MOVD expansion_lengths(b), a
	SUB  a, lengths
	MOVD lengths, expansion_length(b)
	MOVD bit, expansion_bit(b)
	ADD  $const_overrun, unmatched
	MOVD unmatched, expansion_unmatched(b)
	MOVW first, (expansion_recent+0)(b)
	MOVW second, (expansion_recent+4)(b)
	MOVW third, (expansion_recent+8)(b)
	RET

moreLiterals:
	FLDPQ.W 32(literal), (F0, F1)
	FSTPQ.W (F0, F1), 32(out)
	SUB     $32, count
	CMP     $32, count
	BHI     moreLiterals
	B       copyMatch

long:
	CMP $32, distance
	BLO overlapping

longLoop:
	FLDPQ.P 32(b), (F0, F1)
	FSTPQ.P (F0, F1), 32(a)
	CMP     out, a
	BLO     longLoop
	B       next

overlapping:
	CMP $16, distance
	BLO periodic

halfLoop:
	FMOVQ.P 16(b), F0
	FMOVQ.P F0, 16(a)
	CMP     out, a
	BLO     halfLoop
	B       next

periodic:
	FMOVQ (b), F0
	MOVD  $·periods(SB), b
	ADD   distance<<5, b // a period has 32 bytes
	FMOVQ period_shuffle(b), F1
	MOVD  period_stride(b), b
	VTBL  V1.B16, [V0.B16], V0.B16

periodicLoop:
	FMOVQ F0, (a)
	ADD   b, a
	CMP   out, a
	BLO   periodicLoop
	B     next
