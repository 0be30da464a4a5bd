package mintime_test

import (
	"fmt"
	"math"

	"github.com/tactus-robotics/tactus/components/manipulation/mintime"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime/hera"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// This file judges a motion of HERA by the paper's own equations, with nothing of the solver's geometry.

const (
	l1, l2, c1, c2 = 0.130, 0.132, 239e-6, 64.192e-3
	m1, m2, i1, i2 = 0.171, 0.292, 1.325e-3, 1.325e-3
)

// rates is eq. 5, with the inertias in eq. 4 where it prints c1 and c2.
func rates(x [4]float64, torque [2]float64) [4]float64 {
	h22 := i2 + m2*c2*c2
	h12 := h22 + m2*l1*c2*math.Cos(x[1])
	h11 := i1 + i2 + m1*c1*c1 + m2*(l1*l1+c2*c2+2*l1*c2*math.Cos(x[1]))
	h := m2 * l1 * c2 * math.Sin(x[1])
	t1, t2, det := torque[0]+2*h*x[2]*x[3]+h*x[3]*x[3], torque[1]-h*x[2]*x[2], h11*h22-h12*h12
	return [4]float64{x[2], x[3], (h22*t1 - h12*t2) / det, (h11*t2 - h12*t1) / det}
}

func moved(x, rate [4]float64, dt float64) [4]float64 {
	for i := range x {
		x[i] += rate[i] * dt
	}
	return x
}

type circle struct {
	center spatial.Vec2
	radius float64
}

func toSegment(p, a, b spatial.Vec2) float64 {
	return p.Distance(a.Lerp(b, max(0, min(1, p.Sub(a).Dot(b.Sub(a))/b.Sub(a).Dot(b.Sub(a))))))
}

// betweenSegments is 0 where they cross.
func betweenSegments(a, b, c, d spatial.Vec2) float64 {
	if b.Sub(a).Cross(c.Sub(a))*b.Sub(a).Cross(d.Sub(a)) < 0 && d.Sub(c).Cross(a.Sub(c))*d.Sub(c).Cross(b.Sub(c)) < 0 {
		return 0
	}
	return min(toSegment(a, c, d), toSegment(b, c, d), toSegment(c, a, b), toSegment(d, a, b))
}

// A verdict holds the worst of a motion. Limits are shares.
type verdict struct{ torque, speed, hand, clearance, miss float64 }

// integrate feeds a motion's torques to the arm, without feedback, in midpoint steps. Where a torque
// jumps or bends, the step is halved down to a nanosecond.
func integrate(p mintime.Problem, m *timing.Trajectory, circles []circle, body []spatial.Vec2) verdict {
	const steps, bend = 5000, 1e-5
	dynamics, v := hera.Robot().Chain().Dynamics(), verdict{clearance: math.Inf(1)}
	x, dt := [4]float64{p.Start[0], p.Start[1]}, m.Duration()/steps
	torqueAt := func(seconds float64) (torque [2]float64) {
		var q, qd, qdd [2]float64
		m.At(seconds, q[:], qd[:], qdd[:])
		dynamics.Torques(q[:], qd[:], qdd[:], torque[:])
		v.torque = max(v.torque, math.Abs(torque[0])/p.Torque[0], math.Abs(torque[1])/p.Torque[1])
		return torque
	}
	var advance func(from, dt float64, before, after [2]float64)
	advance = func(from, dt float64, before, after [2]float64) {
		torque := torqueAt(from + dt/2)
		if dt > 1e-9 && math.Hypot(before[0]+after[0]-2*torque[0], before[1]+after[1]-2*torque[1]) > bend {
			advance(from, dt/2, before, torque)
			advance(from+dt/2, dt/2, torque, after)
			return
		}
		x = moved(x, rates(moved(x, rates(x, before), dt/2), torque), dt)
		v.speed = max(v.speed, math.Abs(x[2])/p.Speed[0], math.Abs(x[3])/p.Speed[1])
	}
	for i := 0.0; i < steps; i++ {
		advance(i*dt, dt, torqueAt(i*dt), torqueAt((i+1)*dt))
		elbow, forearm := spatial.Polar(l1, x[0]), spatial.Polar(l2, x[0]+x[1])
		v.hand = max(v.hand, elbow.Scale(x[2]).Add(forearm.Scale(x[2]+x[3])).Norm())
		for _, link := range [][2]spatial.Vec2{{{}, elbow}, {elbow, elbow.Add(forearm)}} {
			for _, c := range circles {
				v.clearance = min(v.clearance, toSegment(c.center, link[0], link[1])-c.radius)
			}
			for k := 1; k < len(body); k++ {
				v.clearance = min(v.clearance, betweenSegments(link[0], link[1], body[k-1], body[k]))
			}
		}
	}
	v.miss = math.Hypot(x[0]-p.Goal[0], x[1]-p.Goal[1])
	return v
}

func (v verdict) fault() error {
	if v.torque > 1 || v.speed > 1 || v.clearance <= 0 || v.miss > 1e-4 {
		return fmt.Errorf("integrating its torques gives %+v", v)
	}
	return nil
}
