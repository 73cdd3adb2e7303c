//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The copy loop of expand_go.go. A sequence changes nothing but its temporaries until
// it has passed every check, so the kernel can stop before any.

#define out       DI
#define literal   SI
#define index     R8  // of the sequence, counting up to zero
#define lengths   R9
#define bit       R10
#define first     R11 // the recent distances
#define second    R12
#define third     R13
#define unmatched R14 // less overrun
#define count     R15 // of literals
#define length    DX  // of the match
#define distance  CX

#define tokensEnd     0(SP)
#define distancesEnd  8(SP)
#define extraStart    16(SP)
#define bitLimit      24(SP)
#define literalLimit  32(SP)
#define dataStart     40(SP)
#define lengthsBefore 48(SP) // lengths at the start of the sequence
#define width         56(SP) // of the distance's extra bits

// ADD_LENGTH adds the next of lengths to a field that equals escape, without a branch.
// It takes zero in CX.
#define ADD_LENGTH(field, escape) \
	MOVBLZX (lengths), AX; \
	CMPL    field, $escape; \
	CMOVLCS CX, AX; \
	SBBQ    $-1, lengths; \
	ADDL    AX, field; \
	CMPL    AX, $const_longLength; \
	JEQ     stop

// func expandSequencesAVX2(e *expansion, end int)
TEXT ·expandSequencesAVX2(SB), NOSPLIT, $64-16
	MOVQ e+0(FP), BX
	MOVQ end+8(FP), CX
	MOVQ expansion_tokens(BX), AX
	ADDQ CX, AX
	MOVQ AX, tokensEnd
	MOVQ expansion_distances(BX), AX
	ADDQ CX, AX
	MOVQ AX, distancesEnd
	MOVQ expansion_sequence(BX), index
	SUBQ CX, index

	MOVQ expansion_extra(BX), AX
	MOVQ AX, extraStart
	MOVQ (expansion_extra+8)(BX), AX
	LEAQ -24(AX*8), AX
	MOVQ AX, bitLimit
	MOVQ expansion_bit(BX), bit

	MOVQ    expansion_literals(BX), literal
	MOVQ    (expansion_literals+8)(BX), AX
	SUBQ    $const_overrun, AX
	CMPQ    AX, expansion_literalEnd(BX)
	CMOVQGT expansion_literalEnd(BX), AX
	ADDQ    literal, AX
	MOVQ    AX, literalLimit
	ADDQ    expansion_literal(BX), literal

	MOVQ expansion_data(BX), out
	MOVQ out, dataStart
	ADDQ expansion_written(BX), out
	MOVQ expansion_lengths(BX), lengths
	ADDQ expansion_length(BX), lengths
	MOVQ expansion_unmatched(BX), unmatched
	SUBQ $const_overrun, unmatched
	MOVL (expansion_recent+0)(BX), first
	MOVL (expansion_recent+4)(BX), second
	MOVL (expansion_recent+8)(BX), third

	PCALIGN $64

