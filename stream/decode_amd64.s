//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The decoders of decode_go.go, on all eight lanes at once. Lane k keeps its bit
// register in R(8+k) and the rest in the frame. A look-up is a chain of some
// eight cycles, so each step is taken for every lane before the next.

#define EACH_LANE(step) \
	step(0, R8, X0); \
	step(1, R9, X1); \
	step(2, R10, X2); \
	step(3, R11, X3); \
	step(4, R12, X4); \
	step(5, R13, X5); \
	step(6, R14, X6); \
	step(7, R15, X7)

// A position counts bits from srcStop, the first byte with fewer than eight
// behind it in src, so a lane can refill as long as its position is negative.
#define position(k) (8*k)(SP)
#define outPtr(k)   (64+8*k)(SP)
#define srcStop     128(SP)
#define stopBits    136(SP) // srcStop as a position in src
#define marker      144(SP)
#define roundsLeft  152(SP)
#define width1      160(SP) // of singles
#define perRefill   168(SP)
#define widthN      176(SP) // of batches

#define width    CX // during look-ups; srcStop during refills
#define treeBits DX
#define singles  SI
#define progress DI // in decodeSingles: symbols decoded in each lane
#define batches  DI // in decodeBatches

#define LOAD_LANE(k, register, unused) \
	MOVQ (k*lane__size+lane_position)(BX), AX; \
	SUBQ stopBits, AX; \
	MOVQ AX, position(k); \
	MOVQ (k*lane__size+lane_out)(BX), AX; \
	ADDQ DI, AX; \
	MOVQ AX, outPtr(k); \
	MOVQ (k*lane__size+lane_tree)(BX), register; \
	ORQ  marker, register

// ENTER takes the lanes in BX, the tables in SI, dst in DI, src in AX, its length
// in CX and the rounds in DX.
#define ENTER \
	MOVQ DX, roundsLeft; \
	SUBQ $7, CX; \
	ADDQ CX, AX; \
	MOVQ AX, srcStop; \
	SHLQ $3, CX; \
	MOVQ CX, stopBits; \
	MOVQ $1<<63, AX; \
	MOVQ AX, marker; \
	EACH_LANE(LOAD_LANE); \
	MOVQ decodeTables_singlesWidth(SI), AX; \
	MOVQ AX, width1; \
	MOVQ decodeTables_treeBits(SI), treeBits

// SAVE_LANE takes the lanes in BX, and in DI what turns outPtr into an offset.
#define SAVE_LANE(k, register, unused) \
	LZCNTQ register, AX; \
	ADDQ   position(k), AX; \
	ADDQ   stopBits, AX; \
	MOVQ   AX, (k*lane__size+lane_position)(BX); \
	BZHIL  treeBits, register, AX; \
	MOVQ   AX, (k*lane__size+lane_tree)(BX); \
	MOVQ   outPtr(k), AX; \
	ADDQ   DI, AX; \
	MOVQ   AX, (k*lane__size+lane_out)(BX)

// FETCH loads the lane's next bits into dst, or leaves with the lane unchanged.
#define FETCH(k, register, dst) \
	LZCNTQ register, AX; \
	ADDQ   position(k), AX; \
	JGE    done; \
	MOVQ   AX, position(k); \
	MOVQ   AX, BX; \
	SARQ   $3, BX; \
	ANDL   $7, AX; \
	SHRXQ  AX, (CX)(BX*1), dst

#define REFILL_ONE_TREE(k, register, unused) \
	FETCH(k, register, register); \
	ORQ marker, register

#define REFILL(k, register, unused) \
	FETCH(k, register, AX); \
	BZHIL treeBits, register, register; \
	SHLXQ treeBits, AX, AX; \
	ORQ   marker, register; \
	ORQ   AX, register

// SINGLE puts the symbol in byte i of a vector, which saves a store for each
// symbol and a register for each lane's output.
#define SINGLE_ONE_TREE(i, register, symbols) \
	BZHIL   width, register, BX; \
	MOVL    (singles)(BX*4), AX; \
	VPINSRB $i, 3(singles)(BX*4), symbols, symbols; \
	SHRXQ   AX, register, register

#define SINGLE(i, register, symbols) \
	SINGLE_ONE_TREE(i, register, symbols); \
	XORB 2(singles)(BX*4), register

