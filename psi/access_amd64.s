//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "group_amd64.h"

// PLANE_SUM adds up, as four partial sums, the bytes that the plane at SI with
// mask DX has for the rows in neither AX nor BX, and moves SI past it. AX has
// the rows through the sample, and BX those after the wanted one.
// The load ends at the last byte wanted.
#define PLANE_SUM(sum) \
	ANDNL   DX, BX, R8; \
	ANDNL   R8, AX, R9; \
	POPCNTL R8, R8; \
	POPCNTL R9, R9; \
	POPCNTL DX, DX; \
	VMOVDQU -32(SI)(R8*1), sum; \
	VPAND   kernelTables_lastBytes(R15)(R9*1), sum, sum; \
	VPSADBW Y15, sum, sum; \
	ADDQ    DX, SI

// FIRST_PLANE_SUM is PLANE_SUM with a load that starts at the plane. Between them
// the two stay within the group, and so within the lines that were prefetched.
#define FIRST_PLANE_SUM(sum) \
	ANDNL   DX, BX, R8; \
	MOVL    DX, R9; \
	ANDL    AX, R9; \
	POPCNTL R8, R8; \
	POPCNTL R9, R9; \
	POPCNTL DX, DX; \
	NEGQ    R8; \
	NEGQ    R9; \
	VMOVDQU (kernelTables_lastBytes+32)(R15)(R8*1), sum; \
	VPANDN  (SI), sum, sum; \
	VPAND   (kernelTables_lastBytes+32)(R15)(R9*1), sum, sum; \
	VPSADBW Y15, sum, sum; \
	ADDQ    DX, SI

// ACCESS computes into R11 the value of row AX, whose group is at SI with entry
// DX and samples CX. It takes the width of a row in R14 and zero in Y15,
// and clobbers AX to DX, SI and R8 to R10.
#define ACCESS(done, summed) \
	PLANE_MASKS(BX); \
	MOVL         $-2, BX; \
	SHLXL        AX, BX, BX; \
	SAMPLE_AREA; \
	ANDNL        CX, BX, DX; \
	POPCNTL      DX, R11; \
	DECL         R11; \
	IMULL        R8, R11; \
	ADDL         R9, R11; \
	SAMPLE(R11, AX); \
	LZCNTL       DX, DX; \
	MOVL         $-1, AX; \
	SHRXL        DX, AX, AX; \
	MOVL         AX, R10; \
	ORL          BX, R10; \
	XORL         $-1, R10; \
	JZ           done; \
	PLANES_OFFSET(DX); \
	ADDQ         DX, SI; \
	POPCNTL      R10, DX; \
	ADDL         DX, R11; \
	VMOVD        X0, DX; \
	FIRST_PLANE_SUM(Y2); \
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

#define PREPARE_ACCESS \
	LEAQ  ·tables(SB), R15; \
	MOVL  (vb_header+header_width)(CX), R14; \
	VPXOR Y15, Y15, Y15

// func getKernel(q *vb, row uint32) uint32
TEXT ·getKernel(SB), NOSPLIT, $0-20
	LOAD_QUARTER(q+0(FP))
	MOVL       row+8(FP), AX
	CLAMP
	ENTRY
	ADDRESS
	SAMPLES
	PREPARE_ACCESS
	MOVL       BX, CX
	ACCESS(done, summed)
	VZEROUPPER
	MOVL       R11, ret+16(FP)
	RET

// func mapKernel(q *vb, rows *uint32, n int)
//
// Each pass asks for what the next will read: first the entries, then the marks and
// the groups, whose addresses it keeps on the stack beside the entries.
TEXT ·mapKernel(SB), 0, $1288-24
	LOAD_QUARTER(q+0(FP))
	MOVQ rows+8(FP), DI
	MOVQ n+16(FP), R15
	MOVL vb_paired(CX), R13
	MOVL vb_regular(CX), AX
	MOVL AX, 1280(SP)
	XORL R12, R12

clamp:
	MOVL       (DI)(R12*4), AX
	CLAMP
	MOVL       AX, (DI)(R12*4)
	SHRL       $const_groupShift, AX
	SHLXL      R13, AX, AX
	PREFETCHT0 (R8)(AX*4)
	INCQ       R12
	CMPQ       R12, R15
	JB         clamp
	XORL       R12, R12

locate:
	MOVL       (DI)(R12*4), AX
	ENTRY
	PREFETCHT0 (BX)
	ADDRESS
	MOVQ       BX, (SP)(R12*8)
	MOVQ       SI, 512(SP)(R12*8)
	MOVL       DX, 1024(SP)(R12*4)
	INCQ       R12
	CMPQ       R12, R15
	JB         locate
	PREPARE_ACCESS
	XORL       R12, R12

access:
	MOVL (DI)(R12*4), AX
	MOVQ (SP)(R12*8), CX
	MOVQ 512(SP)(R12*8), SI
	MOVL 1024(SP)(R12*4), DX
	MOVL (CX), CX
	ORL  1280(SP), CX
	ACCESS(done, summed)
	MOVL R11, (DI)(R12*4)
	INCQ R12
	CMPQ R12, n+16(FP)
	JB   access
	VZEROUPPER
	RET

// RANK clamps the row at DI. It gives its group in BX, the group's entry in DX, the
// symbols before the group in SI, and in AX the shift that drops the marks after the row.
#define RANK(entrySize) \
	MOVL    (DI), AX; \
	CMPL    AX, R11; \
	CMOVLHI R11, AX; \
	SHRXL   R13, AX, SI; \
	SHRXL   R15, AX, BX; \
	NOTL    AX; \
	MOVL    (R8)(BX*entrySize), DX; \
	BEXTRL  R14, DX, R10; \
	MOVL    4(R9)(SI*8), SI; \
	ADDL    R10, SI

// SYMBOL stores the symbol of that row, given its group's marks.
#define SYMBOL(marks) \
	SHLXL   AX, marks, BX; \
	POPCNTL BX, BX; \
	LEAL    -1(SI)(BX*1), BX; \
	MOVL    BX, (DI); \
	ADDQ    $4, DI

// func mapSymbolsKernel(q *vb, rows *uint32, n int)
TEXT ·mapSymbolsKernel(SB), NOSPLIT, $0-24
	LOAD_QUARTER(q+0(FP))
	MOVQ  rows+8(FP), DI
	MOVQ  n+16(FP), R12
	MOVL  $const_groupShift, R15
	MOVL  vb_anchored(CX), R13
	ADDL  R15, R13
	MOVL  $((const_entryOffsetShift-const_entryRankShift)<<8|const_entryRankShift), R14
	CMPL  vb_paired(CX), $0
	JEQ   listed

paired:
	RANK(8)
	SYMBOL(4(R8)(BX*8))
	DECQ R12
	JNZ  paired
	RET

listed:
	RANK(4)
	LEAL    1(SI), BX
	BTL     $const_entryMarksShift, DX
	SBBL    DX, DX
	ANDL    DX, BX
	CMPL    BX, vb_lastMarks(CX)
	CMOVLHI vb_lastMarks(CX), BX
	MOVQ    vb_marks(CX), DX
	SYMBOL((DX)(BX*4))
	DECQ    R12
	JNZ     listed
	RET
