package userfile

import (
	"bytes"
	"encoding/binary"
	"image"
	"strconv"
)

func isNetpbm(data []byte) bool {
	return len(data) > 2 && data[0] == 'P' && bytes.ContainsAny(data[1:2], "2356") && bytes.ContainsAny(data[2:3], " \t\r\n#")
}

// decodeNetpbm reads PGM and PPM, as text (P2, P3) or binary (P5, P6). Samples are scaled to the
// greatest value that the header gives.
func decodeNetpbm(name string, data []byte) (image.Image, error) {
	channels := 1
	if data[1] == '3' || data[1] == '6' {
		channels = 3
	}
	r := netpbmReader{rest: data[2:]}
	width, height, white := r.number(), r.number(), r.number()
	if r.failed || white < 1 || white > 0xFFFF {
		return nil, Errorf(name, 0, "the header should give the width, the height and a greatest value up to 65535; save the image again")
	}
	if err := checkSize(name, width, height); err != nil {
		return nil, err
	}
	next, sampleBytes := r.number, 1
	if data[1] >= '5' {
		if white > 0xFF {
			sampleBytes = 2
		}
		r.rest = r.rest[min(1, len(r.rest)):] // one white space ends the header
		next = func() int { return r.binary(sampleBytes) }
	}
	if len(r.rest) < width*height*channels*sampleBytes {
		return nil, cutShort(name, width, height)
	}
	picture, set := netpbmImage(image.Rect(0, 0, width, height), channels, white)
	for i := range width * height * channels {
		sample := next()
		if pixel := i / channels; r.failed || sample > white {
			return nil, Errorf(name, 0, "the pixel in row %d, column %d is missing or not a number up to %d; save the image again", pixel/width+1, pixel%width+1, white)
		}
		set(i, sample)
	}
	return picture, nil
}

// netpbmImage returns an image that can hold the samples, and a function that sets each by its place.
func netpbmImage(box image.Rectangle, channels, white int) (image.Image, func(i, sample int)) {
	put := func(to []uint8, sample int) { binary.BigEndian.PutUint16(to, uint16((sample*0xFFFF+white/2)/white)) }
	switch {
	case channels == 1 && white == 0xFF:
		gray := image.NewGray(box)
		return gray, func(i, sample int) { gray.Pix[i] = uint8(sample) }
	case channels == 1 && white == 0xFFFF: // the only one that can be taken for a depth image, since it is not scaled
		deep := image.NewGray16(box)
		return deep, func(i, sample int) { put(deep.Pix[2*i:], sample) }
	}
	colored := image.NewRGBA64(box)
	return colored, func(i, sample int) {
		pixel := colored.Pix[8*(i/channels):]
		for channel := i % channels; channel < 3; channel += channels {
			put(pixel[2*channel:], sample)
		}
		put(pixel[6:], white)
	}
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
