package robotfile

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestHSRMatchesTheVendorsModel(t *testing.T) {
	vendor := must(model.ReadURDF(datasets.Path(t, "robots/hsr/hsrb4s.urdf")))
	r, random := must(Load("hsr")), rand.New(rand.NewPCG(1, 1))
	for ours, theirs := range map[string]string{"palm": "hand_palm_link", "camera": "head_rgbd_sensor_link", "lidar": "base_range_sensor_link"} {
		got, want := must(r.Model.Chain("base", ours)), must(vendor.Chain("base_footprint", theirs))
		if len(got.Joints) != len(want.Joints) {
			t.Fatalf("%s hangs from %d joints, not %d", ours, len(got.Joints), len(want.Joints))
		}
		for range 50 {
			var q []float64
			for i, joint := range want.Joints {
				if g := got.Joints[i]; g.Lower != joint.Lower || g.Upper != joint.Upper || g.MaxSpeed != joint.MaxSpeed || g.MaxEffort != joint.MaxEffort {
					t.Fatalf("got %+v, want %+v", g, joint)
				}
				q = append(q, joint.Lower+random.Float64()*(joint.Upper-joint.Lower))
			}
			if a, b := got.Pose(q), want.Pose(q); a.Position.Distance(b.Position) > 1e-9 || a.Rotation.To(b.Rotation).Norm() > 1e-9 {
				t.Fatalf("%s at %v: got %v, want %v", ours, q, a, b)
			}
		}
	}
}

func TestHSRDriveMatchesTheVendors(t *testing.T) {
	type motor struct {
		Speed        float64 `json:"controller_velocity"`
		Acceleration float64 `json:"planning_acceleration"`
	}
	var facts struct {
		Radius       float64 `json:"wheel_radius"`
		Offset       float64 `json:"caster_offset"`
		Tread        float64
		Wheel, Steer motor
	}
	datasets.JSON(t, "robots/hsr/facts.json", &facts)
	d := must(Load("hsr")).Base.Caster
	if d.WheelRadius != facts.Radius || d.Offset != facts.Offset || d.Tread != facts.Tread ||
		(motor{d.WheelSpeed, d.WheelAcceleration}) != facts.Wheel || (motor{d.SteerSpeed, d.SteerAcceleration}) != facts.Steer {
		t.Errorf("got %+v, want %+v", *d, facts)
	}
}

func TestHSRStowsLevelAndInsideItsBase(t *testing.T) {
	r := must(Load("hsr"))
	tool := r.Arm.Chain.Pose(r.Arm.Stow)
	if tool.Rotation.Z.Z < 0.99999 || math.Abs(r.Camera.InBase.Position.Z-1.06) > 0.02 {
		t.Errorf("the tool is at %v, and the camera at %v", tool, r.Camera.InBase)
	}
	for i, pose := range r.Model.Poses(r.Arm.Chain, r.Arm.Stow, nil) {
		for _, sphere := range r.Model.Links[i].Spheres {
			if pose.Apply(sphere.Center).XY().Norm()+sphere.Radius > r.Base.Radius {
				t.Errorf("stowed, %s sticks out of the base", r.Model.Links[i].Name)
			}
		}
	}
}

func TestRobotsSurviveARecording(t *testing.T) {
	for _, name := range []string{"rockin", "hsr"} {
		r := must(Load(name))
		text, urdf, _ := r.Text()
		back, err := Parse(name, text, urdf)
		if err != nil || back.Camera.InBase != r.Camera.InBase || back.Base.Omnidirectional() != r.Base.Omnidirectional() {
			t.Errorf("%s: %v", name, err)
		}
	}
}
