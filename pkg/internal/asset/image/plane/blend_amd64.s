#include "textflag.h"

// Adds the 32 samples in Y4 and in Y5, times the pair of weights in Y6, to the sums in Y0 to Y3.
#define ACCUMULATE \
	VPUNPCKLBW Y5, Y4, Y7;  \
	VPUNPCKHBW Y5, Y4, Y8;  \
	VPUNPCKLBW Y14, Y7, Y4; \
	VPUNPCKHBW Y14, Y7, Y5; \
	VPUNPCKLBW Y14, Y8, Y7; \
	VPUNPCKHBW Y14, Y8, Y8; \
	VPMADDWD   Y6, Y4, Y4;  \
	VPMADDWD   Y6, Y5, Y5;  \
	VPMADDWD   Y6, Y7, Y7;  \
	VPMADDWD   Y6, Y8, Y8;  \
	VPADDD     Y4, Y0, Y0;  \
	VPADDD     Y5, Y1, Y1;  \
	VPADDD     Y7, Y2, Y2;  \
	VPADDD     Y8, Y3, Y3

// func blendAVX2(out, rows *byte, n, stride int, weights *int16, count int)
TEXT ·blendAVX2(SB), NOSPLIT, $0-48
	MOVQ out+0(FP), DI
	MOVQ rows+8(FP), SI
	MOVQ n+16(FP), CX
	MOVQ stride+24(FP), DX
	VPXOR Y14, Y14, Y14

	// A half, in 14 bits, rounds each sum.
	MOVL         $8192, AX
	VMOVD        AX, X13
	VPBROADCASTD X13, Y13

samples:
	VMOVDQA Y13, Y0
	VMOVDQA Y13, Y1
	VMOVDQA Y13, Y2
	VMOVDQA Y13, Y3
	MOVQ    SI, R8
	MOVQ    weights+32(FP), R9
	MOVQ    count+40(FP), R10

pairs:
	CMPQ         R10, $2
	JLT          single
	VMOVDQU      (R8), Y4
	VMOVDQU      (R8)(DX*1), Y5
	VPBROADCASTD (R9), Y6
	ACCUMULATE
	LEAQ         (R8)(DX*2), R8
	ADDQ         $4, R9
	SUBQ         $2, R10
	JMP          pairs

single:
	TESTQ        R10, R10
	JZ           store
	VMOVDQU      (R8), Y4
	VPXOR        Y5, Y5, Y5
	VPBROADCASTW (R9), Y6
	ACCUMULATE

store:
	VPSRAD    $14, Y0, Y0
	VPSRAD    $14, Y1, Y1
	VPSRAD    $14, Y2, Y2
	VPSRAD    $14, Y3, Y3
	VPACKSSDW Y1, Y0, Y0
	VPACKSSDW Y3, Y2, Y2
	VPACKUSWB Y2, Y0, Y0
	VMOVDQU   Y0, (DI)
	ADDQ      $32, DI
	ADDQ      $32, SI
	SUBQ      $32, CX
	JNZ       samples
	VZEROUPPER
	RET
