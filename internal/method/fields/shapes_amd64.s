//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define state  R8
#define done   R9
#define in     SI  // the values
#define source R10 // the text
#define rank   R11 // the ranks
#define out    DI  // the numbers
#define window R12 // the middle of firstBytes
#define found  R13 // the shape
#define size   R14 // of the value

#define zeros   Y15 // '0' in each byte
#define nines   Y14
// These join two digits, two pairs of digits, and two fours.
#define tens         Y12
#define hundreds     Y11
#define tenThousands Y10

// The 32 bytes that end n after the middle are a mask of the first n.
DATA firstBytes<>+0(SB)/8, $-1
DATA firstBytes<>+8(SB)/8, $-1
DATA firstBytes<>+16(SB)/8, $-1
DATA firstBytes<>+24(SB)/8, $-1
GLOBL firstBytes<>(SB), RODATA|NOPTR, $64

#define FILL(value, y) \
	MOVL         $value, AX; \
	VMOVD        AX, X0;     \
	VPBROADCASTD X0, y

// func readKnownAVX2(r *numberReader, ranks []uint16, numbers []int64, values []span, text []byte) (n int)
TEXT ·readKnownAVX2(SB), NOSPLIT, $0-112
	MOVQ r+0(FP), state
	MOVQ ranks_base+8(FP), rank
	MOVQ numbers_base+32(FP), out
	MOVQ values_base+56(FP), in
	MOVQ text_base+80(FP), source
	LEAQ firstBytes<>+32(SB), window
	XORL done, done
	FILL(0x30303030, zeros)
	FILL(0x09090909, nines)
	FILL(0x010a010a, tens)
	FILL(0x00010064, hundreds)
	FILL(0x00012710, tenThousands)

loop:
	// Y0 gets the value, Y1 its shape, Y3 its digits, and AX the hash.
	MOVL      span_length(in)(done*8), size
	CMPL      size, $const_maxPicture
	JA        stop
	MOVL      span_start(in)(done*8), AX
	MOVQ      window, BX
	SUBQ      size, BX
	VMOVDQU   (BX), Y0
	VPAND     (source)(AX*1), Y0, Y0
	VPXOR     zeros, Y0, Y3
	VPMINUB   nines, Y3, Y2
	VPCMPEQB  Y3, Y2, Y2
	VPAND     Y2, Y3, Y3
	VPXOR     Y3, Y0, Y1
	VPMOVMSKB Y2, AX
	BTSL      size, AX
	VMOVD     X1, BX
	ADDL      BX, AX
	IMUL3L    $const_shapeMultiplier, AX, AX
	SHRL      $24, AX

probe:
	MOVBLZX   numberReader_table(state)(AX*1), found
	SUBL      $1, found
	JB        stop
	SHLL      $7, found
	ADDQ      numberReader_shapes(state), found
	VPCMPEQB  shape_key(found), Y1, Y2
	VPMOVMSKB Y2, BX
	NOTL      BX
	MOVL      shape_length(found), CX
	XORL      size, CX
	ORL       CX, BX
	JNZ       collision

	// The words of the two halves get places 31 to 24, 23 to 16, 15 to 8 and 7 to 0.
	VPERMQ       $0xee, Y3, Y2
	VINSERTI128  $1, X3, Y3, Y3
	VPSHUFB      shape_high(found), Y2, Y2
	VPSHUFB      shape_low(found), Y3, Y3
	VPOR         Y2, Y3, Y3
	VPMADDUBSW   tens, Y3, Y3
	VPMADDWD     hundreds, Y3, Y3
	VPACKUSDW    Y3, Y3, Y3
	VPMADDWD     tenThousands, Y3, Y3
	VEXTRACTI128 $1, Y3, X2
	VPEXTRD      $1, X3, AX
	VMOVQ        X2, DX
	CMPL         AX, $const_maxTop
	JA           stop
	IMUL3Q       $100000000, AX, AX
	MOVL         DX, BX
	ADDQ         BX, AX
	IMUL3Q       $100000000, AX, AX
	SHRQ         $32, DX
	ADDQ         DX, AX

	// The shared picture serves if CX is not 0, and BX is.
	VPCMPEQB  zeros, Y0, Y0
	VPMOVMSKB Y0, BX
	ANDL      shape_nonzero(found), BX
	MOVQ      shape_sign(found), DX
	CMPQ      AX, $1
	SBBL      CX, CX
	ANDL      DX, CX
	ORL       CX, BX
	JNZ       exact
	MOVL      shape_shared(found), CX
	TESTL     CX, CX
	JZ        exact
	XORQ      DX, AX
	SUBQ      DX, AX

store:
	MOVW CX, (rank)(done*2)
	MOVQ AX, (out)(done*8)
	INCQ done
	CMPQ done, values_len+64(FP)
	JB   loop

stop:
	MOVQ done, n+104(FP)
	VZEROUPPER
	RET

collision:
	INCB AX
	JMP  probe

exact:
	MOVL  shape_exact(found), CX
	TESTL CX, CX
	JNZ   store
	JMP   stop
