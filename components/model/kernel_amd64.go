//go:build !purego

package model

import (
	"math"

	"golang.org/x/sys/cpu"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// packed holds the steps' angles four at a time, or is nil if sweepAVX2 cannot take the chain.
type packed []quad

type quad struct {
	index       [4]int
	turn, angle [4]float64
}

// mostPacked is the number of steps that sweepAVX2 has room for in its frame.
const mostPacked = 16

func pack(steps []step) packed {
	if !cpu.X86.HasAVX2 || len(steps) == 0 || len(steps) > mostPacked {
		return nil
	}
	quads := make(packed, (len(steps)+3)/4)
	for i, s := range steps {
		quad := &quads[i/4]
		quad.index[i%4], quad.turn[i%4], quad.angle[i%4] = s.index, s.turn, s.angle
	}
	return quads
}

// sincosTable holds the constants of sincos, each four times, in the order that sweepAVX2 takes them.
var sincosTable = func() (table [25][4]float64) {
	for i, c := range [len(table)]float64{
		1 / math.Pi, rounder, piHigh, piLow, 1,
		s3, s5, s7, s9, s11, s13, s15, s17, s19, s21,
		c2, c4, c6, c8, c10, c12, c14, c16, c18, c20,
	} {
		table[i] = [4]float64{c, c, c, c}
	}
	return table
}()

// sweepAVX2 gives sweepPortable's results bit for bit, so that a recorded run replays on any amd64
// machine. That is why it fuses no multiplication with an addition.
//
//go:noescape
func sweepAVX2(k *kernel, table *[25][4]float64, q []float64, tip *spatial.Pose, columns []Twist)

func (k *kernel) sweep(q []float64, tip *spatial.Pose, columns []Twist) {
	if k.packed == nil {
		k.sweepPortable(q, tip, columns)
		return
	}
	sweepAVX2(k, &sincosTable, q, tip, columns)
}
