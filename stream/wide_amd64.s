//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The vector decoder. Byte k of a vector belongs to lane k, and a step decodes a
// symbol in every lane. wideTables describes its look-ups.
//
// There is no shift of bytes, so the bits are held in 16-bit words: Z0 to Z3 have
// the next 64 bits of the even lanes, and Z4 to Z7 those of the odd ones. A round
// makes these from wideLanes.bits and takes four or five steps. Meanwhile it loads
// each lane's following eight bytes into Z16 to Z23, so no step waits for memory.
//
// Up to 32 streams take only the even lanes. Leaving out all that is within IF_ODD
// then shortens the chain from step to step by a third.

#define lanes     DI
#define tables    BX
#define in        SI
#define out       R11
#define row       R8
#define left      CX  // rows
#define perRound  DX  // steps
#define roundSize R9  // in bytes of rows
#define shape     R10
#define turn      R12 // the lane that is next to prefetch

#define prefix      Z8
#define entry       Z9
#define suffix      Z10 // the bits after the prefix
#define used        Z13 // bits of wideLanes.bits, in the low six bits of each byte
#define suffixAt    Z14
#define suffixMasks Z15

// Z11, Z12 and K6 are scratch, as is Z10 between rounds. Z24 to Z31 hold the first halves
// of the 128-byte tables.

#define odd        K1
#define even       K2
#define oddPairs   K3
#define evenPairs  K4
#define secondBank K5
#define matched    K7 // the lanes that have not decoded wideTables.absent

#define ENTRIES(bank)       (wideTables_entries+128*bank)
#define RANKS(bank)         (wideTables_ranks+128*bank)
#define SYMBOLS(bank, half) (wideTables_symbols+256*bank+128*half)

// FETCH loads eight bytes for each of the lanes j, j+8, j+16 and so on. Gathers
// are slower than these broadcasts.
#define FETCH_TWO(j, q, dst) \
	MOVL         (wideLanes_clamped+(j&3)*64+(j>>2)*4+8*(q))(lanes), AX; \
	VPBROADCASTQ (in)(AX*1), dst; \
	MOVL         (wideLanes_clamped+(j&3)*64+(j>>2)*4+8*(q)+8)(lanes), AX; \
	VPBROADCASTQ (in)(AX*1), odd, dst

#define FETCH(j, dst) \
	FETCH_TWO(j, 0, dst); \
	FETCH_TWO(j, 2, Z11); \
	VMOVDQA64    Z11, oddPairs, dst; \
	FETCH_TWO(j, 4, Y11); \
	FETCH_TWO(j, 6, Y12); \
	VMOVDQA64    Y12, oddPairs, Y11; \
	VINSERTI64X4 $1, Y11, dst, dst

// PASS_BYTES shifts the bytes that a round has used out of row j of wideLanes.bits,
// and leaves that row in bits. Z11 has their number times eight for each lane.
#define PASS_BYTES(j, bits, next) \
	VMOVDQU64 (wideLanes_bits+64*j)(lanes), bits; \
	VPSRLQ    $(8*j), Z11, Z12; \
	VPSHRDVQ  Z12, next, bits; \
	VMOVDQU64 bits, (wideLanes_bits+64*j)(lanes)

// MOVE_OFFSETS adds those bytes, as counted in Z10, to row j of wideLanes.offsets.
// K6 selects the low byte of each doubleword.
#define MOVE_OFFSETS(j) \
	VPALIGNR.Z   $j, Z10, Z10, K6, Z12; \
	VPADDD       (wideLanes_offsets+64*j)(lanes), Z12, Z12; \
	VMOVDQU64    Z12, (wideLanes_offsets+64*j)(lanes); \
	VPMINUD.BCST wideLanes_lastOffset(lanes), Z12, Z12; \
	VMOVDQU64    Z12, (wideLanes_clamped+64*j)(lanes)

