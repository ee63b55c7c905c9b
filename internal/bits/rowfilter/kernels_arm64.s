//go:build !purego

#include "textflag.h"

// Throughout, R0 counts what was kept, R1 is the number of elements left, and R2
// the address of laneShuffles. Eight lanes are two vectors, which are compacted
// one after the other. NEON cannot gather, so the kernels that look values up do
// that a lane at a time, without branches.

#define START \
	MOVD $·laneShuffles(SB), R2; \
	MOVD $0x4332322132212110, R3; \
	MOVD ZR, R0

// SHUFFLES turns the low 8 bits of mask into byte shuffles in V4 and V5, which
// move those lanes to the front, and their numbers in R4 and R5. R3 holds the
// number of ones of each nibble.
#define SHUFFLES(mask) \
	UBFX  $0, mask, $4, R4; \
	UBFX  $4, mask, $4, R5; \
	ADD   R4<<4, R2, R6; \
	ADD   R5<<4, R2, R7; \
	VLD1  (R6), [V4.B16]; \
	VLD1  (R7), [V5.B16]; \
	LSL   $2, R4; \
	LSL   $2, R5; \
	LSR   R4, R3, R4; \
	LSR   R5, R3, R5; \
	AND   $15, R4; \
	AND   $15, R5

// COMPACT stores the chosen lanes of two vectors after what an array has kept.
#define COMPACT(low, high, array) \
	VTBL V4.B16, [low.B16], V6.B16; \
	VTBL V5.B16, [high.B16], V7.B16; \
	ADD  R0<<2, array, R6; \
	ADD  R4<<2, R6, R7; \
	VST1 [V6.B16], (R6); \
	VST1 [V7.B16], (R7)

#define COUNT \
	ADD R4, R0; \
	ADD R5, R0

// CUT clears the bits of mask from the R1-th on, if R1 is below lanes.
#define CUT(mask, lanes) \
	MOVD $-1, R6; \
	LSL  R1, R6, R6; \
	CMP  $lanes, R1; \
	CSEL LT, R6, ZR, R6; \
	BIC  R6, mask, mask

// RANGE prepares IN_RANGE for the low end in R4 and the span in R5.
#define RANGE \
	VDUP  R4, V16.S4; \
	VDUP  R5, V17.S4; \
	VMOVQ $0x0000000200000001, $0x0000000800000004, V18; \
	VSHL  $4, V18.S4, V19.S4

// IN_RANGE chooses the lanes of V0 and V1 that are in the range, and not past the end.
#define IN_RANGE \
	VSUB  V16.S4, V0.S4, V2.S4; \
	VSUB  V16.S4, V1.S4, V3.S4; \
	VUMIN V17.S4, V2.S4, V4.S4; \
	VUMIN V17.S4, V3.S4, V5.S4; \
	VCMEQ V2.S4, V4.S4, V2.S4; \
	VCMEQ V3.S4, V5.S4, V3.S4; \
	VAND  V18.B16, V2.B16, V2.B16; \
	VBIT  V19.B16, V3.B16, V2.B16; \
	VADDV V2.S4, V2; \
	VMOV  V2.S[0], R8; \
	CUT(R8, 8); \
	SHUFFLES(R8)

// BIT_WEIGHTS gives the bytes of V18 the values 1, 2, 4 to 128, twice.
#define BIT_WEIGHTS VMOVQ $0x8040201008040201, $0x8040201008040201, V18

// BYTE_MASK puts in mask a bit for each byte of two vectors, whose bytes are 0 or 255.
#define BYTE_MASK(low, high, mask) \
	VAND  V18.B16, low.B16, V6.B16; \
	VAND  V18.B16, high.B16, V7.B16; \
	VADDP V7.B16, V6.B16, V6.B16; \
	VADDP V6.B16, V6.B16, V6.B16; \
	VADDP V6.B16, V6.B16, V6.B16; \
	VMOV  V6.S[0], mask

