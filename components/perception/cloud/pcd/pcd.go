// Package pcd reads the Point Cloud Library's file format, in its three encodings: ascii, binary
// and binary_compressed. Memory is taken only for data that the file really holds.
package pcd

import (
	"bytes"
	"encoding/binary"
	"math"
	"regexp"
	"slices"

	"github.com/tactus-robotics/tactus/components/perception/cloud"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// mostBytes limits a file, and its data once unpacked.
const mostBytes = 512 << 20

// A File is a parsed PCD file.
type File struct {
	header
	name string
	data []byte // little-endian values, where the fields say
}

// Read reads a file.
func Read(path string) (*File, error) {
	data, err := userfile.ReadBytes(path, mostBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

var binaryData = regexp.MustCompile(`(?im)^[ \t]*DATA[ \t]+binary`)

// Parse reads a file's bytes, and may keep them. The name is for errors.
func Parse(name string, data []byte) (_ *File, err error) {
	const longestHeader = 1 << 16
	if !binaryData.Match(data[:min(len(data), longestHeader)]) {
		if data, err = userfile.DecodeText(name, data); err != nil {
			return nil, err
		}
	}
	f := &File{name: name}
	if f.header, data, err = parseHeader(name, bytes.TrimPrefix(data, []byte("\uFEFF"))); err != nil {
		return nil, err
	}
	var record int64
	for _, field := range f.fields {
		record += int64(field.size * field.count)
	}
	if record > mostBytes/int64(max(1, f.points)) {
		return nil, userfile.Errorf(name, 0, "%d points of %d bytes are more than the limit of %d MB; is the header right?", f.points, record, mostBytes>>20)
	}
	f.layOut(int(record))
	switch size := f.points * int(record); {
	case f.encoding == "ascii":
		err = f.parseText(data, int(record))
	case size == 0:
	case f.encoding == "binary_compressed":
		err = f.unpack(data, size)
	case len(data) < size:
		err = f.cutShort(len(data), size, "bytes of data")
	default:
		f.data = data
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// layOut places the fields. Compressed data has every point's first field, then every point's
// second; other data goes point by point.
func (f *File) layOut(record int) {
	offset := 0
	for i := range f.fields {
		field := &f.fields[i]
		bytes := field.size * field.count
		if field.start, field.stride = offset, record; f.encoding == "binary_compressed" {
			field.start, field.stride = offset*f.points, bytes
		}
		offset += bytes
	}
}

func (f *File) cutShort(has, needs int, what string) error {
	return userfile.Errorf(f.name, 0, "the file has %d of its %d %s; it is cut short, so copy or save it again", has, needs, what)
}

// unpack reads the packed size, the unpacked size, and then LZF data. Padding may follow.
func (f *File) unpack(data []byte, size int) error {
	const sizes = 8
	if len(data) < sizes {
		return f.cutShort(len(data), sizes, "bytes of sizes")
	}
	packed, unpacked := int64(binary.LittleEndian.Uint32(data)), int64(binary.LittleEndian.Uint32(data[4:]))
	switch data = data[sizes:]; {
	case unpacked != int64(size):
		return userfile.Errorf(f.name, 0, "the data unpacks to %d bytes, but the header's %d points need %d; the file is damaged, so copy or save it again", unpacked, f.points, size)
	case packed > int64(len(data)):
		return f.cutShort(len(data), int(packed), "bytes of compressed data")
	case unpacked <= packed*lzfMostGain:
		if f.data = make([]byte, size); unpackLZF(f.data, data[:packed]) {
			return nil
		}
	}
	return userfile.Errorf(f.name, 0, "the compressed data is damaged; copy or save the file again")
}

func (f *File) field(name string) *field {
	if i := slices.IndexFunc(f.fields, func(f field) bool { return f.name == name }); i >= 0 {
		return &f.fields[i]
	}
	return nil
}

// value is a field's first value at a point.
func (f *File) value(field *field, point int) float64 {
	var raw [8]byte
	at := field.start + point*field.stride
	copy(raw[:], f.data[at:at+field.size])
	bits, unused := binary.LittleEndian.Uint64(raw[:]), 64-8*field.size
	switch {
	case field.kind == 'U':
		return float64(bits)
	case field.kind == 'I':
		return float64(int64(bits) << unused >> unused)
	case field.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// Field returns each point's value of a field, such as "intensity", or nil if there is no such field.
func (f *File) Field(name string) []float64 {
	field := f.field(name)
	if field == nil {
		return nil
	}
	values := make([]float64, f.points)
	for i := range values {
		values[i] = f.value(field, i)
	}
	return values
}

// isColor reports whether a field's bytes are blue, green, red and one more, whatever its type says.
func (f *field) isColor() bool { return (f.name == "rgb" || f.name == "rgba") && f.size == 4 }

// Cloud returns the fields x, y and z, and rgb or rgba if there is one, in the file's order.
func (f *File) Cloud() (*cloud.Cloud, error) {
	x, y, z := f.field("x"), f.field("y"), f.field("z")
	if x == nil || y == nil || z == nil {
		return nil, userfile.Errorf(f.name, 0, "the points have no position; FIELDS must name x, y and z")
	}
	c := &cloud.Cloud{Points: make([]cloud.Point, f.points), Viewpoint: f.viewpoint}
	for i := range c.Points {
		c.Points[i] = cloud.Point{X: float32(f.value(x, i)), Y: float32(f.value(y, i)), Z: float32(f.value(z, i))}
	}
	if i := slices.IndexFunc(f.fields, func(f field) bool { return f.isColor() }); i >= 0 {
		c.RGB = make([]uint8, 0, 3*f.points)
		for point := range f.points {
			bgr := f.data[f.fields[i].start+point*f.fields[i].stride:]
			c.RGB = append(c.RGB, bgr[2], bgr[1], bgr[0])
		}
	}
	return c, nil
}
