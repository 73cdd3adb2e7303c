//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The decoders of decode_go.go, on all eight lanes at once. Lane k keeps its bit
// register in R(8+k), the single symbols of a round in Xk, and the rest in the frame.
// AX and BX are scratch. A look-up is a chain of some eight cycles, so each step is
// taken for every lane before the next.
//
// decodeSingles joins the refill to one look-up of the round, which then need not
// shift or patch: its length goes to the position, and its tree to the new bits.
// That is a longer chain still, so the lanes take it at different steps.

// LANES takes step a for lanes 0 and 4, b for lanes 1 and 5, and so on.
#define LANES(i, a, b, c, d) \
	a(i, 0, R8, X0); \
	b(i, 1, R9, X1); \
	c(i, 2, R10, X2); \
	d(i, 3, R11, X3); \
	IF_EIGHT(a(i, 4, R12, X4)); \
	IF_EIGHT(b(i, 5, R13, X5)); \
	IF_EIGHT(c(i, 6, R14, X6)); \
	IF_EIGHT(d(i, 7, R15, X7))

// One kernel, at the end of the file, leaves out all that is within IF_EIGHT.
#define IF_EIGHT(code) code

#define EACH_LANE(step, i) LANES(i, step, step, step, step)

#define bitAddress(k) (8*k)(SP)    // of the lane's last refill
#define outAddress(k) (64+8*k)(SP)
#define srcBits       128(SP)      // the bit address of src
#define marker        136(SP)
#define roundsLeft    144(SP)
#define widthSingles  152(SP)
#define widthBatches  160(SP)
#define perRefill     168(SP)

#define width    CX // of the table in use
#define treeBits DX
#define singles  SI
#define progress DI // in decodeSingles: symbols decoded in each lane
#define batches  DI // in decodeBatches

// FETCH loads the bits at the address in AX, and records that address. The top
// bits of an address all equal its sign, so the arithmetic shift restores them.
#define FETCH(k, register) \
	MOVQ  AX, bitAddress(k); \
	MOVQ  AX, register; \
	SARQ  $3, register; \
	ANDL  $7, AX; \
	SHRXQ AX, (register), register

#define LOAD_LANE(i, k, register, symbols) \
	MOVQ  (k*lane__size+lane_out)(BX), AX; \
	ADDQ  DI, AX; \
	MOVQ  AX, outAddress(k); \
	MOVQ  (k*lane__size+lane_position)(BX), AX; \
	ADDQ  srcBits, AX; \
	FETCH(k, register); \
	SHLXQ treeBits, register, register; \
	ORQ   (k*lane__size+lane_tree)(BX), register; \
	ORQ   marker, register

// ENTER takes the lanes in BX, the tables in SI, dst in DI, src in AX and the
// rounds in DX.
#define ENTER \
	MOVQ DX, roundsLeft; \
	SHLQ $3, AX; \
	MOVQ AX, srcBits; \
	MOVQ $1<<63, AX; \
	MOVQ AX, marker; \
	MOVQ decodeTables_treeBits(SI), treeBits; \
	EACH_LANE(LOAD_LANE, 0); \
	MOVQ decodeTables_singlesWidth(SI), width

// SAVE_LANE takes the lanes in BX, and in DI what turns outAddress into an offset.
#define SAVE_LANE(i, k, register, symbols) \
	LZCNTQ register, AX; \
	ADDQ   bitAddress(k), AX; \
	SUBQ   srcBits, AX; \
	MOVQ   AX, (k*lane__size+lane_position)(BX); \
	BZHIL  treeBits, register, register; \
	MOVQ   register, (k*lane__size+lane_tree)(BX); \
	MOVQ   outAddress(k), AX; \
	ADDQ   DI, AX; \
	MOVQ   AX, (k*lane__size+lane_out)(BX)

// PASS_AND_FETCH passes one symbol, whose index it leaves in BX, and loads what
// follows it.
#define PASS_AND_FETCH(k, register) \
	BZHIL   width, register, BX; \
	LZCNTQ  register, AX; \
	ADDQ    bitAddress(k), AX; \
	MOVBLZX (singles)(BX*4), register; \
	ADDQ    register, AX; \
	FETCH(k, register)

// Single symbols gather in a vector, which saves a store for each symbol and a
// register for each lane's output.
#define REFILL_ONE_TREE(i, k, register, symbols) \
	PASS_AND_FETCH(k, register); \
	VPINSRB $i, 2(singles)(BX*4), symbols, symbols; \
	ORQ     marker, register

#define REFILL(i, k, register, symbols) \
	PASS_AND_FETCH(k, register); \
	VPINSRB $i, 2(singles)(BX*4), symbols, symbols; \
	MOVBLZX 1(singles)(BX*4), AX; \
	ORQ     marker, AX; \
	SHLXQ   treeBits, register, register; \
	ORQ     AX, register

