//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The loops of unpack.go.

#define state R0
#define out   R1
#define in    R2
#define n     R3
#define limit R4 // the last n at which there is enough input
#define a     R5
#define b     R6

#define lengths      R7
#define length       R8
#define lengthsLimit R9
#define fields       V0 // a byte for each count and each length, in the order of lengths
#define escaped      V1
#define excess       V2
#define escapes      V16
#define allOnes      V17
#define zero         V18
#define least        V19

#define ADD_SHIFTED(bytes, x) \
	VEXT $(16-bytes), x.B16, zero.B16, V4.B16; \
	VADD V4.B16, x.B16, V3.B16

// func unpackSizesARM64(u *unpacker, sizes []size, tokens []byte) (count int)
TEXT ·unpackSizesARM64(SB), NOSPLIT, $0-64
	MOVD  u+0(FP), state
	MOVD  sizes_base+8(FP), out
	MOVD  tokens_base+32(FP), in
	MOVD  tokens_len+40(FP), limit
	SUB   $const_sizeGroup, limit
	LDP   unpacker_lengths(state), (lengths, lengthsLimit)
	SUB   $(2*const_sizeGroup), lengthsLimit
	MOVD  unpacker_length(state), length
	MOVD  $(const_literalEscape|const_matchEscape<<8), a
	VDUP  a, escapes.H8
	MOVD  $(const_MinMatch<<16), a
	VDUP  a, least.S4
	VMOVI $255, allOnes.B16
	VMOVI $0, zero.B16
	MOVD  ZR, n

loop:
	CMP     limit, n
	CCMP    LE, length, lengthsLimit, $0
	BGT     done
	FMOVD.P 8(in), F1
	VUSHR   $const_matchBits, V1.B16, fields.B16
	VZIP1   V1.B16, fields.B16, fields.B16
	VAND    escapes.B16, fields.B16, fields.B16
	VCMEQ   escapes.B16, fields.B16, escaped.B16

	// The running sum of escaped is minus the escapes so far, whose complement indexes lengths.
	ADD_SHIFTED(1, escaped)
	ADD_SHIFTED(2, V3)
	ADD_SHIFTED(4, V3)
	ADD_SHIFTED(8, V3)
	VEOR  allOnes.B16, V3.B16, V4.B16
	ADD   length, lengths, a
	FMOVQ (a), F2
	VTBL  V4.B16, [excess.B16], excess.B16
	VAND  escaped.B16, excess.B16, excess.B16
	VCMEQ allOnes.B16, excess.B16, V4.B16
	VMOV  V4.D[0], a
	VMOV  V4.D[1], b
	ORR   b, a
	CBNZ  a, done
	VMOV  V3.B[15], a
	SUB   a.SXTB, length

	VUXTL   fields.B8, V4.H8
	VUXTL2  fields.B16, V5.H8
	VUADDW  excess.B8, V4.H8, V4.H8
	VUADDW2 excess.B16, V5.H8, V5.H8
	VADD    least.H8, V4.H8, V4.H8
	VADD    least.H8, V5.H8, V5.H8
	VUXTL   V4.H4, V0.S4
	VUXTL2  V4.H8, V1.S4
	VUXTL   V5.H4, V2.S4
	VUXTL2  V5.H8, V3.S4
	VST1.P  [V0.S4, V1.S4, V2.S4, V3.S4], 64(out)
	ADD     $const_sizeGroup, n
	B       loop

done:
	MOVD length, unpacker_length(state)
	MOVD n, count+56(FP)
	RET

#define extra    R7
#define bit      R8
#define bitLimit R9
#define first    R10 // the recent distances
#define second   R11
#define third    R12
#define ranges   R13
#define ones     R14
#define word     R15
#define width    R16
#define symbol   R17

// DISTANCE takes the extra bits from the low end of word. A range's base is its low word.
#define DISTANCE \
	MOVBU.P 1(in), symbol; \
	MOVD    (ranges)(symbol<<3), b; \
	UBFX    $(8*distanceRange_width), b, $8, width; \
	LSLW    width, ones, a; \
	BICW    a, word, a; \
	LSR     $(8*distanceRange_shift), b, R19; \
	LSLW    R19, a; \
	ADDW    b, a; \
	ADD     width, bit; \
	CMP     $2, symbol; \
	CSEL    EQ, third, a, a; \
	CSEL    HS, second, third, third; \
	CMP     $1, symbol; \
	CSEL    EQ, second, a, a; \
	CSEL    HS, first, second, second; \
	CSEL    HS, a, first, first; \
	MOVW.P  first, 4(out)

// func unpackDistancesARM64(u *unpacker, distances []uint32, symbols []byte) (count int)
TEXT ·unpackDistancesARM64(SB), NOSPLIT, $0-64
	MOVD  u+0(FP), state
	MOVD  distances_base+8(FP), out
	MOVD  symbols_base+32(FP), in
	MOVD  symbols_len+40(FP), limit
	SUB   $2, limit
	LDP   unpacker_extra(state), (extra, bitLimit)
	SUB   $7, bitLimit
	LSL   $3, bitLimit
	MOVD  unpacker_bit(state), bit
	MOVWU (unpacker_recent+0)(state), first
	MOVWU (unpacker_recent+4)(state), second
	MOVWU (unpacker_recent+8)(state), third
	MOVD  $·distanceRanges(SB), ranges
	MOVD  $-1, ones
	MOVD  ZR, n
	B     test

loop:
	LSR  $3, bit, a
	MOVD (extra)(a), word
	AND  $7, bit, a
	LSR  a, word
	DISTANCE
	LSR  width, word
	DISTANCE
	ADD  $2, n

test:
	CMP  limit, n
	CCMP LE, bit, bitLimit, $0
	BLT  loop

	MOVD bit, unpacker_bit(state)
	MOVW first, (unpacker_recent+0)(state)
	MOVW second, (unpacker_recent+4)(state)
	MOVW third, (unpacker_recent+8)(state)
	MOVD n, count+56(FP)
	RET
