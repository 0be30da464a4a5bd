package model

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// vendorURDF has what vendors ship: a child before its parent, a mesh that is not there, a negative
// axis of another length, a mimic joint, and elements for other tools.
const vendorURDF = `<?xml version="1.0"?>
<!-- made from <xacro:include filename="${arm}"/> -->
<robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <link name="tip"/><link name="finger"/><link name="base"/>
  <link name="arm"><collision><geometry><mesh filename="package://r/meshes/arm.stl"/></geometry></collision></link>
  <joint name="follow" type="prismatic"><parent link="finger"/><child link="tip"/>
    <limit lower="0" upper="1"/><mimic joint="slide" multiplier="2" offset="0.1"/></joint>
  <joint name="turn" type="continuous"><parent link="base"/><child link="arm"/><origin xyz=" 0  0 1e0"/><axis xyz="0 0 -2"/></joint>
  <joint name="slide" type="prismatic"><parent link="arm"/><child link="finger"/><limit lower="0" upper="0.5" velocity="-1"/></joint>
  <transmission><joint name="turn"/></transmission><gazebo reference="arm"/>
</robot>`

func TestVendorURDF(t *testing.T) {
	m := noError(ParseURDF("r.urdf", []byte(vendorURDF)))
	chain, want := noError(m.Chain("base", "tip")), spatial.Vec3{Y: -0.7, Z: 1}
	if got := chain.Pose([]float64{math.Pi / 2, 0.2}).Position; len(chain.Joints) != 2 || !math.IsInf(chain.Joints[0].Upper, 1) || got.Distance(want) > 1e-12 {
		t.Errorf("the tip is at %v, with the joints %v", got, chain.Joints)
	}
	locked := noError(noError(m.Lock(map[string]float64{"slide": 0.2})).Chain("base", "tip"))
	if got := locked.Pose([]float64{math.Pi / 2}).Position; got.Distance(want) > 1e-12 {
		t.Errorf("locked, the tip is at %v", got)
	}
}

func TestFaultsInAVendorURDF(t *testing.T) {
	for _, c := range [][3]string{
		{`upper="0.5"`, `upper="${reach}"`, "r.urdf:9: this is a xacro file; expand it first, with: xacro r.urdf"},
		{`<gazebo reference="arm"/>`, `<xacro:hand/>`, "r.urdf:10: this is a xacro file"},
		{`joint="slide"`, `joint="slid"`, "did you mean slide?"},
		{`joint="slide"`, `joint="follow"`, "in a loop"},
		{`<child link="finger"/>`, `<child link="tip"/>`, "closes a loop"},
		{`1e0`, `nan`, "3 finite numbers"},
	} {
		if _, err := ParseURDF("r.urdf", []byte(strings.Replace(vendorURDF, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestMeshesAreFoundInACopiedPackage(t *testing.T) {
	folder := t.TempDir()
	m, mesh := noError(ParseURDF(filepath.Join(folder, "urdf", "r.urdf"), []byte(vendorURDF))), filepath.Join(folder, "arm.stl")
	if _, err := m.MeshPath("package://r/meshes/arm.stl"); err == nil {
		t.Error("a missing mesh is found")
	}
	if err := os.WriteFile(mesh, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	if got, err := m.MeshPath("package://r/meshes/arm.stl"); got != mesh {
		t.Errorf("got %s, %v", got, err)
	}
}

const vendorSRDF = `<robot name="r">
  <disable_collisions link1="arm" link2="base"/><disable_collisions link1="arm" link2="hand"/>
  <disable_default_collisions link="tip"/><enable_collisions link1="tip" link2="base"/>
</robot>`

func TestSRDF(t *testing.T) {
	m := noError(ParseURDF("r.urdf", []byte(vendorURDF)))
	srdf := noError(m.ParseSRDF("r.srdf", []byte(vendorSRDF)))
	for pair, want := range map[[2]string]bool{{"base", "arm"}: true, {"base", "finger"}: false, {"arm", "tip"}: true, {"base", "tip"}: false} {
		if got := srdf.Disabled(noError(m.Link(pair[0])), noError(m.Link(pair[1]))); got != want {
			t.Errorf("%v: got %v", pair, got)
		}
	}
	if len(srdf.Warnings) != 1 || srdf.Warnings[0].Line != 2 {
		t.Errorf("the warnings are %v", srdf.Warnings)
	}
	if _, err := m.ParseSRDF("r.urdf", []byte(vendorURDF)); err == nil {
		t.Error("a URDF passes as an SRDF")
	}
}

// A modified table takes each row's a and α from the standard row before it.
func TestBothDHConventionsDescribeOneArm(t *testing.T) {
	standard := noError(FromDH("s", Standard, []DHRow{{Type: Revolute, D: 0.3, A: 0.1, Alpha: 1}, {Type: Prismatic, Theta: 0.5, A: 0.2, Alpha: -2}}))
	modified := noError(FromDH("m", Modified, []DHRow{{Type: Revolute, D: 0.3}, {Type: Prismatic, Theta: 0.5, A: 0.1, Alpha: 1}, {A: 0.2, Alpha: -2}}))
	q := []float64{0.7, 0.4}
	if off := apart(noError(standard.Chain("link0", "link2")).Pose(q), noError(modified.Chain("link0", "link3")).Pose(q)); !(off < 1e-12) {
		t.Errorf("they differ by %g", off)
	}
}

func FuzzURDF(f *testing.F) {
	f.Add([]byte(vendorURDF))
	f.Add([]byte(`<robot><link name="a"><collision><geometry><box size="1e300 1e-300 1"/><capsule radius="1e-300" length="1e9"/></geometry></collision></link></robot>`))
	f.Fuzz(func(_ *testing.T, data []byte) {
		if m, err := ParseURDF("f.urdf", data); err == nil {
			if chain, err := m.Chain(m.Links[len(m.Links)-1].Name, m.Links[0].Name); err == nil {
				q := make([]float64, len(chain.Joints))
				chain.Jacobian(q, make([]Twist, len(q)))
				chain.Dynamics().Torques(q, q, q, make([]float64, len(q)))
			}
		}
	})
}

func FuzzSRDF(f *testing.F) {
	m := noError(ParseURDF("r.urdf", []byte(vendorURDF)))
	f.Add([]byte(vendorSRDF))
	f.Fuzz(func(_ *testing.T, data []byte) { _, _ = m.ParseSRDF("f.srdf", data) })
}