#define NEXT_ONE_TREE(i, k, register, symbols) \
	BZHIL   width, register, BX; \
	MOVBLZX (singles)(BX*4), AX; \
	SHRXQ   AX, register, register; \
	VPINSRB $i, 2(singles)(BX*4), symbols, symbols

#define NEXT(i, k, register, symbols) \
	NEXT_ONE_TREE(i, k, register, symbols); \
	XORB 3(singles)(BX*4), register

#define STORE(i, k, register, symbols) \
	MOVQ  outAddress(k), AX; \
	VMOVQ symbols, (AX)(progress*1)

// perRefill is 4 to 7.
#define SINGLES_LOOP(refill, next, loop, store) \
	PCALIGN $64; \
loop: \
	LANES(0, refill, next, next, next); \
	LANES(1, next, refill, next, next); \
	LANES(2, next, next, refill, next); \
	LANES(3, next, next, next, refill); \
	CMPQ perRefill, $4; \
	JEQ  store; \
	EACH_LANE(next, 4); \
	CMPQ perRefill, $5; \
	JEQ  store; \
	EACH_LANE(next, 5); \
	CMPQ perRefill, $6; \
	JEQ  store; \
	EACH_LANE(next, 6); \
store: \
	EACH_LANE(STORE, 0); \
	ADDQ perRefill, progress; \
	DECQ roundsLeft; \
	JNE  loop

#define DECODE_SINGLES \
	MOVQ l+0(FP), BX; \
	MOVQ t+8(FP), SI; \
	MOVQ dst_base+16(FP), DI; \
	MOVQ src_base+40(FP), AX; \
	MOVQ rounds+64(FP), DX; \
	ENTER; \
	MOVQ decodeTables_perRefill(SI), AX; \
	MOVQ AX, perRefill; \
	MOVQ decodeTables_singles(SI), singles; \
	XORL progress, progress; \
	CMPQ treeBits, $0; \
	JNE  trees; \
	SINGLES_LOOP(REFILL_ONE_TREE, NEXT_ONE_TREE, oneTree, storeOneTree); \
	JMP  done; \
	SINGLES_LOOP(REFILL, NEXT, trees, storeTrees); \
done: \
	MOVQ l+0(FP), BX; \
	SUBQ dst_base+16(FP), progress; \
	EACH_LANE(SAVE_LANE, 0)

// func decodeSinglesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)
TEXT ·decodeSinglesBMI2(SB), NOSPLIT, $176-72
	DECODE_SINGLES
	RET

#define REFILL_ALONE(i, k, register, symbols) \
	LZCNTQ register, AX; \
	ADDQ   bitAddress(k), AX; \
	FETCH(k, BX); \
	BZHIL  treeBits, register, register; \
	SHLXQ  treeBits, BX, BX; \
	ORQ    marker, register; \
	ORQ    BX, register

#define SINGLE(i, k, register, symbols) \
	BZHIL width, register, BX; \
	MOVL  (singles)(BX*4), AX; \
	SHRXQ AX, register, register; \
	XORB  3(singles)(BX*4), register; \
	SHRL  $16, AX; \
	MOVQ  outAddress(k), BX; \
	MOVB  AX, (BX); \
	INCQ  BX; \
	MOVQ  BX, outAddress(k)

#define BATCH_THEN(k, register, afterStore) \
	BZHIL   width, register, BX; \
	MOVQ    (batches)(BX*8), AX; \
	SHRXQ   AX, register, register; \
	XORB    2(batches)(BX*8), register; \
	MOVQ    outAddress(k), BX; \
	MOVBEQ  AX, (BX); \
	afterStore; \
	MOVBLZX AH, AX; \
	ADDQ    AX, BX; \
	MOVQ    BX, outAddress(k)

// The last three bytes of a stored entry are not symbols, and a run may advance past them.
// MEND_END overwrites them with the commonest symbol, which fills the low four bytes of X0.
#define KEEP_END
#define MEND_END VMOVD X0, const_maxBatch(BX)

#define BATCH(i, k, register, symbols) BATCH_THEN(k, register, KEEP_END)
#define RUN(i, k, register, symbols)   BATCH_THEN(k, register, MEND_END)