// WIDTH prepares FIELD for the width in R10.
#define WIDTH \
	MOVD $-1, R11; \
	LSL  R10, R11, R11

// FIELD replaces an index by that value of the packed array at R9.
#define FIELD(index) \
	MUL   R10, index; \
	LSR   $3, index, R6; \
	AND   $7, index; \
	MOVWU (R9)(R6), R6; \
	LSR   index, R6, index; \
	BIC   R11, index, index

// func keepKernel(values *uint32, n int, lo, span uint32) int
TEXT ·keepKernel(SB), NOSPLIT, $0-32
	MOVD  values+0(FP), R9
	MOVD  n+8(FP), R1
	MOVWU lo+16(FP), R4
	MOVWU span+20(FP), R5
	MOVD  R9, R12
	RANGE
	START

eight:
	VLD1.P 32(R12), [V0.S4, V1.S4]
	IN_RANGE
	COMPACT(V0, V1, R9)
	COUNT
	SUBS   $8, R1
	BGT    eight
	MOVD   R0, ret+24(FP)
	RET

// func keepTriplesKernel(keys, a, b *uint32, n int, lo, span uint32) int
TEXT ·keepTriplesKernel(SB), NOSPLIT, $0-48
	MOVD  keys+0(FP), R9
	MOVD  a+8(FP), R10
	MOVD  b+16(FP), R11
	MOVD  n+24(FP), R1
	MOVWU lo+32(FP), R4
	MOVWU span+36(FP), R5
	MOVD  R9, R12
	MOVD  R10, R13
	MOVD  R11, R14
	RANGE
	START

eight:
	VLD1.P 32(R12), [V0.S4, V1.S4]
	VLD1.P 32(R13), [V20.S4, V21.S4]
	VLD1.P 32(R14), [V22.S4, V23.S4]
	IN_RANGE
	COMPACT(V0, V1, R9)
	COMPACT(V20, V21, R10)
	COMPACT(V22, V23, R11)
	COUNT
	SUBS   $8, R1
	BGT    eight
	MOVD   R0, ret+40(FP)
	RET

// func lookupKernel(indexes *uint32, n int, table *byte, width, last uint32)
TEXT ·lookupKernel(SB), NOSPLIT, $0-32
	MOVD  indexes+0(FP), R12
	MOVD  n+8(FP), R1
	MOVD  table+16(FP), R9
	MOVWU width+24(FP), R10
	MOVWU last+28(FP), R13
	WIDTH

two:
	LDPW   (R12), (R4, R5)
	CMP    R13, R4
	CSEL   HI, R13, R4, R4
	CMP    R13, R5
	CSEL   HI, R13, R5, R5
	FIELD(R4)
	FIELD(R5)
	STPW.P (R4, R5), 8(R12)
	SUBS   $2, R1
	BGT    two
	RET

// func judgeKernel(rows, unsure *uint32, n int, leaves *byte, limits *[6]uint32) int
TEXT ·judgeKernel(SB), NOSPLIT, $0-48
	MOVD rows+0(FP), R12
	MOVD unsure+8(FP), R14
	MOVD n+16(FP), R1
	MOVD leaves+24(FP), R9
	MOVD limits+32(FP), R4
	LDPW (R4), (R10, R13)   // the width, and the last block
	LDPW 8(R4), (R15, R16)  // the shift; a leaf below the second is below the bound
	LDPW 16(R4), (R17, R19) // one from the first on is not; the bound
	WIDTH
	MOVD ZR, R0
	MOVD ZR, R2

