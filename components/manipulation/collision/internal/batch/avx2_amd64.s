//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Each function here is portable.go with a configuration in each lane. Throughout:
//
//	DI  the Machine       DX  the Batch       R8  the constants
//	SI  a Body or Pair    BX  a Placed        R11, R12  a Node, and the end of its tree
//
// While a tree is walked, Y0-Y8 and Batch.shift take the body's frame to the other's, row by row.

#define FRAME(column, row) (Placed_frame+96*column+32*row)

// DOT sets out = (x a + y b) + z c.
#define DOT(a, b, c, x, y, z, out, tmp) \
	VMULPS a, x, out     \
	VMULPS b, y, tmp     \
	VADDPS tmp, out, out \
	VMULPS c, z, tmp     \
	VADDPS tmp, out, out

// TERM is a step of Horner's rule in Y2: sum = (sum + term) Y2.
#define TERM(term, sum) \
	VADDPS term, sum, sum \
	VMULPS Y2, sum, sum

// INHERIT sets out to a row of the parent's rotation (Y0-Y2) times a column of the origin.
#define INHERIT(column, out) \
	VBROADCASTSS (Body_Origin+12*column+0)(SI), Y8  \
	VBROADCASTSS (Body_Origin+12*column+4)(SI), Y9  \
	VBROADCASTSS (Body_Origin+12*column+8)(SI), Y10 \
	DOT(Y8, Y9, Y10, Y0, Y1, Y2, out, Y7)

// func place(m *Machine, b *Batch, c *constants)
TEXT ·place(SB), NOSPLIT, $0-24
	MOVQ m+0(FP), DI
	MOVQ b+8(FP), DX
	MOVQ c+16(FP), R8
	MOVQ (Machine_Bodies+8)(DI), R9
	DECQ R9
	JEQ  done

	// First the sines and cosines, which do not wait for each other.
	MOVQ    Machine_Bodies(DI), SI
	MOVQ    Machine_placed(DI), BX
	MOVQ    Machine_Start(DI), R10
	MOVQ    Machine_Delta(DI), R11
	MOVQ    R9, CX
	VMOVUPS Batch_T(DX), Y14

joint:
	ADDQ         $Body__size, SI
	ADDQ         $Placed__size, BX
	MOVL         Body_Variable(SI), AX
	VBROADCASTSS (R11)(AX*4), Y0
	VBROADCASTSS (R10)(AX*4), Y1
	VBROADCASTSS Body_Scale(SI), Y2
	VBROADCASTSS Body_Offset(SI), Y3
	VMULPS       Y14, Y0, Y0
	VADDPS       Y1, Y0, Y0
	VMULPS       Y2, Y0, Y0
	VADDPS       Y3, Y0, Y0
	CMPL         Body_Slides(SI), $0
	JNE          store
	VMULPS       constants_perPi(R8), Y0, Y1
	VADDPS       constants_rounder(R8), Y1, Y1
	VPSLLD       $31, Y1, Y5                   // the sign
	VSUBPS       constants_rounder(R8), Y1, Y1 // half turns
	VMULPS       constants_piHigh(R8), Y1, Y2
	VSUBPS       Y2, Y0, Y0
	VMULPS       constants_piRest(R8), Y1, Y2
	VSUBPS       Y2, Y0, Y0
	VMULPS       Y0, Y0, Y2
	VMULPS       (constants_sin+96)(R8), Y2, Y3
	VMULPS       (constants_cos+96)(R8), Y2, Y4
	TERM((constants_sin+64)(R8), Y3)
	TERM((constants_cos+64)(R8), Y4)
	TERM((constants_sin+32)(R8), Y3)
	TERM((constants_cos+32)(R8), Y4)
	TERM(constants_sin(R8), Y3)
	TERM(constants_cos(R8), Y4)
	VMULPS       Y0, Y3, Y3
	VADDPS       Y3, Y0, Y0
	VADDPS       constants_one(R8), Y4, Y4
	VXORPS       Y5, Y0, Y0
	VXORPS       Y5, Y4, Y4
	VMOVUPS      Y4, Placed_cos(BX)

store:
	VMOVUPS Y0, Placed_sin(BX)
	DECQ    CX
	JNE     joint

	MOVQ Machine_Bodies(DI), SI
	MOVQ Machine_placed(DI), BX
	MOVQ BX, R12

