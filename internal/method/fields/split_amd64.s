//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define state  R8
#define next   R9  // walks the tokens
#define last   R10 // their end
#define source R11 // the text
#define copied R12 // in the text
#define to     DI  // in the skeleton
#define column R13
#define number R14 // of the column
#define start  SI  // of the value
#define end    DX

// func moveAVX2(s *splitter, tokens []token) (n int, full *column)
TEXT ·moveAVX2(SB), NOSPLIT, $0-48
	MOVQ s+0(FP), state
	MOVQ tokens_base+8(FP), next
	MOVQ tokens_len+16(FP), last
	LEAQ (last)(last*2), last
	LEAQ (next)(last*4), last
	MOVQ splitter_text(state), source
	MOVL splitter_copied(state), copied
	MOVQ splitter_skeleton(state), to
	ADDQ (splitter_skeleton+8)(state), to
	MOVQ $0, full+40(FP)

loop:
	MOVL token_context(next), number
	MOVL number, AX
	ANDL $(const_contextCount-1), AX
	ANDL $-256, number
	XORL splitter_contexts(state)(AX*4), number
	LEAL -1(number), AX
	CMPL AX, $const_maxColumns
	JAE  advance
	MOVQ splitter_columns(state), column
	MOVQ (column)(AX*8), column

	MOVL    token_start(next), start
	MOVL    token_end(next), end
	MOVL    (column_rule+rule_prefix)(column), AX
	MOVL    (column_rule+rule_suffix)(column), CX
	ADDL    start, AX
	MOVQ    end, BX
	SUBQ    CX, BX
	CMPQ    AX, BX
	CMOVLLE AX, start
	CMOVLLE BX, end

	// The gap before the value has CX bytes.
	MOVL    start, CX
	SUBL    copied, CX
	VMOVDQU (source)(copied*1), Y0
	VMOVDQU 32(source)(copied*1), Y1
	VMOVDQU Y0, (to)
	VMOVDQU Y1, 32(to)
	CMPL    CX, $64
	JA      longGap

gapCopied:
	MOVBLZX splitter_hole(state), AX
	XORL    AX, number
	SHLL    $8, number
	ORL     AX, number
	MOVW    number, (to)(CX*1)
	LEAQ    2(to)(CX*1), to
	MOVL    end, copied

	// The value's span goes in BX, and in CX unless it is an echo.
	SUBL    start, end
	MOVQ    end, BX
	SHLQ    $32, BX
	ORQ     start, BX
	MOVQ    BX, CX
	MOVBLZX (column_rule+rule_source)(column), AX
	TESTL   AX, AX
	JNZ     compare

compared:
	MOVQ column_count(column), AX
	MOVQ CX, column_batch(column)(AX*8)
	MOVQ BX, column_latest(column)
	INCQ AX
	MOVQ AX, column_count(column)
	CMPQ AX, $const_batchSize
	JEQ  isFull

advance:
	ADDQ $12, next
	CMPQ next, last
	JB   loop

done:
	MOVL   copied, splitter_copied(state)
	SUBQ   splitter_skeleton(state), to
	MOVQ   to, (splitter_skeleton+8)(state)
	SUBQ   tokens_base+8(FP), next
	IMUL3Q $0x15555556, next, next // divides by 12
	SHRQ   $32, next
	MOVQ   next, n+32(FP)
	VZEROUPPER
	RET

isFull:
	MOVQ column, full+40(FP)
	ADDQ $12, next
	JMP  done

longGap:
	MOVL $64, AX
	ADDQ source, copied

moreGap:
	VMOVDQU (copied)(AX*1), Y0
	VMOVDQU 32(copied)(AX*1), Y1
	VMOVDQU Y0, (to)(AX*1)
	VMOVDQU Y1, 32(to)(AX*1)
	ADDL    $64, AX
	CMPL    AX, CX
	JB      moreGap
	JMP     gapCopied

compare:
	// AX becomes 0 if the lengths are equal and at most maxEcho, and no byte within them differs.
	MOVQ      splitter_columns(state), number
	MOVQ      -8(number)(AX*8), number
	MOVL      (column_latest+span_start)(number), AX
	VMOVDQU   (source)(start*1), Y0
	VPCMPEQB  (source)(AX*1), Y0, Y0
	VPMOVMSKB Y0, AX
	NOTL      AX
	BZHIL     end, AX, AX
	MOVL      (column_latest+span_length)(number), number
	XORL      end, number
	ORL       number, AX
	ANDL      $~const_maxEcho, end
	MOVQ      $-1<<32, number
	ORL       end, AX
	CMOVQEQ   number, CX
	JMP       compared
