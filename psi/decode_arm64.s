//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "group_arm64.h"

// CONSTANTS fills V8 to V13. Each half of V8 has a byte for each bit of a byte,
// and V9 has the bits below that one. V10 is 8 zeros and 8 ones.
#define CONSTANTS \
	VMOVQ $0x8040201008040201, $0x8040201008040201, V8; \
	VMOVQ $0x7f3f1f0f07030100, $0x7f3f1f0f07030100, V9; \
	VMOVQ $0x0000000000000000, $0x0101010101010101, V10; \
	VMOVQ $0x0000000100000001, $0x0000000100000001, V11; \
	VMOVI $2, V12.B16; \
	VMOVI $0, V13.B16

// SPREAD puts in rows the byte, or 0, that the plane in V2 and V3 has for each of
// 16 rows. V5 says which byte of the masks, in V0, has each row's bit, and moves
// on. V4 counts the ones of each mask before each of its bytes.
#define SPREAD(rows) \
	VTBL   V5.B16, [V0.B16], V6.B16; \
	VTBL   V5.B16, [V4.B16], V7.B16; \
	VADD   V12.B16, V5.B16, V5.B16; \
	VAND   V9.B16, V6.B16, V1.B16; \
	VCNT   V1.B16, V1.B16; \
	VADD   V7.B16, V1.B16, V1.B16; \
	VTBL   V1.B16, [V2.B16, V3.B16], V1.B16; \
	VCMTST V8.B16, V6.B16, V6.B16; \
	VAND   V6.B16, V1.B16, rows.B16

// PLANE spreads the plane at R11 over 32 rows, and moves R11 past it. V14 has
// the size of each plane.
#define PLANE(number, low, high) \
	VLD1 (R11), [V2.B16, V3.B16]; \
	VMOV V14.S[number], R6; \
	ADD  R6, R11; \
	SPREAD(low); \
	SPREAD(high)

// WIDEN joins the four planes' bytes of 16 rows into their gaps.
#define WIDEN(p0, p1, p2, p3, a, b, c, d) \
	VZIP1 p1.B16, p0.B16, V0.B16; \
	VZIP2 p1.B16, p0.B16, V1.B16; \
	VZIP1 p3.B16, p2.B16, V2.B16; \
	VZIP2 p3.B16, p2.B16, V3.B16; \
	VZIP1 V2.H8, V0.H8, a.H8; \
	VZIP2 V2.H8, V0.H8, b.H8; \
	VZIP1 V3.H8, V1.H8, c.H8; \
	VZIP2 V3.H8, V1.H8, d.H8

// RUNNING_SUM turns 4 lanes into their running sums from V0, and adds their total to V0.
#define RUNNING_SUM(rows) \
	VEXT $12, rows.B16, V13.B16, V1.B16; \
	VADD V1.S4, rows.S4, rows.S4; \
	VEXT $8, rows.B16, V13.B16, V1.B16; \
	VADD V1.S4, rows.S4, rows.S4; \
	VDUP rows.S[3], V1.S4; \
	VADD V0.S4, rows.S4, rows.S4; \
	VADD V1.S4, V0.S4, V0.S4

// SUM_GAPS is RUNNING_SUM for gaps that are stored less one.
#define SUM_GAPS(rows) \
	VADD V11.S4, rows.S4, rows.S4; \
	RUNNING_SUM(rows)

#define SHIFT(rows) VADD V0.S4, rows.S4, rows.S4

// CORRECT adds to 4 rows the running sum of the next changes at R11.
#define CORRECT(rows) \
	VLD1.P 16(R11), [V2.S4]; \
	RUNNING_SUM(V2); \
	VADD   V2.S4, rows.S4, rows.S4

#define EACH_VECTOR(step) \
	step(V16); \
	step(V17); \
	step(V18); \
	step(V19); \
	step(V20); \
	step(V21); \
	step(V22); \
	step(V23)

#define STORE_GROUP \
	ADD  $64, R14, R6; \
	VST1 [V16.S4, V17.S4, V18.S4, V19.S4], (R14); \
	VST1 [V20.S4, V21.S4, V22.S4, V23.S4], (R6)