body:
	ADDQ         $Body__size, SI
	ADDQ         $Placed__size, BX
	MOVL         Body_Parent(SI), R10
	IMUL3Q       $Placed__size, R10, R10
	ADDQ         R12, R10
	VMOVUPS      Placed_sin(BX), Y11
	VMOVUPS      Placed_cos(BX), Y12
	VBROADCASTSS (Body_Bound+Ball_X)(SI), Y13
	VBROADCASTSS (Body_Bound+Ball_Y)(SI), Y14
	VBROADCASTSS (Body_Bound+Ball_Z)(SI), Y15
	XORL         CX, CX                        // 32 times the row

row:
	VMOVUPS FRAME(0, 0)(R10)(CX*1), Y0
	VMOVUPS FRAME(1, 0)(R10)(CX*1), Y1
	VMOVUPS FRAME(2, 0)(R10)(CX*1), Y2
	INHERIT(0, Y3)
	INHERIT(1, Y4)
	INHERIT(2, Y5)
	INHERIT(3, Y6)
	VADDPS  FRAME(3, 0)(R10)(CX*1), Y6, Y6
	CMPL    Body_Slides(SI), $0
	JNE     slide
	VMULPS  Y11, Y4, Y0
	VMULPS  Y11, Y3, Y1
	VMULPS  Y12, Y3, Y3
	VMULPS  Y12, Y4, Y4
	VADDPS  Y0, Y3, Y3
	VSUBPS  Y1, Y4, Y4

moved:
	VMOVUPS Y3, FRAME(0, 0)(BX)(CX*1)
	VMOVUPS Y4, FRAME(1, 0)(BX)(CX*1)
	VMOVUPS Y5, FRAME(2, 0)(BX)(CX*1)
	VMOVUPS Y6, FRAME(3, 0)(BX)(CX*1)
	DOT(Y13, Y14, Y15, Y3, Y4, Y5, Y0, Y7)
	VADDPS  Y6, Y0, Y0
	VMOVUPS Y0, Placed_center(BX)(CX*1)
	ADDL    $32, CX
	CMPL    CX, $96
	JNE     row
	DECQ    R9
	JNE     body

done:
	VZEROUPPER
	RET

slide:
	VMULPS Y11, Y5, Y0
	VADDPS Y0, Y6, Y6
	JMP    moved

// RELATE makes a row of the transform from the body at BX to a frame, given that frame's axis in
// Y9-Y11 and the body's position less the frame's in Y13-Y15.
#define RELATE(row, x, y, z) \
	DOT(Y13, Y14, Y15, Y9, Y10, Y11, x, Y12)                                     \
	VMOVUPS x, (Batch_shift+32*row)(DX)                                          \
	DOT(FRAME(0, 0)(BX), FRAME(0, 1)(BX), FRAME(0, 2)(BX), Y9, Y10, Y11, x, Y12) \
	DOT(FRAME(1, 0)(BX), FRAME(1, 1)(BX), FRAME(1, 2)(BX), Y9, Y10, Y11, y, Y12) \
	DOT(FRAME(2, 0)(BX), FRAME(2, 1)(BX), FRAME(2, 2)(BX), Y9, Y10, Y11, z, Y12)

// ADD_COLUMN adds to Y9-Y11 a column of the transform times a coordinate.
#define ADD_COLUMN(coordinate, x, y, z) \
	VBROADCASTSS coordinate, Y12 \
	VMULPS       Y12, x, Y13     \
	VADDPS       Y13, Y9, Y9     \
	VMULPS       Y12, y, Y13     \
	VADDPS       Y13, Y10, Y10   \
	VMULPS       Y12, z, Y13     \
	VADDPS       Y13, Y11, Y11

// CENTER sets Y9-Y11 to the node's centre in the other frame.
#define CENTER \
	VBROADCASTSS Ball_X(R11), Y12               \
	VMULPS       Y12, Y0, Y9                    \
	VMULPS       Y12, Y3, Y10                   \
	VMULPS       Y12, Y6, Y11                   \
	VADDPS       (Batch_shift+0)(DX), Y9, Y9    \
	VADDPS       (Batch_shift+32)(DX), Y10, Y10 \
	VADDPS       (Batch_shift+64)(DX), Y11, Y11 \
	ADD_COLUMN(Ball_Y(R11), Y1, Y4, Y7)         \
	ADD_COLUMN(Ball_Z(R11), Y2, Y5, Y8)

