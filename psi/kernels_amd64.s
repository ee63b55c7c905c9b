//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// vb_group.go describes a group and has the Go twins of these kernels. Every
// load stays between streamLead bytes before a group and streamTail after it.
// R15 holds the address of the tables throughout.

// LOCATE finds the group of row AX, after clamping the row. It takes the
// directory in R8, the anchors in R9, the stream in R10 and the last row in
// R11, gives the entry in DX and the group's address in SI, and clobbers BX.
#define LOCATE \
	CMPL    AX, R11; \
	CMOVLHI R11, AX; \
	MOVL    AX, BX; \
	SHRL    $const_groupShift, BX; \
	MOVQ    (R8)(BX*8), DX; \
	SHRL    $const_groupsPerAnchorShift, BX; \
	MOVQ    DX, SI; \
	SHRQ    $const_entryOffsetShift, SI; \
	ADDL    (R9)(BX*8), SI; \
	ADDQ    R10, SI

#define LOAD_QUARTER(q) \
	MOVQ vb_directory(q), R8; \
	MOVQ vb_anchors(q), R9; \
	MOVQ vb_stream(q), R10; \
	MOVL (vb_header+header_rows)(q), R11; \
	DECL R11

// PLANE_MASKS puts the rows of the four planes in X0, for the group at SI with
// format DX and samples CX. It clobbers X1 and scratch.
#define PLANE_MASKS(scratch) \
	MOVL         DX, scratch; \
	ANDL         $0x1e0, scratch; \
	VMOVD        CX, X1; \
	VPBROADCASTD X1, X1; \
	VMOVDQU      (SI), X0; \
	VPSHUFB      kernelTables_planes(R15)(scratch*1), X0, X0; \
	VPANDN       (kernelTables_planes+16)(R15)(scratch*1), X1, X1; \
	VPOR         X1, X0, X0

// SAMPLE_AREA moves SI from the group to its samples. It takes the format in DX
// and the width of a row in R14, and gives the width of a sample in R8, of the
// base in R9, and the base in R10.
#define SAMPLE_AREA \
	MOVL    DX, R8; \
	SHRL    $3, R8; \
	ANDL    $12, R8; \
	ADDQ    R8, SI; \
	MOVL    DX, R8; \
	ANDL    $31, R8; \
	XORL    R9, R9; \
	CMPL    R8, R14; \
	CMOVLNE R14, R9; \
	BZHIL   R9, (SI), R10

// SAMPLE turns a bit position after SI into the sample there, with its base.
#define SAMPLE(position, scratch) \
	MOVL  position, scratch; \
	SHRL  $3, scratch; \
	ANDL  $7, position; \
	SHRXQ position, (SI)(scratch*1), position; \
	BZHIL R8, position, position; \
	ADDL  R10, position

// PLANES_OFFSET gives how far after the samples' start the planes are.
#define PLANES_OFFSET(offset) \
	POPCNTL CX, offset; \
	IMULL   R8, offset; \
	LEAL    7(offset)(R9*1), offset; \
	SHRL    $3, offset

// PLANE_SUM adds up, as four partial sums, the bytes that the plane at SI with
// mask DX has for the rows AX, and moves SI past it. The rows through the
// wanted one are in BX. The load ends at the last byte wanted.
#define PLANE_SUM(sum) \
	MOVL    DX, R8; \
	MOVL    DX, R9; \
	ANDL    BX, R8; \
	ANDL    AX, R9; \
	POPCNTL R8, R8; \
	POPCNTL R9, R9; \
	POPCNTL DX, DX; \
	VMOVDQU -32(SI)(R8*1), sum; \
	VPAND   kernelTables_lastBytes(R15)(R9*1), sum, sum; \
	VPSADBW Y15, sum, sum; \
	ADDQ    DX, SI

