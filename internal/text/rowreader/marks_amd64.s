//go:build !purego

#include "textflag.h"

// MARK32 leaves in out a bit for each of the 32 bytes at offset that is a mark.
#define MARK32(offset, out) \
	VMOVDQU   offset(SI), Y4 \
	VPOR      Y4, Y3, Y3     \
	VPCMPEQB  Y4, Y0, Y5     \
	VPCMPEQB  Y4, Y1, Y6     \
	VPMINUB   Y4, Y2, Y7     \
	VPCMPEQB  Y4, Y7, Y7     \
	VPOR      Y5, Y6, Y5     \
	VPOR      Y5, Y7, Y5     \
	VPMOVMSKB Y5, out

// func markAVX2(masks *uint64, text *byte, count int, delimiter byte) (wide bool)
TEXT ·markAVX2(SB), NOSPLIT, $0-33
	MOVQ         masks+0(FP), DI
	MOVQ         text+8(FP), SI
	MOVQ         count+16(FP), CX
	MOVBLZX      delimiter+24(FP), AX
	VMOVD        AX, X0
	VPBROADCASTB X0, Y0
	MOVL         $0x22, AX // the quote
	VMOVD        AX, X1
	VPBROADCASTB X1, Y1
	MOVL         $0x1F, AX // the last control character
	VMOVD        AX, X2
	VPBROADCASTB X2, Y2
	VPXOR        Y3, Y3, Y3 // all bytes, ORed

loop:
	MARK32(0, AX)
	MARK32(32, BX)
	MOVL AX, (DI)
	MOVL BX, 4(DI)
	ADDQ $64, SI
	ADDQ $8, DI
	DECQ CX
	JNZ  loop

	VPMOVMSKB Y3, AX
	VZEROUPPER
	TESTL     AX, AX
	SETNE     wide+32(FP)
	RET
