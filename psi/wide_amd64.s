//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "group_amd64.h"

// These kernels need AVX-512. Random access has none: with expanding loads, or with
// masked ones, it was no faster than with AVX2.

// CONSTANTS fills Z20 with ones, Z21 with 31s and Z22 with zeros.
#define CONSTANTS \
	LEAQ         ·tables(SB), R15; \
	VPBROADCASTD kernelTables_rowNumbers(R15), Z20; \
	VPBROADCASTD (kernelTables_rowNumbers+4*30)(R15), Z21; \
	VPXORD       Z22, Z22, Z22

// GAPS loads the planes at R11, whose masks are in X0, and leaves the gaps of rows 0 to
// 15 in Z0 and the others in Z2. Z16 and Z17 hold the shuffles for those.
#define GAPS \
	VMOVQ       X0, AX; \
	VPEXTRQ     $1, X0, BX; \
	KMOVQ       AX, K1; \
	KMOVQ       BX, K2; \
	POPCNTQ     AX, AX; \
	VMOVDQU32   (R11), Z0; \
	VMOVDQU32   (R11)(AX*1), Z1; \
	VPEXPANDB.Z Z0, K1, Z0; \
	VPEXPANDB.Z Z1, K2, Z1; \
	VMOVDQA32   Z0, Z2; \
	VPERMT2B    Z1, Z16, Z0; \
	VPERMT2B    Z1, Z17, Z2

// RUNNING_SUM turns 16 gaps, each less one, into their running sums.
#define RUNNING_SUM(rows) \
	VPADDD  Z20, rows, rows; \
	VALIGND $15, Z22, rows, Z3; \
	VPADDD  Z3, rows, rows; \
	VALIGND $14, Z22, rows, Z3; \
	VPADDD  Z3, rows, rows; \
	VALIGND $12, Z22, rows, Z3; \
	VPADDD  Z3, rows, rows; \
	VALIGND $8, Z22, rows, Z3; \
	VPADDD  Z3, rows, rows

// FINISH stores 16 rows: each one's sample, plus its sum, less the sum at the sample's row.
// Z0 and Z2 hold the sums, and Z9 and Z10 the samples' bits. Every lane of Z4 has the rows
// that are samples, of Z5 their width, of Z6 the first one's position less that, of Z7
// their base and of Z8 their mask.
#define FINISH(sums, through, offset) \
	VPANDD    through, Z4, Z11; \
	VPOPCNTD  Z11, Z12; \
	VPLZCNTD  Z11, Z11; \
	VPXORD    Z21, Z11, Z11; \
	VPERMI2D  Z2, Z0, Z11; \
	VPSUBD    Z11, sums, Z11; \
	VPADDD    Z7, Z11, Z11; \
	VPMULLW   Z5, Z12, Z12; \
	VPADDD    Z6, Z12, Z12; \
	VPSRLD    $5, Z12, Z13; \
	VPADDD    Z20, Z13, Z14; \
	VPERMI2D  Z10, Z9, Z13; \
	VPERMI2D  Z10, Z9, Z14; \
	VPSHRDVD  Z12, Z14, Z13; \
	VPANDD    Z8, Z13, Z13; \
	VPADDD    Z13, Z11, Z11; \
	VMOVDQU32 Z11, offset(DI)

// func decodeGroupsWide(q *vb, out *uint32, first uint32, n int)
//
// It has no branch, however many samples a group has. The first row is always one.
TEXT ·decodeGroupsWide(SB), NOSPLIT, $0-32
	CONSTANTS
	VMOVDQU32 kernelTables_byRow(R15), Z16
	VMOVDQU32 (kernelTables_byRow+64)(R15), Z17
	VMOVDQU32 kernelTables_through(R15), Z18
	VMOVDQU32 (kernelTables_through+64)(R15), Z19
	MOVQ      out+8(FP), DI
	MOVL      first+16(FP), R12
	SHLL      $const_groupShift, R12

group:
	LOAD_QUARTER(q+0(FP))
	MOVL         R12, AX
	FIND_GROUP
	PLANE_MASKS(BX)
	SAMPLE_AREA
	PLANES_OFFSET(R11)
	LEAQ         64(SI), R13
	CMPL         R11, $64
	CMOVQLS      SI, R13 // so as not to wait for a line that has no samples
	ADDQ         SI, R11
	GAPS
	RUNNING_SUM(Z0)
	RUNNING_SUM(Z2)
	VPERMD       Z0, Z21, Z3
	VPADDD       Z3, Z2, Z2
	VPBROADCASTD CX, Z4
	VPBROADCASTD R8, Z5
	SUBL         R8, R9
	VPBROADCASTD R9, Z6
	VPBROADCASTD R10, Z7
	VPBROADCASTD (kernelTables_through-4)(R15)(R8*4), Z8
	VMOVDQU32    (SI), Z9
	VMOVDQU32    (R13), Z10
	FINISH(Z0, Z18, 0)
	FINISH(Z2, Z19, 64)
	ADDQ         $(4*const_groupRows), DI
	ADDL         $const_groupRows, R12
	DECQ         n+24(FP)
	JNZ          group
	VZEROUPPER
	RET

// GATHER loads the lanes of to that K1 names, and clears the others.
#define GATHER(from, to) \
	VPXORD     to, to, to; \
	VPGATHERDD from, K1, to

// func mapSymbolsWide(q *vb, rows *uint32, n int)
TEXT ·mapSymbolsWide(SB), NOSPLIT, $0-24
	LOAD_QUARTER(q+0(FP))
	CONSTANTS
	MOVQ         rows+8(FP), DI
	MOVQ         n+16(FP), R12
	MOVQ         vb_marks(CX), R10
	VPBROADCASTD R11, Z16
	VPBROADCASTD vb_anchored(CX), Z17
	VPBROADCASTD vb_paired(CX), Z18
	VPBROADCASTD vb_lastMarks(CX), Z19
	MOVL         $const_entryRankMask, AX
	VPBROADCASTD AX, Z23
	VPSLLD       $const_entryMarksShift, Z20, Z24
	VPTESTNMD    Z18, Z18, K2                     // every lane if the marks are in a list

sixteen:
	VPMINUD   (DI), Z16, Z0
	VPSRLD    $const_groupShift, Z0, Z1
	VPSRLVD   Z17, Z1, Z2
	VPSLLVD   Z18, Z1, Z1
	KXNORW    K0, K0, K1
	GATHER((R8)(Z1*4), Z3)
	KXNORW    K0, K0, K1
	GATHER(4(R9)(Z2*8), Z4)
	VPTESTMD  Z24, Z3, K1
	VPSRLD    $const_entryRankShift, Z3, Z3
	VPANDD    Z23, Z3, Z3
	VPADDD    Z3, Z4, Z4                    // the symbols before each group
	VMOVDQA32 Z4, K2, Z1
	VPADDD    Z20, Z1, Z1
	VPMINUD   Z19, Z1, Z1
	GATHER((R10)(Z1*4), Z5)
	VPANDND   Z21, Z0, Z0
	VPSLLVD   Z0, Z5, Z5
	VPOPCNTD  Z5, Z5
	VPSUBD    Z20, Z4, Z4
	VPADDD    Z5, Z4, Z4
	VMOVDQU32 Z4, (DI)
	ADDQ      $(4*const_wideRows), DI
	SUBQ      $const_wideRows, R12
	JG        sixteen
	VZEROUPPER
	RET
