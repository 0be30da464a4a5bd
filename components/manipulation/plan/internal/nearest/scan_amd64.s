//go:build !purego

#include "textflag.h"

DATA numbers<>+0(SB)/8, $0x0000000100000000
DATA numbers<>+8(SB)/8, $0x0000000300000002
DATA numbers<>+16(SB)/8, $0x0000000500000004
DATA numbers<>+24(SB)/8, $0x0000000700000006
DATA numbers<>+32(SB)/8, $0x7f80000000000008 // 8, and +Inf
GLOBL numbers<>(SB), RODATA|NOPTR, $40

// LEAST sets every lane to the least. Floats that are not negative are ordered as integers are.
#define LEAST(y) \
	VPERM2I128 $1, y, y, Y7 \
	VPMINUD    Y7, y, y     \
	VPSHUFD    $0x4E, y, Y7 \
	VPMINUD    Y7, y, y     \
	VPSHUFD    $0xB1, y, Y7 \
	VPMINUD    Y7, y, y

// func scanAVX2(blocks []lanes, point []float32) int
TEXT ·scanAVX2(SB), NOSPLIT, $0-56
	MOVQ         blocks_base+0(FP), SI
	MOVQ         blocks_len+8(FP), DI
	MOVQ         point_base+24(FP), BX
	MOVQ         point_len+32(FP), DX
	SHLQ         $5, DI
	ADDQ         SI, DI
	VPXOR        Y0, Y0, Y0            // each lane's nearest point
	VPBROADCASTD numbers<>+36(SB), Y1  // its squared distance
	VMOVDQU      numbers<>(SB), Y2     // the block's points
	VPBROADCASTD numbers<>+32(SB), Y3

block:
	VXORPS Y4, Y4, Y4
	XORL   CX, CX

coordinate:
	VBROADCASTSS (BX)(CX*4), Y5
	VSUBPS       (SI), Y5, Y5
	VMULPS       Y5, Y5, Y5
	VADDPS       Y5, Y4, Y4
	ADDQ         $32, SI
	INCQ         CX
	CMPQ         CX, DX
	JNE          coordinate
	VCMPPS       $1, Y1, Y4, Y5
	VMINPS       Y1, Y4, Y1
	VBLENDVPS    Y5, Y2, Y0, Y0
	VPADDD       Y3, Y2, Y2
	CMPQ         SI, DI
	JNE          block

	VMOVDQA  Y1, Y4
	LEAST(Y4)
	VPCMPGTD Y4, Y1, Y1
	VPOR     Y1, Y0, Y0 // the lanes that are farther get the greatest number
	LEAST(Y0)
	VMOVD    X0, AX
	MOVQ     AX, ret+48(FP)
	VZEROUPPER
	RET
