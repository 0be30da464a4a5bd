package timing

import (
	"fmt"
	"math"
	"sort"
)

// A Trajectory is a path with a time for each point. It holds scratch space, so it serves one
// goroutine at a time.
type Trajectory struct {
	path  Path
	marks []mark // the points of the grid
	point *Point
}

// A mark begins a stretch of constant s̈.
type mark struct {
	piece                  int
	time                   float64
	s, speed, acceleration float64
}

// Duration is the time from start to end.
func (t *Trajectory) Duration() float64 { return t.marks[len(t.marks)-1].time }

// at returns the state at a time. Before the start and after the end the motion rests.
func (t *Trajectory) at(seconds float64) mark {
	i := sort.Search(len(t.marks), func(i int) bool { return !(t.marks[i].time <= seconds) })
	if i == 0 {
		return mark{s: t.marks[0].s}
	}
	m := t.marks[i-1]
	if i < len(t.marks) {
		dt := seconds - m.time
		m.s, m.speed = min(m.s+dt*(m.speed+dt*m.acceleration/2), t.marks[i].s), m.speed+dt*m.acceleration
	}
	return m
}

// Progress returns s at a time.
func (t *Trajectory) Progress(seconds float64) float64 { return t.at(seconds).s }

// At fills in the joints' positions, speeds and accelerations at a time. Any may be nil. Before the
// start and after the end the motion rests. It does not allocate.
func (t *Trajectory) At(seconds float64, q, qd, qdd []float64) {
	m, p := t.at(seconds), t.point
	p.Piece, p.S = m.piece, m.s
	t.path.At(p)
	copy(q, p.Q)
	for j := range qd {
		qd[j] = p.DQ[j] * m.speed
	}
	for j := range qdd {
		qdd[j] = p.DQ[j]*m.acceleration + p.DDQ[j]*m.speed*m.speed
	}
}

// Sample returns the positions at 0, dt, 2 dt and so on, up to the first time that is not before the end.
func (t *Trajectory) Sample(dt float64) ([][]float64, error) {
	const mostValues = 1e7
	n, count := len(t.point.Q), math.Ceil(t.Duration()/dt)+1
	if !(dt > 0 && count >= 2) {
		return nil, fmt.Errorf("the time step is %v; give a positive, finite number", dt)
	} else if count*float64(n) > mostValues {
		return nil, fmt.Errorf("a step of %v s cuts %.4g s into too many samples; give a longer one", dt, t.Duration())
	}
	samples, room := make([][]float64, int(count)), make([]float64, int(count)*n)
	for i := range samples {
		samples[i] = room[i*n : (i+1)*n : (i+1)*n]
		t.At(float64(i)*dt, samples[i], nil, nil)
	}
	return samples, nil
}
