package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception/recognize"
	"github.com/tactus-robotics/tactus/components/perception/segment"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// seenObjects is what see objects prints.
type seenObjects struct {
	Plane    *[4]float64  `json:"plane"` // the first of the supports, or null
	Supports [][4]float64 `json:"supports"`
	Objects  []seenObject `json:"objects"`
	Micros   int64        `json:"micros"`
}

type seenObject struct {
	Name     string     `json:"name,omitempty"`
	Centroid [3]float64 `json:"centroid"`
	Box      seenBox    `json:"box"`
	Round    bool       `json:"round"`
	Cut      bool       `json:"cut"`
	Support  int        `json:"support"`
	Indices  []int      `json:"indices"`
}

type seenBox struct {
	Position   [3]float64 `json:"position"`
	Quaternion [4]float64 `json:"quat_xyzw"`
	Size       [3]float64 `json:"size"`
}

func seeObjectsCommand() *cobra.Command {
	var input depthFlags
	var output, taught string
	cmd := &cobra.Command{
		Use:   "objects FILE",
		Short: "Find tables and the objects on them, in a PCD cloud or a 16-bit depth PNG",
		Long: `Find tables and the objects on them, in a PCD cloud or a 16-bit depth PNG.

Results are in the cloud's frame, or in a depth image's camera frame: x right, y down, z ahead.
For the plane a b c d, ax + by + cz + d is a point's height. Objects are numbered from 0, nearest
first, and their indices count the file's points, or its pixels row by row.`,
		Example: `  tactus see objects table.pcd -o found.png
  tactus see objects depth.png --color color.png --camera 615,615,320,240 --taught objects.yaml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("see objects takes one cloud or depth image, such as: tactus see objects table.pcd")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			err := errors.Join(userfile.Distinct(output, args[0], input.color, taught), userfile.Writable(output))
			var examples []home.Example
			if err == nil && taught != "" {
				examples, err = home.ReadTaught(taught)
			}
			if err != nil {
				return err
			}
			seen, err := input.read(cmd, args[0])
			if err != nil {
				return err
			}
			start := time.Now()
			scene, err := seen.segment(cmd)
			if err != nil {
				return err
			}
			result := describeScene(scene, seen.rgb, home.Teach(nil, examples))
			result.Micros = time.Since(start).Microseconds()
			if err := seen.draw(output, scene, result.label); err != nil {
				return err
			}
			return conclude(cmd, result, result.String(), true)
		},
	}
	input.declare(cmd)
	cmd.Flags().StringVarP(&output, "output", "o", "", "draw the objects into this PNG file")
	cmd.Flags().StringVar(&taught, "taught", "", "name the objects by this file, which see teach writes")
	return cmd
}

func describeScene(scene *segment.Scene, rgb []uint8, catalog []home.Kind) seenObjects {
	result := seenObjects{Supports: [][4]float64{}, Objects: []seenObject{}}
	for _, s := range scene.Supports {
		result.Supports = append(result.Supports, [4]float64{s.Normal.X, s.Normal.Y, s.Normal.Z, s.Offset})
		result.Plane = &result.Supports[0]
	}
	for _, o := range scene.Objects {
		pose, size := scene.Box(o)
		object := seenObject{
			Centroid: [3]float64{o.Centroid.X, o.Centroid.Y, o.Centroid.Z},
			Box:      seenBox{[3]float64{pose.Position.X, pose.Position.Y, pose.Position.Z}, pose.Rotation.Quaternion(), [3]float64{size.X, size.Y, size.Z}},
			Round:    o.Shape.Round, Cut: o.Cut, Support: o.Support, Indices: o.Indices,
		}
		if len(catalog) > 0 {
			object.Name = recognize.Describe(o, rgb).Name(catalog)
		}
		result.Objects = append(result.Objects, object)
	}
	return result
}

func (s seenObjects) label(object int) string {
	return strings.TrimSpace(fmt.Sprint(object, " ", s.Objects[object].Name))
}

// list has a line for each object.
func (s seenObjects) list() string {
	var text strings.Builder
	for i, o := range s.Objects {
		shape := map[bool]string{true: "cylinder", false: "box"}[o.Round]
		line := fmt.Sprintf("%3d  %-8s %5.3f  centroid %6.3f  on support %d  %6d points  %s", i, shape, o.Box.Size, o.Centroid, o.Support, len(o.Indices), o.Name)
		if o.Cut {
			line += "(partly out of view)"
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}

func (s seenObjects) String() string {
	var text strings.Builder
	for i, plane := range s.Supports {
		fmt.Fprintf(&text, "support %d  plane %7.4f\n", i, plane)
	}
	if s.Plane == nil {
		text.WriteString("no level surface is in view\n")
	}
	fmt.Fprintf(&text, "%sobjects: %d, in %.1f ms", s.list(), len(s.Objects), float64(s.Micros)/1000)
	return text.String()
}
