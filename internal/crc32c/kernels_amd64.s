//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define in  SI
#define end DI

#define EACH_STRIPE(step) \
	step(0, R8); \
	step(1, R9); \
	step(2, R10); \
	step(3, R11); \
	step(4, R12); \
	step(5, R13); \
	step(6, BX); \
	step(7, CX)

#define CLEAR(k, sum) XORL   sum, sum
#define SUM(k, sum)   CRC32Q (k*const_stripeSize)(in), sum
#define STORE(k, sum) MOVL   sum, (4*k)(AX)

// func sumStripes(sums *[stripes]uint32, round *[roundSize]byte)
TEXT ·sumStripes(SB), NOSPLIT, $0-16
	MOVQ sums+0(FP), AX
	MOVQ round+8(FP), in
	LEAQ const_stripeSize(in), end
	EACH_STRIPE(CLEAR)
	PCALIGN $32

loop:
	EACH_STRIPE(SUM)
	ADDQ $8, in
	CMPQ in, end
	JNE  loop
	EACH_STRIPE(STORE)
	RET

// Z0 to Z3 hold 256 bytes that have the same CRC as all the input so far. FOLD multiplies
// one of them by the factors in Z4, which moves it forward onto the next input.
#define FOLD(k, vector) \
	VPCLMULQDQ $0x00, Z4, vector, Z5; \
	VPCLMULQDQ $0x11, Z4, vector, vector; \
	VPTERNLOGD $0x96, (const_sideSize+64*k)(in), Z5, vector

#define SIDE(k, vector) \
	CRC32Q (32*k)(in), AX; \
	CRC32Q (32*k+8)(in), AX; \
	CRC32Q (32*k+16)(in), AX; \
	CRC32Q (32*k+24)(in), AX

// ADD_REGISTER puts the register in AX ahead of the vectors. A register counts as much as the
// same bits in the four bytes that follow it.
#define ADD_REGISTER \
	VMOVD  AX, X5; \
	VPXORD Z5, Z0, Z0

#define LOAD(k, vector) VMOVDQU64 (64*k)(in), vector
#define KEEP(k, vector) VMOVDQU64 vector, (64*k)(SP)

#define EACH_VECTOR(step) \
	step(0, Z0); \
	step(1, Z1); \
	step(2, Z2); \
	step(3, Z3)

// func foldAVX512(register uint32, p []byte, factors *[2]uint64) uint32
TEXT ·foldAVX512(SB), NOSPLIT, $256-44
	MOVQ            p_base+8(FP), in
	MOVQ            p_len+16(FP), end
	ADDQ            in, end
	MOVQ            factors+32(FP), AX
	VBROADCASTI32X4 (AX), Z4
	EACH_VECTOR(LOAD)
	MOVL            register+0(FP), AX
	ADD_REGISTER
	ADDQ            $const_foldSize, in
	PCALIGN         $32

fold:
	XORL AX, AX
	EACH_VECTOR(SIDE)
	EACH_VECTOR(FOLD)
	ADD_REGISTER
	ADDQ $const_foldStep, in
	CMPQ in, end
	JNE  fold
	EACH_VECTOR(KEEP)
	VZEROUPPER
	XORL AX, AX
	XORL CX, CX

sum:
	CRC32Q (SP)(CX*1), AX
	ADDL   $8, CX
	CMPL   CX, $const_foldSize
	JNE    sum
	MOVL   AX, ret+40(FP)
	RET
