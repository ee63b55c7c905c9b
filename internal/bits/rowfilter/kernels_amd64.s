//go:build !purego

#include "textflag.h"

// Throughout, AX counts what was kept, DX is the position being read, CX the
// number of elements left, and R8 the address of setLanes.

// SPLAT fills a vector with the 32 bits of R9.
#define SPLAT(x, y) \
	VMOVD        R9, x; \
	VPBROADCASTD x, y

#define START \
	LEAQ ·setLanes(SB), R8; \
	XORL AX, AX; \
	XORL DX, DX

// CHOOSE turns the lanes of mask that are set, and not past the end, into a
// permutation in Y1 that moves them to the front, and their number in BX.
#define CHOOSE(mask) \
	VMOVMSKPS mask, BX; \
	MOVL      $8, R9; \
	CMPQ      CX, R9; \
	CMOVQLT   CX, R9; \
	BZHIL     R9, BX, BX; \
	VPMOVZXBD (R8)(BX*8), Y1; \
	POPCNTL   BX, BX

// IN_RANGE chooses the lanes at SI that are in the range of Y2 and Y3.
#define IN_RANGE \
	VMOVDQU  (SI)(DX*4), Y0; \
	VPSUBD   Y2, Y0, Y0; \
	VPMINUD  Y3, Y0, Y1; \
	VPCMPEQD Y0, Y1, Y1; \
	CHOOSE(Y1)

#define COMPACT(array) \
	VPERMD  (array)(DX*4), Y1, Y0; \
	VMOVDQU Y0, (array)(AX*4)

#define NEXT(loop) \
	ADDQ BX, AX; \
	ADDQ $8, DX; \
	SUBQ $8, CX; \
	JG   loop; \
	VZEROUPPER

// FIELDS loads into to the values at the given bit positions of the packed array
// at DI. Y14 holds sevens and Y15 the mask of a value.
#define FIELDS(positions, to) \
	VPSRLD     $3, positions, Y12; \
	VPCMPEQD   Y13, Y13, Y13; \
	VPXOR      to, to, to; \
	VPGATHERDD Y13, (DI)(Y12*1), to; \
	VPAND      Y14, positions, Y12; \
	VPSRLVD    Y12, to, to; \
	VPAND      Y15, to, to

// WIDTH prepares FIELDS for the width in R10, and fills Y2 with it.
#define WIDTH \
	MOVL  R10, R9; \
	SPLAT(X2, Y2); \
	MOVL  $-1, R9; \
	BZHIL R10, R9, R9; \
	SPLAT(X15, Y15); \
	MOVL  $7, R9; \
	SPLAT(X14, Y14)

// TAGGED compacts the values at SI for the next 8 bits of R10, and writes their
// rows to DI. Y5 holds the first of those rows, and Y6 eights.
#define TAGGED \
	MOVBLZX   R10, BX; \
	SHRL      $8, R10; \
	VPMOVZXBD (R8)(BX*8), Y1; \
	COMPACT(SI); \
	VPADDD    Y5, Y1, Y1; \
	VMOVDQU   Y1, (DI)(AX*4); \
	VPADDD    Y6, Y5, Y5; \
	POPCNTL   BX, BX; \
	ADDQ      BX, AX; \
	ADDQ      $8, DX

// func keepKernel(values *uint32, n int, lo, span uint32) int
TEXT ·keepKernel(SB), NOSPLIT, $0-32
	MOVQ values+0(FP), SI
	MOVQ n+8(FP), CX
	MOVL lo+16(FP), R9
	SPLAT(X2, Y2)
	MOVL span+20(FP), R9
	SPLAT(X3, Y3)
	START

eight:
	IN_RANGE
	COMPACT(SI)
	NEXT(eight)
	MOVQ AX, ret+24(FP)
	RET

// func keepTriplesKernel(keys, a, b *uint32, n int, lo, span uint32) int
TEXT ·keepTriplesKernel(SB), NOSPLIT, $0-48
	MOVQ keys+0(FP), SI
	MOVQ a+8(FP), DI
	MOVQ b+16(FP), R10
	MOVQ n+24(FP), CX
	MOVL lo+32(FP), R9
	SPLAT(X2, Y2)
	MOVL span+36(FP), R9
	SPLAT(X3, Y3)
	START

