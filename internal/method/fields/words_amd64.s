//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define out      DI // walks the tokens
#define edge     SI
#define left     R8
#define source   R9  // the text, less eight bytes
#define previous R10 // where the last token ends
#define hash     R11 // its context
#define links    R12 // its chain
#define lineEnds R13 // '\n' in each byte
#define ones     R14

// func nameAVX2(s *scanner, tokens []token, edges []uint32)
TEXT ·nameAVX2(SB), NOSPLIT, $16-56
	MOVQ s+0(FP), AX
	MOVQ tokens_base+8(FP), out
	MOVQ tokens_len+16(FP), left
	MOVQ edges_base+32(FP), edge
	MOVQ scanner_text(AX), source
	SUBQ $8, source
	MOVL (scanner_previous+token_end)(AX), previous
	MOVL (scanner_previous+token_context)(AX), hash
	MOVL scanner_chain(AX), links
	MOVQ $0x0a0a0a0a0a0a0a0a, lineEnds
	MOVQ $0x0101010101010101, ones
	MOVQ $0x8080808080808080, AX
	MOVQ AX, tops-8(SP)
	MOVQ $const_hashMultiplier, AX
	MOVQ AX, multiplier-16(SP)

loop:
	// DX gets the gap's length, and AX its bytes, the last lowest.
	MOVL    (edge), DX
	MOVL    DX, token_start(out)
	MOVBEQ  (source)(DX*1), AX
	SUBL    previous, DX
	MOVL    $8, CX
	CMPL    DX, CX
	CMOVLLT DX, CX
	SHLL    $3, CX
	BZHIQ   CX, AX, AX

	// BX marks the line ends, and the bytes above the first of them go.
	MOVQ    AX, CX
	XORQ    lineEnds, CX
	MOVQ    CX, BX
	SUBQ    ones, BX
	ANDNQ   BX, CX, BX
	ANDQ    tops-8(SP), BX
	BLSMSKQ BX, CX
	ANDQ    CX, AX

	// CX becomes all ones if the token is linked to the one before.
	CMPQ BX, $1
	SBBL CX, CX
	CMPL DX, $(const_maxLink+1)
	SBBL DX, DX
	ANDL DX, CX
	INCL links
	ANDL CX, links
	CMPL links, $(const_maxChain+1)
	SBBL DX, DX
	ANDL DX, CX

	IMULQ  multiplier-16(SP), AX
	SHRQ   $32, AX
	ANDL   CX, hash
	LEAL   (hash)(hash*4), hash
	ADDL   AX, hash
	MOVL   4(edge), previous
	MOVL   previous, token_end(out)
	MOVL   hash, token_context(out)
	ADDQ   $8, edge
	ADDQ   $12, out
	DECQ   left
	JNZ    loop

	MOVQ s+0(FP), AX
	MOVL previous, (scanner_previous+token_end)(AX)
	MOVL hash, (scanner_previous+token_context)(AX)
	MOVL links, scanner_chain(AX)
	RET
