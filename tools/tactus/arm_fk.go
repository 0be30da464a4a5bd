package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/manipulation/workspace"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

type fkProblem struct {
	Q   []float64 `json:"q"`
	QD  []float64 `json:"qd"`
	QDD []float64 `json:"qdd"`
}

func armFKCommand() *cobra.Command {
	var flags chainFlags
	cmd := &cobra.Command{
		Use:   "fk (--urdf FILE --base LINK --tip LINK | --robot NAME)",
		Short: "The tip's pose, the Jacobian and the joint torques at given joint positions",
		Long: `Reads JSON lines with q, and optionally qd and qdd, which are otherwise zero. Answers with position,
quat_xyzw, jacobian (rows vx, vy, vz, wx, wy, wz in base axes), manipulability, ellipsoids,
center_of_mass and tau. The torques count every link, with the joints outside the chain held at zero.
For the robot hsr the pose is the palm's, and q is the arm's five joints or the eight that arm ik gives.`,
		Example: `  echo '{"q": [0, 0.5, 0, 1, 0, 0.5, 0]}' | tactus arm fk --robot rockin`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			chain, err := flags.load()
			if err != nil {
				return err
			}
			solve := fkSolver(chain)
			if body := flags.wholeBody(); body != nil {
				solve = body.fkSolver()
			}
			return answerLines(cmd, solve)
		},
	}
	flags.add(cmd)
	return cmd
}

func fkSolver(chain *model.Chain) func(*fkProblem, *answer) error {
	n, dynamics := len(chain.Joints), chain.Dynamics()
	columns, tau, rest := make([]model.Twist, n), make([]float64, n), make([]float64, n)
	var links []spatial.Pose
	return func(p *fkProblem, a *answer) error {
		if p.QD == nil {
			p.QD = rest
		}
		if p.QDD == nil {
			p.QDD = rest
		}
		if err := cmp.Or(model.CheckVector("q", p.Q, chain.Joints),
			model.CheckVector("qd", p.QD, chain.Joints), model.CheckVector("qdd", p.QDD, chain.Joints)); err != nil {
			return err
		}
		var pose spatial.Pose
		a.timed(func() {
			pose = chain.Jacobian(p.Q, columns)
			dynamics.Torques(p.Q, p.QD, p.QDD, tau)
		})
		var rows [6][]float64
		for _, column := range columns {
			for r, x := range column.Array() {
				rows[r] = append(rows[r], x)
			}
		}
		links = chain.Tree().Poses(p.Q, links)
		center, _ := chain.Tree().CenterOfMass(links)
		a.setPose(pose)
		a.set("jacobian", rows)
		a.set("tau", tau)
		a.set("manipulability", model.Manipulability(columns))
		a.set("center_of_mass", xyz(center))
		a.set("ellipsoids", ellipsoidsJSON(columns))
		return nil
	}
}

func xyz(v spatial.Vec3) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

func ellipsoidsJSON(columns []model.Twist) map[string]any {
	describe := func(e workspace.Ellipsoid) map[string]any {
		return map[string]any{"radii": e.Radii, "axes": [3][3]float64{xyz(e.Axes[0]), xyz(e.Axes[1]), xyz(e.Axes[2])}, "measure": e.Measure()}
	}
	translational, rotational := workspace.Ellipsoids(columns)
	return map[string]any{"translational": describe(translational), "rotational": describe(rotational)}
}
