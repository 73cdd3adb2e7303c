//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define in  R1
#define end R2

#define EACH_STRIPE(step) \
	step(0, R4); \
	step(1, R5); \
	step(2, R6); \
	step(3, R7); \
	step(4, R8); \
	step(5, R9); \
	step(6, R10); \
	step(7, R11)

#define CLEAR(k, sum) MOVD ZR, sum
#define STORE(k, sum) MOVW sum, (4*k)(R0)

#define SUM(k, sum) \
	MOVD    (k*const_stripeSize)(in), R3; \
	CRC32CX R3, sum

// func sumStripes(sums *[stripes]uint32, round *[roundSize]byte)
TEXT ·sumStripes(SB), NOSPLIT, $0-16
	MOVD sums+0(FP), R0
	MOVD round+8(FP), in
	ADD  $const_stripeSize, in, end
	EACH_STRIPE(CLEAR)

loop:
	EACH_STRIPE(SUM)
	ADD $8, in
	CMP in, end
	BNE loop
	EACH_STRIPE(STORE)
	RET
