package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/perception/cloud"
	"github.com/tactus-robotics/tactus/components/perception/cloud/pcd"
	"github.com/tactus-robotics/tactus/components/perception/segment"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// depthFlags say how see objects and see teach read their file.
type depthFlags struct {
	color              string
	lens, up           []float64
	perMetre, maxDepth float64
}

func (f *depthFlags) declare(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.color, "color", "", "the PNG or JPEG image that is registered to a depth image")
	cmd.Flags().Float64SliceVar(&f.lens, "camera", nil, "a depth image's FX,FY,CX,CY in pixels (default a Kinect's)")
	cmd.Flags().Float64Var(&f.perMetre, "depth-scale", 1000, "a depth image's value for one metre")
	cmd.Flags().Float64SliceVar(&f.up, "up", nil, "X,Y,Z of the direction against gravity (default from the largest upward plane)")
	cmd.Flags().Float64Var(&f.maxDepth, "max-depth", 0, "ignore what is further, in metres")
}

// A sight is a file's content, as either a cloud or a frame, and what is known of it.
type sight struct {
	path    string
	cloud   *cloud.Cloud
	frame   device.Frame
	rgb     []uint8
	options segment.Options
}

func (f *depthFlags) read(cmd *cobra.Command, path string) (s *sight, err error) {
	given := cmd.Flags().Changed
	s = &sight{path: path, options: segment.Options{MaxDepth: f.maxDepth}}
	if !(f.maxDepth >= 0) {
		return nil, errors.New("--max-depth takes a distance in metres, above 0")
	}
	if len(f.up) == 3 {
		s.options.Up = spatial.Vec3{X: f.up[0], Y: f.up[1], Z: f.up[2]}
	}
	if length := s.options.Up.Norm(); given("up") && (!(length > 0) || math.IsInf(length, 0)) {
		return nil, errors.New("--up takes a direction X,Y,Z in the file's frame, such as 0,-1,0 for a level camera")
	}
	if slices.Contains([]string{".png", ".jpg", ".jpeg", ".bmp"}, strings.ToLower(filepath.Ext(path))) {
		s.frame, err = f.readImages(cmd, path)
		s.rgb = s.frame.RGB
		return s, err
	}
	for _, flag := range []string{"color", "camera", "depth-scale"} {
		if given(flag) {
			return nil, fmt.Errorf("--%s is for a depth image, but %s is no .png file; leave it out for a point cloud", flag, path)
		}
	}
	file, err := pcd.Read(path)
	if err != nil {
		return nil, err
	}
	if s.cloud, err = file.Cloud(); err != nil {
		return nil, err
	}
	s.rgb = s.cloud.RGB
	return s, nil
}

func (f *depthFlags) readImages(cmd *cobra.Command, path string) (device.Frame, error) {
	files := cloud.Images{Depth: path, Color: f.color, PerMetre: f.perMetre}
	if cmd.Flags().Changed("camera") {
		if len(f.lens) != 4 || f.lens[0] == 0 {
			return device.Frame{}, errors.New("--camera takes FX,FY,CX,CY: four numbers in pixels, the first two above 0")
		}
		files.Camera = device.Intrinsics{Fx: f.lens[0], Fy: f.lens[1], Cx: f.lens[2], Cy: f.lens[3]}
	}
	if f.perMetre == 0 {
		return device.Frame{}, errors.New("--depth-scale cannot be 0; use 1000 for millimetres")
	}
	return files.Read()
}

// segment finds the scene, and warns of a cloud that is not one view.
func (s *sight) segment(cmd *cobra.Command) (scene *segment.Scene, err error) {
	const muchHidden = 0.1
	if s.cloud != nil {
		scene, err = segment.Cloud(s.cloud, s.options)
	} else {
		scene, err = segment.Frame(s.frame, s.options)
	}
	if err != nil {
		return nil, userfile.Errorf(s.path, 0, "%v", err)
	}
	if scene.Hidden > muchHidden {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: warning: %.0f%% of the points lie behind others and are left out; give one view, with the sensor's position as VIEWPOINT\n", s.path, 100*scene.Hidden)
	}
	return scene, nil
}

// draw writes the scene as a PNG file, unless the path is empty.
func (s *sight) draw(path string, scene *segment.Scene, label func(object int) string) error {
	if path == "" {
		return nil
	}
	points := s.cloud
	if points == nil {
		points = cloud.FromFrame(s.frame)
	}
	picture, err := scene.Draw(points, label)
	if err != nil {
		return userfile.Errorf(path, 0, "cannot draw: %v", err)
	}
	return userfile.WritePNG(path, picture)
}
