//go:build !purego

#include "textflag.h"

// The transposes take 16 elements a step. The interleaving loads and stores do all the
// work for elements of up to four bytes. Elements of eight are taken as two of four, whose
// bytes then alternate between planes j and j+4.

#define element  R0
#define end      R1
#define pitch    R2 // the stride
#define width    R3
#define plane0   R8
#define plane1   R9
#define plane2   R10
#define plane3   R11
#define plane4   R12
#define plane5   R13
#define plane6   R14
#define plane7   R15

// START takes the length of the elements in end, and jumps to the loop for their size.
#define START \
	ADD  element, end; \
	ADD  pitch, plane0, plane1; \
	ADD  pitch, plane1, plane2; \
	ADD  pitch, plane2, plane3; \
	ADD  pitch, plane3, plane4; \
	ADD  pitch, plane4, plane5; \
	ADD  pitch, plane5, plane6; \
	ADD  pitch, plane6, plane7; \
	CMP  $3, width; \
	BLO  two; \
	BEQ  three; \
	TBZ  $3, width, four; \
	B    eight

#define REPEAT(loop) \
	CMP end, element; \
	BNE loop; \
	RET

#define UNZIP(a, b, low, high) \
	VUZP1   b.B16, a.B16, V16.B16; \
	VUZP2   b.B16, a.B16, V17.B16; \
	FMOVQ.P F16, 16(low); \
	FMOVQ.P F17, 16(high)

// func scatterNEON(planes []byte, stride int, elements []byte, size int)
TEXT ·scatterNEON(SB), NOSPLIT, $0-64
	MOVD planes_base+0(FP), plane0
	MOVD stride+24(FP), pitch
	MOVD elements_base+32(FP), element
	MOVD elements_len+40(FP), end
	MOVD size+56(FP), width
	START

two:
	VLD2.P  32(element), [V0.B16, V1.B16]
	FMOVQ.P F0, 16(plane0)
	FMOVQ.P F1, 16(plane1)
	REPEAT(two)

three:
	VLD3.P  48(element), [V0.B16, V1.B16, V2.B16]
	FMOVQ.P F0, 16(plane0)
	FMOVQ.P F1, 16(plane1)
	FMOVQ.P F2, 16(plane2)
	REPEAT(three)

four:
	VLD4.P  64(element), [V0.B16, V1.B16, V2.B16, V3.B16]
	FMOVQ.P F0, 16(plane0)
	FMOVQ.P F1, 16(plane1)
	FMOVQ.P F2, 16(plane2)
	FMOVQ.P F3, 16(plane3)
	REPEAT(four)

eight:
	VLD4.P  64(element), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD4.P  64(element), [V4.B16, V5.B16, V6.B16, V7.B16]
	UNZIP(V0, V4, plane0, plane4)
	UNZIP(V1, V5, plane1, plane5)
	UNZIP(V2, V6, plane2, plane6)
	UNZIP(V3, V7, plane3, plane7)
	REPEAT(eight)

#define ZIP(low, high, a, b) \
	FMOVQ.P 16(low), F16; \
	FMOVQ.P 16(high), F17; \
	VZIP1   V17.B16, V16.B16, a.B16; \
	VZIP2   V17.B16, V16.B16, b.B16

// func gatherNEON(elements, planes []byte, stride, size int)
TEXT ·gatherNEON(SB), NOSPLIT, $0-64
	MOVD elements_base+0(FP), element
	MOVD elements_len+8(FP), end
	MOVD planes_base+24(FP), plane0
	MOVD stride+48(FP), pitch
	MOVD size+56(FP), width
	START

two:
	FMOVQ.P 16(plane0), F0
	FMOVQ.P 16(plane1), F1
	VST2.P  [V0.B16, V1.B16], 32(element)
	REPEAT(two)

three:
	FMOVQ.P 16(plane0), F0
	FMOVQ.P 16(plane1), F1
	FMOVQ.P 16(plane2), F2
	VST3.P  [V0.B16, V1.B16, V2.B16], 48(element)
	REPEAT(three)

four:
	FMOVQ.P 16(plane0), F0
	FMOVQ.P 16(plane1), F1
	FMOVQ.P 16(plane2), F2
	FMOVQ.P 16(plane3), F3
	VST4.P  [V0.B16, V1.B16, V2.B16, V3.B16], 64(element)
	REPEAT(four)

eight:
	ZIP(plane0, plane4, V0, V4)
	ZIP(plane1, plane5, V1, V5)
	ZIP(plane2, plane6, V2, V6)
	ZIP(plane3, plane7, V3, V7)
	VST4.P  [V0.B16, V1.B16, V2.B16, V3.B16], 64(element)
	VST4.P  [V4.B16, V5.B16, V6.B16, V7.B16], 64(element)
	REPEAT(eight)
