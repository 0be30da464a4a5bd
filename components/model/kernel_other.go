//go:build !amd64 || purego

package model

import "github.com/tactus-robotics/tactus/components/spatial"

type packed struct{}

func pack([]step) packed { return packed{} }

func (k *kernel) sweep(q []float64, tip *spatial.Pose, columns []Twist) {
	k.sweepPortable(q, tip, columns)
}