loop:
	MOVQ    lengths, lengthsBefore
	MOVQ    tokensEnd, AX
	MOVBLZX (AX)(index*1), length
	MOVL    length, count
	SHRL    $const_matchBits, count
	ANDL    $const_matchEscape, length
	XORL    CX, CX
	ADD_LENGTH(count, const_literalEscape)
	ADD_LENGTH(length, const_matchEscape)
	ADDL    $const_minMatch, length
	LEAQ    (literal)(count*1), AX
	CMPQ    AX, literalLimit
	JHI     stop
	CMPQ    length, unmatched
	JGT     stop
	CMPQ    bit, bitLimit
	JGE     stop

	// BX = the distance symbol. Its distanceRange is rotated in AX to bring each field to the bottom.
	MOVL    bit, AX
	SHRL    $3, AX
	ADDQ    extraStart, AX
	MOVL    bit, CX
	ANDL    $7, CX
	SHRXL   CX, (AX), distance
	MOVQ    distancesEnd, AX
	MOVBLZX (AX)(index*1), BX
	LEAQ    ·distanceRanges(SB), AX
	MOVQ    (AX)(BX*8), AX
	RORXQ   $(8*distanceRange_width), AX, AX
	MOVB    AX, width
	BZHIL   AX, distance, distance
	RORQ    $(8*(distanceRange_shift-distanceRange_width)), AX
	SHLXL   AX, distance, distance
	RORQ    $(64+8*(distanceRange_base-distanceRange_shift)), AX
	ADDL    AX, distance
	CMPL    BX, $1
	CMOVLEQ second, distance
	CMOVLCS first, distance
	CMPL    BX, $2
	CMOVLEQ third, distance

	LEAQ (out)(count*1), AX
	SUBQ dataStart, AX
	DECQ distance
	CMPQ distance, AX
	JCC  stop
	INCQ distance

	CMPL    BX, $2
	CMOVLCC second, third
	TESTL   BX, BX
	CMOVLNE first, second
	MOVL    distance, first
	MOVBLZX width, AX
	ADDQ    AX, bit
	SUBQ    length, unmatched

	VMOVDQU (literal), Y0
	VMOVDQU Y0, (out)
	CMPL    count, $32
	JHI     moreLiterals

	// The match goes from BX to out.
copyMatch:
	ADDQ    count, literal
	ADDQ    count, out
	MOVQ    out, BX
	SUBQ    distance, BX
	CMPL    length, $32
	JHI     long
	CMPL    distance, length
	JCS     overlapping
	VMOVDQU (BX), Y0
	VMOVDQU Y0, (out)

next:
	ADDQ length, out
	INCQ index
	JNE  loop
	JMP  save

moreLiterals:
	MOVL $32, AX

literalLoop:
	VMOVDQU (literal)(AX*1), Y0
	VMOVDQU Y0, (out)(AX*1)
	ADDL    $32, AX
	CMPL    AX, count
	JCS     literalLoop
	JMP     copyMatch

long:
	CMPL    distance, $32
	JCS     overlapping
	VMOVDQU (BX), Y0
	VMOVDQU Y0, (out)
	MOVL    $32, AX

longLoop:
	VMOVDQU (BX)(AX*1), Y0
	VMOVDQU Y0, (out)(AX*1)
	ADDL    $32, AX
	CMPL    AX, length
	JCS     longLoop
	JMP     next

overlapping:
	XORL AX, AX
	CMPL distance, $16
	JCS  periodic

halfLoop:
	VMOVDQU (BX)(AX*1), X0
	VMOVDQU X0, (out)(AX*1)
	ADDL    $16, AX
	CMPL    AX, length
	JCS     halfLoop
	JMP     next

periodic:
	VMOVDQU (BX), X0
	SHLL    $5, distance // a period has 32 bytes
	LEAQ    ·periods(SB), BX
	VPSHUFB period_shuffle(BX)(distance*1), X0, X0
	MOVQ    period_stride(BX)(distance*1), BX

periodicLoop:
	VMOVDQU X0, (out)(AX*1)
	ADDL    BX, AX
	CMPL    AX, length
	JCS     periodicLoop
	JMP     next

stop:
	MOVQ lengthsBefore, lengths

save:
	MOVQ e+0(FP), BX
	ADDQ end+8(FP), index
	MOVQ index, expansion_sequence(BX)
	SUBQ dataStart, out
	MOVQ out, expansion_written(BX)
	SUBQ expansion_literals(BX), literal
	MOVQ literal, expansion_literal(BX)
	SUBQ expansion_lengths(BX), lengths
	MOVQ lengths, expansion_length(BX)
	MOVQ bit, expansion_bit(BX)
	ADDQ $const_overrun, unmatched
	MOVQ unmatched, expansion_unmatched(BX)
	MOVL first, (expansion_recent+0)(BX)
	MOVL second, (expansion_recent+4)(BX)
	MOVL third, (expansion_recent+8)(BX)
	VZEROUPPER
	RET