// ACCESS computes into R11 the value of row AX, whose entry is DX and whose
// group is at SI. It takes the regular samples in R13, the width of a row in
// R14 and zero in Y15, and clobbers AX to DX, SI and R8 to R10.
#define ACCESS(done, summed) \
	MOVL         DX, CX; \
	ORL          R13, CX; \
	SHRQ         $32, DX; \
	PLANE_MASKS(BX); \
	MOVL         $2, BX; \
	SHLXL        AX, BX, BX; \
	DECL         BX; \
	SAMPLE_AREA; \
	MOVL         CX, DX; \
	ANDL         BX, DX; \
	POPCNTL      DX, R11; \
	DECL         R11; \
	IMULL        R8, R11; \
	ADDL         R9, R11; \
	SAMPLE(R11, AX); \
	LZCNTL       DX, DX; \
	MOVL         $-1, AX; \
	SHRXL        DX, AX, AX; \
	ANDNL        BX, AX, AX; \
	JZ           done; \
	PLANES_OFFSET(DX); \
	ADDQ         DX, SI; \
	POPCNTL      AX, DX; \
	ADDL         DX, R11; \
	VMOVD        X0, DX; \
	PLANE_SUM(Y2); \
	VPEXTRD      $1, X0, DX; \
	PLANE_SUM(Y3); \
	VPSLLQ       $8, Y3, Y3; \
	VPADDQ       Y3, Y2, Y2; \
	VPEXTRQ      $1, X0, R10; \
	MOVL         R10, DX; \
	PLANE_SUM(Y3); \
	VPSLLQ       $16, Y3, Y3; \
	VPADDQ       Y3, Y2, Y2; \
	SHRQ         $32, R10; \
	JZ           summed; \
	MOVL         R10, DX; \
	PLANE_SUM(Y3); \
	VPSLLQ       $24, Y3, Y3; \
	VPADDQ       Y3, Y2, Y2; \
summed: \
	VEXTRACTI128 $1, Y2, X3; \
	VPADDQ       X3, X2, X2; \
	VPSHUFD      $0xee, X2, X3; \
	VPADDQ       X3, X2, X2; \
	VMOVD        X2, DX; \
	ADDL         DX, R11; \
done:

#define PREPARE_ACCESS(q) \
	LEAQ  ·tables(SB), R15; \
	MOVL  vb_regular(q), R13; \
	MOVL  (vb_header+header_width)(q), R14; \
	VPXOR Y15, Y15, Y15

// func getAVX2(q *vb, row uint32) uint32
TEXT ·getAVX2(SB), NOSPLIT, $0-20
	MOVQ q+0(FP), DI
	MOVL row+8(FP), AX
	LOAD_QUARTER(DI)
	PREPARE_ACCESS(DI)
	LOCATE
	PREFETCHT0 64(SI)
	ACCESS(done, summed)
	VZEROUPPER
	MOVL R11, ret+16(FP)
	RET

// func mapAVX2(q *vb, rows *uint32, n int)
//
// The first pass locates and prefetches every group, keeping entry and address
// on the stack, so that the second finds its bytes on their way.
TEXT ·mapAVX2(SB), 0, $1024-24
	MOVQ q+0(FP), CX
	MOVQ rows+8(FP), DI
	MOVQ n+16(FP), R12
	LOAD_QUARTER(CX)
	PREPARE_ACCESS(CX)
	XORL CX, CX

locate:
	MOVL (DI)(CX*4), AX
	LOCATE
	PREFETCHT0 (SI)
	PREFETCHT0 63(SI)
	MOVL AX, (DI)(CX*4)
	MOVQ DX, (SP)(CX*8)
	MOVQ SI, 512(SP)(CX*8)
	INCQ CX
	CMPQ CX, R12
	JB   locate
	XORL R12, R12

access:
	MOVL (DI)(R12*4), AX
	MOVQ (SP)(R12*8), DX
	MOVQ 512(SP)(R12*8), SI
	ACCESS(done, summed)
	MOVL R11, (DI)(R12*4)
	INCQ R12
	CMPQ R12, n+16(FP)
	JB   access
	VZEROUPPER
	RET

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

