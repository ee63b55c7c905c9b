//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// GAPS gives 8 gaps less one, from an offset after SI, as 8 bytes of each plane.
// Y8 is all ones, Y9 a shuffle of bytes by plane, and Y10 one that joins its halves.
#define GAPS(offset, gaps) \
	VMOVDQU (offset+4)(SI), gaps; \
	VPSUBD  offset(SI), gaps, gaps; \
	VPADDD  Y8, gaps, gaps; \
	VPSHUFB Y9, gaps, gaps; \
	VPERMD  gaps, Y10, gaps

// PLANE stores a plane less the samples, which are in Y11, and the mask of the rows
// that have a byte in it or a higher one. Y12 gathers those, and Y13 is zero.
#define PLANE(plane, bytes) \
	VPANDN    bytes, Y11, bytes; \
	VMOVDQU   bytes, (groupPlan_planes+32*plane)(DI); \
	VPOR      bytes, Y12, Y12; \
	VPCMPEQB  Y12, Y13, bytes; \
	VPMOVMSKB bytes, AX; \
	NOTL      AX; \
	MOVL      AX, (groupPlan_masks+4*plane)(DI)

// func splitKernel(p *groupPlan, values *window, sampled uint32)
TEXT ·splitKernel(SB), NOSPLIT, $0-20
	MOVQ           p+0(FP), DI
	MOVQ           values+8(FP), SI
	MOVL           sampled+16(FP), AX
	LEAQ           ·tables(SB), DX
	VPCMPEQB       Y8, Y8, Y8
	VBROADCASTI128 kernelTables_byPlane(DX), Y9
	VPMOVZXBD      kernelTables_byHalf(DX), Y10
	GAPS(0, Y0)
	GAPS(32, Y1)
	GAPS(64, Y2)
	GAPS(96, Y3)
	VPUNPCKLQDQ    Y1, Y0, Y4
	VPUNPCKHQDQ    Y1, Y0, Y5
	VPUNPCKLQDQ    Y3, Y2, Y6
	VPUNPCKHQDQ    Y3, Y2, Y7
	VPERM2I128     $0x20, Y6, Y4, Y0
	VPERM2I128     $0x20, Y7, Y5, Y1
	VPERM2I128     $0x31, Y6, Y4, Y2
	VPERM2I128     $0x31, Y7, Y5, Y3
	VMOVD          AX, X11
	VPBROADCASTD   X11, Y11
	VPBROADCASTQ   kernelTables_laneBits(DX), Y12
	VPSHUFB        kernelTables_maskBytes(DX), Y11, Y11
	VPAND          Y12, Y11, Y11
	VPCMPEQB       Y12, Y11, Y11
	VPXOR          Y12, Y12, Y12
	VPXOR          Y13, Y13, Y13
	PLANE(3, Y3)
	PLANE(2, Y2)
	PLANE(1, Y1)
	PLANE(0, Y0)
	VZEROUPPER
	RET

// func squeezeKernel(p *groupPlan, out *[128]byte) (n int)
//
// Each step stores 8 bytes and keeps up to 8, so the last ends within out.
TEXT ·squeezeKernel(SB), NOSPLIT, $0-24
	MOVQ p+0(FP), SI
	MOVQ out+8(FP), DI
	LEAQ ·tables(SB), DX
	XORL AX, AX
	XORL CX, CX

eight:
	MOVBLZX groupPlan_masks(SI)(CX*1), BX
	VMOVQ   groupPlan_planes(SI)(CX*8), X0
	VMOVQ   kernelTables_squeezed(DX)(BX*8), X1
	VPSHUFB X1, X0, X0
	VMOVQ   X0, (DI)(AX*1)
	POPCNTL BX, BX
	ADDL    BX, AX
	INCL    CX
	CMPL    CX, $(4*const_maxPlanes)
	JB      eight
	MOVQ    AX, n+16(FP)
	RET
