package gocode

import "testing"

func TestImplies(t *testing.T) {
	for _, c := range []struct {
		a, b              string
		forward, backward bool
	}{
		{`f( "a" ) // remark`, "f(/* remark */ `a`)", true, true},
		{"f(\n1,\n2,\n)", "f(1, (0x2))", true, true},
		{"x > 0.50", ".5 < (x)", true, true},
		{"x != y", "!(y == x)", true, true},
		{"a == false", "!a", true, true},
		{"true != a", "!a", true, true},
		{"a && (b && c)", "c && b && a", true, true},
		{"!(a || b)", "!b && !a", true, true},
		{"a && b", "a", true, false},
		{"a", "b || a", true, false},
		{"a && b || a && c", "a", true, false},
		{"a", "(true)", true, false},
		{"a", "!a", false, false},
		{`f("a  b")`, `f("a b")`, false, false},
		{"(x+y)*z > 0", "x+y*z > 0", false, false},
		{"x > 1/2", "x > 1.0/2", false, false},
		{"x >= y", "!(x < y)", false, false},
		{"x < y", "y < x", false, false},
	} {
		a, errA := Parse(c.a, Expression)
		b, errB := Parse(c.b, Expression)
		if errA != nil || errB != nil {
			t.Fatalf("%s and %s: %v, %v", c.a, c.b, errA, errB)
		}
		if forward, backward := a.Implies(b), b.Implies(a); forward != c.forward || backward != c.backward {
			t.Errorf("%s and %s: implication is %v forward and %v backward, want %v and %v", c.a, c.b, forward, backward, c.forward, c.backward)
		}
	}
}
