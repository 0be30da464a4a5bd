package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/manipulation/koboker"
	"github.com/tactus-robotics/tactus/components/manipulation/workspace"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

type workspaceFlags struct {
	chainFlags
	down, output           string
	plane, clearance, step float64
	height, target         []float64
}

type workspaceJSON struct {
	Plane  float64        `json:"plane"`
	Height float64        `json:"height"`
	Area   float64        `json:"area"`
	Base   []float64      `json:"base,omitempty"`
	Best   map[string]any `json:"best,omitempty"`
	File   string         `json:"file,omitempty"`
	Error  string         `json:"error,omitempty"`
}

func armWorkspaceCommand() *cobra.Command {
	var f workspaceFlags
	cmd := &cobra.Command{
		Use:   "workspace (--urdf FILE --base LINK --tip LINK | --robot NAME) [--plane Z | --target X,Y,Z] [-o FILE]",
		Short: "Reach and manipulability over the floor or a table, and where to stand for a target",
		Long: `Maps a level plane: where the tip can reach, and the greatest manipulability at each point.
With --target it first finds the position and the height of the chain's base from which that point
is reached best, and maps the plane through the target from there. The base keeps its heading.

For koboker-right and koboker-left the base is midway between the shoulders, y is ahead, and the
defaults are --height 0.4,1.3 --down x --clearance 0.45. The status is 1 if nothing is reached.`,
		Example: `  tactus arm workspace --robot koboker-right --height 0.5 -o floor.png
  tactus arm workspace --robot koboker-left --target 1,2,0.74 -o table.png
  tactus arm workspace --urdf panda.urdf --tip panda_hand --down z --plane 0.2 -o panda.png`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.add(cmd)
	flags := cmd.Flags()
	flags.Float64Var(&f.plane, "plane", 0, "the plane's height above the floor")
	flags.Float64SliceVar(&f.target, "target", nil, "`X,Y,Z` in the floor's frame: find the best place and height for it")
	flags.Float64SliceVar(&f.height, "height", nil, "of the chain's base above the floor: `LOWEST[,HIGHEST]`; without a target the lowest counts (default 0)")
	flags.Float64Var(&f.clearance, "clearance", 0, "how far at least the target must lie ahead of the base")
	flags.StringVar(&f.down, "down", "", "the tip's axis that must point at the floor: x, y, z, -x, -y, -z or any (default any)")
	flags.Float64Var(&f.step, "step", 0, "between the map's points (default: 60 points across)")
	flags.StringVarP(&f.output, "output", "o", "", "draw the map in this .png, .svg or .pdf file")
	cmd.MarkFlagsMutuallyExclusive("plane", "target")
	return cmd
}

// problem checks the flags, and fills in the defaults of the arm.
func (f *workspaceFlags) problem(cmd *cobra.Command) (study workspace.Study, room workspace.Room, err error) {
	down, heights := "any", []float64{0}
	room.Clearance.X = f.clearance
	if _, ok := koboker.Named(f.robot); ok {
		down, heights, room.Clearance = "x", []float64{0.4, 1.3}, spatial.Vec2{Y: f.clearance} // as on the robot koboker
		if !cmd.Flags().Changed("clearance") {
			room.Clearance.Y = 0.45
		}
	}
	if f.height != nil {
		heights = f.height
	}
	axis, known := map[string]spatial.Vec3{
		"any": {}, "x": {X: 1}, "y": {Y: 1}, "z": {Z: 1}, "-x": {X: -1}, "-y": {Y: -1}, "-z": {Z: -1},
	}[cmp.Or(f.down, down)]
	switch {
	case !known:
		return study, room, fmt.Errorf("--down is %q; give x, y, z, -x, -y, -z or any", f.down)
	case len(heights) < 1 || len(heights) > 2:
		return study, room, fmt.Errorf("--height has %d values; give one, or the lowest and the highest", len(heights))
	case f.target != nil && len(f.target) != 3:
		return study, room, fmt.Errorf("--target has %d values; give X,Y,Z", len(f.target))
	}
	room.Lowest, room.Highest, study.Down = heights[0], heights[len(heights)-1], axis
	if study.Chain, err = f.load(); err == nil && f.output != "" {
		err = cmp.Or(userfile.Distinct(f.output, f.urdf, f.robot), userfile.Writable(f.output))
	}
	return study, room, err
}

func (f *workspaceFlags) run(cmd *cobra.Command) error {
	study, room, err := f.problem(cmd)
	if err != nil {
		return err
	}
	result, text := workspaceJSON{Plane: f.plane, Height: room.Lowest, File: f.output}, ""
	var best workspace.Posture
	if f.target != nil {
		place, err := study.Place(spatial.Vec3{X: f.target[0], Y: f.target[1], Z: f.target[2]}, room)
		if errors.Is(err, workspace.ErrNoPlace) {
			return conclude(cmd, map[string]string{"error": err.Error()}, err.Error(), false)
		} else if err != nil {
			return err
		}
		result.Plane, result.Height, result.Base, best = f.target[2], place.Base.Z, []float64{place.Base.X, place.Base.Y}, place.Posture
		text = fmt.Sprintf("stand at %.3f, with the arm's base %.3f m above the floor\n", result.Base, result.Height)
	}
	m, err := study.Survey(cmd.Context(), result.Plane-result.Height, f.step)
	if err != nil {
		return err
	}
	if cell := m.Best(); best.Q == nil && cell >= 0 {
		best = m.Cells[cell]
	}
	result.Area = m.Area()
	title := fmt.Sprintf("from %.2f m up, the tip reaches %.2f m² of the plane at %.2f m", result.Height, result.Area, result.Plane)
	text += title
	var marks []spatial.Vec2
	if best.Q == nil {
		result.Error = "the plane is out of reach; try another --plane, --height or --down"
		text += "\n" + result.Error
	} else {
		columns := make([]model.Twist, len(best.Q))
		tip := study.Chain.Jacobian(best.Q, columns).Position
		result.Best = map[string]any{"position": xyz(tip), "q": best.Q, "manipulability": best.Manipulability, "ellipsoids": ellipsoidsJSON(columns)}
		text += fmt.Sprintf("\nmanipulability %.4g at %.3f from the base, with q = %.3f", best.Manipulability, xyz(tip), best.Q)
		marks = append(marks, tip.XY())
	}
	if f.output != "" {
		picture, err := m.Draw(study.Chain.Tree().Model().Name+": "+title, strings.ToLower(strings.TrimPrefix(filepath.Ext(f.output), ".")), marks...)
		if err == nil {
			err = userfile.Write(f.output, picture)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", f.output, err)
		}
		text += "\nwrote " + f.output
	}
	return conclude(cmd, result, text, best.Q != nil)
}