// func decodeGroupAVX2(out *[groupRows]uint32, data *byte, samples, format, rowWidth, carry uint32)
//
// It sums the gaps as if there were no samples, and then corrects each stretch
// of rows by what its sample differs from that sum. The stack holds the four
// masks, and from 16 the corrections, the carry first.
TEXT ·decodeGroupAVX2(SB), NOSPLIT, $192-32
	MOVQ    out+0(FP), DI
	MOVQ    data+8(FP), SI
	MOVL    samples+16(FP), CX
	MOVL    format+20(FP), DX
	MOVL    rowWidth+24(FP), R14
	LEAQ    ·tables(SB), R15
	PLANE_MASKS(BX)
	VMOVDQU X0, (SP)
	SAMPLE_AREA
	PLANES_OFFSET(R11)
	ADDQ    SI, R11
	VPXOR   Y4, Y4, Y4
	VPXOR   Y5, Y5, Y5
	VPXOR   Y6, Y6, Y6
	VPXOR   Y7, Y7, Y7
	XORL    R12, R12

plane:
	MOVL  (SP)(R12*4), AX
	TESTL AX, AX
	JZ    sum
	LEAL  (R12*8), BX
	VMOVD BX, X3
	SPREAD(Y4)
	SPREAD(Y5)
	SPREAD(Y6)
	SPREAD(Y7)
	INCL  R12
	CMPL  R12, $const_maxPlanes
	JB    plane

sum:
	RUNNING_SUM(Y4)
	RUNNING_SUM(Y5)
	RUNNING_SUM(Y6)
	RUNNING_SUM(Y7)
	VPBROADCASTD (kernelTables_rowNumbers+24)(R15), Y2
	CARRY(Y4, Y5)
	CARRY(Y5, Y6)
	CARRY(Y6, Y7)
	VPADDD       kernelTables_rowNumbers(R15), Y4, Y4
	VPADDD       (kernelTables_rowNumbers+32)(R15), Y5, Y5
	VPADDD       (kernelTables_rowNumbers+64)(R15), Y6, Y6
	VPADDD       (kernelTables_rowNumbers+96)(R15), Y7, Y7
	CMPL         CX, $1
	JNE          several

	// The common case: one sample, in the first row.
	SAMPLE(R9, AX)
	VMOVD        R9, X1
	VPSUBD       X4, X1, X1
	VPBROADCASTD X1, Y1
	VPADDD       Y1, Y4, Y4
	VPADDD       Y1, Y5, Y5
	VPADDD       Y1, Y6, Y6
	VPADDD       Y1, Y7, Y7
	STORE_GROUP
	VZEROUPPER
	RET

several:
	STORE_GROUP
	MOVL  carry+28(FP), AX
	MOVL  AX, 16(SP)
	XORL  R12, R12
	MOVL  CX, DX
	TESTL DX, DX
	JZ    correct

sample:
	MOVL   R9, AX
	ADDL   R8, R9
	SAMPLE(AX, BX)
	TZCNTL DX, BX
	SUBL   (DI)(BX*4), AX
	MOVL   AX, 20(SP)(R12*4)
	INCL   R12
	BLSRL  DX, DX
	JNZ    sample

correct:
	XORL AX, AX
	CORRECT(Y4, 0)
	CORRECT(Y5, 32)
	CORRECT(Y6, 64)
	CORRECT(Y7, 96)
	VZEROUPPER
	RET

// func keepWithinAVX2(values *uint32, n int, lo, span uint32) int
TEXT ·keepWithinAVX2(SB), NOSPLIT, $0-32
	MOVQ         values+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVL         lo+16(FP), AX
	MOVL         span+20(FP), BX
	VMOVD        AX, X2
	VMOVD        BX, X3
	VPBROADCASTD X2, Y2
	VPBROADCASTD X3, Y3
	LEAQ         ·tables(SB), R15
	XORL         AX, AX
	XORL         DX, DX

eight:
	VMOVDQU   (SI)(DX*4), Y0
	VPSUBD    Y2, Y0, Y1
	VPMINUD   Y3, Y1, Y4
	VPCMPEQD  Y4, Y1, Y1
	VMOVMSKPS Y1, BX
	VPMOVZXBD kernelTables_gather(R15)(BX*8), Y1
	VPERMD    Y0, Y1, Y0
	VMOVDQU   Y0, (SI)(AX*4)
	POPCNTL   BX, BX
	ADDQ      BX, AX
	ADDQ      $8, DX
	CMPQ      DX, CX
	JB        eight
	VZEROUPPER
	MOVQ      AX, ret+24(FP)
	RET
