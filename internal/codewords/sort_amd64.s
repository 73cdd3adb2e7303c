//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// sortByLength with vectors. It first makes a codeword of each symbol, sixteen at a
// time. Then, for each length that occurs, it compresses those out of every vector.

#define out      DI
#define nodes    SI
#define alphabet R8
#define count    R9
#define index    CX
#define length   DX
#define occur    R10 // bit l is set if some length is l
#define written  BX  // words, in the second pass

// All of these but seen have one value in every doubleword.
#define treeCount  Z8
#define maxLength  Z9
#define lowWord    Z10
#define lowByte    Z11
#define one        Z12
#define seen       Z13 // occur, before the doublewords are ORed together
#define wanted     Z9  // in the second pass: length, in its place in a codeword
#define lengthMask Z10
#define lengthUnit Z12

#define UNSORTED (SP)(index*4)

#define BROADCAST(value, dst) \
	MOVL         $value, AX; \
	VPBROADCASTD AX, dst

// func sortByLengthAVX512(words []Word, ends *[MaxLength + 1]uint, symbols []byte, tree model.Tree, trees int) bool
TEXT ·sortByLengthAVX512(SB), 0, $1024-89
	MOVQ         symbols_base+32(FP), alphabet
	MOVQ         tree_base+56(FP), nodes
	MOVQ         tree_len+64(FP), count
	MOVQ         trees+80(FP), AX
	VPBROADCASTD AX, treeCount
	BROADCAST(const_MaxLength, maxLength)
	BROADCAST(0xffff, lowWord)
	BROADCAST(0xff, lowByte)
	BROADCAST(1, one)
	VPXORD       seen, seen, seen
	XORL         index, index

makeWords:
	// K1 has the nodes that are left. The rest get a length of 15, which is never taken.
	MOVQ        count, AX
	SUBQ        index, AX
	MOVL        $16, BX
	CMPQ        AX, BX
	CMOVQHI     BX, AX
	MOVL        $-1, BX
	BZHIL       AX, BX, AX
	KMOVW       AX, K1
	VMOVDQU32.Z (nodes)(index*4), K1, Z0
	VMOVDQU8.Z  (alphabet)(index*1), K1, X2
	VPSRLD      $16, Z0, Z1
	VPANDD      lowWord, Z0, Z0 // lengths
	VPANDD      lowByte, Z1, Z1 // degrees
	VPCMPUD     $6, maxLength, Z0, K2
	VPCMPUD     $5, treeCount, Z1, K3
	KORTESTW    K2, K3
	JNE         outOfRange
	VPSLLVD     Z0, one, Z3
	VPORD       Z3, seen, K1, seen
	VPMOVZXBD   X2, Z2
	VPSLLD      $24, Z0, Z0
	VPSLLD      $28, Z1, Z1
	VPSLLD      $16, Z2, Z2
	VPTERNLOGD  $0xfe, Z2, Z1, Z0
	VPSLLD      $24, lowByte, Z1
	VMOVDQA32   Z0, K1, Z1
	VMOVDQU32   Z1, UNSORTED
	ADDQ        $16, index
	CMPQ        index, count
	JCS         makeWords

	VEXTRACTI64X4 $1, seen, Y0
	VPOR          Y0, Y13, Y0 // the low half of seen
	VEXTRACTI128  $1, Y0, X1
	VPOR          X1, X0, X0
	VPSHUFD       $0x4e, X0, X1
	VPOR          X1, X0, X0
	VMOVQ         X0, occur
	RORXQ         $32, occur, AX
	ORL           AX, occur

	MOVQ   words_base+0(FP), out
	MOVQ   ends+24(FP), R11
	XORL   written, written
	XORL   length, length
	BROADCAST(15<<24, lengthMask)
	BROADCAST(1<<24, lengthUnit)
	VPXORD wanted, wanted, wanted

nextLength:
	BTL  length, occur
	JCC  lengthDone
	XORL index, index

take:
	VMOVDQU32     UNSORTED, Z0
	VPXORD        wanted, Z0, Z1
	VPTESTNMD     lengthMask, Z1, K1
	VPCOMPRESSD.Z Z0, K1, Z0
	VMOVDQU32     Z0, (out)(written*4)
	KMOVW         K1, AX
	POPCNTL       AX, AX
	ADDQ          AX, written
	ADDQ          $16, index
	CMPQ          index, count
	JCS           take

lengthDone:
	MOVQ   written, (R11)(length*8)
	VPADDD lengthUnit, wanted, wanted
	INCQ   length
	CMPQ   length, $const_MaxLength
	JLS    nextLength
	MOVB   $1, ret+88(FP)
	VZEROUPPER
	RET

outOfRange:
	MOVB $0, ret+88(FP)
	VZEROUPPER
	RET
