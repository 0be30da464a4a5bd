//go:build !amd64 || purego

package batch

// HasAVX2 reports whether this processor runs the assembly.
const HasAVX2 = false

func (m *Machine) checkAVX2(b *Batch, need int) int { return m.checkPortable(b, need) }
