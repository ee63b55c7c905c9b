//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "group_amd64.h"

// SPREAD loads the bytes of a plane at R11 into their rows' lanes, and moves R11 past
// them. Both halves of Y0 hold the four masks, Y2 each lane's bit, and Y3 is all ones.
#define SPREAD(plane, bytes) \
	VPSHUFB     (kernelTables_maskBytes+32*plane)(R15), Y0, Y1; \
	VPAND       Y2, Y1, Y1; \
	VPCMPEQB    Y2, Y1, Y1; \
	VPSLLDQ     $1, Y1, Y8; \
	VPADDB      Y1, Y8, Y8; \
	VPSLLDQ     $2, Y8, Y9; \
	VPADDB      Y9, Y8, Y8; \
	VPSLLDQ     $4, Y8, Y9; \
	VPADDB      Y9, Y8, Y8; \
	VPSLLDQ     $8, Y8, Y9; \
	VPADDB      Y9, Y8, Y8; \
	VPAND       Y1, Y8, Y8; \
	VPXOR       Y3, Y8, Y8; \
	MOVWLZX     (4*plane)(SP), AX; \
	POPCNTL     AX, AX; \
	POPCNTL     (4*plane)(SP), BX; \
	VMOVDQU     (R11), X9; \
	VINSERTI128 $1, (R11)(AX*1), Y9, Y9; \
	VPSHUFB     Y8, Y9, bytes; \
	ADDQ        BX, R11

// RUNNING_SUM turns each half of a vector into its running sums.
#define RUNNING_SUM(rows) \
	VPSLLDQ $4, rows, Y1; \
	VPADDD  Y1, rows, rows; \
	VPSLLDQ $8, rows, Y1; \
	VPADDD  Y1, rows, rows

// CARRY adds the last lane of each half of from to that half of to.
#define CARRY(from, to) \
	VPSHUFD $0xff, from, Y1; \
	VPADDD  Y1, to, to

// SUM_PLANES takes the four planes in Y4 to Y7, and leaves there the running sums of
// the gaps. Unpacking keeps to the halves of a vector, so until the last step those
// hold rows 0 to 15 and rows 16 to 31.
#define SUM_PLANES \
	VPUNPCKLBW Y5, Y4, Y8; \
	VPUNPCKHBW Y5, Y4, Y9; \
	VPUNPCKLBW Y7, Y6, Y4; \
	VPUNPCKHBW Y7, Y6, Y5; \
	VPUNPCKLWD Y4, Y8, Y10; \
	VPUNPCKHWD Y4, Y8, Y11; \
	VPUNPCKLWD Y5, Y9, Y12; \
	VPUNPCKHWD Y5, Y9, Y13; \
	RUNNING_SUM(Y10); \
	RUNNING_SUM(Y11); \
	RUNNING_SUM(Y12); \
	RUNNING_SUM(Y13); \
	CARRY(Y10, Y11); \
	CARRY(Y11, Y12); \
	CARRY(Y12, Y13); \
	VPERM2I128 $0x20, Y11, Y10, Y4; \
	VPERM2I128 $0x20, Y13, Y12, Y5; \
	VPERM2I128 $0x31, Y11, Y10, Y6; \
	VPERM2I128 $0x31, Y13, Y12, Y7; \
	VPSHUFD    $0xff, X13, X1; \
	VINSERTI128 $1, X1, Y1, Y1; \
	VPADDD     kernelTables_rowNumbers(R15), Y4, Y4; \
	VPADDD     (kernelTables_rowNumbers+32)(R15), Y5, Y5; \
	VPADDD     (kernelTables_rowNumbers+64)(R15), Y6, Y6; \
	VPADDD     (kernelTables_rowNumbers+96)(R15), Y7, Y7; \
	VPADDD     Y1, Y6, Y6; \
	VPADDD     Y1, Y7, Y7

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

// UNPACK_EIGHT stores 8 samples from SI, and moves SI past them. Y8 picks each one's
// bytes, Y9 shifts them and Y10 masks them, and Y11 is their base. The first four
// start at offset R9, and the others at R11.
#define UNPACK_EIGHT(offset) \
	VMOVDQU     (SI)(R9*1), X1; \
	VINSERTI128 $1, (SI)(R11*1), Y1, Y1; \
	VPSHUFB     Y8, Y1, Y1; \
	VPSRLVD     Y9, Y1, Y1; \
	VPAND       Y10, Y1, Y1; \
	VPADDD      Y11, Y1, Y1; \
	VMOVDQU     Y1, (192+offset)(SP); \
	ADDQ        R8, SI

