package cloud

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// mostPixels is the size of the largest depth image: 4096 × 4096.
const mostPixels = 1 << 24

// CheckFrame reports a frame whose parts do not fit each other. Its RGB may be nil.
func CheckFrame(frame device.Frame) error {
	pixels := len(frame.Depth)
	if frame.Width < 1 || frame.Height != pixels/frame.Width || pixels != frame.Width*frame.Height || pixels == 0 || frame.RGB != nil && len(frame.RGB) != 3*pixels {
		return fmt.Errorf("a frame of %d × %d pixels has %d depths and %d colour bytes", frame.Width, frame.Height, pixels, len(frame.RGB))
	}
	const shortest, longest = 4, 1e5 // focal lengths, and the furthest that the centre may lie
	if !(min(frame.Fx, frame.Fy) >= shortest && max(frame.Fx, frame.Fy, math.Abs(frame.Cx), math.Abs(frame.Cy)) <= longest) {
		return fmt.Errorf("no camera has the intrinsics fx %g, fy %g, cx %g, cy %g; give them in pixels", frame.Fx, frame.Fy, frame.Cx, frame.Cy)
	}
	return nil
}

// Images names the files of a saved frame.
type Images struct {
	Depth string // a PNG of 16-bit grey, in which 0 is no reading
	Color string // if not empty, a PNG or JPEG that is registered to it
	// PerMetre is the value of a depth of one metre. Zero stands for 1000.
	PerMetre float64
	// Camera's size is ignored. Its zero value stands for a Kinect's or an Xtion's: a focal length
	// of 525 pixels at a width of 640, about the image's centre.
	Camera device.Intrinsics
}

// Read reads the frame.
func (files Images) Read() (frame device.Frame, err error) {
	if files.PerMetre == 0 {
		files.PerMetre = 1000
	} else if !(files.PerMetre >= 1 && files.PerMetre <= 1e6) {
		return frame, userfile.Errorf(files.Depth, 0, "a depth of one metre cannot have the value %g; use 1000 for millimetres", files.PerMetre)
	}
	picture, err := userfile.ReadImage(files.Depth)
	if err != nil {
		return frame, err
	}
	depths, ok := picture.(*image.Gray16)
	size := picture.Bounds().Size()
	if !ok {
		return frame, userfile.Errorf(files.Depth, 0, "this is no depth image; save the depths as a PNG of 16-bit grey, in millimetres")
	} else if size.X*size.Y > mostPixels {
		return frame, userfile.Errorf(files.Depth, 0, "the image has %d × %d pixels, and the limit is %d; scale it down", size.X, size.Y, mostPixels)
	}
	if frame.Intrinsics = files.Camera; files.Camera == (device.Intrinsics{}) {
		focal := 525 * float64(max(size.X, size.Y)) / 640
		frame.Intrinsics = device.Intrinsics{Fx: focal, Fy: focal, Cx: float64(size.X-1) / 2, Cy: float64(size.Y-1) / 2}
	}
	frame.Width, frame.Height, frame.Depth = size.X, size.Y, make([]uint16, size.X*size.Y)
	for pixel := range frame.Depth {
		// The largest value is another way of saying that there is no reading.
		value := depths.Gray16At(pixel%size.X, pixel/size.X).Y
		if millimetres := math.Round(1000 * float64(value) / files.PerMetre); millimetres < math.MaxUint16 && value < math.MaxUint16 {
			frame.Depth[pixel] = uint16(millimetres)
		}
	}
	if err := CheckFrame(frame); err != nil {
		return frame, userfile.Errorf(files.Depth, 0, "%v", err)
	}
	if files.Color != "" {
		frame.RGB, err = readColors(files.Color, size)
	}
	return frame, err
}

func readColors(path string, size image.Point) ([]uint8, error) {
	picture, err := userfile.ReadImage(path)
	if err != nil {
		return nil, err
	}
	box := picture.Bounds()
	if box.Size() != size {
		return nil, userfile.Errorf(path, 0, "the image has %d × %d pixels, but the depth image %d × %d; give the colours as registered to the depths", box.Dx(), box.Dy(), size.X, size.Y)
	}
	rgb := make([]uint8, 0, 3*size.X*size.Y)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			c := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA)
			rgb = append(rgb, c.R, c.G, c.B)
		}
	}
	return rgb, nil
}