// The CPU's own prefetcher cannot follow so many streams. So each round fetches, for one
// lane in turn, the output of this call and the input of the next. Lane k has doubleword
// 65k/4 mod 64 of wideLanes.clamped.
#define PREFETCH_FOUR(offset, base) \
	PREFETCHT1 (offset)(base)(AX*1); \
	PREFETCHT1 (offset+64)(base)(AX*1); \
	PREFETCHT1 (offset+128)(base)(AX*1); \
	PREFETCHT1 (offset+192)(base)(AX*1)

#define PREFETCH_LANE \
	MOVL       wideLanes_outs(lanes)(turn*4), AX; \
	PREFETCH_FOUR(0, out); \
	PREFETCHT1 256(out)(AX*1); \
	IMUL3L     $65, turn, AX; \
	ANDL       $(63*4), AX; \
	MOVL       wideLanes_clamped(lanes)(AX*1), AX; \
	PREFETCH_FOUR(128, in); \
	ADDL       $2, turn; \
	IF_ODD(DECL turn); \
	ANDL       $63, turn

// SWAP_WORDS trades the odd words of a for the even words of b, and SWAP_DWORDS
// does so with doublewords.
#define SWAP_WORDS(a, b) \
	VMOVDQA64 a, Z12; \
	VPALIGNR  $14, b, b, oddPairs, a; \
	VPALIGNR  $2, Z12, Z12, evenPairs, b

#define SWAP_DWORDS(a, b) \
	VMOVDQA64 a, Z12; \
	VPSHUFD   $0xb1, b, odd, a; \
	VPSHUFD   $0xb1, Z12, even, b

// TO_WORDS transposes the words of each quadword across four vectors.
#define TO_WORDS(a, b, c, d) \
	SWAP_WORDS(a, b); \
	SWAP_WORDS(c, d); \
	SWAP_DWORDS(a, c); \
	SWAP_DWORDS(b, d)

// SHIFT_n drops the numbers of bits in the low halves of the bytes of counts from
// the first n words of each lane: those that the round's later steps can reach.
#define SHIFT(counts, next, word) VPSHRDVW counts, next, word
#define ODD_COUNTS(counts)        VPSRLW   $8, counts, Z11

#define SHIFT_1(counts) SHIFT(counts, Z1, Z0); IF_ODD(ODD_COUNTS(counts); SHIFT(Z11, Z5, Z4))
#define SHIFT_2(counts) SHIFT_1(counts); SHIFT(counts, Z2, Z1); IF_ODD(SHIFT(Z11, Z6, Z5))
#define SHIFT_3(counts) SHIFT_2(counts); SHIFT(counts, Z3, Z2); IF_ODD(SHIFT(Z11, Z7, Z6))
#define SHIFT_4(counts) SHIFT_3(counts); SHIFT(counts, Z3, Z3); IF_ODD(SHIFT(Z11, Z7, Z7))
#define NO_SHIFT(counts)

// LOOK_UP sets dst to what a 128-byte table has at the low seven bits of index.
#define LOOK_UP(table, firstHalf, index, dst) \
	VMOVDQA64 index, dst; \
	VPERMI2B  (table+64)(tables), firstHalf, dst

// The ways to get from a prefix to an entry and, in Z12, a rank.
#define ONE_TREE \
	LOOK_UP(ENTRIES(0), Z24, prefix, entry); \
	LOOK_UP(RANKS(0), Z25, prefix, Z12)

#define TWO_TREES \
	VPMOVB2M entry, secondBank; \
	LOOK_UP(ENTRIES(1), Z28, prefix, Z11); \
	ONE_TREE; \
	VMOVDQU8 Z11, secondBank, entry; \
	VPERMI2B (RANKS(1)+64)(tables), Z29, prefix; \
	VMOVDQU8 prefix, secondBank, Z12

#define MORE_TREES \
	VPTERNLOGD.BCST $0xe4, wideTables_prefixMask(tables), entry, prefix; \
	TWO_TREES

// The ways to get from that rank to a symbol, in prefix. They may use suffix.
#define BANK_OF_128(bank, first, second, dst) \
	LOOK_UP(SYMBOLS(bank, 0), first, Z12, dst)