// DECODE decodes a group to R14, with the carry in R13. It clobbers R3 to R13.
//
// It sums the gaps as if there were no samples, and then corrects each stretch
// of rows by what its sample differs from that sum. One sample, in the first
// row, is the common case and has a short cut. Otherwise the stack holds, for
// each row, by how much the correction changes there.
#define DECODE \
	PLANE_MASKS; \
	SAMPLE_AREA; \
	ONES(R5, R11); \
	FIRST_PLANE(R11); \
	VCNT  V0.B16, V4.B16; \
	VSHL  $8, V4.S4, V1.S4; \
	VADD  V1.S4, V4.S4, V4.S4; \
	VSHL  $16, V4.S4, V1.S4; \
	VADD  V1.S4, V4.S4, V4.S4; \
	VUSHR $24, V4.S4, V14.S4; \
	VSHL  $8, V4.S4, V4.S4; \
	VMOV  V10.B16, V5.B16; \
	PLANE(0, V24, V25); \
	PLANE(1, V26, V27); \
	VMOVI $0, V28.B16; \
	VMOVI $0, V29.B16; \
	VMOVI $0, V30.B16; \
	VMOVI $0, V31.B16; \
	VMOV  V0.D[1], R6; \
	CBZ   R6, sum; \
	PLANE(2, V28, V29); \
	PLANE(3, V30, V31); \
sum: \
	WIDEN(V24, V26, V28, V30, V16, V17, V18, V19); \
	WIDEN(V25, V27, V29, V31, V20, V21, V22, V23); \
	VMOVI $0, V0.B16; \
	EACH_VECTOR(SUM_GAPS); \
	CMP   $1, R5; \
	BNE   several; \
	SAMPLE(R9); \
	VMOV  V16.S[0], R6; \
	SUB   R6, R9; \
	VDUP  R9, V0.S4; \
	EACH_VECTOR(SHIFT); \
	B     done; \
several: \
	STORE_GROUP; \
	MOVD  $changes-128(SP), R11; \
	VMOVI $0, V0.B16; \
	VMOVI $0, V1.B16; \
	VMOVI $0, V2.B16; \
	VMOVI $0, V3.B16; \
	ADD   $64, R11, R6; \
	VST1  [V0.S4, V1.S4, V2.S4, V3.S4], (R11); \
	VST1  [V0.S4, V1.S4, V2.S4, V3.S4], (R6); \
	VDUP  R13, V0.S4; \
	CBZ   R5, correct; \
sample: \
	MOVD  R9, R7; \
	ADD   R8, R9; \
	SAMPLE(R7); \
	RBITW R5, R4; \
	CLZW  R4, R4; \
	MOVWU (R14)(R4<<2), R6; \
	SUB   R6, R7; \
	SUB   R13, R7, R6; \
	MOVW  R6, (R11)(R4<<2); \
	MOVD  R7, R13; \
	SUB   $1, R5, R6; \
	ANDS  R6, R5; \
	BNE   sample; \
correct: \
	EACH_VECTOR(CORRECT); \
done: \
	STORE_GROUP

// func decodeGroupKernel(out *[groupRows]uint32, data *byte, samples, format, rowWidth, carry uint32)
TEXT ·decodeGroupKernel(SB), NOSPLIT, $128-32
	MOVD  out+0(FP), R14
	MOVD  data+8(FP), R3
	MOVWU samples+16(FP), R5
	MOVWU format+20(FP), R2
	MOVWU rowWidth+24(FP), R16
	MOVWU carry+28(FP), R13
	MOVD  $·tables(SB), R17
	CONSTANTS
	DECODE
	RET

// func decodeGroupsKernel(q *vb, out *uint32, first uint32, n int)
TEXT ·decodeGroupsKernel(SB), NOSPLIT, $128-32
	MOVD  q+0(FP), R0
	MOVD  out+8(FP), R14
	MOVWU first+16(FP), R15
	MOVD  n+24(FP), R26
	LOAD_QUARTER
	CONSTANTS

group:
	LSL  $const_groupShift, R15, R1
	ENTRY
	ADDRESS
	MOVD ZR, R13
	DECODE
	ADD  $(4*const_groupRows), R14
	ADD  $1, R15
	SUBS $1, R26
	BGT  group
	RET
