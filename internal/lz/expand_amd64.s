//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The copy loop of expand.go. Addresses are compared as signed numbers, since a corrupt
// distance can take one below zero.

#define out          DI
#define literal      SI
#define index        R8
#define batch        R9
#define batchEnd     R10
#define dataStart    R11
#define literalsLeft R12
#define to           R13 // where the match starts
#define unmatched    R14 // less overrun
#define count        R15 // of literals
#define length       DX  // of the match
#define distance     CX
#define from         BX

// COPY_REST copies from AX on, a vector at a time, up to at least size bytes.
#define COPY_REST(label, src, dst, size, vector, step) \
label: \
	VMOVDQU (src)(AX*1), vector; \
	VMOVDQU vector, (dst)(AX*1); \
	ADDL    $step, AX; \
	CMPL    AX, size; \
	JCS     label

// func copySequencesAVX2(e *expansion, b *sequences, first, end int) (stopped int)
TEXT ·copySequencesAVX2(SB), NOSPLIT, $0-40
	MOVQ    e+0(FP), BX
	MOVQ    b+8(FP), batch
	MOVQ    first+16(FP), index
	MOVQ    end+24(FP), batchEnd
	MOVQ    (expansion_literals+8)(BX), literalsLeft
	SUBQ    $const_overrun, literalsLeft
	CMPQ    literalsLeft, expansion_literalEnd(BX)
	CMOVQGT expansion_literalEnd(BX), literalsLeft
	MOVQ    expansion_literal(BX), literal
	SUBQ    literal, literalsLeft
	ADDQ    expansion_literals(BX), literal
	MOVQ    expansion_data(BX), dataStart
	MOVQ    expansion_written(BX), out
	ADDQ    dataStart, out
	MOVQ    expansion_unmatched(BX), unmatched
	SUBQ    $const_overrun, unmatched
	CMPQ    index, batchEnd
	JGE     stop

	PCALIGN $64

loop:
	MOVL (sequences_sizes+size_count)(batch)(index*8), count
	MOVL (sequences_sizes+size_length)(batch)(index*8), length
	MOVL sequences_distances(batch)(index*4), distance
	LEAQ (out)(count*1), to
	MOVQ to, from
	SUBQ distance, from
	CMPQ from, dataStart
	JLT  stop
	SUBQ count, literalsLeft
	JLT  stop
	CMPQ length, unmatched
	JGT  stop
	CMPL length, $const_maxKernelMatch
	JHI  stop

	VMOVDQU (literal), Y0
	VMOVDQU Y0, (out)
	CMPL    count, $32
	JHI     moreLiterals

copyMatch:
	ADDQ    count, literal
	SUBQ    length, unmatched
	LEAQ    (to)(length*1), out
	CMPL    length, $32
	JHI     long
	CMPL    distance, length
	JCS     overlapping
	VMOVDQU (from), Y0
	VMOVDQU Y0, (to)

next:
	INCQ index
	CMPQ index, batchEnd
	JLT  loop

stop:
	MOVQ e+0(FP), BX
	SUBQ dataStart, out
	MOVQ out, expansion_written(BX)
	SUBQ expansion_literals(BX), literal
	MOVQ literal, expansion_literal(BX)
	ADDQ $const_overrun, unmatched
	MOVQ unmatched, expansion_unmatched(BX)
	MOVQ index, stopped+32(FP)
	VZEROUPPER
	RET

moreLiterals:
	MOVL $32, AX
	COPY_REST(literalLoop, literal, out, count, Y0, 32)
	JMP  copyMatch

long:
	CMPL    distance, $32
	JCS     overlapping
	VMOVDQU (from), Y0
	VMOVDQU Y0, (to)
	MOVL    $32, AX
	COPY_REST(longLoop, from, to, length, Y0, 32)
	JMP     next

overlapping:
	XORL AX, AX
	CMPL distance, $16
	JCS  periodic
	COPY_REST(halfLoop, from, to, length, X0, 16)
	JMP  next

periodic:
	VMOVDQU (from), X0
	SHLL    $5, distance // a period has 32 bytes
	LEAQ    ·periods(SB), BX
	VPSHUFB period_shuffle(BX)(distance*1), X0, X0
	MOVQ    period_stride(BX)(distance*1), BX

periodicLoop:
	VMOVDQU X0, (to)(AX*1)
	ADDL    BX, AX
	CMPL    AX, length
	JCS     periodicLoop
	JMP     next