row:
	MOVWU (R12)(R2<<2), R3
	LSR   R15, R3, R4
	CMP   R13, R4
	CSEL  HI, R13, R4, R4
	SUBS  $1, R4, R5
	CSEL  MI, ZR, R5, R5
	FIELD(R4)
	FIELD(R5)
	TST   $1, R4
	CCMP  NE, R5, R17, $0
	CSEL  HS, R19, R3, R3  // alive
	CSET  LO, R7
	CMP   R16, R4
	CSEL  LO, ZR, R3, R3   // dead
	CSEL  LO, ZR, R7, R7
	MOVW  R3, (R12)(R2<<2)
	MOVW  R2, (R14)(R0<<2)
	ADD   R7, R0
	ADD   $1, R2
	CMP   R1, R2
	BLT   row
	MOVD  R0, ret+40(FP)
	RET

// GREATER is CMGT on 64-bit lanes, which the assembler lacks. It takes the numbers
// of the vectors, and sets the lanes of to in which a is greater than b.
#define GREATER(a, b, to) WORD $(0x4ee03400 | (b<<16) | (a<<5) | to)

// MISSING sets the 32-bit lanes of to for the next four tags that do not overlap.
#define MISSING(to) \
	VLD1.P 32(R9), [V0.D2, V1.D2]; \
	VLD1.P 32(R10), [V2.D2, V3.D2]; \
	GREATER(0, 16, 0); \
	GREATER(1, 16, 1); \
	GREATER(17, 2, 2); \
	GREATER(17, 3, 3); \
	VORR   V2.B16, V0.B16, V0.B16; \
	VORR   V3.B16, V1.B16, V1.B16; \
	VUZP1  V1.S4, V0.S4, to.S4

// func overlappingKernel(s *Stretches, maxFirst, minLast int64) uint16
TEXT ·overlappingKernel(SB), NOSPLIT, $0-26
	MOVD  s+0(FP), R9
	MOVD  maxFirst+8(FP), R4
	MOVD  minLast+16(FP), R5
	ADD   $128, R9, R10
	VDUP  R4, V16.D2
	VDUP  R5, V17.D2
	BIT_WEIGHTS
	MISSING(V20)
	MISSING(V21)
	MISSING(V22)
	MISSING(V23)
	VUZP1 V21.H8, V20.H8, V0.H8
	VUZP1 V23.H8, V22.H8, V1.H8
	VUZP1 V1.B16, V0.B16, V0.B16
	BYTE_MASK(V0, V0, R0)
	MVN   R0, R0
	MOVH  R0, ret+24(FP)
	RET

// TAGGED compacts the values at R12 for the next 8 bits of R8, and their rows,
// which V20 and V21 hold. V22 holds eights.
#define TAGGED \
	VLD1.P 32(R12), [V0.S4, V1.S4]; \
	SHUFFLES(R8); \
	COMPACT(V0, V1, R9); \
	COMPACT(V20, V21, R10); \
	COUNT; \
	VADD   V22.S4, V20.S4, V20.S4; \
	VADD   V22.S4, V21.S4, V21.S4; \
	LSR    $8, R8

// ROWS_FROM prepares V20 to V22 for TAGGED.
#define ROWS_FROM(first) \
	VDUP  first, V0.S4; \
	VMOVQ $0x0000000100000000, $0x0000000300000002, V20; \
	VMOVQ $0x0000000500000004, $0x0000000700000006, V21; \
	VMOVQ $0x0000000800000008, $0x0000000800000008, V22; \
	VADD  V0.S4, V20.S4, V20.S4; \
	VADD  V0.S4, V21.S4, V21.S4

// func keepTaggedKernel(values, rows *uint32, nibbles *byte, lo, hi uint32, live uint16) int
TEXT ·keepTaggedKernel(SB), NOSPLIT, $0-48
	// V16: a table with 255 in the byte of each live tag.
	MOVHU  live+32(FP), R4
	LSR    $8, R4, R5
	VDUP   R4, V0.B16
	VDUP   R5, V1.B16
	VZIP1  V1.D2, V0.D2, V16.D2
	BIT_WEIGHTS
	VCMTST V18.B16, V16.B16, V16.B16
	VMOVI  $15, V17.B16

	MOVD  values+0(FP), R9
	MOVD  rows+8(FP), R10
	MOVD  nibbles+16(FP), R11
	MOVWU lo+24(FP), R4
	MOVWU hi+28(FP), R1
	MOVD  R9, R12
	MOVD  $-1, R13
	LSLW  R4, R13, R13 // the rows from lo, within the first 32
	AND   $-32, R4
	SUB   R4, R1
	ROWS_FROM(R4)
	START

