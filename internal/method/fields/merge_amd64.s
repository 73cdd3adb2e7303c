//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define state   R8
#define hole    R9  // walks the holes
#define holeEnd R10
#define source  R11 // the store
#define from    SI  // in the skeleton
#define to      DI
#define limit   R12 // of the output, less an overrun
#define target  R13 // the output
#define column  R14 // its cursor
#define gap     CX
#define value   BX  // its address
#define size    DX  // its length

// func fillAVX2(m *merger, holes []uint32) (n int)
TEXT ·fillAVX2(SB), NOSPLIT, $0-40
	MOVQ m+0(FP), state
	MOVQ holes_base+8(FP), hole
	MOVQ holes_len+16(FP), holeEnd
	LEAQ (hole)(holeEnd*4), holeEnd
	MOVQ merger_store(state), source
	MOVQ merger_read(state), from
	ADDQ source, from
	MOVQ merger_dst(state), target
	MOVQ merger_written(state), to
	ADDQ target, to
	MOVQ (merger_dst+8)(state), limit
	LEAQ -const_overrun(target)(limit*1), limit

loop:
	MOVL    (hole), gap
	ADDQ    source, gap
	MOVBLZX 1(gap), AX
	XORB    merger_hole(state), AX
	SHLL    $5, AX
	MOVQ    merger_cursors(state), column
	ADDQ    AX, column
	MOVL    cursor_next(column), AX
	CMPL    AX, cursor_end(column)
	JEQ     done
	MOVQ    merger_spans(state), size
	MOVL    span_start(size)(AX*8), value
	MOVL    span_length(size)(AX*8), size
	ADDQ    source, value
	CMPL    size, $-1
	JEQ     isEcho

found:
	SUBQ from, gap
	LEAQ (gap)(size*1), AX
	ADDQ to, AX
	CMPQ AX, limit
	JA   done

	VMOVDQU (from), Y0
	VMOVDQU 32(from), Y1
	VMOVDQU Y0, (to)
	VMOVDQU Y1, 32(to)
	CMPQ    gap, $64
	JA      longGap

gapCopied:
	ADDQ    gap, to
	LEAQ    2(from)(gap*1), from
	VMOVDQU (value), Y0
	VMOVDQU Y0, (to)
	CMPQ    size, $32
	JA      longValue

valueCopied:
	MOVQ to, AX
	SUBQ target, AX
	MOVL AX, (cursor_latest+span_start)(column)
	MOVL size, (cursor_latest+span_length)(column)
	INCL cursor_next(column)
	ADDQ size, to
	ADDQ $4, hole
	CMPQ hole, holeEnd
	JB   loop

done:
	SUBQ source, from
	MOVQ from, merger_read(state)
	SUBQ target, to
	MOVQ to, merger_written(state)
	SUBQ holes_base+8(FP), hole
	SHRQ $2, hole
	MOVQ hole, n+32(FP)
	VZEROUPPER
	RET

isEcho:
	MOVBLZX cursor_source(column), AX
	SHLL    $5, AX
	JZ      done
	ADDQ    merger_cursors(state), AX
	MOVL    (cursor_latest+span_start)(AX), value
	MOVL    (cursor_latest+span_length)(AX), size
	ADDQ    target, value
	JMP     found

// COPY_REST copies from byte start on, 64 bytes at a time.
#define COPY_REST(start, again, src, length) \
	MOVL    $start, AX;          \
again:                           \
	VMOVDQU (src)(AX*1), Y0;     \
	VMOVDQU 32(src)(AX*1), Y1;   \
	VMOVDQU Y0, (to)(AX*1);      \
	VMOVDQU Y1, 32(to)(AX*1);    \
	ADDQ    $64, AX;             \
	CMPQ    AX, length;          \
	JB      again

longGap:
	COPY_REST(64, moreGap, from, gap)
	JMP gapCopied

longValue:
	COPY_REST(32, moreValue, value, size)
	JMP valueCopied