// SQUARE_TO sets Y12 to the squared distance from Y9-Y11 to the point at offset(base), and keeps Y9-Y11.
#define SQUARE_TO(offset, base) \
	VBROADCASTSS (offset+0)(base), Y12 \
	VSUBPS       Y12, Y9, Y12          \
	VMULPS       Y12, Y12, Y12         \
	VBROADCASTSS (offset+4)(base), Y13 \
	VSUBPS       Y13, Y10, Y13         \
	VMULPS       Y13, Y13, Y13         \
	VADDPS       Y13, Y12, Y12         \
	VBROADCASTSS (offset+8)(base), Y13 \
	VSUBPS       Y13, Y11, Y13         \
	VMULPS       Y13, Y13, Y13         \
	VADDPS       Y13, Y12, Y12

// BEYOND sets out to the square of how far x, which is not negative, passes a half size.
#define BEYOND(axis, x, out) \
	VMAXPS (Batch_half+32*axis)(DX), x, out   \
	VSUBPS (Batch_half+32*axis)(DX), out, out \
	VMULPS out, out, out

// SQUARE_TO_SOLID sets Y12 to the squared distance from Y9-Y11 to the solid at R10, and keeps
// Y9-Y11. It needs two new labels.
#define SQUARE_TO_SOLID(box, height) \
	CMPL    Solid_Cylinder(R10), $0           \
	JEQ     box                               \
	VMULPS  Y9, Y9, Y12                       \
	VMULPS  Y10, Y10, Y13                     \
	VADDPS  Y13, Y12, Y12                     \
	VSQRTPS Y12, Y12                          \
	BEYOND(0, Y12, Y12)                       \
	JMP     height                            \
box:                                          \
	VANDPS  constants_magnitude(R8), Y9, Y12  \
	VANDPS  constants_magnitude(R8), Y10, Y13 \
	BEYOND(0, Y12, Y12)                       \
	BEYOND(1, Y13, Y13)                       \
	VADDPS  Y13, Y12, Y12                     \
height:                                       \
	VANDPS  constants_magnitude(R8), Y11, Y13 \
	BEYOND(2, Y13, Y13)                       \
	VADDPS  Y13, Y12, Y12

// NEAR clears the zero flag if some lane's squared distance, in Y12, is within a radius plus the pad.
// A retired lane's pad is negative, and so is its square here.
#define NEAR(radius) \
	VBROADCASTSS radius, Y13                       \
	VADDPS       Batch_pad(DX), Y13, Y13           \
	VANDPS       constants_magnitude(R8), Y13, Y14 \
	VMULPS       Y14, Y13, Y13                     \
	VCMPPS       $1, Y13, Y12, Y13                 \
	VTESTPS      Y13, Y13

// LEAF lowers Y15 to the gap of the node's sphere, from a squared distance.
#define LEAF(square) \
	VSQRTPS      square, Y12           \
	VBROADCASTSS Ball_Radius(R11), Y13 \
	VSUBPS       Y13, Y12, Y12         \
	VMINPS       Y12, Y15, Y15

// FIRST_HIT sets AX to the first lane of Y15 that is negative, or to 8.
#define FIRST_HIT \
	VMOVMSKPS Y15, AX  \
	ORL       $256, AX \
	TZCNTL    AX, AX

// LOWER lowers Free by the gaps in Y15, and retires the lanes from the first in contact, or jumps to
// blocked if too few are left. It leaves Free times the speed in Y15.
#define LOWER(speed, wanted) \
	VBROADCASTSS speed, Y14                           \
	VDIVPS       Y14, Y15, Y15                        \
	VMINPS       Batch_Free(DX), Y15, Y15             \
	FIRST_HIT                                         \
	CMPQ         AX, wanted                           \
	JLT          blocked                              \
	SHLL         $5, AX                               \
	VMINPS       constants_retire(R8)(AX*1), Y15, Y15 \
	VMOVUPS      Y15, Batch_Free(DX)                  \
	VMULPS       Y14, Y15, Y15

// TREE sets R11 and R12 to the nodes between two indices.
#define TREE(first, end) \
	MOVL   first, R11             \
	MOVL   end, R12               \
	IMUL3Q $Node__size, R11, R11  \
	IMUL3Q $Node__size, R12, R12  \
	ADDQ   Machine_Nodes(DI), R11 \
	ADDQ   Machine_Nodes(DI), R12

