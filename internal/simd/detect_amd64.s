//go:build !purego

#include "textflag.h"

// func hasLZCNTAndMOVBE() bool
TEXT ·hasLZCNTAndMOVBE(SB), NOSPLIT, $0-1
	MOVL  $0x80000001, AX // every amd64 CPU has this leaf: it reports long mode
	CPUID
	BTL   $5, CX // LZCNT
	SETCS SI
	MOVL  $1, AX
	CPUID
	BTL   $22, CX // MOVBE
	SETCS AX
	ANDB  SI, AX
	MOVB  AX, ret+0(FP)
	RET
