//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "group_amd64.h"

// SPREAD merges the next bytes at R11 into the lanes of 8 rows, whose mask is the
// low byte of AX, shifted left by X3.
#define SPREAD(rows) \
	MOVBLZX      AL, BX; \
	SHRL         $8, AX; \
	VPBROADCASTQ (R11), Y1; \
	POPCNTL      BX, DX; \
	SHLL         $5, BX; \
	ADDQ         DX, R11; \
	VPSHUFB      kernelTables_spread(R15)(BX*1), Y1, Y1; \
	VPSLLD       X3, Y1, Y1; \
	VPOR         Y1, rows, rows

// RUNNING_SUM turns 8 lanes into their running sums.
#define RUNNING_SUM(rows) \
	VPSLLDQ    $4, rows, Y1; \
	VPADDD     Y1, rows, rows; \
	VPSLLDQ    $8, rows, Y1; \
	VPADDD     Y1, rows, rows; \
	VPSHUFD    $0xff, rows, Y1; \
	VPERM2I128 $0x08, Y1, Y1, Y1; \
	VPADDD     Y1, rows, rows

// CARRY adds the last lane of from to every lane of to. Y2 holds sevens.
#define CARRY(from, to) \
	VPERMD from, Y2, Y1; \
	VPADDD Y1, to, to

// CORRECT adds to 8 rows the correction of each one's sample, and stores them.
// CX holds their samples in its low byte, and AX counts the samples before.
#define CORRECT(rows, offset) \
	MOVBLZX   CL, BX; \
	SHRL      $8, CX; \
	MOVL      BX, DX; \
	ANDL      $1, DX; \
	ADDL      AX, DX; \
	VPMOVZXBD kernelTables_ranks(R15)(BX*8), Y1; \
	VPERMD    16(SP)(DX*4), Y1, Y1; \
	VPADDD    Y1, rows, rows; \
	VMOVDQU   rows, offset(DI); \
	POPCNTL   BX, BX; \
	ADDL      BX, AX

#define STORE_GROUP \
	VMOVDQU Y4, (DI); \
	VMOVDQU Y5, 32(DI); \
	VMOVDQU Y6, 64(DI); \
	VMOVDQU Y7, 96(DI)

// DECODE decodes to DI the group at SI, with format DX and samples CX. It takes
// the width of a row in R14, and clobbers AX to DX, SI and R8 to R12.
//
// It sums the gaps as if there were no samples, and then corrects each stretch
// of rows by what its sample differs from that sum. One sample, in the first
// row, is the common case and has a short cut. The stack holds the four masks,
// and from 16 the corrections, of which the first is the carry.
#define DECODE \
	PLANE_MASKS(BX); \
	VMOVDQU X0, (SP); \
	SAMPLE_AREA; \
	PLANES_OFFSET(R11); \
	ADDQ    SI, R11; \
	VPXOR   Y4, Y4, Y4; \
	VPXOR   Y5, Y5, Y5; \
	VPXOR   Y6, Y6, Y6; \
	VPXOR   Y7, Y7, Y7; \
	XORL    R12, R12; \
plane: \
	MOVL  (SP)(R12*4), AX; \
	TESTL AX, AX; \
	JZ    sum; \
	LEAL  (R12*8), BX; \
	VMOVD BX, X3; \
	SPREAD(Y4); \
	SPREAD(Y5); \
	SPREAD(Y6); \
	SPREAD(Y7); \
	INCL  R12; \
	CMPL  R12, $const_maxPlanes; \
	JB    plane; \
sum: \
	RUNNING_SUM(Y4); \
	RUNNING_SUM(Y5); \
	RUNNING_SUM(Y6); \
	RUNNING_SUM(Y7); \
	VPBROADCASTD (kernelTables_rowNumbers+24)(R15), Y2; \
	CARRY(Y4, Y5); \
	CARRY(Y5, Y6); \
	CARRY(Y6, Y7); \
	VPADDD       kernelTables_rowNumbers(R15), Y4, Y4; \
	VPADDD       (kernelTables_rowNumbers+32)(R15), Y5, Y5; \
	VPADDD       (kernelTables_rowNumbers+64)(R15), Y6, Y6; \
	VPADDD       (kernelTables_rowNumbers+96)(R15), Y7, Y7; \
	CMPL         CX, $1; \
	JNE          several; \
	SAMPLE(R9, AX); \
	VMOVD        R9, X1; \
	VPSUBD       X4, X1, X1; \
	VPBROADCASTD X1, Y1; \
	VPADDD       Y1, Y4, Y4; \
	VPADDD       Y1, Y5, Y5; \
	VPADDD       Y1, Y6, Y6; \
	VPADDD       Y1, Y7, Y7; \
	STORE_GROUP; \
	JMP done; \
several: \
	STORE_GROUP; \
	XORL  R12, R12; \
	MOVL  CX, DX; \
	TESTL DX, DX; \
	JZ    correct; \
sample: \
	MOVL   R9, AX; \
	ADDL   R8, R9; \
	SAMPLE(AX, BX); \
	TZCNTL DX, BX; \
	SUBL   (DI)(BX*4), AX; \
	MOVL   AX, 20(SP)(R12*4); \
	INCL   R12; \
	BLSRL  DX, DX; \
	JNZ    sample; \
correct: \
	XORL AX, AX; \
	CORRECT(Y4, 0); \
	CORRECT(Y5, 32); \
	CORRECT(Y6, 64); \
	CORRECT(Y7, 96); \
done:

// func decodeGroupKernel(out *[groupRows]uint32, data *byte, samples, format, rowWidth, carry uint32)
TEXT ·decodeGroupKernel(SB), NOSPLIT, $192-32
	MOVL carry+28(FP), AX
	MOVL AX, 16(SP)
	MOVQ out+0(FP), DI
	MOVQ data+8(FP), SI
	MOVL samples+16(FP), CX
	MOVL format+20(FP), DX
	MOVL rowWidth+24(FP), R14
	LEAQ ·tables(SB), R15
	DECODE
	VZEROUPPER
	RET

// func decodeGroupsKernel(q *vb, out *uint32, first uint32, n int)
TEXT ·decodeGroupsKernel(SB), NOSPLIT, $192-32
	MOVQ out+8(FP), DI
	LEAQ ·tables(SB), R15

group:
	LOAD_QUARTER(q+0(FP))
	MOVL first+16(FP), AX
	SHLL $const_groupShift, AX
	ENTRY
	ADDRESS
	MOVL (vb_header+header_width)(CX), R14
	ORL  vb_regular(CX), BX
	MOVL BX, CX
	DECODE
	ADDQ $(4*const_groupRows), DI
	INCL first+16(FP)
	DECQ n+24(FP)
	JNZ  group
	VZEROUPPER
	RET
