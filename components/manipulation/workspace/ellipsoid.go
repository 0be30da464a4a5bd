package workspace

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// An Ellipsoid holds the velocities that a tip can have while the joints' speeds have a norm of at most 1.
type Ellipsoid struct {
	Radii [3]float64      // the greatest first
	Axes  [3]spatial.Vec3 // of length 1, in the base's axes
}

// Ellipsoids returns those of a Jacobian for the tip's velocity and for its angular velocity. Each
// leaves the other motion free, which Yoshikawa (1991) calls the weak sense. If the Jacobian is not
// finite, the radii are NaN.
func Ellipsoids(columns []model.Twist) (translational, rotational Ellipsoid) {
	// Three columns of zeros give a short chain's ellipsoids all their axes.
	jacobian := mat.NewDense(6, len(columns)+3, nil)
	for i, column := range columns {
		entries := column.Array()
		jacobian.SetCol(i, entries[:])
	}
	return ellipsoid(jacobian.Slice(0, 3, 0, len(columns)+3)), ellipsoid(jacobian.Slice(3, 6, 0, len(columns)+3))
}

func ellipsoid(rows mat.Matrix) (e Ellipsoid) {
	var svd mat.SVD
	if mat.Sum(rows)*0 != 0 || !svd.Factorize(rows, mat.SVDThinU) {
		return Ellipsoid{Radii: [3]float64{math.NaN(), math.NaN(), math.NaN()}}
	}
	var u mat.Dense
	svd.Values(e.Radii[:])
	svd.UTo(&u)
	for i := range e.Axes {
		e.Axes[i] = spatial.Vec3{X: u.At(0, i), Y: u.At(1, i), Z: u.At(2, i)}
	}
	return e
}

// Measure is the product of the radii: the translational or the rotational manipulability.
func (e Ellipsoid) Measure() float64 { return e.Radii[0] * e.Radii[1] * e.Radii[2] }

// Farthest returns the velocity in the ellipsoid that goes farthest in a direction.
func (e Ellipsoid) Farthest(direction spatial.Vec3) (velocity spatial.Vec3) {
	for i, axis := range e.Axes {
		velocity = velocity.Add(axis.Scale(e.Radii[i] * e.Radii[i] * axis.Dot(direction)))
	}
	if extent := math.Sqrt(velocity.Dot(direction)); extent > 0 {
		return velocity.Scale(1 / extent)
	}
	return spatial.Vec3{}
}