#define BANK_OF_256(bank, first, second, dst) \
	VPMOVB2M Z12, K6; \
	LOOK_UP(SYMBOLS(bank, 0), first, Z12, dst); \
	LOOK_UP(SYMBOLS(bank, 1), second, Z12, Z11); \
	VMOVDQU8 Z11, K6, dst

#define ONE_BANK(bankOf) bankOf(0, Z26, Z27, prefix)

#define TWO_BANKS(bankOf) \
	ONE_BANK(bankOf); \
	bankOf(1, Z30, Z31, suffix); \
	VMOVDQU8 suffix, secondBank, prefix

#define ODD_BITS \
	VPALIGNR       $15, Z4, Z4, odd, prefix; \
	VPMULTISHIFTQB Z4, suffixAt, odd, suffix

#define STEP(i, shift, trees, banks, bankOf) \
	VMOVDQA64      Z0, prefix; \
	VPMULTISHIFTQB Z0, suffixAt, suffix; \
	IF_ODD(ODD_BITS); \
	trees; \
	shift(entry); \
	VPADDB         entry, used, used; \
	VPSHUFB        entry, suffixMasks, Z11; \
	VPTERNLOGD     $0xf8, Z11, suffix, Z12; \
	banks(bankOf); \
	VPCMPB         $4, wideTables_absent(tables), prefix, matched, matched; \
	VMOVDQU64      prefix, (64*i)(row)

// STEPS runs from label to the end of a round.
#define STEPS(label, trees, banks, bankOf) \
label: \
	STEP(0, SHIFT_3, trees, banks, bankOf); \
	STEP(1, SHIFT_3, trees, banks, bankOf); \
	FETCH(0, Z16); \
	IF_ODD(FETCH(1, Z17)); \
	FETCH(2, Z18); \
	STEP(2, SHIFT_2, trees, banks, bankOf); \
	IF_ODD(FETCH(3, Z19)); \
	FETCH(4, Z20); \
	IF_ODD(FETCH(5, Z21)); \
	STEP(3, SHIFT_1, trees, banks, bankOf); \
	FETCH(6, Z22); \
	IF_ODD(FETCH(7, Z23)); \
	CMPQ perRound, $4; \
	JEQ  nextRound; \
	STEP(4, NO_SHIFT, trees, banks, bankOf); \
	JMP  nextRound

// ROUNDS passes the bytes that the last round used, if any, and goes on until no row is left.
#define ROUNDS \
	PCALIGN     $64; \
nextRound: \
	VPANDD.BCST wholeBytes<>(SB), used, Z11; \
	VPANDD.BCST sevens<>(SB), used, used; \
	VPSRLW      $3, Z11, Z10; \
	KMOVQ       lowBytes<>(SB), K6; \
	MOVE_OFFSETS(0); \
	MOVE_OFFSETS(2); \
	IF_ODD(MOVE_OFFSETS(1); MOVE_OFFSETS(3)); \
	PASS_BYTES(0, Z0, Z16); \
	PASS_BYTES(2, Z1, Z18); \
	PASS_BYTES(4, Z2, Z20); \
	PASS_BYTES(6, Z3, Z22); \
	IF_ODD(PASS_BYTES(1, Z4, Z17); PASS_BYTES(3, Z5, Z19)); \
	IF_ODD(PASS_BYTES(5, Z6, Z21); PASS_BYTES(7, Z7, Z23)); \
	ADDQ        roundSize, row; \
	SUBQ        perRound, left; \
	JEQ         done; \
	TO_WORDS(Z0, Z1, Z2, Z3); \
	IF_ODD(TO_WORDS(Z4, Z5, Z6, Z7)); \
	SHIFT_4(used); \
	PREFETCH_LANE; \
	CMPQ        shape, $const_twoTrees; \
	JEQ         twoOf128; \
	JHI         larger; \
	CMPQ        shape, $const_over128; \
	JEQ         oneOf256; \
	STEPS(oneOf128, ONE_TREE, ONE_BANK, BANK_OF_128); \
	STEPS(oneOf256, ONE_TREE, ONE_BANK, BANK_OF_256); \
	STEPS(twoOf128, TWO_TREES, TWO_BANKS, BANK_OF_128); \