#define DECODE_BATCHES(batch) \
	MOVQ l+0(FP), BX; \
	MOVQ t+8(FP), SI; \
	MOVQ dst_base+16(FP), DI; \
	MOVQ src_base+40(FP), AX; \
	MOVQ rounds+64(FP), DX; \
	ENTER; \
	MOVQ width, widthSingles; \
	MOVQ decodeTables_batchesWidth(SI), width; \
	MOVQ width, widthBatches; \
	MOVQ decodeTables_perRefill(SI), AX; \
	MOVQ AX, perRefill; \
	MOVQ decodeTables_batches(SI), batches; \
	MOVQ decodeTables_singles(SI), singles; \
	PCALIGN $64; \
loop: \
	CMPQ width, widthSingles; \
	JCC  wide; \
	MOVQ widthSingles, width; \
	EACH_LANE(SINGLE, 0); \
	MOVQ widthBatches, width; \
	JMP  four; \
wide: \
	CMPQ perRefill, $4; \
	JEQ  four; \
	EACH_LANE(batch, 0); \
four: \
	EACH_LANE(batch, 0); \
	EACH_LANE(batch, 0); \
	EACH_LANE(batch, 0); \
	EACH_LANE(batch, 0); \
	EACH_LANE(REFILL_ALONE, 0); \
	DECQ roundsLeft; \
	JNE  loop; \
	MOVQ l+0(FP), BX; \
	MOVQ dst_base+16(FP), DI; \
	NEGQ DI; \
	EACH_LANE(SAVE_LANE, 0)

// func decodeBatchesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)
TEXT ·decodeBatchesBMI2(SB), NOSPLIT, $176-72
	DECODE_BATCHES(BATCH)
	RET

// func decodeRunsBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)
TEXT ·decodeRunsBMI2(SB), NOSPLIT, $176-72
	MOVQ  t+8(FP), SI
	VMOVD (decodeTables_emptyBatch+4)(SI), X0
	DECODE_BATCHES(RUN)
	RET

// In decodePairs, singles points to the pairTables, and X8 has their filler.
#define PAIR_ONE_TREE(i, k, register, symbols) \
	BZHIL   width, register, BX; \
	MOVBLZX pairTables_entries(singles)(BX*4), AX; \
	SHRXQ   AX, register, register; \
	VPINSRW $i, (pairTables_entries+2)(singles)(BX*4), symbols, symbols

#define PAIR(i, k, register, symbols) \
	PAIR_ONE_TREE(i, k, register, symbols); \
	XORB (pairTables_entries+1)(singles)(BX*4), register

#define REFILL_ALONE_ONE_TREE(i, k, register, symbols) \
	LZCNTQ register, AX; \
	ADDQ   bitAddress(k), AX; \
	FETCH(k, register); \
	ORQ    marker, register

#define STORE_PAIRS(i, k, register, symbols) \
	VPCMPEQB  X8, symbols, X9; \
	VPMOVMSKB X9, AX; \
	ANDL      $const_secondsMask, AX; \
	VPSHUFB   pairTables_shuffles(singles)(AX*8), symbols, X9; \
	MOVQ      outAddress(k), BX; \
	VMOVDQU   X9, (BX); \
	ADDQ      pairTables_counts(singles)(AX*8), BX; \
	MOVQ      BX, outAddress(k)

#define PAIRS_LOOP(pair, refill, loop) \
	PCALIGN $64; \
loop: \
	EACH_LANE(pair, 0); \
	EACH_LANE(pair, 1); \
	EACH_LANE(pair, 2); \
	EACH_LANE(pair, 3); \
	EACH_LANE(pair, 4); \
	EACH_LANE(refill, 0); \
	EACH_LANE(STORE_PAIRS, 0); \
	DECQ roundsLeft; \
	JNE  loop

// func decodePairsAVX2(l *lanes, t *decodeTables, dst, src []byte, rounds int, pairs *pairTables)
TEXT ·decodePairsAVX2(SB), NOSPLIT, $176-80
	MOVQ    l+0(FP), BX
	MOVQ    t+8(FP), SI
	MOVQ    dst_base+16(FP), DI
	MOVQ    src_base+40(FP), AX
	MOVQ    rounds+64(FP), DX
	ENTER
	LEAL    const_pairBits(treeBits), width
	MOVQ    pairs+72(FP), singles
	VMOVDQU pairTables_filler(singles), X8
	CMPQ    treeBits, $0
	JNE     trees

	PAIRS_LOOP(PAIR_ONE_TREE, REFILL_ALONE_ONE_TREE, oneTree)
	JMP done

	PAIRS_LOOP(PAIR, REFILL_ALONE, trees)

done:
	MOVQ l+0(FP), BX
	NEGQ DI
	EACH_LANE(SAVE_LANE, 0)
	RET

#undef IF_EIGHT
#define IF_EIGHT(code)

// func decodeFourSinglesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)
TEXT ·decodeFourSinglesBMI2(SB), NOSPLIT, $176-72
	DECODE_SINGLES
	RET
