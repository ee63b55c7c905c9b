//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "group_arm64.h"

// PLANE_SUM adds to V4 the bytes that one plane, at R3, has for the rows after the
// sample through the wanted one, and moves R3 past it. R12 and R13 hold the counts
// that ACCESS describes, and shift is 8 times the plane's number. The load ends
// at the last byte wanted.
#define PLANE_SUM(shift) \
	UBFX    $(shift+32), R12, $8, R6; \
	UBFX    $shift, R13, $8, R7; \
	ADD     R3, R6; \
	SUB     $32, R6; \
	ADD     R17, R7; \
	ADD     $kernelTables_lastBytes, R7; \
	VLD1    (R6), [V0.B16, V1.B16]; \
	VLD1    (R7), [V2.B16, V3.B16]; \
	VAND    V2.B16, V0.B16, V0.B16; \
	VAND    V3.B16, V1.B16, V1.B16; \
	VUADDLV V0.B16, V0; \
	VUADDLV V1.B16, V1; \
	VADD    V1.S4, V0.S4, V0.S4; \
	VSHL    $shift, V0.S4, V0.S4; \
	VADD    V0.S4, V4.S4, V4.S4; \
	UBFX    $shift, R12, $8, R6; \
	ADD     R6, R3

// ACCESS computes into R11 the value of row R1 of a group. It clobbers R3 to R13
// and V0 to V4.
//
// Only vectors can count ones, so it makes all its counts at once, a byte each:
//
//	R12  each plane's rows            each plane's rows through the wanted one
//	R13  each plane's rows that are   the samples, those through the wanted
//	     gaps after the sample        row, and the gaps after the last of those
#define ACCESS(done, summed) \
	PLANE_MASKS; \
	MOVD  $-2, R6; \
	LSLW  R1, R6, R6; \
	MVNW  R6, R4; \
	AND   R4, R5, R7; \
	CLZW  R7, R11; \
	MOVD  $-1, R12; \
	LSRW  R11, R12, R11; \
	BIC   R11, R4, R11; \
	VDUP  R4, V1.S4; \
	VDUP  R11, V2.S4; \
	ORR   R7<<32, R5, R7; \
	FMOVD R7, F3; \
	VMOV  R11, V3.S[2]; \
	VAND  V0.B16, V1.B16, V1.B16; \
	VAND  V0.B16, V2.B16, V2.B16; \
	VCNT  V0.B16, V0.B16; \
	VCNT  V1.B16, V1.B16; \
	VCNT  V2.B16, V2.B16; \
	VCNT  V3.B16, V3.B16; \
	VADDP V1.B16, V0.B16, V0.B16; \
	VADDP V3.B16, V2.B16, V2.B16; \
	VADDP V2.B16, V0.B16, V0.B16; \
	VMOV  V0.D[0], R12; \
	VMOV  V0.D[1], R13; \
	SAMPLE_AREA; \
	UBFX  $40, R13, $8, R11; \
	SUB   $1, R11; \
	MADD  R8, R9, R11, R11; \
	SAMPLE(R11); \
	ADD   R13>>48, R11; \
	CBZW  R13, done; \
	UBFX  $32, R13, $8, R7; \
	FIRST_PLANE(R7); \
	MOVD  R7, R3; \
	VEOR  V4.B16, V4.B16, V4.B16; \
	PLANE_SUM(0); \
	PLANE_SUM(8); \
	TST   $0xffff0000, R12; \
	BEQ   summed; \
	PLANE_SUM(16); \
	PLANE_SUM(24); \
summed: \
	VMOV  V4.S[0], R6; \
	ADD   R6, R11; \
done:

// func getKernel(q *vb, row uint32) uint32
TEXT ·getKernel(SB), NOSPLIT, $0-20
	MOVD  q+0(FP), R0
	MOVWU row+8(FP), R1
	LOAD_QUARTER
	ENTRY
	ADDRESS
	ACCESS(done, summed)
	MOVW  R11, ret+16(FP)
	RET

// func mapKernel(q *vb, rows *uint32, n int)
//
// The first pass locates and prefetches every group, keeping its entry, samples
// and address on the stack, so that the second finds its bytes on their way.
TEXT ·mapKernel(SB), 0, $1024-24
	MOVD q+0(FP), R0
	MOVD rows+8(FP), R14
	MOVD n+16(FP), R26
	MOVD $groups-1024(SP), R15
	LOAD_QUARTER

locate:
	MOVWU  (R14), R1
	ENTRY
	ADDRESS
	MOVW.P R1, 4(R14)
	STPW.P (R2, R5), 8(R15)
	MOVD.P R3, 8(R15)
	SUBS   $1, R26
	BGT    locate
	MOVD   rows+8(FP), R14
	MOVD   n+16(FP), R26
	MOVD   $groups-1024(SP), R15

access:
	MOVWU  (R14), R1
	LDPW.P 8(R15), (R2, R5)
	MOVD.P 8(R15), R3
	ACCESS(done, summed)
	MOVW.P R11, 4(R14)
	SUBS   $1, R26
	BGT    access
	RET

// func mapSymbolsKernel(q *vb, rows *uint32, n int)
TEXT ·mapSymbolsKernel(SB), NOSPLIT, $0-24
	MOVD q+0(FP), R0
	MOVD rows+8(FP), R14
	MOVD n+16(FP), R26
	LOAD_QUARTER

row:
	MOVWU  (R14), R1
	ENTRY
	MVN    R1, R1
	LSLW   R1, R5, R5
	ONES(R5, R5)
	ADD    R4, R5
	SUB    $1, R5
	MOVW.P R5, 4(R14)
	SUBS   $1, R26
	BGT    row
	RET
