package userfile

import (
	"bytes"
	"errors"
	"image"
	_ "image/jpeg" // for image.Decode
	"image/png"
	"io"
	"strings"

	_ "golang.org/x/image/bmp" // for image.Decode
)

// MaxPixels is the size of the largest image that is read: 8,000 × 8,000.
const MaxPixels = 64_000_000

// densest is the most pixels that a byte of each format can hold. A header that claims more is
// refused before any memory is spent on it.
var densest = map[string]int{
	"png":  8 * 1032, // one bit a pixel, at deflate's best ratio
	"jpeg": 8 * 64,   // one bit for each block of 8 × 8
	"bmp":  8,
}

// ReadImage reads a PNG, JPEG, BMP, PGM or PPM file, whatever its name ends in.
func ReadImage(path string) (image.Image, error) {
	data, err := ReadBytes(path, 4*MaxPixels)
	if err != nil {
		return nil, err
	}
	return DecodeImage(path, data)
}

// DecodeImage decodes the content of such a file. The name is for errors.
func DecodeImage(name string, data []byte) (image.Image, error) {
	if isNetpbm(data) {
		return decodeNetpbm(name, data)
	}
	config, format, err := image.DecodeConfig(bytes.NewReader(data))
	var decoded image.Image
	switch {
	case errors.Is(err, image.ErrFormat):
		return nil, Errorf(name, 0, "this is not a PNG, JPEG, BMP, PGM or PPM image; save it as one of those")
	case err != nil:
	case checkSize(name, config.Width, config.Height) != nil:
		return nil, checkSize(name, config.Width, config.Height)
	case densest[format] > 0 && config.Width*config.Height/densest[format] > len(data):
		return nil, cutShort(name, config.Width, config.Height)
	default:
		decoded, _, err = image.Decode(bytes.NewReader(data))
	}
	switch {
	case err == nil:
		return decoded, nil
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return nil, Errorf(name, 0, "the file is cut short; copy or save it again")
	default:
		return nil, Errorf(name, 0, "the %s image is damaged, cut short or of a rare kind (%v); copy it again, or save it as a plain PNG", strings.ToUpper(format), err)
	}
}

func checkSize(name string, width, height int) error {
	if width < 1 || height < 1 || width > MaxPixels/height {
		return Errorf(name, 0, "the image claims %d × %d pixels, and may have 1 to %d; scale it down, or save it again", width, height, MaxPixels)
	}
	return nil
}

func cutShort(name string, width, height int) error {
	return Errorf(name, 0, "the file is cut short of the %d × %d pixels that it claims; copy or save it again", width, height)
}

// WritePNG replaces a file with a picture, as [Write] does.
func WritePNG(path string, picture image.Image) error {
	var data bytes.Buffer
	if err := png.Encode(&data, picture); err != nil {
		return fileError(path, "write", err)
	}
	return Write(path, data.Bytes())
}