// UNPACK_SAMPLES stores 32 samples, of which the group may have fewer. Eight of them
// take a whole number of bytes, so the same shuffle serves each eight.
#define UNPACK_SAMPLES \
	VMOVD        R8, X0; \
	VPBROADCASTD X0, Y0; \
	VMOVD        R9, X9; \
	VPBROADCASTD X9, Y9; \
	VPSUBD       Y0, Y9, Y9; \
	VPMULLD      kernelTables_rowNumbers(R15), Y0, Y1; \
	VPADDD       Y1, Y9, Y9; \
	VPSRLD       $3, Y9, Y8; \
	VPSHUFD      $0, Y8, Y1; \
	VPSUBD       Y1, Y8, Y8; \
	VPSHUFB      kernelTables_lowBytes(R15), Y8, Y8; \
	VPADDB       kernelTables_byteNumbers(R15), Y8, Y8; \
	VPSLLD       $29, Y9, Y9; \
	VPSRLD       $29, Y9, Y9; \
	VPSLLVD      Y0, Y3, Y10; \
	VPXOR        Y3, Y10, Y10; \
	VMOVD        R10, X11; \
	VPBROADCASTD X11, Y11; \
	LEAL         (R9)(R8*4), R11; \
	SHRL         $3, R9; \
	SHRL         $3, R11; \
	UNPACK_EIGHT(0); \
	UNPACK_EIGHT(32); \
	UNPACK_EIGHT(64); \
	UNPACK_EIGHT(96)

// DIFFER stores the corrections of the samples among 8 rows. DX holds those in its
// low byte, and R12 counts the samples before.
#define DIFFER(rows) \
	MOVBLZX   DL, BX; \
	SHRL      $8, DX; \
	VPMOVZXBD kernelTables_squeezed(R15)(BX*8), Y1; \
	VPERMD    rows, Y1, Y1; \
	VMOVDQU   192(SP)(R12*4), Y0; \
	VPSUBD    Y1, Y0, Y0; \
	VMOVDQU   Y0, 20(SP)(R12*4); \
	POPCNTL   BX, BX; \
	ADDL      BX, R12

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
// from 16 the corrections, of which the first is the carry, and from 192 the
// samples, if they are enough to unpack together.
#define DECODE \
	PLANE_MASKS(BX); \
	VMOVDQU X0, (SP); \
	SAMPLE_AREA; \
	PLANES_OFFSET(R11); \
	ADDQ    SI, R11; \
	VINSERTI128  $1, X0, Y0, Y0; \
	VPBROADCASTQ kernelTables_laneBits(R15), Y2; \
	VPCMPEQB     Y3, Y3, Y3; \
	SPREAD(0, Y4); \
	SPREAD(1, Y5); \
	SPREAD(2, Y6); \
	VPXOR Y7, Y7, Y7; \
	CMPL  12(SP), $0; \
	JEQ   sum; \
	SPREAD(3, Y7); \
sum: \
	SUM_PLANES; \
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
	XORL    R12, R12; \
	MOVL    CX, DX; \
	POPCNTL CX, AX; \
	CMPL    AX, $const_fewestUnpacked; \
	JB      singly; \
	CMPL    R8, $const_widestUnpacked; \
	JA      singly; \
	UNPACK_SAMPLES; \
	DIFFER(Y4); \
	DIFFER(Y5); \
	DIFFER(Y6); \
	DIFFER(Y7); \
	JMP correct; \
singly: \
	STORE_GROUP; \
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
TEXT ·decodeGroupKernel(SB), NOSPLIT, $320-32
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
TEXT ·decodeGroupsKernel(SB), NOSPLIT, $320-32
	MOVQ out+8(FP), DI
	LEAQ ·tables(SB), R15

group:
	LOAD_QUARTER(q+0(FP))
	MOVL first+16(FP), AX
	SHLL $const_groupShift, AX
	FIND_GROUP
	DECODE
	ADDQ $(4*const_groupRows), DI
	INCL first+16(FP)
	DECQ n+24(FP)
	JNZ  group
	VZEROUPPER
	RET
