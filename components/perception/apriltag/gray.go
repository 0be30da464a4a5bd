package apriltag

import (
	"image"
	"image/draw"

	"github.com/tactus-robotics/tactus/components/device"
)

// luma weighs red, green and blue as ITU-R BT.601 does.
func luma(rgb []uint8) uint8 {
	return uint8((19595*uint32(rgb[0]) + 38470*uint32(rgb[1]) + 7471*uint32(rgb[2]) + 1<<15) >> 16)
}

// FrameGray returns the brightness of a camera's frame.
func FrameGray(frame device.Frame) *image.Gray {
	gray := image.NewGray(image.Rect(0, 0, frame.Width, frame.Height))
	for i := range gray.Pix {
		gray.Pix[i] = luma(frame.RGB[3*i : 3*i+3])
	}
	return gray
}

// Gray returns the brightness of any image, and may share its memory. What is transparent counts
// as white paper. A 16-bit grey image is scaled so that its brightest pixel is white, since cameras
// store 10 or 12 bits in such files.
func Gray(picture image.Image) *image.Gray {
	switch p := picture.(type) {
	case *image.Gray:
		return p
	case *image.YCbCr:
		return &image.Gray{Pix: p.Y, Stride: p.YStride, Rect: p.Rect}
	case *image.Gray16:
		return stretch(p)
	}
	box := picture.Bounds()
	gray, row := image.NewGray(box), image.NewRGBA(image.Rect(0, 0, box.Dx(), 1))
	for y := range box.Dy() {
		draw.Draw(row, row.Rect, picture, box.Min.Add(image.Pt(0, y)), draw.Src)
		for x := range box.Dx() {
			rgba := row.Pix[4*x : 4*x+4] // premultiplied
			gray.Pix[y*gray.Stride+x] = luma(rgba) + (255 - rgba[3])
		}
	}
	return gray
}

func stretch(deep *image.Gray16) *image.Gray {
	box, brightest := deep.Rect, 1
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			brightest = max(brightest, int(deep.Gray16At(x, y).Y))
		}
	}
	gray := image.NewGray(box)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			gray.Pix[gray.PixOffset(x, y)] = uint8((255*int(deep.Gray16At(x, y).Y) + brightest/2) / brightest)
		}
	}
	return gray
}
