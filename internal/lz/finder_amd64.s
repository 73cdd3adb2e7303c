//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// markAnchorsGo of finder.go, 32 positions at a time.

#define out        DI
#define input      SI
#define left       CX
#define multiplier Y8
#define limits     Y9
#define oddBytes   Y10

// HASH hashes every fourth position from phase on.
#define HASH(phase, result) \
	VMOVDQU (phase+4)(input), result; \
	VPADDD  result, result, result; \
	VPADDD  phase(input), result, result; \
	VPMULLD multiplier, result, result

// func markAnchorsAVX2(marks []uint64, src []byte, limit int32)
TEXT ·markAnchorsAVX2(SB), NOSPLIT, $0-52
	MOVQ         marks_base+0(FP), out
	MOVQ         marks_len+8(FP), left
	ADDQ         left, left
	MOVQ         src_base+24(FP), input
	MOVL         $const_anchorMultiplier, AX
	VMOVD        AX, X0
	VPBROADCASTD X0, multiplier
	MOVL         limit+48(FP), AX
	VMOVD        AX, X0
	VPBROADCASTB X0, limits
	VPCMPEQB     oddBytes, oddBytes, oddBytes
	VPSLLW       $8, oddBytes, oddBytes

loop:
	HASH(0, Y0)
	HASH(1, Y1)
	HASH(2, Y2)
	HASH(3, Y3)

	// Move the top byte of each hash to the place of its position.
	VPSRLD    $16, Y0, Y0
	VPSRLD    $16, Y1, Y1
	VPBLENDW  $0xaa, Y2, Y0, Y0
	VPBLENDW  $0xaa, Y3, Y1, Y1
	VPSRLW    $8, Y0, Y0
	VPAND     oddBytes, Y1, Y1
	VPOR      Y1, Y0, Y0
	VPCMPGTB  limits, Y0, Y0
	VPMOVMSKB Y0, AX
	MOVL      AX, (out)
	ADDQ      $4, out
	ADDQ      $32, input
	DECQ      left
	JNE       loop
	VZEROUPPER
	RET
