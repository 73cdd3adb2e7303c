//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The copy loop of expand.go.

#define out          R0
#define literal      R1
#define index        R2
#define batchEnd     R3
#define sizes        R4
#define distances    R5
#define unmatched    R6 // less overrun
#define literalLimit R7
#define dataStart    R8
#define count        R9  // of literals
#define length       R10 // of the match
#define distance     R11
#define nextLiteral  R12
#define a            R13
#define b            R14

// func copySequencesARM64(e *expansion, unpacked *sequences, first, end int) (stopped int)
TEXT ·copySequencesARM64(SB), NOSPLIT, $0-40
	MOVD e+0(FP), b
	MOVD unpacked+8(FP), sizes
	ADD  $sequences_distances, sizes, distances
	MOVD first+16(FP), index
	MOVD end+24(FP), batchEnd
	ADD  index<<3, sizes

	LDP  expansion_literals(b), (literal, literalLimit)
	SUB  $const_overrun, literalLimit
	MOVD expansion_literalEnd(b), a
	CMP  a, literalLimit
	CSEL GT, a, literalLimit, literalLimit
	ADD  literal, literalLimit
	MOVD expansion_literal(b), a
	ADD  a, literal

	MOVD expansion_data(b), dataStart
	MOVD expansion_written(b), out
	ADD  dataStart, out
	MOVD expansion_unmatched(b), unmatched
	SUB  $const_overrun, unmatched
	CMP  batchEnd, index
	BGE  stop

	// Addresses are compared as signed numbers, since a corrupt distance can take one below zero.
loop:
	LDPW.P 8(sizes), (count, length)
	MOVWU  (distances)(index<<2), distance
	ADD    count, literal, nextLiteral
	ADD    count, out, a
	SUB    distance, a, b
	CMP    $const_maxKernelMatch, length
	CCMP   LE, length, unmatched, $0
	CCMP   LE, nextLiteral, literalLimit, $0
	CCMP   LE, dataStart, b, $0
	BGT    stop
	SUB    length, unmatched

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
	ADD $1, index
	CMP batchEnd, index
	BLT loop

stop:
	MOVD e+0(FP), b
	SUB  dataStart, out
	MOVD out, expansion_written(b)
	MOVD expansion_literals(b), a
	SUB  a, literal
	MOVD literal, expansion_literal(b)
	ADD  $const_overrun, unmatched
	MOVD unmatched, expansion_unmatched(b)
	MOVD index, stopped+32(FP)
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
