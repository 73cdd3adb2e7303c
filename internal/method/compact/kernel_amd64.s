//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These are from SPEC.md section 4.5, as is the layout of a token.
#define MIN_MATCH   3
#define LONG_EXCESS 255

#define window   AX  // the stream's next bits
#define symbol   CX
#define count    DX  // of literals
#define length   BX  // of the match
#define stream   SI
#define position R8  // in the stream, in bits
#define output   DI  // the group
#define at       R9  // in the group
#define recent0  R10
#define recent1  R11
#define recent2  R12
#define temp     R13
#define table    R14
#define distance R15

// These take over registers once a sequence has been read.
#define before R14 // how far before the group its match starts
#define from   AX
#define to     DX

// The frame has the table and the mask of each kind, and the last position at which to peek.
#define TABLE(kind) (16*kind)(SP)
#define MASK(kind)  (16*kind+8)(SP)
#define LAST        64(SP)

#define COPY_CODE(kind) \
	MOVQ (8*kind)(table), temp    \
	MOVQ code_table(temp), window \
	MOVQ window, TABLE(kind)      \
	MOVQ code_mask(temp), window  \
	MOVQ window, MASK(kind)

// PEEK loads 57 bits or more.
#define PEEK \
	CMPQ  position, LAST  \
	JHI   done            \
	MOVQ  position, temp  \
	SHRQ  $3, temp        \
	MOVL  position, table \
	ANDL  $7, table       \
	SHRXQ table, (stream)(temp*1), window

// TAKE takes a symbol of up to 12 bits. The low byte of a usual entry is its length. Any other
// entry goes to the label escape, where ESCAPE comes back to the label taken.
#define TAKE(kind, escape, taken) \
	MOVQ    TABLE(kind), table      \
	MOVQ    MASK(kind), temp        \
	ANDQ    window, temp            \
	MOVWLZX (table)(temp*2), symbol \
	TESTB   $const_unusual, symbol  \
	JNE     escape                  \
	SHRXQ   symbol, window, window  \
	MOVBLZX symbol, temp            \
	ADDQ    temp, position          \
	SHRL    $8, symbol              \
taken:

#define ESCAPE(escape, taken) \
escape:                                            \
	TESTB   $(const_isMaster|const_isNone), symbol \
	JNE     done                                   \
	ANDL    $15, symbol                            \
	ADDQ    symbol, position                       \
	PEEK                                           \
	MOVBLZX window, symbol                         \
	SHRQ    $const_escapedBits, window             \
	ADDQ    $const_escapedBits, position           \
	JMP     taken

#define ADD_EXCESS(field, escape, taken) \
	TAKE(const_lengths, escape, taken) \
	CMPL symbol, $LONG_EXCESS          \
	JEQ  done                          \
	ADDQ symbol, field                 \
	PEEK

#define TAKE_LITERAL(escape, taken) \
	TAKE(const_literals, escape, taken) \
	MOVB symbol, (output)(at*1)         \
	INCQ at                             \
	DECQ count                          \
	JEQ  peek

#define MOVE(offset) \
	MOVOU (from)(offset*1), X0 \
	MOVOU X0, (to)(offset*1)

// func readUsualBMI2(r *reader, codes *[kinds]*code, rules *[256]distanceRule, dictionary, group []byte, start int, recent *lz.Recent) (end int)
TEXT ·readUsualBMI2(SB), NOSPLIT, $72-96
	MOVQ codes+8(FP), table
	COPY_CODE(const_literals)
	COPY_CODE(const_tokens)
	COPY_CODE(const_lengths)
	COPY_CODE(const_distances)
	MOVQ r+0(FP), temp
	MOVQ reader_src(temp), stream
	MOVQ reader_position(temp), position
	MOVQ (reader_src+8)(temp), temp
	SUBQ $const_padding, temp
	SHLQ $3, temp
	MOVQ temp, LAST
	MOVQ group_base+48(FP), output
	MOVQ start+72(FP), at
	MOVQ recent+80(FP), temp
	MOVL 0(temp), recent0
	MOVL 4(temp), recent1
	MOVL 8(temp), recent2