// SKIP moves R11 past all that is below the node.
#define SKIP \
	MOVL   Node_Skip(R11), AX  \
	IMUL3Q $Node__size, AX, AX \
	ADDQ   AX, R11

// LOAD3 broadcasts three numbers.
#define LOAD3(offset, base, x, y, z) \
	VBROADCASTSS (offset+0)(base), x \
	VBROADCASTSS (offset+4)(base), y \
	VBROADCASTSS (offset+8)(base), z

// FROM_SOLID sets Y13-Y15 to a point of the Placed, less the solid's centre.
#define FROM_SOLID(offset) \
	LOAD3(Solid_Center, R10, Y13, Y14, Y15) \
	VMOVUPS (offset+0)(BX), Y9              \
	VMOVUPS (offset+32)(BX), Y10            \
	VMOVUPS (offset+64)(BX), Y11            \
	VSUBPS  Y13, Y9, Y13                    \
	VSUBPS  Y14, Y10, Y14                   \
	VSUBPS  Y15, Y11, Y15

// SPAN leaves in out, in turns, partial maxima of how far the bound (radius Y14) reaches down an
// axis and up it.
#define SPAN(axis, out) \
	VSUBPS    (Placed_center+32*axis)(BX), Y14, Y4 \
	VADDPS    (Placed_center+32*axis)(BX), Y14, Y5 \
	VUNPCKLPS Y5, Y4, out                          \
	VUNPCKHPS Y5, Y4, Y4                           \
	VMAXPS    Y4, out, out

// func clearOfScene(m *Machine, b *Batch, c *constants, need int) bool
//
// R9 has a bit for each solid near the body, among 64 that start at R13. R10 is one of them.
TEXT ·clearOfScene(SB), NOSPLIT, $8-33
	MOVQ   m+0(FP), DI
	MOVQ   b+8(FP), DX
	MOVQ   c+16(FP), R8
	CMPQ   (Machine_Groups+8)(DI), $0
	JEQ    clear
	MOVQ   (Machine_Bodies+8)(DI), AX
	IMUL3Q $Body__size, AX, SI
	IMUL3Q $Placed__size, AX, BX
	ADDQ   Machine_Bodies(DI), SI
	ADDQ   Machine_placed(DI), BX

body: // from the tip, which is the likeliest to hit
	SUBQ $Body__size, SI
	SUBQ $Placed__size, BX
	CMPQ SI, Machine_Bodies(DI)
	JEQ  clear
	MOVL Body_First(SI), AX
	CMPL AX, Body_End(SI)
	JEQ  body

	// One upright box around the body's bound in all lanes.
	VBROADCASTSS Body_Speed(SI), Y14
	VBROADCASTSS (Body_Bound+Ball_Radius)(SI), Y13
	VMULPS       Batch_Free(DX), Y14, Y14
	VADDPS       Y13, Y14, Y14
	SPAN(0, Y0)
	SPAN(1, Y1)
	SPAN(2, Y2)
	VSHUFPS      $0x44, Y1, Y0, Y3
	VSHUFPS      $0xEE, Y1, Y0, Y0
	VMAXPS       Y3, Y0, Y0
	VSHUFPS      $0x4E, Y2, Y2, Y3
	VMAXPS       Y3, Y2, Y2
	VPERM2F128   $0x21, Y2, Y0, Y3
	VBLENDPS     $0xF0, Y2, Y0, Y0
	VMAXPS       Y3, Y0, Y0                        // -x, x, -y, y, -z, z
	VMOVUPS      Y0, Batch_extent(DX)
	MOVQ         Machine_Solids(DI), R13
	MOVQ         $0, group-8(SP)

groups:
	LOAD3(Batch_extent, DX, Y0, Y1, Y2)
	LOAD3(Batch_extent+12, DX, Y3, Y4, Y5)
	MOVQ   group-8(SP), R12
	IMUL3Q $(6*32), R12, R11
	ADDQ   Machine_Groups(DI), R11
	XORL   R9, R9
	XORL   CX, CX

