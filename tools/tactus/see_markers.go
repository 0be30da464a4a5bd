package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/perception/apriltag"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// seenMarkers is what see markers prints.
type seenMarkers struct {
	Markers []seenMarker `json:"markers"`
	Micros  int64        `json:"micros"`
}

type seenMarker struct {
	ID        int           `json:"id"`
	Corners   [4][2]float64 `json:"corners"`
	Center    [2]float64    `json:"center"`
	Corrected int           `json:"corrected"`
	*markerPose
}

type markerPose struct {
	Position   [3]float64 `json:"position"`
	Quaternion [4]float64 `json:"quat_xyzw"`
	Ambiguous  bool       `json:"ambiguous"`
}

func seeMarkersCommand() *cobra.Command {
	var output string
	var lens []float64
	var size float64
	cmd := &cobra.Command{
		Use:   "markers IMAGE",
		Short: "Find AprilTag 36h11 markers in a PNG, JPEG, BMP, PGM or PPM image",
		Long: `Find AprilTag 36h11 markers in a PNG, JPEG, BMP, PGM or PPM image.

Corners run bottom left, bottom right, top right, top left of the upright marker's black square.
The centre of the top left pixel is at 0.5, 0.5. With --camera and --size, each marker's pose is
given in the camera's frame: x right, y down, z ahead.`,
		Example: `  tactus see markers photo.jpg -o found.png
  tactus see markers photo.jpg --camera 525,525,319.5,239.5 --size 0.065 --json`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("see markers takes one image, such as: tactus see markers photo.png")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			camera, err := markerCamera(cmd, lens, size)
			if err = errors.Join(err, userfile.Distinct(output, args[0]), userfile.Writable(output)); err != nil {
				return err
			}
			picture, err := userfile.ReadImage(args[0])
			if err != nil {
				return err
			}
			gray := apriltag.Gray(picture)
			start := time.Now()
			found := apriltag.Detect(gray)
			result := seenMarkers{Markers: []seenMarker{}, Micros: time.Since(start).Microseconds()}
			for _, d := range found {
				result.Markers = append(result.Markers, describeMarker(d, camera, size))
			}
			if output != "" {
				if err := userfile.WritePNG(output, apriltag.Draw(gray, found)); err != nil {
					return err
				}
			}
			return conclude(cmd, result, result.String(), true)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "draw the markers into this PNG file")
	cmd.Flags().Float64SliceVar(&lens, "camera", nil, "FX,FY,CX,CY in pixels, as ROS and OpenCV calibrate them")
	cmd.Flags().Float64Var(&size, "size", 0, "the side of the markers' black square, in metres")
	return cmd
}

// markerCamera checks the flags that poses need. Without them it returns the zero value.
func markerCamera(cmd *cobra.Command, lens []float64, size float64) (camera device.Intrinsics, err error) {
	switch given := cmd.Flags().Changed; {
	case !given("camera") && !given("size"):
		return camera, nil
	case len(lens) != 4 || !(min(lens[0], lens[1]) > 0) || slices.ContainsFunc(lens, func(x float64) bool { return !(math.Abs(x) < 1e9) }):
		return camera, errors.New("poses need --camera FX,FY,CX,CY: four numbers in pixels, the first two above 0")
	case !(size > 0 && size < 1e9):
		return camera, errors.New("poses need --size METRES: the side of the markers' black square, above 0")
	}
	return device.Intrinsics{Fx: lens[0], Fy: lens[1], Cx: lens[2], Cy: lens[3]}, nil
}

func describeMarker(d apriltag.Detection, camera device.Intrinsics, size float64) seenMarker {
	marker := seenMarker{ID: d.ID, Center: [2]float64{d.Center().X, d.Center().Y}, Corrected: d.Corrected}
	for i, corner := range d.Corners {
		marker.Corners[i] = [2]float64{corner.X, corner.Y}
	}
	if location, ok := d.Locate(camera, size); ok {
		p := location.MarkerInCamera.Position
		marker.markerPose = &markerPose{[3]float64{p.X, p.Y, p.Z}, location.MarkerInCamera.Rotation.Quaternion(), location.Ambiguous}
	}
	return marker
}

func (s seenMarkers) String() string {
	var text strings.Builder
	for _, m := range s.Markers {
		fmt.Fprintf(&text, "id %3d  corners %6.1f", m.ID, m.Corners)
		if m.markerPose != nil {
			fmt.Fprintf(&text, "  position %6.3f  quat_xyzw %6.3f", m.Position, m.Quaternion)
			if m.Ambiguous {
				text.WriteString(" or its mirror image")
			}
		}
		text.WriteString("\n")
	}
	fmt.Fprintf(&text, "markers of family 36h11: %d, in %.1f ms", len(s.Markers), float64(s.Micros)/1000)
	return text.String()
}
