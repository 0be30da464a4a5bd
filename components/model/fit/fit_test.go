package fit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/model/stl"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

func direction(random *rand.Rand) spatial.Vec3 {
	return spatial.Vec3{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}.Unit()
}

// distance is that from a point to a triangle.
func distance(p spatial.Vec3, t stl.Triangle) float64 {
	normal, least, above := t[1].Sub(t[0]).Cross(t[2].Sub(t[0])), math.Inf(1), true
	for i, a := range t {
		edge := t[(i+1)%3].Sub(a)
		above = above && edge.Cross(p.Sub(a)).Dot(normal) > 0
		least = min(least, p.Distance(a.Add(edge.Scale(max(0, min(1, p.Sub(a).Dot(edge)/edge.Dot(edge)))))))
	}
	if above {
		return math.Abs(p.Sub(t[0]).Dot(normal.Unit()))
	}
	return least
}

// outsideBy returns how far a point is outside a closed surface, which it tells by the solid angle.
func outsideBy(p spatial.Vec3, surface []stl.Triangle) float64 {
	least, angle := math.Inf(1), 0.0
	for _, t := range surface {
		a, b, c := t[0].Sub(p).Unit(), t[1].Sub(p).Unit(), t[2].Sub(p).Unit()
		least, angle = min(least, distance(p, t)), angle+2*math.Atan2(a.Dot(b.Cross(c)), 1+a.Dot(b)+b.Dot(c)+c.Dot(a))
	}
	if math.Abs(angle) > 2*math.Pi {
		return 0
	}
	return least
}

// judge fails unless the spheres hold the surface, and stand out from it by no more than most.
func judge(t *testing.T, name string, surface []stl.Triangle, spheres []spatial.Sphere, most float64) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 4000 {
		c := surface[i%len(surface)]
		p, gap := c[0].Lerp(c[1], random.Float64()).Lerp(c[2], max(0, 1.2*random.Float64()-0.2)), math.Inf(1)
		if i < 3*len(surface) {
			p = c[i/len(surface)]
		}
		for _, s := range spheres {
			gap = min(gap, p.Distance(s.Center)-s.Radius)
		}
		if gap > 1e-12 {
			t.Fatalf("%s: %v is bare by %v", name, p, gap)
		}
	}
	out := 0.0
	for i := range 200 {
		s := spheres[i%len(spheres)]
		out = max(out, outsideBy(s.Center.Add(direction(random).Scale(s.Radius)), surface))
	}
	if t.Logf("%s: %d spheres stand out by %.1f mm", name, len(spheres), 1000*out); out > most || len(spheres) > MaxSpheres {
		t.Errorf("%s: the limits are %v m and %d spheres", name, most, MaxSpheres)
	}
}

func block(center, size spatial.Vec3) []stl.Triangle {
	surface := scaled(prism(4), size.Scale(0.5))
	for i := range surface {
		for j := range 3 {
			surface[i][j] = surface[i][j].Add(center)
		}
	}
	return surface
}

func TestAwkwardMeshes(t *testing.T) {
	type v = spatial.Vec3
	fork := append(block(v{Y: 0.04}, v{X: 0.1, Y: 0.015, Z: 0.02}), block(v{Y: -0.04}, v{X: 0.1, Y: 0.015, Z: 0.02})...)
	for name, surface := range map[string][]stl.Triangle{
		"two parts":           fork,
		"a rod":               scaled(prism(8), v{X: 0.004, Y: 0.004, Z: 0.2}),
		"a sheet":             {{{}, {X: 0.08}, {Y: 0.08}}},
		"an open box":         block(v{}, v{X: 0.04, Y: 0.04, Z: 0.04})[4:],
		"a mirrored box":      block(v{}, v{X: -0.05, Y: 0.03, Z: 0.08}),
		"far from its origin": block(v{X: 30}, v{X: 0.05, Y: 0.03, Z: 0.08}),
		"a screw":             block(v{}, v{X: 0.001, Y: 0.001, Z: 0.002}),
	} {
		spheres, err := Mesh(surface, DefaultTolerance)
		if err != nil {
			t.Fatal(name, err)
		}
		judge(t, name, surface, spheres, 1.5*DefaultTolerance)
	}
}

