//go:build !purego

package nearest

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

//go:noescape
func scanAVX2(blocks []lanes, point []float32) int