#define SINGLES(single, i) \
	single(i, R8, X0); \
	single(i, R9, X1); \
	single(i, R10, X2); \
	single(i, R11, X3); \
	single(i, R12, X4); \
	single(i, R13, X5); \
	single(i, R14, X6); \
	single(i, R15, X7)

#define STORE(k, unused, symbols) \
	MOVQ  outPtr(k), AX; \
	VMOVQ symbols, (AX)(progress*1)

// SINGLES_LOOP runs the rounds. perRefill is 4 to 7.
#define SINGLES_LOOP(refill, single, loop, store) \
	PCALIGN $64; \
loop: \
	MOVQ srcStop, CX; \
	EACH_LANE(refill); \
	MOVQ width1, width; \
	SINGLES(single, 0); \
	SINGLES(single, 1); \
	SINGLES(single, 2); \
	SINGLES(single, 3); \
	CMPQ perRefill, $4; \
	JEQ  store; \
	SINGLES(single, 4); \
	CMPQ perRefill, $5; \
	JEQ  store; \
	SINGLES(single, 5); \
	CMPQ perRefill, $6; \
	JEQ  store; \
	SINGLES(single, 6); \
store: \
	EACH_LANE(STORE); \
	ADDQ perRefill, progress; \
	DECQ roundsLeft; \
	JNE  loop

// func decodeSinglesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)
TEXT ·decodeSinglesBMI2(SB), NOSPLIT, $184-72
	MOVQ l+0(FP), BX
	MOVQ t+8(FP), SI
	MOVQ dst_base+16(FP), DI
	MOVQ src_base+40(FP), AX
	MOVQ src_len+48(FP), CX
	MOVQ rounds+64(FP), DX
	ENTER
	MOVQ decodeTables_perRefill(SI), AX
	MOVQ AX, perRefill
	MOVQ decodeTables_singles(SI), singles
	XORL progress, progress
	CMPQ treeBits, $0
	JNE  trees

	SINGLES_LOOP(REFILL_ONE_TREE, SINGLE_ONE_TREE, oneTree, storeOneTree)
	JMP done

	SINGLES_LOOP(REFILL, SINGLE, trees, storeTrees)

done:
	MOVQ l+0(FP), BX
	SUBQ dst_base+16(FP), progress
	EACH_LANE(SAVE_LANE)
	RET

#define FIRST(k, register, unused) \
	BZHIL width, register, BX; \
	MOVL  (singles)(BX*4), AX; \
	SHRXQ AX, register, register; \
	XORB  2(singles)(BX*4), register; \
	MOVQ  outPtr(k), BX; \
	SHRL  $24, AX; \
	MOVB  AX, (BX); \
	INCQ  BX; \
	MOVQ  BX, outPtr(k)

#define BATCH(k, register, unused) \
	BZHIL   width, register, BX; \
	MOVQ    (batches)(BX*8), AX; \
	SHRXQ   AX, register, register; \
	XORB    2(batches)(BX*8), register; \
	MOVQ    outPtr(k), BX; \
	MOVBEQ  AX, (BX); \
	MOVBLZX AH, AX; \
	ADDQ    AX, BX; \
	MOVQ    BX, outPtr(k)

// func decodeBatchesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)
TEXT ·decodeBatchesBMI2(SB), NOSPLIT, $184-72
	MOVQ l+0(FP), BX
	MOVQ t+8(FP), SI
	MOVQ dst_base+16(FP), DI
	MOVQ src_base+40(FP), AX
	MOVQ src_len+48(FP), CX
	MOVQ rounds+64(FP), DX
	ENTER
	MOVQ decodeTables_batchesWidth(SI), AX
	MOVQ AX, widthN
	MOVQ decodeTables_batches(SI), batches
	MOVQ decodeTables_singles(SI), singles

	PCALIGN $64

loop:
	MOVQ srcStop, CX
	EACH_LANE(REFILL)
	MOVQ width1, width
	EACH_LANE(FIRST)
	MOVQ widthN, width
	EACH_LANE(BATCH)
	EACH_LANE(BATCH)
	EACH_LANE(BATCH)
	EACH_LANE(BATCH)
	DECQ roundsLeft
	JNE  loop

done:
	MOVQ l+0(FP), BX
	MOVQ dst_base+16(FP), DI
	NEGQ DI
	EACH_LANE(SAVE_LANE)
	RET
