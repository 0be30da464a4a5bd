//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The frame, aligned at R8: each step's sine, its cosine, and then its origin and axis in the base.
#define SINES 0
#define COSINES 128
#define FRAMES 256

// PAIR sets out to a + b·x², for the coefficients a and b at an offset in the table. Y2 holds x².
#define PAIR(at, out) \
	VMULPD (at+32)(DX), Y2, out; \
	VADDPD (at)(DX), out, out

// SERIES sets out to the polynomial in x² of the ten coefficients at an offset. Y3 and Y4 hold x⁴ and x⁸.
#define SERIES(at, out) \
	PAIR(at, out); PAIR(at+64, Y7); VMULPD Y3, Y7, Y7; VADDPD Y7, out, out; \
	PAIR(at+128, Y8); PAIR(at+192, Y7); VMULPD Y3, Y7, Y7; VADDPD Y7, Y8, Y8; \
	PAIR(at+256, Y7); VMULPD Y4, Y7, Y7; VADDPD Y7, Y8, Y8; \
	VMULPD Y4, Y8, Y8; VADDPD Y8, out, out

// TURN rotates two axes in their plane, from a toward b.
#define TURN(a, b, sin, cos) \
	VBROADCASTSD sin, Y4; VBROADCASTSD cos, Y5; \
	VMULPD Y4, a, Y6; VMULPD Y4, b, Y4; VMULPD Y5, a, a; VMULPD Y5, b, b; \
	VADDPD Y4, a, a; VSUBPD Y6, b, b

// STORE writes the three lanes of a vector that count. x is the lower half of y.
#define STORE(y, x, at, base) \
	VMOVUPD x, (at)(base); VEXTRACTF128 $1, y, X9; VMOVSD X9, (at+16)(base)

// LOAD reads a vector, with zero in the fourth lane.
#define LOAD(at, y) \
	VBLENDPD $7, (kernel_start+at)(AX), Y9, y

// YZX is the permutation that rotates a vector's lanes.
#define YZX $0xC9

// func sweepAVX2(k *kernel, table *[25][4]float64, q []float64, tip *spatial.Pose, columns []Twist)
TEXT ·sweepAVX2(SB), 0, $1312-72
	MOVQ k+0(FP), AX
	MOVQ table+8(FP), DX
	MOVQ q_base+16(FP), SI
	LEAQ 31(SP), R8
	ANDQ $~31, R8

	MOVQ kernel_packed(AX), BX
	MOVQ (kernel_packed+8)(AX), CX
	MOVQ R8, DI

angles:
	MOVQ        quad_index(BX), R9
	MOVQ        (quad_index+8)(BX), R10
	MOVQ        (quad_index+16)(BX), R11
	MOVQ        (quad_index+24)(BX), R12
	VMOVSD      (SI)(R9*8), X0
	VMOVHPD     (SI)(R10*8), X0, X0
	VMOVSD      (SI)(R11*8), X1
	VMOVHPD     (SI)(R12*8), X1, X1
	VINSERTF128 $1, X1, Y0, Y0
	VMULPD      quad_turn(BX), Y0, Y0
	VADDPD      quad_angle(BX), Y0, Y0
	VMULPD      (DX), Y0, Y1
	VADDPD      32(DX), Y1, Y1
	VPSLLQ      $63, Y1, Y9            // the sign
	VSUBPD      32(DX), Y1, Y1         // the number of half turns
	VMULPD      64(DX), Y1, Y2
	VMULPD      96(DX), Y1, Y1
	VSUBPD      Y2, Y0, Y0
	VSUBPD      Y1, Y0, Y0             // x
	VMULPD      Y0, Y0, Y2
	VMULPD      Y2, Y2, Y3
	VMULPD      Y3, Y3, Y4
	SERIES(160, Y5)
	SERIES(480, Y6)
	VMULPD      Y0, Y2, Y1
	VMULPD      Y1, Y5, Y5
	VADDPD      Y0, Y5, Y5
	VMULPD      Y2, Y6, Y6
	VADDPD      128(DX), Y6, Y6
	VXORPD      Y9, Y5, Y5
	VXORPD      Y9, Y6, Y6
	VMOVAPD     Y5, SINES(DI)
	VMOVAPD     Y6, COSINES(DI)
	ADDQ        $quad__size, BX
	ADDQ        $32, DI
	DECQ        CX
	JNZ         angles

	// Y0 is the frame's origin, and Y1, Y2 and Y3 are its axes.
	VXORPD Y9, Y9, Y9
	LOAD(0, Y0)
	LOAD(24, Y1)
	LOAD(48, Y2)
	LOAD(72, Y3)
	MOVQ   kernel_steps(AX), BX
	XORQ   CX, CX
	LEAQ   FRAMES(R8), DI

steps:
	VMOVAPD      Y0, (DI)
	VMOVAPD      Y3, 32(DI)
	TURN(Y1, Y2, SINES(R8)(CX*8), COSINES(R8)(CX*8))
	MOVQ         step_index(BX), R9
	VMOVSD       (SI)(R9*8), X7
	VMULSD       step_slide(BX), X7, X7
	VADDSD       (step_offset+16)(BX), X7, X7
	VBROADCASTSD X7, Y7
	VMULPD       Y3, Y7, Y7
	VADDPD       Y7, Y0, Y0
	VBROADCASTSD step_offset(BX), Y7
	VBROADCASTSD (step_offset+8)(BX), Y8
	VMULPD       Y1, Y7, Y7
	VMULPD       Y2, Y8, Y8
	VADDPD       Y8, Y7, Y7
	VADDPD       Y7, Y0, Y0
	TURN(Y2, Y3, step_sin(BX), step_cos(BX))
	ADDQ         $step__size, BX
	ADDQ         $64, DI
	INCQ         CX
	CMPQ         CX, (kernel_steps+8)(AX)
	JLT          steps

	TURN(Y1, Y2, kernel_sin(AX), kernel_cos(AX))
	MOVQ tip+40(FP), DI
	STORE(Y0, X0, 0, DI)
	STORE(Y1, X1, 24, DI)
	STORE(Y2, X2, 48, DI)
	STORE(Y3, X3, 72, DI)

	MOVQ  columns_base+48(FP), DI
	MOVQ  columns_len+56(FP), CX
	MOVQ  kernel_steps(AX), BX
	TESTQ CX, CX
	JZ    done

columns:
	VBROADCASTSD step_turn(BX), Y1
	VBROADCASTSD step_slide(BX), Y2
	VMULPD       (FRAMES+32)(R8), Y1, Y1 // the angular part
	VMULPD       (FRAMES+32)(R8), Y2, Y2
	VSUBPD       FRAMES(R8), Y0, Y3      // from the joint to the tip
	VPERMPD      YZX, Y1, Y4
	VPERMPD      YZX, Y3, Y5
	VMULPD       Y1, Y5, Y5
	VMULPD       Y3, Y4, Y4
	VSUBPD       Y4, Y5, Y5
	VPERMPD      YZX, Y5, Y5
	VADDPD       Y2, Y5, Y5
	VMOVUPD      Y5, (DI)                // the fourth lane is written over next
	STORE(Y1, X1, Twist_Angular, DI)
	ADDQ         $step__size, BX
	ADDQ         $64, R8
	ADDQ         $Twist__size, DI
	DECQ         CX
	JNZ          columns

done:
	VZEROUPPER
	RET
