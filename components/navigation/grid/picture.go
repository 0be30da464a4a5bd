package grid

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/jpeg" // for image.Decode
	_ "image/png"  // for image.Decode
	"strconv"

	_ "golang.org/x/image/bmp" // for image.Decode

	"github.com/tactus-robotics/tactus/components/userfile"
)

// mostPixels allows a map of 8,000 × 8,000: 400 m across at the usual resolution.
const mostPixels = 64_000_000

// A picture holds the mean of each pixel's colour channels, from 0 to 255, top row first.
type picture struct {
	width, height int
	values        []float32
}

func readPicture(path string) (picture, error) {
	data, err := userfile.ReadBytes(path, 4*mostPixels)
	if err != nil {
		return picture{}, err
	}
	decode := decodeImage
	if len(data) > 2 && data[0] == 'P' && bytes.ContainsAny(data[1:2], "2356") {
		decode = decodeNetpbm
	}
	p, err := decode(data)
	if err != nil {
		return picture{}, fmt.Errorf("%s: %w; save the map again as PGM or PNG", path, err)
	}
	return p, nil
}

func checkSize(width, height int) error {
	if width < 1 || height < 1 || width > mostPixels/height {
		return fmt.Errorf("the image claims %d × %d pixels, and a map may have 1 to %d", width, height, mostPixels)
	}
	return nil
}

func decodeImage(data []byte) (picture, error) {
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err == nil {
		err = checkSize(config.Width, config.Height)
	}
	if err != nil {
		return picture{}, err
	}
	decoded, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return picture{}, err
	}
	box := decoded.Bounds()
	p := picture{box.Dx(), box.Dy(), make([]float32, 0, box.Dx()*box.Dy())}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			c := color.NRGBAModel.Convert(decoded.At(x, y)).(color.NRGBA)
			p.values = append(p.values, (float32(c.R)+float32(c.G)+float32(c.B))/3)
		}
	}
	return p, nil
}

// decodeNetpbm reads PGM and PPM, as text (P2, P3) or binary (P5, P6).
func decodeNetpbm(data []byte) (picture, error) {
	binary, channels := data[1] >= '5', 1
	if data[1] == '3' || data[1] == '6' {
		channels = 3
	}
	r := netpbmReader{rest: data[2:]}
	width, height, white := r.number(), r.number(), r.number()
	if r.failed || white < 1 || white > 65535 {
		return picture{}, errors.New("the header should give the width, the height and a greatest value up to 65535")
	}
	if err := checkSize(width, height); err != nil {
		return picture{}, err
	}
	next, sampleBytes := r.number, 1
	if binary {
		if white > 255 {
			sampleBytes = 2
		}
		r.rest = r.rest[min(1, len(r.rest)):] // one white space ends the header
		next = func() int { return r.binary(sampleBytes) }
	}
	if len(r.rest) < width*height*channels*sampleBytes {
		return picture{}, fmt.Errorf("the file is cut short of its %d × %d pixels", width, height)
	}
	p := picture{width, height, make([]float32, width*height)}
	for i := range p.values {
		sum := 0
		for range channels {
			sum += next()
		}
		if r.failed || sum > white*channels {
			return picture{}, fmt.Errorf("the pixel in row %d, column %d is missing or not a number up to %d", i/width+1, i%width+1, white)
		}
		p.values[i] = float32(sum*255) / float32(white*channels)
	}
	return p, nil
}

type netpbmReader struct {
	rest   []byte
	failed bool
}

// number reads a decimal number, after white space and comments.
func (r *netpbmReader) number() int {
	r.rest = bytes.TrimLeft(r.rest, " \t\r\n")
	for len(r.rest) > 0 && r.rest[0] == '#' {
		_, r.rest, _ = bytes.Cut(r.rest, []byte("\n"))
		r.rest = bytes.TrimLeft(r.rest, " \t\r\n")
	}
	after := bytes.TrimLeft(r.rest, "0123456789")
	value, err := strconv.ParseUint(string(r.rest[:len(r.rest)-len(after)]), 10, 30)
	r.rest, r.failed = after, r.failed || err != nil
	return int(value)
}

func (r *netpbmReader) binary(size int) (value int) {
	for _, b := range r.rest[:size] {
		value = value<<8 | int(b)
	}
	r.rest = r.rest[size:]
	return value
}