eight:
	IN_RANGE
	COMPACT(SI)
	COMPACT(DI)
	COMPACT(R10)
	NEXT(eight)
	MOVQ AX, ret+40(FP)
	RET

// func lookupKernel(indexes *uint32, n int, table *byte, width, last uint32)
TEXT ·lookupKernel(SB), NOSPLIT, $0-32
	MOVQ indexes+0(FP), SI
	MOVQ n+8(FP), CX
	MOVQ table+16(FP), DI
	MOVL width+24(FP), R10
	WIDTH
	MOVL last+28(FP), R9
	SPLAT(X3, Y3)

eight:
	VPMINUD (SI), Y3, Y0
	VPMULLD Y2, Y0, Y0
	FIELDS(Y0, Y1)
	VMOVDQU Y1, (SI)
	ADDQ    $32, SI
	SUBQ    $8, CX
	JG      eight
	VZEROUPPER
	RET

// func judgeKernel(rows, unsure *uint32, n int, leaves *byte, limits *[6]uint32) int
TEXT ·judgeKernel(SB), NOSPLIT, $0-48
	MOVQ         rows+0(FP), SI
	MOVQ         unsure+8(FP), R11
	MOVQ         n+16(FP), CX
	MOVQ         leaves+24(FP), DI
	MOVQ         limits+32(FP), BX
	MOVL         (BX), R10
	WIDTH
	VPBROADCASTD 4(BX), Y3         // the last block
	VMOVD        8(BX), X4         // shift
	VPBROADCASTD 12(BX), Y5        // a leaf below this is below the bound
	VPBROADCASTD 16(BX), Y6        // one from this on is not
	VPBROADCASTD 20(BX), Y7        // the bound
	START

eight:
	VMOVDQU  (SI)(DX*4), Y0
	VPSRLD   X4, Y0, Y1
	VPMINUD  Y3, Y1, Y1
	VPMULLD  Y2, Y1, Y1
	FIELDS(Y1, Y8)
	VPMAXUD  Y2, Y1, Y1
	VPSUBD   Y2, Y1, Y1
	FIELDS(Y1, Y9)
	VPCMPGTD Y8, Y5, Y10 // dead
	VPCMPGTD Y9, Y6, Y9
	VPSLLD   $31, Y8, Y8
	VPSRAD   $31, Y8, Y8
	VPANDN   Y8, Y9, Y9
	VPANDN   Y9, Y10, Y9 // alive
	VPOR     Y9, Y10, Y10
	VPANDN   Y0, Y10, Y0
	VPAND    Y7, Y9, Y9
	VPOR     Y9, Y0, Y0
	VMOVDQU  Y0, (SI)(DX*4)
	VPCMPEQD Y9, Y9, Y9
	VPXOR    Y9, Y10, Y10
	CHOOSE(Y10)
	MOVL     DX, R9
	SPLAT(X0, Y0)
	VPADDD   Y0, Y1, Y1
	VMOVDQU  Y1, (R11)(AX*4)
	NEXT(eight)
	MOVQ     AX, ret+40(FP)
	RET

// func overlappingKernel(s *Stretches, maxFirst, minLast int64) uint16
TEXT ·overlappingKernel(SB), NOSPLIT, $0-26
	MOVQ         s+0(FP), SI
	VPBROADCASTQ maxFirst+8(FP), Y2
	VPBROADCASTQ minLast+16(FP), Y3
	MOVL         $96, CX

four:
	VMOVDQU   (SI)(CX*1), Y0
	VPCMPGTQ  Y2, Y0, Y0
	VPCMPGTQ  128(SI)(CX*1), Y3, Y1
	VPOR      Y0, Y1, Y0
	VMOVMSKPD Y0, BX
	SHLL      $4, AX
	ORL       BX, AX
	SUBL      $32, CX
	JGE       four
	NOTL      AX
	VZEROUPPER
	MOVW      AX, ret+24(FP)
	RET

