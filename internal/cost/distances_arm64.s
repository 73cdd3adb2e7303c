//go:build !purego

#include "textflag.h"

// A vector holds 16 shifts, and four vectors a group. Each byte of the pattern is compared
// with the text at all of them. Counts gather in bytes for eight bytes of pattern, and are
// then added to the group's sums, in V16 to V23.

#define group      R0
#define groupsEnd  R1
#define first      R2 // of the pattern
#define patternEnd R3
#define shifted    R4 // the text at the group's first shift
#define next       R5 // in the pattern
#define window     R6 // in the text
#define one        R7

#define DIFFER(v, counts) \
	VEOR V8.B16, v.B16, v.B16; \
	VCNT v.B16, counts.B16

#define COUNT(a, b, c, d) \
	VLD1R.P 1(next), [V8.B16]; \
	VLD1.P  (window)(one), [V0.B16, V1.B16, V2.B16, V3.B16]; \
	DIFFER(V0, a); \
	DIFFER(V1, b); \
	DIFFER(V2, c); \
	DIFFER(V3, d)

#define COUNT_MORE \
	COUNT(V0, V1, V2, V3); \
	VADD V0.B16, V4.B16, V4.B16; \
	VADD V1.B16, V5.B16, V5.B16; \
	VADD V2.B16, V6.B16, V6.B16; \
	VADD V3.B16, V7.B16, V7.B16

#define WIDEN(counts, low, high) \
	VUADDW  counts.B8, low.H8, low.H8; \
	VUADDW2 counts.B16, high.H8, high.H8

// func addDistancesNEON(sums []uint16, pattern, text []byte)
TEXT ·addDistancesNEON(SB), NOSPLIT, $0-72
	MOVD sums_base+0(FP), group
	MOVD sums_len+8(FP), groupsEnd
	ADD  groupsEnd<<1, group, groupsEnd
	MOVD pattern_base+24(FP), first
	MOVD pattern_len+32(FP), patternEnd
	ADD  first, patternEnd
	MOVD text_base+48(FP), shifted
	MOVD $1, one

groups:
	ADD  $64, group, next
	VLD1 (group), [V16.H8, V17.H8, V18.H8, V19.H8]
	VLD1 (next), [V20.H8, V21.H8, V22.H8, V23.H8]
	MOVD first, next
	MOVD shifted, window

words:
	COUNT(V4, V5, V6, V7)
	COUNT_MORE
	COUNT_MORE
	COUNT_MORE
	COUNT_MORE
	COUNT_MORE
	COUNT_MORE
	COUNT_MORE
	WIDEN(V4, V16, V17)
	WIDEN(V5, V18, V19)
	WIDEN(V6, V20, V21)
	WIDEN(V7, V22, V23)
	CMP patternEnd, next
	BNE words

	VST1.P [V16.H8, V17.H8, V18.H8, V19.H8], 64(group)
	VST1.P [V20.H8, V21.H8, V22.H8, V23.H8], 64(group)
	ADD    $64, shifted
	CMP    groupsEnd, group
	BNE    groups
	RET
