//go:build !purego

#include "textflag.h"

// Four numbers a step. A kernel stops before a step that has an exception, or a number
// out of its range, and returns how many bytes it has done.

#define out     DI // which toFloats also reads
#define in      SI
#define done    CX
#define length  DX
#define factor  Y15
#define bias    Y14 // roundingBias, as a float and as its bits
#define half    Y13 // 2^51
#define outside Y12 // the bits that an integer from -2^51 to 2^51 lacks once half is added
#define lowest  X14 // the lowest 32-bit integer, in place of bias for float32

#define BROADCAST(value, y, x) \
	MOVQ         value, AX; \
	VMOVQ        AX, x; \
	VPBROADCASTQ x, y

#define CONSTANTS \
	XORL done, done; \
	BROADCAST($0x4338000000000000, bias, X14); \
	BROADCAST($0x0008000000000000, half, X13); \
	BROADCAST($0xfff0000000000000, outside, X12)

#define NEXT(size, loop) \
	ADDQ $(4*size), done; \
	CMPQ done, length; \
	JNE  loop

// func toIntegersAVX2(dst, src []byte, size int, scale float64) (at int)
TEXT ·toIntegersAVX2(SB), NOSPLIT, $0-72
	MOVQ         dst_base+0(FP), out
	MOVQ         src_base+24(FP), in
	MOVQ         src_len+32(FP), length
	VBROADCASTSD scale+56(FP), factor
	CONSTANTS
	CMPQ         size+48(FP), $8
	JEQ          doubles
	BROADCAST($0x8000000080000000, Y14, lowest)

singles:
	VMOVDQU    (in)(done*1), X0
	VCVTPS2PD  X0, Y1
	VMULPD     factor, Y1, Y1
	VCVTPD2DQY Y1, X1
	VCVTDQ2PD  X1, Y2
	VDIVPD     factor, Y2, Y2
	VCVTPD2PSY Y2, X2
	VPXOR      X0, X2, X2
	VPCMPEQD   lowest, X1, X3
	VPOR       X3, X2, X2
	VPTEST     X2, X2
	JNE        stop
	VMOVDQU    X1, (out)(done*1)
	NEXT(4, singles)
	JMP        stop

doubles:
	VMOVDQU (in)(done*1), Y0
	VMULPD  factor, Y0, Y1
	VADDPD  bias, Y1, Y1
	VSUBPD  bias, Y1, Y2
	VPSUBQ  bias, Y1, Y1
	VDIVPD  factor, Y2, Y2
	VPXOR   Y0, Y2, Y2
	VPADDQ  half, Y1, Y3
	VPAND   outside, Y3, Y3
	VPOR    Y3, Y2, Y2
	VPTEST  Y2, Y2
	JNE     stop
	VMOVDQU Y1, (out)(done*1)
	NEXT(8, doubles)

stop:
	MOVQ done, at+64(FP)
	VZEROUPPER
	RET

// func toFloatsAVX2(data []byte, size int, scale float64) (at int)
TEXT ·toFloatsAVX2(SB), NOSPLIT, $0-48
	MOVQ         data_base+0(FP), out
	MOVQ         data_len+8(FP), length
	VBROADCASTSD scale+32(FP), factor
	CONSTANTS
	CMPQ         size+24(FP), $8
	JEQ          doubles
	BROADCAST($0x8000000080000000, Y14, lowest)

singles:
	VMOVDQU    (out)(done*1), X0
	VPCMPEQD   lowest, X0, X1
	VPTEST     X1, X1
	JNE        stop
	VCVTDQ2PD  X0, Y0
	VDIVPD     factor, Y0, Y0
	VCVTPD2PSY Y0, X0
	VMOVDQU    X0, (out)(done*1)
	NEXT(4, singles)
	JMP        stop

doubles:
	VMOVDQU (out)(done*1), Y0
	VPADDQ  half, Y0, Y1
	VPTEST  outside, Y1
	JNE     stop
	VPADDQ  bias, Y0, Y0
	VSUBPD  bias, Y0, Y0
	VDIVPD  factor, Y0, Y0
	VMOVDQU Y0, (out)(done*1)
	NEXT(8, doubles)

stop:
	MOVQ done, at+40(FP)
	VZEROUPPER
	RET
