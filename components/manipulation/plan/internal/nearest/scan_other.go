//go:build !amd64 || purego

package nearest

const hasAVX2 = false

func scanAVX2(blocks []lanes, point []float32) int { return scan(blocks, point) }
