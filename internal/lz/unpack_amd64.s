//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The loops of unpack.go.

#define state R8
#define out   DI
#define in    SI
#define n     R9
#define limit R10 // the last n at which there is enough input

#define BROADCAST(words, x) \
	MOVL         $(words), AX; \
	VMOVD        AX, x; \
	VPBROADCASTD x, x

#define lengths      R11
#define length       R12
#define lengthsLimit R13
#define fields       X0 // a byte for each count and each length, in the order of lengths
#define escaped      X1
#define excess       X2
#define escapes      X8
#define allOnes      X9
#define least        Y10

#define ADD_SHIFTED(bytes) \
	VPSLLDQ $bytes, X3, X4; \
	VPADDB  X4, X3, X3

// func unpackSizesAVX2(u *unpacker, sizes []size, tokens []byte) (count int)
TEXT ·unpackSizesAVX2(SB), NOSPLIT, $0-64
	MOVQ         u+0(FP), state
	MOVQ         sizes_base+8(FP), out
	MOVQ         tokens_base+32(FP), in
	MOVQ         tokens_len+40(FP), limit
	SUBQ         $const_sizeGroup, limit
	MOVQ         unpacker_lengths(state), lengths
	MOVQ         (unpacker_lengths+8)(state), lengthsLimit
	SUBQ         $(2*const_sizeGroup), lengthsLimit
	MOVQ         unpacker_length(state), length
	BROADCAST(0x10001*(const_literalEscape|const_matchEscape<<8), escapes)
	VPCMPEQB     allOnes, allOnes, allOnes
	MOVQ         $(const_MinMatch<<32), AX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, least
	XORL         n, n

loop:
	CMPQ      n, limit
	JGT       done
	CMPQ      length, lengthsLimit
	JGT       done
	VPMOVZXBW (in)(n*1), X1
	VPSRLW    $const_matchBits, X1, fields
	VPSLLW    $8, X1, X1
	VPOR      X1, fields, fields
	VPAND     escapes, fields, fields
	VPCMPEQB  escapes, fields, escaped

	// The running sum of escaped is minus the escapes so far, whose complement indexes lengths.
	VPSLLDQ   $1, escaped, X3
	VPADDB    escaped, X3, X3
	ADD_SHIFTED(2)
	ADD_SHIFTED(4)
	ADD_SHIFTED(8)
	VPXOR     allOnes, X3, X3
	VMOVDQU   (lengths)(length*1), excess
	VPSHUFB   X3, excess, excess
	VPAND     escaped, excess, excess
	VPCMPEQB  allOnes, excess, X3
	VPMOVMSKB X3, AX
	TESTL     AX, AX
	JNE       done
	VPMOVMSKB escaped, AX
	POPCNTL   AX, AX
	ADDQ      AX, length

	VPMOVZXBW    fields, Y0
	VPMOVZXBW    excess, Y2
	VPADDW       Y2, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPMOVZXWD    X0, Y0
	VPMOVZXWD    X1, Y1
	VPADDD       least, Y0, Y0
	VPADDD       least, Y1, Y1
	VMOVDQU      Y0, (out)(n*8)
	VMOVDQU      Y1, 32(out)(n*8)
	ADDQ         $const_sizeGroup, n
	JMP          loop

done:
	MOVQ length, unpacker_length(state)
	MOVQ n, count+56(FP)
	VZEROUPPER
	RET

#undef state
#define extra    R8
#define first    R11 // the recent distances
#define second   R12
#define third    R13
#define bit      R14
#define ranges   R15
#define word     DX
#define width    CX
#define symbol   BX
#define bitLimit 0(SP)

// DISTANCE takes the extra bits from the low end of word.
#define DISTANCE(i) \
	MOVBLZX i(in)(n*1), symbol; \
	MOVBLZX distanceRange_width(ranges)(symbol*8), width; \
	MOVBLZX distanceRange_shift(ranges)(symbol*8), BP; \
	BZHIL   width, word, AX; \
	SHLXL   BP, AX, AX; \
	ADDL    distanceRange_base(ranges)(symbol*8), AX; \
	ADDQ    width, bit; \
	CMPL    symbol, $2; \
	CMOVLEQ third, AX; \
	CMOVLCC second, third; \
	CMPL    symbol, $1; \
	CMOVLEQ second, AX; \
	CMOVLCC first, second; \
	CMOVLCC AX, first; \
	MOVL    first, (4*i)(out)(n*4)

// func unpackDistancesAVX2(u *unpacker, distances []uint32, symbols []byte) (count int)
TEXT ·unpackDistancesAVX2(SB), NOSPLIT, $8-64
	MOVQ u+0(FP), BX
	MOVQ distances_base+8(FP), out
	MOVQ symbols_base+32(FP), in
	MOVQ symbols_len+40(FP), limit
	SUBQ $2, limit
	MOVQ unpacker_extra(BX), extra
	MOVQ (unpacker_extra+8)(BX), AX
	LEAQ -56(AX*8), AX
	MOVQ AX, bitLimit
	MOVQ unpacker_bit(BX), bit
	MOVL (unpacker_recent+0)(BX), first
	MOVL (unpacker_recent+4)(BX), second
	MOVL (unpacker_recent+8)(BX), third
	LEAQ ·distanceRanges(SB), ranges
	XORL n, n
	JMP  test

loop:
	MOVL  bit, AX
	SHRL  $3, AX
	MOVL  bit, CX
	ANDL  $7, CX
	SHRXQ CX, (extra)(AX*1), word
	DISTANCE(0)
	SHRXQ width, word, word
	DISTANCE(1)
	ADDQ  $2, n

test:
	CMPQ bit, bitLimit
	JGE  done
	CMPQ n, limit
	JLE  loop

done:
	MOVQ u+0(FP), BX
	MOVQ bit, unpacker_bit(BX)
	MOVL first, (unpacker_recent+0)(BX)
	MOVL second, (unpacker_recent+4)(BX)
	MOVL third, (unpacker_recent+8)(BX)
	MOVQ n, count+56(FP)
	RET
