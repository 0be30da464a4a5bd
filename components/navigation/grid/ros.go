package grid

import (
	"image"
	"image/color"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// unexploredGrey is the pixel value with which ROS saves unknown cells.
const unexploredGrey = 205

// A ROSMap is a map as ROS's map_server reads it.
type ROSMap struct {
	*Map
	// Explored is the same map, except that grey pixels which the thresholds make free are unknown.
	Explored *Map
	Files    []string // the YAML file and the image
	Warnings userfile.Problems
}

type rosFile struct {
	Image      string     `yaml:"image,required"`
	Resolution float64    `yaml:"resolution,required" check:"positive"`
	Origin     [3]float64 `yaml:"origin,required"`
	Occupied   float64    `yaml:"occupied_thresh,required" check:"fraction"`
	Free       float64    `yaml:"free_thresh,required" check:"fraction"`
	Negate     bool       `yaml:"negate"`
	Mode       string     `yaml:"mode"`
}

// ReadROS reads a map's YAML file and the PGM, PNG, JPEG or BMP image that it names.
func ReadROS(path string) (*ROSMap, error) {
	doc, err := userfile.ReadYAML(path)
	if err != nil {
		return nil, err
	}
	file := decodeROS(doc)
	if err := doc.Problems.Err(); err != nil {
		return nil, err
	}
	picture, err := userfile.ReadImage(userfile.Beside(path, file.Image))
	if err != nil {
		doc.Errorf(doc.At("image"), "%v", err)
		return nil, doc.Problems.Err()
	}

	m := &ROSMap{Map: New(Lattice{
		Width: picture.Bounds().Dx(), Height: picture.Bounds().Dy(), Resolution: file.Resolution,
		Origin: spatial.Pose2{X: file.Origin[0], Y: file.Origin[1], Yaw: file.Origin[2]},
	})}
	m.Explored, m.Files = New(m.Lattice), []string{path, userfile.Beside(path, file.Image)}
	greys := 0
	for index := range m.Cells {
		value := meanAt(picture, index%m.Width, m.Height-1-index/m.Width)
		cell := file.classify(value)
		m.Cells[index], m.Explored.Cells[index] = cell, cell
		if cell == Free && value == unexploredGrey {
			m.Explored.Cells[index] = Unknown
			greys++
		}
	}
	// A few such pixels are only the soft edges of a drawing.
	if greys > len(m.Cells)/100 {
		doc.Warnf(doc.At("free_thresh"), "with free_thresh %g, %d grey pixels (205), which ROS saves for unknown, count as free; 0.196 would keep them unknown",
			file.Free, greys)
	}
	m.Warnings = doc.Problems
	return m, nil
}

// meanAt is the mean of a pixel's colour channels, from 0 to 255.
func meanAt(picture image.Image, x, y int) float64 {
	if gray, ok := picture.(*image.Gray); ok {
		return float64(gray.GrayAt(x, y).Y)
	}
	c := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA)
	return (float64(c.R) + float64(c.G) + float64(c.B)) / 3
}

func decodeROS(doc *userfile.Document) rosFile {
	// Other tools add keys of their own, which map_server ignores.
	known := []string{"image", "resolution", "origin", "occupied_thresh", "free_thresh", "negate", "mode"}
	root := doc.Root
	for i, key := range slices.Backward(root.Keys) {
		if _, near := userfile.Nearest(key.Text, known); !near {
			doc.Warnf(key, "%s is not part of a ROS map, and is ignored", key.Text)
			root.Keys, root.Items = slices.Delete(root.Keys, i, i+1), slices.Delete(root.Items, i, i+1)
		}
	}
	file := rosFile{Mode: "trinary"}
	doc.Decode(&file)
	if doc.Problems.Err() != nil {
		return file
	}
	if modes := []string{"trinary", "scale", "raw"}; !slices.Contains(modes, file.Mode) {
		doc.Errorf(doc.At("mode"), "mode is %q; %s", file.Mode, userfile.Suggest(file.Mode, modes))
	}
	if file.Free > file.Occupied {
		doc.Errorf(doc.At("free_thresh"), "free_thresh is above occupied_thresh; the usual values are 0.196 and 0.65")
	}
	if file.Resolution < 0.001 || file.Resolution > 1 {
		doc.Errorf(doc.At("resolution"), "resolution is %g; give a pixel's side in metres, from 0.001 to 1", file.Resolution)
	}
	return file
}

// classify applies map_server's rule to the mean of a pixel's colour channels.
func (f rosFile) classify(value float64) Cell {
	occupancy := (255 - value) / 255
	switch {
	case f.Mode == "raw" && value > 100:
		return Unknown
	case f.Mode == "raw":
		occupancy = value / 100
	case f.Negate:
		occupancy = value / 255
	}
	switch {
	case occupancy > f.Occupied:
		return Occupied
	case occupancy < f.Free:
		return Free
	}
	return Unknown
}
