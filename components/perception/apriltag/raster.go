package apriltag

import (
	"encoding/binary"
	"image"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A raster is a grey image whose top left corner is at 0, 0.
type raster struct {
	width, height, stride int
	pixels                []uint8
}

func newRaster(picture *image.Gray) *raster {
	return &raster{picture.Rect.Dx(), picture.Rect.Dy(), picture.Stride, picture.Pix}
}

// blankRaster leaves room for whole words in each row.
func blankRaster(width, height int) *raster {
	stride := (width + 7) &^ 7
	return &raster{width, height, stride, make([]uint8, stride*height)}
}

func (r *raster) row(y int) []uint8 { return r.pixels[y*r.stride:][:r.width] }

// at interpolates the brightness at a point. Beyond the image, its outermost pixels go on.
func (r *raster) at(p spatial.Vec2) float64 {
	x, dx := split(p.X, r.width)
	y, dy := split(p.Y, r.height)
	above := r.pixels[y*r.stride+x:]
	below := above[r.stride:]
	top := float64(above[0]) + dx*float64(int(above[1])-int(above[0]))
	bottom := float64(below[0]) + dx*float64(int(below[1])-int(below[0]))
	return top + dy*(bottom-top)
}

// split returns the pixel whose centre precedes a coordinate, and the share of the way to the next.
func split(coordinate float64, size int) (pixel int, share float64) {
	if coordinate -= 0.5; !(coordinate > 0) {
		return 0, 0
	}
	if coordinate >= float64(size-1) {
		return size - 2, 1
	}
	pixel = int(coordinate)
	return pixel, coordinate - float64(pixel)
}

// halved returns the means of blocks of 2 × 2 pixels.
func (r *raster) halved() *raster {
	half := blankRaster(r.width/2, r.height/2)
	for y := range half.height {
		above, below, out := r.row(2*y), r.row(2*y+1), half.pixels[y*half.stride:]
		for x := 0; x < half.width; x += 4 {
			binary.LittleEndian.PutUint32(out[x:], means(pack(above, 2*x), pack(below, 2*x)))
		}
	}
	return half
}