group:
	VCMPPS    $13, 0(R11), Y1, Y6
	VCMPPS    $13, 32(R11), Y3, Y7
	VCMPPS    $13, 64(R11), Y5, Y8
	VCMPPS    $13, 96(R11), Y0, Y9
	VCMPPS    $13, 128(R11), Y2, Y10
	VCMPPS    $13, 160(R11), Y4, Y11
	VANDPS    Y7, Y6, Y6
	VANDPS    Y9, Y8, Y8
	VANDPS    Y11, Y10, Y10
	VANDPS    Y8, Y6, Y6
	VANDPS    Y10, Y6, Y6
	VMOVMSKPS Y6, AX
	SHLQ      CX, AX
	ORQ       AX, R9
	ADDQ      $(6*32), R11
	INCQ      R12
	CMPQ      R12, (Machine_Groups+8)(DI)
	JEQ       grouped
	ADDL      $8, CX
	CMPL      CX, $64
	JNE       group

grouped:
	MOVQ R12, group-8(SP)

solid:
	TESTQ R9, R9
	JNE   candidate
	MOVQ  group-8(SP), AX
	CMPQ  AX, (Machine_Groups+8)(DI)
	JEQ   body
	ADDQ  $(64*Solid__size), R13
	JMP   groups

candidate:
	TZCNTQ R9, R10
	BLSRQ  R9, R9
	IMUL3Q $Solid__size, R10, R10
	ADDQ   R13, R10
	MOVQ   Body_Bit(SI), AX
	TESTQ  AX, Solid_Exempt(R10)
	JNE    solid

	// The body's bound against the solid itself.
	LOAD3(Solid_Half, R10, Y0, Y1, Y2)
	VMOVUPS      Y0, (Batch_half+0)(DX)
	VMOVUPS      Y1, (Batch_half+32)(DX)
	VMOVUPS      Y2, (Batch_half+64)(DX)
	VBROADCASTSS Solid_Round(R10), Y3
	VMOVUPS      Y3, Batch_round(DX)
	VBROADCASTSS Body_Speed(SI), Y4
	VMULPS       Batch_Free(DX), Y4, Y4
	VADDPS       Y3, Y4, Y4
	VMOVUPS      Y4, Batch_pad(DX)
	FROM_SOLID(Placed_center)
	LOAD3(Solid_Axes, R10, Y0, Y1, Y2)
	LOAD3(Solid_Axes+12, R10, Y3, Y4, Y5)
	LOAD3(Solid_Axes+24, R10, Y6, Y7, Y8)
	DOT(Y13, Y14, Y15, Y0, Y1, Y2, Y9, Y12)
	DOT(Y13, Y14, Y15, Y3, Y4, Y5, Y10, Y12)
	DOT(Y13, Y14, Y15, Y6, Y7, Y8, Y11, Y12)
	SQUARE_TO_SOLID(boundBox, boundHeight)
	NEAR((Body_Bound+Ball_Radius)(SI))
	JEQ          solid

	FROM_SOLID(Placed_frame+288)
	LOAD3(Solid_Axes, R10, Y9, Y10, Y11)
	RELATE(0, Y0, Y1, Y2)
	LOAD3(Solid_Axes+12, R10, Y9, Y10, Y11)
	RELATE(1, Y3, Y4, Y5)
	LOAD3(Solid_Axes+24, R10, Y9, Y10, Y11)
	RELATE(2, Y6, Y7, Y8)
	TREE(Body_First(SI), Body_End(SI))

node:
	CENTER
	SQUARE_TO_SOLID(nodeBox, nodeHeight)
	NEAR(Ball_Radius(R11))
	JNE descend
	SKIP

next:
	CMPQ R11, R12
	JNE  node
	JMP  solid

descend:
	MOVL    Node_Leaves(R11), CX
	ADDQ    $Node__size, R11
	TESTL   CX, CX
	JEQ     node
	VMOVUPS constants_huge(R8), Y15
	CMPL    Solid_Count(R10), $0
	JNE     cloud

leaf:
	CENTER
	SQUARE_TO_SOLID(leafBox, leafHeight)
	LEAF(Y12)
	ADDQ $Node__size, R11
	DECL CX
	JNE  leaf

lower:
	VSUBPS  Batch_round(DX), Y15, Y15
	LOWER(Body_Speed(SI), need+24(FP))
	VADDPS  Batch_round(DX), Y15, Y15
	VMOVUPS Y15, Batch_pad(DX)
	JMP     next

