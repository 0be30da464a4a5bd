// Package stl reads triangle meshes from STL files, binary or text.
package stl

import (
	"bytes"
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// A Triangle is three corners, in the file's units. Normals are not kept, since exporters get them wrong.
type Triangle [3]spatial.Vec3

const (
	maxFile    = 256 << 20 // five million triangles
	headerSize = 84        // 80 bytes of comment and a count
	facetSize  = 50
)

// Read reads a file, which holds at least one triangle.
func Read(path string) ([]Triangle, error) {
	data, err := userfile.ReadBytes(path, maxFile)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse reads a file's contents. The name is for errors.
func Parse(name string, data []byte) ([]Triangle, error) {
	count := int64(-1)
	if len(data) >= headerSize {
		count = int64(binary.LittleEndian.Uint32(data[headerSize-4:]))
	}
	// A binary file too may begin with "solid", so its length decides. Text in the place of the count
	// would ask for far more bytes than there are.
	if count > 0 && headerSize+facetSize*count <= int64(len(data)) {
		return parseBinary(name, data[headerSize:], int(count))
	}
	if text, err := userfile.DecodeText(name, data); err == nil && startsSolid(text) {
		return parseText(name, string(text))
	}
	if count == 0 {
		return nil, noTriangles(name)
	}
	return nil, userfile.Errorf(name, 0, "this is not an STL file, or it is cut short; export the mesh as STL")
}

func startsSolid(text []byte) bool {
	text = bytes.TrimSpace(text)
	return len(text) >= 5 && strings.EqualFold(string(text[:5]), "solid")
}

func noTriangles(name string) error {
	return userfile.Errorf(name, 0, "the mesh has no triangles; export it again")
}

func parseBinary(name string, facets []byte, count int) ([]Triangle, error) {
	triangles := make([]Triangle, count)
	for i := range triangles {
		for corner := range 3 {
			number := func(axis int) float64 {
				return float64(math.Float32frombits(binary.LittleEndian.Uint32(facets[i*facetSize+12*(corner+1)+4*axis:])))
			}
			triangles[i][corner] = spatial.Vec3{X: number(0), Y: number(1), Z: number(2)}
			if !triangles[i][corner].Finite() {
				return nil, userfile.Errorf(name, 0, "triangle %d has a corner that is not finite; export the mesh again", i+1)
			}
		}
	}
	return triangles, nil
}

func parseText(name, text string) (triangles []Triangle, err error) {
	var corners []spatial.Vec3
	line, ended := 0, false
	for row := range strings.Lines(text) {
		line++
		words := strings.Fields(strings.ToLower(row))
		if len(words) == 0 {
			continue
		}
		switch words[0] {
		case "solid", "endsolid":
			ended = words[0] == "endsolid"
		case "vertex":
			corner, ok := parseVertex(words[1:])
			if !ok {
				return nil, userfile.Errorf(name, line, "a vertex needs three finite numbers; export the mesh again")
			}
			corners, ended = append(corners, corner), false
		case "endloop":
			if len(corners) != 3 {
				return nil, userfile.Errorf(name, line, "this facet has %d vertices; export the mesh as triangles", len(corners))
			}
			triangles, corners = append(triangles, Triangle(corners)), corners[:0]
		}
	}
	if !ended || len(corners) > 0 {
		return nil, userfile.Errorf(name, line, "the file is cut short, with no endsolid; export the mesh again")
	}
	if len(triangles) == 0 {
		return nil, noTriangles(name)
	}
	return triangles, nil
}

func parseVertex(words []string) (spatial.Vec3, bool) {
	var xyz [3]float64
	if len(words) != len(xyz) {
		return spatial.Vec3{}, false
	}
	for i, word := range words {
		var err error
		// Some exporters write the locale's decimal comma.
		if xyz[i], err = strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64); err != nil {
			return spatial.Vec3{}, false
		}
	}
	v := spatial.Vec3{X: xyz[0], Y: xyz[1], Z: xyz[2]}
	return v, v.Finite()
}
