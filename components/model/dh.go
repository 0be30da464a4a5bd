package model

import (
	"cmp"
	"fmt"
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Convention says in which order a Denavit-Hartenberg row's four moves are made.
type Convention int

// The conventions.
const (
	Standard Convention = iota // distal: Rz(θ) Tz(d) Tx(a) Rx(α)
	Modified                   // proximal, as in Craig's book: Rx(α) Tx(a) Rz(θ) Tz(d)
)

// A DHRow is a row of a Denavit-Hartenberg table. A revolute joint's position adds to Theta, and a
// prismatic one's to D.
type DHRow struct {
	Name                string // of the joint; "jointN" if empty, counting rows from 1
	Type                JointType
	Theta, D, A, Alpha  float64
	Lower, Upper        float64 // both 0 for a joint without limits
	MaxSpeed, MaxEffort float64
	Inertia             Inertia // in the frame after the row
}

// FromDH makes a model of a table. Its root is "link0", and the frame after row N is "linkN".
func FromDH(name string, convention Convention, rows []DHRow) (*Model, error) {
	m := &Model{Name: name, Links: []Link{{Name: "link0", Parent: -1}}}
	add := func(link Link) {
		link.Parent = len(m.Links) - 1
		m.Links = append(m.Links, link)
	}
	for i, row := range rows {
		joint := Joint{
			Name: cmp.Or(row.Name, fmt.Sprint("joint", i+1)), Type: row.Type, Axis: spatial.Vec3{Z: 1},
			Lower: row.Lower, Upper: row.Upper, MaxSpeed: row.MaxSpeed, MaxEffort: row.MaxEffort,
		}
		if row.Lower == 0 && row.Upper == 0 {
			joint.Lower, joint.Upper = math.Inf(-1), math.Inf(1)
		}
		if (row.Theta+row.D+row.A+row.Alpha)*0 != 0 || !(row.Lower <= row.Upper) {
			return nil, fmt.Errorf("row %d of the D-H table of %s needs finite numbers, and a lower limit not above its upper", i+1, name)
		}
		if _, err := m.Joint(joint.Name); err == nil {
			return nil, fmt.Errorf("row %d of the D-H table of %s repeats the name %s; give each joint its own", i+1, name, joint.Name)
		}
		onZ := spatial.Pose{Position: spatial.Vec3{Z: row.D}, Rotation: spatial.Yaw(row.Theta)}
		onX := spatial.Pose{Position: spatial.Vec3{X: row.A}, Rotation: spatial.AxisAngle(spatial.Vec3{X: 1}, row.Alpha)}
		link := Link{Name: fmt.Sprint("link", i+1), Inertia: row.Inertia}
		if convention == Modified {
			joint.Origin = onX.Mul(onZ)
			link.Joint = joint
		} else {
			joint.Origin = onZ
			add(Link{Name: link.Name + "_axis", Joint: joint})
			link.Joint = Joint{Name: joint.Name + "_offset", Origin: onX}
		}
		add(link)
	}
	return m, nil
}
