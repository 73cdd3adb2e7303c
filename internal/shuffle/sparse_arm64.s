//go:build !purego

#include "textflag.h"

// Both kernels take 64 bytes a step, as eight groups with a mask byte each. One
// multiplication sums the counts of the groups, so no group waits on the one before.
// A step does all its loads of data before its stores, so it can work in place.

#define rest     R0 // the other bytes
#define masks    R1
#define data     R2
#define dataEnd  R3
#define shuffles R4
#define ones     R5 // a 1 in each byte
#define marks    R6 // the step's mask bytes
#define ends     R7 // byte k counts the marks of groups 0 to k
#define field    R8 // scratch
#define start    R9 // of a group's other bytes, or when merging of them all
#define zero     V29
#define maskBits V30 // byte i is 1 << i%8
#define values   V31

// SUM_COUNTS takes the mask bytes in V16.
#define SUM_COUNTS \
	VCNT  V16.B8, V17.B8; \
	FMOVD F17, ends; \
	MUL   ones, ends

#define LOAD_SHUFFLE(k) \
	UBFX  $(8*k), marks, $8, field; \
	FMOVD (shuffles)(field<<3), F16

#define PACK(k, group) \
	UBFX  $(8*k-8), ends, $8, start; \
	PACK_AT(k, group, (rest)(start))

#define PACK_AT(k, group, place) \
	LOAD_SHUFFLE(k); \
	VTBL  V16.B8, [group.B16], V16.B8; \
	FMOVD F16, place

// MARK gives each byte that is not the value its bit of the mask.
#define MARK(bytes) \
	VCMEQ values.B16, bytes.B16, bytes.B16; \
	VBSL  maskBits.B16, zero.B16, bytes.B16

// func splitSparseNEON(others, mask, src []byte, value byte) (kept int)
TEXT ·splitSparseNEON(SB), NOSPLIT, $0-88
	MOVD  others_base+0(FP), rest
	MOVD  mask_base+24(FP), masks
	MOVD  src_base+48(FP), data
	MOVD  src_len+56(FP), dataEnd
	ADD   data, dataEnd
	MOVBU value+72(FP), field
	VDUP  field, values.B16
	MOVD  $·packShuffles(SB), shuffles
	MOVD  $0x0101010101010101, ones
	MOVD  $0x8040201008040201, field
	VDUP  field, maskBits.D2
	VMOVI $0, zero.B16

loop:
	FLDPD  (data), (F0, F1)
	FLDPD  16(data), (F2, F3)
	FLDPD  32(data), (F4, F5)
	FLDPD  48(data), (F6, F7)
	VLD1.P 64(data), [V16.B16, V17.B16, V18.B16, V19.B16]
	MARK(V16)
	MARK(V17)
	MARK(V18)
	MARK(V19)
	VADDP  V17.B16, V16.B16, V16.B16
	VADDP  V19.B16, V18.B16, V18.B16
	VADDP  V18.B16, V16.B16, V16.B16
	VADDP  V16.B16, V16.B16, V16.B16
	FMOVD  F16, marks
	MOVD.P marks, 8(masks)
	SUM_COUNTS
	PACK_AT(0, V0, (rest))
	PACK(1, V1)
	PACK(2, V2)
	PACK(3, V3)
	PACK(4, V4)
	PACK(5, V5)
	PACK(6, V6)
	PACK(7, V7)
	ADD    ends>>56, rest
	CMP    dataEnd, data
	BNE    loop

	MOVD others_base+0(FP), field
	SUB  field, rest
	MOVD rest, kept+80(FP)
	RET

// SPREAD loads the eight bytes that end with a group's last other byte, so it never reads
// past them. The upper half of the vector supplies the value.
#define SPREAD(k, group) \
	LOAD_SHUFFLE(k); \
	UBFX  $(8*k), ends, $8, field; \
	FMOVD (rest)(field), F17; \
	VORR  values.B16, V17.B16, V17.B16; \
	VTBL  V16.B8, [V17.B16], group.B8

// func mergeSparseNEON(dst, mask []byte, ahead int, value byte) (used int)
TEXT ·mergeSparseNEON(SB), NOSPLIT, $0-72
	MOVD  dst_base+0(FP), data
	MOVD  dst_len+8(FP), dataEnd
	ADD   data, dataEnd
	MOVD  mask_base+24(FP), masks
	MOVD  ahead+48(FP), rest
	ADD   data, rest
	SUB   $8, rest
	MOVD  rest, start
	MOVBU value+56(FP), field
	VDUP  field, values.B16
	VMOV  ZR, values.D[0]
	MOVD  $·spreadShuffles(SB), shuffles
	MOVD  $0x0101010101010101, ones

loop:
	FMOVD  (masks), F16
	MOVD.P 8(masks), marks
	SUM_COUNTS
	SPREAD(0, V0)
	SPREAD(1, V1)
	SPREAD(2, V2)
	SPREAD(3, V3)
	SPREAD(4, V4)
	SPREAD(5, V5)
	SPREAD(6, V6)
	SPREAD(7, V7)
	FSTPD  (F0, F1), (data)
	FSTPD  (F2, F3), 16(data)
	FSTPD  (F4, F5), 32(data)
	FSTPD  (F6, F7), 48(data)
	ADD    ends>>56, rest
	ADD    $64, data
	CMP    dataEnd, data
	BNE    loop

	SUB  start, rest
	MOVD rest, used+64(FP)
	RET
