// vb_group.go describes a group and has the Go twins of the kernels. Every
// load stays between streamLead bytes before a group and streamTail after it.
//
// A group is its address in R3, its format in R2 and its samples in R5. R16 holds
// the width of a row and R17 the address of the tables throughout.

// PLANE_MASKS puts the rows of the four planes in V0. It clobbers R6 and V1 to V3.
#define PLANE_MASKS \
	AND  $0x1e0, R2, R6; \
	ADD  R17, R6; \
	ADD  $kernelTables_planes, R6; \
	VLD1 (R6), [V1.B16, V2.B16]; \
	VLD1 (R3), [V0.B16]; \
	MVNW R5, R6; \
	VDUP R6, V3.S4; \
	VTBL V1.B16, [V0.B16], V0.B16; \
	VBIT V2.B16, V3.B16, V0.B16

// SAMPLE_AREA moves R3 from the group to its samples. It gives the width of a
// sample in R8, of the base in R9, and the base in R10. It clobbers R6.
#define SAMPLE_AREA \
	UBFX  $5, R2, $2, R6; \
	ADD   R6<<2, R3; \
	AND   $31, R2, R8; \
	CMP   R16, R8; \
	CSEL  NE, R16, ZR, R9; \
	MOVWU (R3), R10; \
	LOW_BITS(R9, R10)

// LOW_BITS keeps that many bits of x. It clobbers R6.
#define LOW_BITS(width, x) \
	MOVD $-1, R6; \
	LSL  width, R6, R6; \
	BIC  R6, x, x

// SAMPLE turns a bit position after R3 into the sample there, with its base. It clobbers R6.
#define SAMPLE(position) \
	LSR  $3, position, R6; \
	AND  $7, position; \
	MOVD (R3)(R6), R6; \
	LSR  position, R6, position; \
	LOW_BITS(R8, position); \
	ADD  R10, position

// FIRST_PLANE turns the number of samples into the address of the first plane.
#define FIRST_PLANE(count) \
	MADD R8, R9, count, count; \
	ADD  $7, count; \
	ADD  count>>3, R3, count

// ONES counts the ones of the low 32 bits of from. It clobbers V1.
#define ONES(from, to) \
	FMOVS   from, F1; \
	VCNT    V1.B8, V1.B8; \
	VUADDLV V1.B8, V1; \
	VMOV    V1.H[0], to

// LOAD_QUARTER prepares ENTRY and ADDRESS for the quarter at R0.
#define LOAD_QUARTER \
	MOVD  $·tables(SB), R17; \
	MOVWU (vb_header+header_width)(R0), R16; \
	MOVD  vb_directory(R0), R19; \
	MOVD  vb_anchors(R0), R20; \
	MOVWU (vb_header+header_rows)(R0), R21; \
	SUB   $1, R21; \
	MOVWU vb_anchored(R0), R22; \
	MOVWU vb_paired(R0), R23; \
	MOVD  vb_marks(R0), R24; \
	MOVWU vb_lastMarks(R0), R25

// ENTRY looks up the group of row R1, after clamping the row. It gives the entry
// in R2, the anchor in R3, the symbols before the group in R4 and its marks in R5.
#define ENTRY \
	CMP   R21, R1; \
	CSEL  HI, R21, R1, R1; \
	LSR   $const_groupShift, R1, R5; \
	LSR   R22, R5, R3; \
	MOVD  (R20)(R3<<3), R3; \
	LSL   R23, R5, R5; \
	MOVWU (R19)(R5<<2), R2; \
	LSR   $const_entryRankShift, R2, R4; \
	AND   $const_entryRankMask, R4; \
	ADD   R3>>32, R4; \
	CMP   $0, R23; \
	CSEL  EQ, R4, R5, R5; \
	TST   $(1<<const_entryMarksShift), R2; \
	CSINCW EQ, ZR, R5, R5; \
	CMP   R25, R5; \
	CSEL  HI, R25, R5, R5; \
	MOVWU (R24)(R5<<2), R5

// ADDRESS turns what ENTRY gave into a group, and prefetches it. It clobbers R6 and R7.
#define ADDRESS \
	ADDW  R2>>const_entryOffsetShift, R3; \
	MOVWU vb_lastGroup(R0), R6; \
	CMP   R6, R3; \
	CSEL  HI, R6, R3, R3; \
	MOVD  vb_stream(R0), R6; \
	ADD   R6, R3; \
	MOVWU vb_halfGroup(R0), R6; \
	ADD   R6, R3, R7; \
	PRFM  (R3), PLDL1KEEP; \
	PRFM  (R7), PLDL1KEEP; \
	ADD   R6, R7; \
	PRFM  (R7), PLDL1KEEP; \
	MOVWU vb_regular(R0), R6; \
	ORR   R6, R5
