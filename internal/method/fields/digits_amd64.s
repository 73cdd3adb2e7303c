//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define out      DI
#define in       SI
#define left     R8  // numbers
#define size     R9
#define covering R10 // the mask of an integer
#define base     R11
#define done     R12
#define anyHigh  R13

// DIVIDE leaves DX / 1e8 in DX, and the remainder in AX. BX holds the reciprocal.
#define DIVIDE \
	MOVQ   DX, AX;             \
	MULXQ  BX, DX, DX;         \
	SHRQ   $26, DX;            \
	IMUL3Q $100000000, DX, CX; \
	SUBQ   CX, AX

#define FILL(value, y) \
	MOVL         $value, AX; \
	VMOVD        AX, X0;     \
	VPBROADCASTD X0, y

// SPLIT divides each field of Y0 by a power of ten, given the quotients in Y1. It puts each remainder after its quotient.
#define SPLIT(MULTIPLY, power, SHIFT, half) \
	MULTIPLY power, Y1, Y2; \
	VPSUBD   Y2, Y0, Y0;    \
	SHIFT    $half, Y0, Y0; \
	VPOR     Y1, Y0, Y0

// EIGHT_DIGITS is eightDigits for the words from out up to in.
#define EIGHT_DIGITS(again) \
again:                                \
	VMOVDQU  (out), Y0;               \
	VPMULUDQ Y15, Y0, Y1;             \
	VPSRLQ   $45, Y1, Y1;             \
	SPLIT(VPMULUDQ, Y14, VPSLLQ, 32); \
	VPMULHUW Y13, Y0, Y1;             \
	VPSRLW   $3, Y1, Y1;              \
	SPLIT(VPMULLW, Y12, VPSLLD, 16);  \
	VPMULHUW Y11, Y0, Y1;             \
	SPLIT(VPMULLW, Y10, VPSLLW, 8);   \
	VMOVDQU  Y0, (out);               \
	ADDQ     $32, out;                \
	CMPQ     out, in;                 \
	JB       again

// func toDigitsAVX2(d *digits, from *integers, taken, n int)
//
// The first loop splits each number into words of eight places, and the others turn words into digits.
TEXT ·toDigitsAVX2(SB), NOSPLIT, $0-32
	MOVQ  d+0(FP), out
	MOVQ  from+8(FP), AX
	MOVQ  integers_data(AX), in
	ADDQ  taken+16(FP), in
	MOVQ  integers_size(AX), size
	MOVQ  integers_base(AX), base
	MOVQ  n+24(FP), left
	LEAQ  (size*8), AX
	MOVQ  $-1, covering
	BZHIQ AX, covering, covering
	MOVQ  $0xabcc77118461cefd, BX
	XORL  done, done
	XORL  anyHigh, anyHigh

split:
	MOVQ    (in), AX
	ADDQ    size, in
	ANDQ    covering, AX
	ADDQ    base, AX
	SETMI   digits_negative(out)(done*1)
	MOVQ    AX, DX
	NEGQ    DX
	CMOVQLT AX, DX
	LEAQ    (done)(done*1), R14
	DIVIDE
	MOVQ    AX, (digits_low+8)(out)(R14*8)
	DIVIDE
	MOVQ    AX, digits_low(out)(R14*8)
	MOVQ    DX, digits_high(out)(done*8)
	ORQ     DX, anyHigh
	INCQ    done
	CMPQ    done, left
	JB      split

	FILL(0xd1b71759, Y15)
	FILL(10000, Y14)
	FILL(0x147b147b, Y13)
	FILL(0x00640064, Y12)
	FILL(0x199a199a, Y11)
	FILL(0x000a000a, Y10)
	LEAQ  (left)(left*1), in
	LEAQ  digits_low(out)(in*8), in
	ADDQ  $digits_low, out
	EIGHT_DIGITS(low)
	TESTQ anyHigh, anyHigh
	JZ    end
	MOVQ  d+0(FP), out
	ADDQ  $digits_high, out
	LEAQ  (out)(left*8), in
	EIGHT_DIGITS(high)

end:
	VZEROUPPER
	RET
