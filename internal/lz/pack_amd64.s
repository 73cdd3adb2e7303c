//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The loops of pack.go. Each takes a batch that is not empty, and arrays that have room for it.

#define state R8
#define match SI
#define index R9 // of the match, counting up to zero

// END_OF sets a register to the address after an array's last byte. It takes the arrays in AX.
#define END_OF(array, r) \
	MOVQ array(AX), r; \
	ADDQ (array+8)(AX), r

// SET_END makes an array end at the address in a register.
#define SET_END(array, r) \
	SUBQ array(AX), r; \
	MOVQ r, (array+8)(AX)

#define input    R10
#define at       R11
#define literals DI
#define tokens   R12 // where they end after the batch
#define lengths  R13
#define count    R14 // of literals
#define length   R15

// PUT_FIELD writes what a field has beyond escape to lengths, keeps that unless it is negative,
// and limits the field to escape.
#define PUT_FIELD(field, escape, long, done) \
	MOVL    field, AX; \
	SUBL    $escape, AX; \
	CMPL    AX, $const_LongExcess; \
	JGE     long; \
done: \
	MOVB    AX, (lengths); \
	MOVL    $escape, AX; \
	CMPL    field, AX; \
	CMOVLCC AX, field; \
	SBBQ    $-1, lengths

// PUT_LONG writes LongExcess and all but the last byte of the varint, which it leaves in AX.
#define PUT_LONG(more, done) \
	MOVB $const_LongExcess, (lengths); \
	SUBL $const_LongExcess, AX; \
more: \
	INCQ lengths; \
	CMPL AX, $0x80; \
	JCS  done; \
	MOVB AX, (lengths); \
	ORB  $0x80, (lengths); \
	SHRL $7, AX; \
	JMP  more

// func packLiteralsAVX2(p *packer, batch []Match)
TEXT ·packLiteralsAVX2(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), state
	MOVQ batch_base+8(FP), match
	MOVQ batch_len+16(FP), index
	MOVQ packer_src(state), input
	MOVQ packer_at(state), at
	MOVQ packer_out(state), AX
	ADDQ index, (Arrays_Tokens+8)(AX)
	END_OF(Arrays_Tokens, tokens)
	END_OF(Arrays_Literals, literals)
	END_OF(Arrays_Lengths, lengths)
	NEGQ index

loop:
	MOVL    Match_Start(match), BX
	MOVL    BX, count
	SUBL    at, count
	VMOVDQU (input)(at*1), Y0
	VMOVDQU Y0, (literals)
	CMPL    count, $const_literalStep
	JHI     moreLiterals

copied:
	ADDQ count, literals
	MOVL Match_End(match), at
	LEAL -const_MinMatch(at), length
	SUBL BX, length
	PUT_FIELD(count, const_literalEscape, longCount, countPut)
	PUT_FIELD(length, const_matchEscape, longLength, lengthPut)
	SHLL $const_matchBits, count
	ORL  length, count
	MOVB count, (tokens)(index*1)
	ADDQ $Match__size, match
	INCQ index
	JNE  loop

	MOVQ at, packer_at(state)
	MOVQ packer_out(state), AX
	SET_END(Arrays_Literals, literals)
	SET_END(Arrays_Lengths, lengths)
	VZEROUPPER
	RET

moreLiterals:
	ADDQ input, at
	MOVL $const_literalStep, AX

literalLoop:
	VMOVDQU (at)(AX*1), Y0
	VMOVDQU Y0, (literals)(AX*1)
	ADDL    $const_literalStep, AX
	CMPL    AX, count
	JCS     literalLoop
	JMP     copied

longCount:
	PUT_LONG(moreCount, countPut)

longLength:
	PUT_LONG(moreLength, lengthPut)

#undef state
#define symbols  R8 // where they end after the batch
#define extra    DI
#define first    R10 // the recent distances
#define second   R11
#define third    R12
#define bits     R13
#define pending  R14
#define shift    R15 // of the family for multiples
#define distance DX
#define units    BP
#define symbol   BX
#define width    CX

#define familyStart  0(SP) // one less than its first symbol
#define constant(n)  (4+4*n)(SP) // 0, 1 and 2, since a conditional move takes no immediate

// func packDistancesAVX2(p *packer, batch []Match)
TEXT ·packDistancesAVX2(SB), NOSPLIT, $16-32
	MOVQ    p+0(FP), BX
	MOVQ    batch_base+8(FP), match
	MOVQ    batch_len+16(FP), index
	MOVQ    packer_out(BX), AX
	ADDQ    index, (Arrays_Distances+8)(AX)
	END_OF(Arrays_Distances, symbols)
	END_OF(Arrays_Extra, extra)
	NEGQ    index
	MOVL    (packer_recent+0)(BX), first
	MOVL    (packer_recent+4)(BX), second
	MOVL    (packer_recent+8)(BX), third
	MOVQ    packer_bits(BX), bits
	MOVL    packer_pending(BX), pending
	MOVL    packer_family(BX), AX
	LEAQ    ·familyShifts(SB), CX
	MOVBLZX (CX)(AX*1), shift
	IMULL   $const_buckets, AX
	ADDL    $(const_repeats-1), AX
	MOVL    AX, familyStart
	MOVL    $0, constant(0)
	MOVL    $1, constant(1)
	MOVL    $2, constant(2)

loop:
	MOVL    Match_Distance(match), distance
	MOVL    $(const_repeats-1), symbol
	SHRXL   shift, distance, units
	BZHIL   shift, distance, AX
	CMOVLNE distance, units
	CMOVLEQ familyStart, symbol
	CMPL    units, $const_farDistance
	JCC     far

	// bucketOf(units)
	MOVL   units, AX
	ORL    $4, AX
	LZCNTL AX, AX
	MOVL   $29, width
	SUBL   AX, width
	SHRXL  width, units, AX
	LEAL   (symbol)(width*4), symbol

coded:
	ADDL    AX, symbol
	CMPL    distance, third
	CMOVLEQ constant(2), symbol
	MOVL    third, AX
	CMPL    distance, second
	CMOVLEQ constant(1), symbol
	CMOVLNE second, AX
	CMPL    distance, first
	CMOVLEQ constant(0), symbol
	CMOVLNE AX, third
	CMOVLNE first, second
	MOVL    distance, first
	CMPL    symbol, $const_repeats
	CMOVLCS constant(0), width
	MOVB    symbol, (symbols)(index*1)

	BZHIL width, units, AX
	SHLXQ pending, AX, AX
	ORQ   AX, bits
	MOVQ  bits, (extra)
	LEAL  (pending)(width*1), AX
	MOVL  AX, pending
	ANDL  $7, pending
	ANDL  $56, AX
	SHRXQ AX, bits, bits
	SHRL  $3, AX
	ADDQ  AX, extra
	ADDQ  $Match__size, match
	INCQ  index
	JNE   loop

	MOVQ p+0(FP), BX
	MOVL first, (packer_recent+0)(BX)
	MOVL second, (packer_recent+4)(BX)
	MOVL third, (packer_recent+8)(BX)
	MOVQ bits, packer_bits(BX)
	MOVL pending, packer_pending(BX)
	MOVQ packer_out(BX), AX
	SET_END(Arrays_Extra, extra)
	RET

	// This is symbolOf(units) for the last four symbols. AX is 2 or 3.
far:
	LZCNTL units, AX
	MOVL   $30, width
	SUBL   AX, width
	SHRXL  width, units, AX
	LEAL   (const_firstFarSymbol-2*21-2)(width)(width*1), symbol
	JMP    coded
