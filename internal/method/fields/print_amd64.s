//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define state    R8
#define rank     SI  // walks the ranks
#define out      DI  // walks the spans
#define slot     R9
#define place    R10 // of the slot in the store
#define number   R11 // the index of the next
#define used     R12 // how many strings have been seen
#define all      R13 // the digits
#define picked   R14 // the stencil

#define zeros    Y15 // '0' in each byte
#define spaces   Y14
#define bytePlaces Y13

DATA counting<>+0(SB)/8, $0x0706050403020100
DATA counting<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA counting<>+16(SB)/8, $0x1716151413121110
DATA counting<>+24(SB)/8, $0x1f1e1d1c1b1a1918
GLOBL counting<>(SB), RODATA|NOPTR, $32

#define FILL(value, y) \
	MOVL         $value, AX; \
	VMOVD        AX, X0;     \
	VPBROADCASTD X0, y

// func resolveAVX2(p *printer, spans []span, ranks []uint16, slots []byte, offset uint32) (ok bool)
TEXT ·resolveAVX2(SB), NOSPLIT, $8-89
	MOVQ    p+0(FP), state
	MOVQ    spans_base+8(FP), out
	MOVQ    ranks_base+32(FP), rank
	MOVQ    ranks_len+40(FP), AX
	LEAQ    (rank)(AX*2), AX
	MOVQ    AX, ranksEnd-8(SP)
	MOVQ    slots_base+56(FP), slot
	MOVL    offset+80(FP), place
	MOVQ    printer_seen(state), used
	MOVQ    printer_digits(state), all
	XORL    number, number
	VMOVDQU counting<>(SB), bytePlaces
	FILL(0x30303030, zeros)
	FILL(0x20202020, spaces)

loop:
	MOVWLZX (rank), picked
	SUBQ    $const_firstPicture, picked
	CMPQ    picked, (printer_stencils+8)(state)
	JAE     notNumber
	CMPQ    number, digits_count(all)
	JAE     fault
	SHLQ    $7, picked
	ADDQ    printer_stencils(state), picked
	LEAQ    (number)(number*1), AX

	VBROADCASTI128 digits_low(all)(AX*8), Y0
	VPBROADCASTQ   digits_high(all)(number*8), Y1
	VPSHUFB     stencil_high(picked), Y1, Y1
	VPSHUFB     stencil_low(picked), Y0, Y0
	VPOR        stencil_literals(picked), Y1, Y1
	VPOR        Y1, Y0, Y0

	// BX becomes where the number starts, and DX where it ends.
	VPCMPEQB  zeros, Y0, Y1
	VPMOVMSKB Y1, AX
	NOTL      AX
	ORL       stencil_kept(picked), AX
	TZCNTL    AX, BX
	MOVL      stencil_end(picked), DX
	BZHIL     DX, AX, AX
	LZCNTL    AX, AX
	MOVL      $32, DX
	SUBL      AX, DX
	LEAL      -1(DX), AX
	CMPL      DX, stencil_pointEnd(picked)
	CMOVLEQ   AX, DX

	MOVBLZX digits_negative(all)(number*1), AX
	NEGL AX
	INCQ number
	CMPB stencil_padded(picked), $0
	JNE  pad
	VMOVDQU Y0, (slot)
	MOVB $0x2d, -1(slot)(BX*1) // a minus sign, which is part of the number only if that is negative
	ADDL AX, BX

printed:
	SUBL BX, DX
	ADDL place, BX

store:
	MOVL BX, span_start(out)
	MOVL DX, span_length(out)
	ADDQ $8, out
	ADDQ $const_slotSize, slot
	ADDL $const_slotSize, place
	ADDQ $2, rank
	CMPQ rank, ranksEnd-8(SP)
	JB   loop

	MOVQ used, printer_seen(state)
	IMULQ (printer_integers+integers_size)(state), number
	ADDQ number, printer_taken(state)
	MOVB $1, ok+88(FP)
	VZEROUPPER
	RET

pad:
	VMOVD        BX, X1
	VPBROADCASTB X1, Y1
	VPCMPGTB     bytePlaces, Y1, Y1
	VPBLENDVB    Y1, spaces, Y0, Y0
	VMOVDQU      Y0, (slot)
	MOVL         AX, CX
	ANDL         $0x0d, CX
	ORL          $0x20, CX // a minus sign or a space
	MOVB         CX, -1(slot)(BX*1)
	ADDL         AX, BX
	MOVL         $1, AX
	CMOVLNE      AX, BX
	JMP          printed

notNumber:
	// New and earlier strings come in any order, so one path takes both. AX becomes the string's
	// index.
	CMPQ    picked, $(const_echo-const_firstPicture)
	JEQ     isEcho
	MOVQ    picked, AX
	SUBQ    (printer_stencils+8)(state), AX
	LEAQ    -1(used), BX
	SUBQ    AX, BX
	CMPB    printer_newestFirst(state), $0
	CMOVQNE BX, AX
	LEAQ    1(used), BX
	CMPQ    picked, $(const_newString-const_firstPicture)
	CMOVQEQ used, AX
	CMOVQEQ BX, used
	CMPQ    AX, used
	JAE     fault
	CMPQ    used, (printer_bounds+8)(state)
	JAE     fault
	MOVQ    printer_bounds(state), CX
	MOVL    (CX)(AX*4), BX
	MOVL    4(CX)(AX*4), DX
	SUBL    BX, DX
	DECL    DX
	JMP     store

isEcho:
	XORL BX, BX
	MOVL $-1, DX
	JMP  store

fault:
	MOVB $0, ok+88(FP)
	VZEROUPPER
	RET
