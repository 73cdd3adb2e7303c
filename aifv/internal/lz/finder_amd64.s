//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// markAnchorsGo of finder.go, 32 positions at a time.

#define out        DI
#define input      SI
#define left       CX
#define multiplier Y8
#define limit      Y9

// TEST tests every fourth position from phase on. It sets the top bit of that position's byte
// in result if it is an anchor, and clears the other three bytes of the lane.
#define TEST(phase, result) \
	VMOVDQU  (phase+4)(input), result; \
	VPADDD   result, result, result; \
	VPADDD   phase(input), result, result; \
	VPMULLD  multiplier, result, result; \
	VPCMPGTD limit, result, result; \
	VPSLLD   $31, result, result; \
	VPSRLD   $(24-8*phase), result, result

// func markAnchorsAVX2(marks []uint64, src []byte)
TEXT ·markAnchorsAVX2(SB), NOSPLIT, $0-48
	MOVQ         marks_base+0(FP), out
	MOVQ         marks_len+8(FP), left
	ADDQ         left, left
	MOVQ         src_base+24(FP), input
	MOVL         $const_anchorMultiplier, AX
	VMOVD        AX, X0
	VPBROADCASTD X0, multiplier
	MOVL         $const_anchorLimit, AX
	VMOVD        AX, X0
	VPBROADCASTD X0, limit

loop:
	TEST(0, Y0)
	TEST(1, Y1)
	TEST(2, Y2)
	TEST(3, Y3)
	VPOR      Y1, Y0, Y0
	VPOR      Y3, Y2, Y2
	VPOR      Y2, Y0, Y0
	VPMOVMSKB Y0, AX
	MOVL      AX, (out)
	ADDQ      $4, out
	ADDQ      $32, input
	DECQ      left
	JNE       loop
	VZEROUPPER
	RET
