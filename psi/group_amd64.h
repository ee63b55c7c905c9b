// vb_group.go describes a group and has the Go twins of the kernels. Every
// load stays between streamLead bytes before a group and streamTail after it.
// R15 holds the address of the tables throughout.

// PLANE_MASKS puts the rows of the four planes in X0, for the group at SI with
// format DX and samples CX. It clobbers X1 and scratch.
#define PLANE_MASKS(scratch) \
	MOVL         DX, scratch; \
	ANDL         $0x1e0, scratch; \
	VMOVD        CX, X1; \
	VPBROADCASTD X1, X1; \
	VMOVDQU      (SI), X0; \
	VPSHUFB      kernelTables_planes(R15)(scratch*1), X0, X0; \
	VPANDN       (kernelTables_planes+16)(R15)(scratch*1), X1, X1; \
	VPOR         X1, X0, X0

// SAMPLE_AREA moves SI from the group to its samples. It takes the format in DX
// and the width of a row in R14, and gives the width of a sample in R8, of the
// base in R9, and the base in R10.
#define SAMPLE_AREA \
	MOVL    DX, R8; \
	SHRL    $3, R8; \
	ANDL    $12, R8; \
	ADDQ    R8, SI; \
	MOVL    DX, R8; \
	ANDL    $31, R8; \
	XORL    R9, R9; \
	CMPL    R8, R14; \
	CMOVLNE R14, R9; \
	BZHIL   R9, (SI), R10

// SAMPLE turns a bit position after SI into the sample there, with its base.
#define SAMPLE(position, scratch) \
	MOVL  position, scratch; \
	SHRL  $3, scratch; \
	ANDL  $7, position; \
	SHRXQ position, (SI)(scratch*1), position; \
	BZHIL R8, position, position; \
	ADDL  R10, position

// PLANES_OFFSET gives how far after the samples' start the planes are.
#define PLANES_OFFSET(offset) \
	POPCNTL CX, offset; \
	IMULL   R8, offset; \
	LEAL    7(offset)(R9*1), offset; \
	SHRL    $3, offset

// CLAMP keeps the row in AX at or below the last, which is in R11.
#define CLAMP \
	CMPL    AX, R11; \
	CMOVLHI R11, AX

// ENTRY looks up the group of row AX in the quarter at CX. It takes the directory
// in R8 and the anchors in R9. It gives the entry in DX, the anchor in SI and the
// address of the group's marks in BX, and clobbers R10, R13 and R14.
#define ENTRY \
	MOVL    AX, BX; \
	SHRL    $const_groupShift, BX; \
	MOVL    vb_anchored(CX), SI; \
	SHRXL   SI, BX, SI; \
	MOVQ    (R9)(SI*8), SI; \
	MOVL    vb_paired(CX), R13; \
	SHLXL   R13, BX, BX; \
	MOVL    (R8)(BX*4), DX; \
	RORXL   $const_entryRankShift, DX, R14; \
	ANDL    $const_entryRankMask, R14; \
	RORXQ   $32, SI, R10; \
	ADDL    R14, R10; \
	TESTL   R13, R13; \
	CMOVLEQ R10, BX; \
	INCL    BX; \
	BTL     $const_entryMarksShift, DX; \
	SBBL    R14, R14; \
	ANDL    R14, BX; \
	CMPL    BX, vb_lastMarks(CX); \
	CMOVLHI vb_lastMarks(CX), BX; \
	SHLQ    $2, BX; \
	ADDQ    vb_marks(CX), BX

// SAMPLES turns the address of a group's marks into its samples.
#define SAMPLES \
	MOVL (BX), BX; \
	ORL  vb_regular(CX), BX

// ADDRESS turns the anchor in SI into the group's address, and prefetches the group.
#define ADDRESS \
	MOVL DX, R14; \
	SHRL $const_entryOffsetShift, R14; \
	ADDL R14, SI; \
	CMPL SI, vb_lastGroup(CX); \
	CMOVLHI vb_lastGroup(CX), SI; \
	ADDQ vb_stream(CX), SI; \
	MOVL vb_halfGroup(CX), R14; \
	PREFETCHT0 (SI); \
	PREFETCHT0 (SI)(R14*1); \
	PREFETCHT0 (SI)(R14*2)

// FIND_GROUP goes from a row in AX and its quarter in CX to the group at SI, with format
// DX and samples CX, and the width of a row in R14.
#define FIND_GROUP \
	CLAMP; \
	ENTRY; \
	ADDRESS; \
	SAMPLES; \
	MOVL (vb_header+header_width)(CX), R14; \
	MOVL BX, CX

#define LOAD_QUARTER(q) \
	MOVQ q, CX; \
	MOVQ vb_directory(CX), R8; \
	MOVQ vb_anchors(CX), R9; \
	MOVL (vb_header+header_rows)(CX), R11; \
	DECL R11