group:
	VLD1.P 16(R11), [V0.B16]
	VUSHR  $4, V0.B16, V1.B16
	VAND   V17.B16, V0.B16, V0.B16
	VTBL   V0.B16, [V16.B16], V0.B16
	VTBL   V1.B16, [V16.B16], V1.B16
	VZIP1  V1.B16, V0.B16, V2.B16
	VZIP2  V1.B16, V0.B16, V3.B16
	BYTE_MASK(V2, V3, R8)
	AND    R13, R8
	CUT(R8, 32)
	TAGGED
	TAGGED
	TAGGED
	TAGGED
	MOVD   $-1, R13
	SUBS   $32, R1
	BGT    group
	MOVD   R0, ret+40(FP)
	RET

// func keepWithinKernel(values, rows *uint32, verdicts *Verdict, n int, first uint32) int
TEXT ·keepWithinKernel(SB), NOSPLIT, $0-48
	MOVD  values+0(FP), R9
	MOVD  rows+8(FP), R10
	MOVD  verdicts+16(FP), R11
	MOVD  n+24(FP), R1
	MOVWU first+32(FP), R4
	MOVD  R9, R12
	ROWS_FROM(R4)
	START

group:
	MOVWU.P 8(R11), R8
	TAGGED
	TAGGED
	TAGGED
	TAGGED
	SUBS    $1, R1
	BGT     group
	MOVD    R0, ret+40(FP)
	RET

// func prefetchKernel(data *byte, lines int)
TEXT ·prefetchKernel(SB), NOSPLIT, $0-16
	MOVD data+0(FP), R9
	MOVD lines+8(FP), R1

line:
	PRFM (R9), PLDL1KEEP
	ADD  $64, R9
	SUBS $1, R1
	BGT  line
	RET

// STAMPED compares 16 rows' first stamps in a and second stamps in b with the limits
// in V16 and V17. It leaves the rows within in a, and those on the border in b.
#define STAMPED(a, b) \
	VUMAX V16.B16, a.B16, V4.B16; \
	VUMAX V17.B16, b.B16, V5.B16; \
	VCMEQ V16.B16, V4.B16, V4.B16; \
	VCMEQ V17.B16, V5.B16, V5.B16; \
	VCMEQ V16.B16, a.B16, V6.B16; \
	VCMEQ V17.B16, b.B16, V7.B16; \
	VAND  V4.B16, V5.B16, a.B16; \
	VORR  V6.B16, V7.B16, b.B16; \
	VAND  a.B16, b.B16, b.B16

// func stampedKernel(verdicts *Verdict, n int, stamps *byte, stride int, first, second byte)
TEXT ·stampedKernel(SB), NOSPLIT, $0-34
	MOVD  verdicts+0(FP), R9
	MOVD  n+8(FP), R1
	MOVD  stamps+16(FP), R10
	MOVD  stride+24(FP), R11
	MOVBU first+32(FP), R4
	MOVBU second+33(FP), R5
	VDUP  R4, V16.B16
	VDUP  R5, V17.B16
	BIT_WEIGHTS

group:
	VLD1    (R10), [V20.B16, V21.B16]
	ADD     R11, R10
	SUB     $32, R10, R12
	VLD1    (R12), [V22.B16, V23.B16]
	STAMPED(V20, V22)
	STAMPED(V21, V23)
	BYTE_MASK(V20, V21, R4)
	BYTE_MASK(V22, V23, R5)
	MOVW.P  R4, 4(R9)
	MOVW.P  R5, 4(R9)
	SUBS    $1, R1
	BNE     group
	RET