sequence:
	// Only a whole sequence changes the caller's state.
	MOVQ at, end+88(FP)
	MOVQ r+0(FP), temp
	MOVQ position, reader_position(temp)
	LEAQ MIN_MATCH(at), temp
	CMPQ temp, group_len+56(FP)
	JGT  done

	PEEK
	TAKE(const_tokens, tokenEscape, tokenTaken)
	MOVL symbol, count
	SHRL $5, count
	ANDL $31, symbol
	LEAQ MIN_MATCH(symbol), length
	CMPL count, $7
	JNE  counted
	ADD_EXCESS(count, countEscape, countTaken)

counted:
	CMPL length, $(31+MIN_MATCH)
	JNE  measured
	ADD_EXCESS(length, lengthEscape, lengthTaken)

measured:
	MOVQ  group_len+56(FP), temp
	SUBQ  at, temp
	SUBQ  count, temp
	CMPQ  length, temp
	JGT   last
	TESTQ count, count
	JEQ   match

literals:
	// The window has the bits for three literals, even after a token.
	TAKE_LITERAL(escape1, taken1)
	TAKE_LITERAL(escape2, taken2)
	TAKE_LITERAL(escape3, taken3)
	PEEK
	JMP literals

peek:
	CMPQ at, group_len+56(FP)
	JEQ  sequence
	PEEK

match:
	// A symbol and its extra bits take up to 34 bits, which the window has even after a token.
	TAKE(const_distances, distanceEscape, distanceTaken)
	MOVQ    rules+16(FP), table
	MOVWLZX distanceRule_width(table)(symbol*8), temp
	BZHIQ   temp, window, distance
	ADDQ    temp, position
	MOVWLZX distanceRule_unit(table)(symbol*8), temp
	IMULL   temp, distance
	ADDL    distanceRule_base(table)(symbol*8), distance
	CMPL    symbol, $2
	CMOVLEQ recent2, distance
	CMPL    symbol, $1
	CMOVLEQ recent1, distance
	CMOVLCS recent0, distance

	// If before is more than 0, the match must start and end in the dictionary.
	MOVQ    distance, before
	SUBQ    at, before
	MOVQ    dictionary_len+32(FP), from
	CMPQ    before, from
	JGT     done
	ADDQ    dictionary_base+24(FP), from
	TESTQ   before, before
	CMOVQLE output, from
	SUBQ    before, from
	DECQ    before
	LEAQ    -1(length), temp
	CMPQ    before, temp
	JCS     done

	CMPL    symbol, $1
	CMOVLHI recent1, recent2
	CMOVLCC recent0, recent1
	MOVL    distance, recent0
	LEAQ    (output)(at*1), to
	LEAQ    16(at), symbol
	ADDQ    length, at
	XORL    temp, temp
	CMPQ    length, $16
	JGT     long

	// One move copies a short match, unless that overlaps itself or is near the end of its memory.
	CMPQ distance, length
	JLT  bytes
	CMPQ symbol, group_len+56(FP)
	JGT  bytes
	CMPQ before, $15
	JCS  bytes
	MOVE(temp)
	JMP  sequence

long:
	CMPQ distance, $16
	JLT  bytes
	SUBQ $16, length

moves:
	MOVE(temp)
	ADDQ $16, temp
	CMPQ temp, length
	JLT  moves
	MOVE(length)
	JMP  sequence

bytes:
	MOVBLZX (from)(temp*1), symbol
	MOVB    symbol, (to)(temp*1)
	INCQ    temp
	CMPQ    temp, length
	JLT     bytes
	JMP     sequence

last:
	// The literals must end the block, and the token must have no length.
	SUBQ $MIN_MATCH, length
	ORQ  length, temp
	JEQ  literals

done:
	MOVQ recent+80(FP), temp
	MOVL recent0, 0(temp)
	MOVL recent1, 4(temp)
	MOVL recent2, 8(temp)
	RET

	ESCAPE(tokenEscape, tokenTaken)
	ESCAPE(countEscape, countTaken)
	ESCAPE(lengthEscape, lengthTaken)
	ESCAPE(escape1, taken1)
	ESCAPE(escape2, taken2)
	ESCAPE(escape3, taken3)
	ESCAPE(distanceEscape, distanceTaken)