larger: \
	CMPQ        shape, $const_moreTrees; \
	JCC         more; \
	STEPS(twoOf256, TWO_TREES, TWO_BANKS, BANK_OF_256); \
	STEPS(more, MORE_TREES, TWO_BANKS, BANK_OF_256)

DATA sevens<>+0(SB)/4, $0x07070707
GLOBL sevens<>(SB), RODATA|NOPTR, $4

DATA wholeBytes<>+0(SB)/4, $0x38383838
GLOBL wholeBytes<>(SB), RODATA|NOPTR, $4

DATA lowBytes<>+0(SB)/8, $0x1111111111111111
GLOBL lowBytes<>(SB), RODATA|NOPTR, $8

#define SET_MASK(value, dst) \
	MOVQ  $value, AX; \
	KMOVQ AX, dst

#define ENTER \
	MOVQ            l+0(FP), lanes; \
	MOVQ            t+8(FP), tables; \
	MOVQ            rows_base+16(FP), row; \
	MOVQ            rows_len+24(FP), left; \
	MOVQ            dst_base+40(FP), out; \
	MOVQ            src_base+64(FP), in; \
	MOVQ            steps+88(FP), perRound; \
	XORL            turn, turn; \
	IMUL3Q          $64, perRound, roundSize; \
	ADDQ            perRound, left; \
	SUBQ            roundSize, row; \
	MOVQ            wideTables_shape(tables), shape; \
	SET_MASK(0xaaaaaaaaaaaaaaaa, odd); \
	SET_MASK(0xcccccccccccccccc, oddPairs); \
	KNOTQ           odd, even; \
	KNOTQ           oddPairs, evenPairs; \
	KXNORQ          odd, odd, matched; \
	VMOVDQU64       ENTRIES(0)(tables), Z24; \
	VMOVDQU64       RANKS(0)(tables), Z25; \
	VMOVDQU64       SYMBOLS(0, 0)(tables), Z26; \
	VMOVDQU64       SYMBOLS(0, 1)(tables), Z27; \
	VMOVDQU64       ENTRIES(1)(tables), Z28; \
	VMOVDQU64       RANKS(1)(tables), Z29; \
	VMOVDQU64       SYMBOLS(1, 0)(tables), Z30; \
	VMOVDQU64       SYMBOLS(1, 1)(tables), Z31; \
	VPBROADCASTQ    wideTables_suffixAt(tables), suffixAt; \
	VBROADCASTI32X4 wideTables_suffixMasks(tables), suffixMasks; \
	VMOVDQU64       wideLanes_used(lanes), used; \
	VMOVDQU64       wideLanes_entries(lanes), entry

// LEAVE sets ok if every lane is in matched or in idle. Where no lane is idle, pass matched.
#define LEAVE(idle) \
	VMOVDQU64 used, wideLanes_used(lanes); \
	VMOVDQU64 entry, wideLanes_entries(lanes); \
	KORTESTQ  idle, matched; \
	SETCS     ok+96(FP); \
	VZEROUPPER

#define IF_ODD(code) code

// func decodeRowsAVX512(l *wideLanes, t *wideTables, rows [][MaxWideStreams]byte, dst, src []byte, steps int) (ok bool)
TEXT ·decodeRowsAVX512(SB), NOSPLIT, $0-97
	ENTER
	ROUNDS

done:
	LEAVE(matched)
	RET

#undef IF_ODD
#define IF_ODD(code)

// func decodeEvenRowsAVX512(l *wideLanes, t *wideTables, rows [][MaxWideStreams]byte, dst, src []byte, steps int) (ok bool)
TEXT ·decodeEvenRowsAVX512(SB), NOSPLIT, $0-97
	ENTER
	ROUNDS

done:
	LEAVE(odd)
	RET