func TestPointOfAShapeIsCovered(t *testing.T) {
	spheres, err := Shape(nil, model.Shape{Type: model.Box, Origin: spatial.Identity()}, DefaultTolerance)
	if err != nil || len(spheres) != 1 || !(spheres[0].Radius > 0) {
		t.Errorf("a box of no size gives %v and %v", spheres, err)
	}
}

// A shape too large for MaxSpheres at the tolerance may stand out by a tenth of its diagonal.
func TestVendorsRobots(t *testing.T) {
	for file, want := range map[string]int{"panda/panda.urdf": 17, "hsr/hsrb4s.urdf": 3, "tiago/tiago_torso_arm.urdf": 4, "ur5/ur5.urdf": 1} {
		m, err := model.ReadURDF(datasets.Path(t, "robots/"+file))
		if err != nil {
			t.Fatal(err)
		}
		fitted := 0
		for _, link := range m.Links {
			for _, shape := range link.Collisions {
				surface, err := surfaceOf(m, shape)
				if err != nil || shape.Type == model.Sphere {
					continue // only the Panda comes with its meshes
				}
				if fitted++; testing.Short() && fitted > 1 {
					continue
				}
				spheres, err := Mesh(surface, DefaultTolerance)
				if err != nil {
					t.Fatal(err)
				}
				most := 1.5 * DefaultTolerance
				if low, high := bounds(surface); len(spheres) > MaxSpheres/2 {
					most = max(most, high.Distance(low)/10)
				}
				judge(t, file+" "+link.Name, surface, spheres, most)
			}
		}
		if fitted != want {
			t.Errorf("%s has %d shapes to fit, and not %d", file, fitted, want)
		}
	}
}

func TestLinksPlacesShapesAndReportsBadMeshes(t *testing.T) {
	folder, urdf := t.TempDir(), `<robot name="r"><link name="arm">`
	const mesh = "solid\nvertex 0 0 0\nvertex 20 0 0\nvertex 0 20 0\nendloop\nendsolid"
	if err := os.WriteFile(filepath.Join(folder, "mm.STL"), []byte(mesh), 0o600); err != nil {
		t.Fatal(err)
	}
	for i, geometry := range []string{
		`<sphere radius="0.5"/>`, `<cylinder radius="0.01" length="0.06"/>`, `<mesh filename="package://r/mm.STL" scale="0.001 0.001 0.001"/>`,
		`<mesh filename="mm.STL"/>`, `<mesh filename="gone.stl"/>`, `<mesh filename="a.dae"/>`,
	} {
		urdf += fmt.Sprintf("\n"+`<collision><origin xyz="0 0 %d" rpy="0 %v 0"/><geometry>%s</geometry></collision>`, i, math.Pi/2, geometry)
	}
	m, err := model.ParseURDF(filepath.Join(folder, "r.urdf"), []byte(urdf+"</link></robot>"))
	if err != nil {
		t.Fatal(err)
	}
	spheres, err := Links(m, DefaultTolerance)
	for _, want := range []string{"r.urdf:5: link arm: the shape is 28.28 m across", "r.urdf:6: link arm: the mesh gone.stl was not found", "r.urdf:7: link arm: the mesh a.dae is not STL"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q in %v", want, err)
		}
	}
	for p, want := range map[spatial.Vec3]bool{{Z: 0.5}: true, {Z: 0.501}: false, {X: 0.03, Z: 1}: true, {Z: 1.03}: false, {Z: 1.981}: true, {Z: 2.02}: false} {
		held := false
		for _, s := range spheres[0] {
			held = held || p.Distance(s.Center) <= s.Radius
		}
		if held != want {
			t.Errorf("%v is held: %v", p, held)
		}
	}
	if _, err := Mesh(block(spatial.Vec3{X: 1e15}, spatial.Vec3{X: 1, Y: 1, Z: 1}), DefaultTolerance); err == nil {
		t.Error("a shape far beyond any link is taken")
	}
	if _, err := Mesh(prism(4), math.NaN()); err == nil {
		t.Error("a tolerance of NaN is taken")
	}
}