cloud:
	CENTER
	SQUARE_TO_SOLID(cloudBox, cloudHeight)
	NEAR(Ball_Radius(R11))
	JEQ     missed
	MOVL    Solid_First(R10), AX
	LEAQ    (AX)(AX*2), AX
	SHLQ    $2, AX
	ADDQ    Machine_Points(DI), AX
	MOVL    Solid_Count(R10), R14
	VMOVUPS constants_huge(R8), Y14

point:
	SQUARE_TO(0, AX)
	VMINPS Y12, Y14, Y14
	ADDQ   $12, AX
	DECL   R14
	JNE    point
	LEAF(Y14)

missed:
	ADDQ $Node__size, R11
	DECL CX
	JNE  cloud
	JMP  lower

clear:
	MOVB $1, ret+32(FP)
	VZEROUPPER
	RET

blocked:
	MOVB $0, ret+32(FP)
	VZEROUPPER
	RET

// BETWEEN sets Y13-Y15 to a point of the body at BX less the same point of the one at R10.
#define BETWEEN(offset) \
	VMOVUPS (offset+0)(BX), Y13        \
	VMOVUPS (offset+32)(BX), Y14       \
	VMOVUPS (offset+64)(BX), Y15       \
	VSUBPS  (offset+0)(R10), Y13, Y13  \
	VSUBPS  (offset+32)(R10), Y14, Y14 \
	VSUBPS  (offset+64)(R10), Y15, Y15

// AXIS sets Y9-Y11 to an axis of the body at R10.
#define AXIS(column) \
	VMOVUPS FRAME(column, 0)(R10), Y9  \
	VMOVUPS FRAME(column, 1)(R10), Y10 \
	VMOVUPS FRAME(column, 2)(R10), Y11

// func clearOfSelf(m *Machine, b *Batch, c *constants, need int) int
//
// R9 is the end of the pairs, and R10 the other body's Placed.
TEXT ·clearOfSelf(SB), NOSPLIT, $0-40
	MOVQ   m+0(FP), DI
	MOVQ   b+8(FP), DX
	MOVQ   c+16(FP), R8
	MOVQ   Machine_Pairs(DI), SI
	IMUL3Q $Pair__size, (Machine_Pairs+8)(DI), R9
	ADDQ   SI, R9
	SUBQ   $Pair__size, SI

pair:
	ADDQ         $Pair__size, SI
	CMPQ         SI, R9
	JEQ          done
	MOVL         Pair_Body(SI), BX
	MOVL         Pair_Other(SI), R10
	IMUL3Q       $Placed__size, BX, BX
	IMUL3Q       $Placed__size, R10, R10
	ADDQ         Machine_placed(DI), BX
	ADDQ         Machine_placed(DI), R10
	VBROADCASTSS Pair_Speed(SI), Y0
	VMULPS       Batch_Free(DX), Y0, Y0
	VMOVUPS      Y0, Batch_pad(DX)
	BETWEEN(Placed_center)
	DOT(Y13, Y14, Y15, Y13, Y14, Y15, Y12, Y0)
	NEAR(Pair_Reach(SI))
	JEQ          pair

	BETWEEN(Placed_frame+288)
	AXIS(0)
	RELATE(0, Y0, Y1, Y2)
	AXIS(1)
	RELATE(1, Y3, Y4, Y5)
	AXIS(2)
	RELATE(2, Y6, Y7, Y8)
	TREE(Pair_First(SI), Pair_End(SI))

node:
	CENTER
	SQUARE_TO(Node_Other, R11)
	NEAR(Ball_Radius(R11))
	JNE descend
	SKIP

next:
	CMPQ R11, R12
	JNE  node
	JMP  pair

descend:
	MOVL    Node_Leaves(R11), CX
	ADDQ    $Node__size, R11
	TESTL   CX, CX
	JEQ     node
	VMOVUPS constants_huge(R8), Y15

leaf:
	CENTER
	SQUARE_TO(Node_Other, R11)
	LEAF(Y12)
	ADDQ    $Node__size, R11
	DECL    CX
	JNE     leaf
	LOWER(Pair_Speed(SI), need+24(FP))
	VMOVUPS Y15, Batch_pad(DX)
	JMP     next

done:
	VMOVUPS Batch_Free(DX), Y15
	FIRST_HIT
	MOVQ    AX, ret+32(FP)
	VZEROUPPER
	RET

blocked:
	MOVQ $0, ret+32(FP)
	VZEROUPPER
	RET
