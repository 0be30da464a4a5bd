//go:build !amd64.v3

package model

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// With GOAMD64=v3 the compiler fuses operations in the portable code, so this does not hold there.
func TestAssemblyMatchesPortableCodeBitForBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		chain := randomChain(random, randomModel(random))
		q, k := randomVector(random, len(chain.Joints), 20), &chain.kernel
		var got, want spatial.Pose
		gotColumns, wantColumns := make([]Twist, len(k.steps)+1), make([]Twist, len(k.steps)+1) // the last must stay zero
		k.sweep(q, &got, gotColumns[:len(k.steps)])
		k.sweepPortable(q, &want, wantColumns[:len(k.steps)])
		if got != want || !slices.Equal(gotColumns, wantColumns) {
			t.Fatalf("got %v %v\nwant %v %v", got, gotColumns, want, wantColumns)
		}
	}
}