// func keepTaggedKernel(values, rows *uint32, nibbles *byte, lo, hi uint32, live uint16) int
TEXT ·keepTaggedKernel(SB), NOSPLIT, $0-48
	// Y2: a table with the top bit set in the byte of each live tag.
	MOVWLZX     live+32(FP), AX
	MOVL        AX, BX
	SHRL        $8, BX
	MOVQ        $0x8080808080808080, CX
	PDEPQ       CX, AX, AX
	PDEPQ       CX, BX, BX
	VMOVQ       AX, X2
	VPINSRQ     $1, BX, X2, X2
	VINSERTI128 $1, X2, Y2, Y2
	MOVL        $0x0f0f0f0f, R9
	SPLAT(X3, Y3)
	MOVL        $8, R9
	SPLAT(X6, Y6)

	MOVQ  values+0(FP), SI
	MOVQ  rows+8(FP), DI
	MOVQ  nibbles+16(FP), R11
	MOVL  lo+24(FP), R9
	MOVL  hi+28(FP), CX
	MOVL  $-1, R12
	SHLXL R9, R12, R12        // the rows from lo, within the first 32
	ANDL  $-32, R9
	SUBL  R9, CX
	SPLAT(X5, Y5)
	START

group:
	VPMOVZXBW (R11), Y0
	VPSLLW    $4, Y0, Y1
	VPOR      Y1, Y0, Y0
	VPAND     Y3, Y0, Y0
	VPSHUFB   Y0, Y2, Y0
	VPMOVMSKB Y0, R10
	ANDL      R12, R10
	MOVL      $32, R9
	CMPQ      CX, R9
	CMOVQLT   CX, R9
	BZHIL     R9, R10, R10
	TAGGED
	TAGGED
	TAGGED
	TAGGED
	MOVL      $-1, R12
	ADDQ      $16, R11
	SUBQ      $32, CX
	JG        group
	VZEROUPPER
	MOVQ      AX, ret+40(FP)
	RET

// func keepWithinKernel(values, rows *uint32, verdicts *Verdict, n int, first uint32) int
TEXT ·keepWithinKernel(SB), NOSPLIT, $0-48
	MOVQ values+0(FP), SI
	MOVQ rows+8(FP), DI
	MOVQ verdicts+16(FP), R11
	MOVQ n+24(FP), CX
	MOVL $8, R9
	SPLAT(X6, Y6)
	MOVL first+32(FP), R9
	SPLAT(X5, Y5)
	START

group:
	MOVL (R11), R10
	TAGGED
	TAGGED
	TAGGED
	TAGGED
	ADDQ $8, R11
	DECQ CX
	JNZ  group
	VZEROUPPER
	MOVQ AX, ret+40(FP)
	RET

// func prefetchKernel(data *byte, lines int)
TEXT ·prefetchKernel(SB), NOSPLIT, $0-16
	MOVQ data+0(FP), SI
	MOVQ lines+8(FP), CX

line:
	PREFETCHT0 (SI)
	ADDQ       $64, SI
	DECQ       CX
	JNZ        line
	RET

// func stampedKernel(verdicts *Verdict, n int, stamps *byte, stride int, first, second byte)
TEXT ·stampedKernel(SB), NOSPLIT, $0-34
	MOVQ         verdicts+0(FP), DI
	MOVQ         n+8(FP), CX
	MOVQ         stamps+16(FP), SI
	MOVQ         stride+24(FP), DX
	MOVBLZX      first+32(FP), AX
	VMOVD        AX, X2
	VPBROADCASTB X2, Y2
	MOVBLZX      second+33(FP), AX
	VMOVD        AX, X3
	VPBROADCASTB X3, Y3

group:
	VMOVDQU   (SI), Y0
	VMOVDQU   -32(SI)(DX*1), Y1
	VPMAXUB   Y2, Y0, Y4
	VPMAXUB   Y3, Y1, Y5
	VPCMPEQB  Y2, Y4, Y4
	VPCMPEQB  Y3, Y5, Y5
	VPAND     Y4, Y5, Y4
	VPCMPEQB  Y2, Y0, Y0
	VPCMPEQB  Y3, Y1, Y1
	VPOR      Y0, Y1, Y0
	VPMOVMSKB Y4, AX
	VPMOVMSKB Y0, BX
	ANDL      AX, BX
	MOVL      AX, (DI)
	MOVL      BX, 4(DI)
	ADDQ      $8, DI
	ADDQ      DX, SI
	DECQ      CX
	JNZ       group
	VZEROUPPER
	RET
