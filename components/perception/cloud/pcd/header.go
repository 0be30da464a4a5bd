package pcd

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

const (
	mostPoints      = 1 << 24 // sixteen times a large depth image
	mostFieldValues = 1 << 12 // in one field of one point; descriptors have up to 2,000
)

// A field is one property of every point.
type field struct {
	name        string
	kind        byte // F for floating point, I for signed, U for unsigned
	size, count int  // bytes a value, and values a point
	// The first value of point i is at start + i·stride in the data.
	start, stride int
}

type header struct {
	fields    []field
	points    int
	viewpoint spatial.Vec3
	encoding  string
	lines     int // that the header takes
}

// An entry is a line of the header, without its keyword.
type entry struct {
	line  int
	words []string
}

// entries are a header's lines by keyword.
type entries struct {
	file string
	of   map[string]entry
}

var keywords = []string{"VERSION", "FIELDS", "COLUMNS", "SIZE", "TYPE", "COUNT", "WIDTH", "HEIGHT", "VIEWPOINT", "POINTS", "DATA"}

// parseHeader reads up to the DATA line, and returns what follows it.
func parseHeader(name string, data []byte) (h header, rest []byte, err error) {
	e := entries{name, map[string]entry{}}
	for e.of["DATA"].line == 0 {
		if len(data) == 0 {
			return h, nil, userfile.Errorf(name, h.lines, "the file ends before the header's DATA line; it is cut short, or is no PCD file")
		}
		var line []byte
		line, data, _ = bytes.Cut(data, []byte("\n"))
		line, _, _ = bytes.Cut(line, []byte("#"))
		h.lines++
		words := strings.Fields(string(line))
		if len(words) == 0 {
			continue
		}
		keyword := strings.Replace(strings.ToUpper(words[0]), "COLUMNS", "FIELDS", 1) // its name before version 0.7
		if !slices.Contains(keywords, keyword) {
			return h, nil, userfile.Errorf(name, h.lines, "%.20q starts no line of a PCD header; is it the right file?", words[0])
		}
		e.of[keyword] = entry{h.lines, words[1:]}
	}
	h.encoding = strings.ToLower(strings.Join(e.of["DATA"].words, " "))
	if !slices.Contains([]string{"ascii", "binary", "binary_compressed"}, h.encoding) {
		return h, nil, e.errorf("DATA", "DATA is %.20q; use ascii, binary or binary_compressed", h.encoding)
	}
	if h.fields, err = e.fields(); err != nil {
		return h, nil, err
	}
	if h.points, err = e.points(); err != nil {
		return h, nil, err
	}
	h.viewpoint, err = e.viewpoint()
	return h, data, err
}

func (e entries) errorf(keyword, format string, args ...any) error {
	return userfile.Errorf(e.file, e.of[keyword].line, format, args...)
}

// list returns a line's words, which must be count. A missing line gives that many of a default.
func (e entries) list(keyword string, count int, fallback string) ([]string, error) {
	given, ok := e.of[keyword]
	if !ok {
		return slices.Repeat([]string{fallback}, count), nil
	} else if len(given.words) != count {
		return nil, e.errorf(keyword, "%s has %d values; it needs %d", keyword, len(given.words), count)
	}
	return given.words, nil
}

// numbers is list for whole numbers up to a limit.
func (e entries) numbers(keyword string, count, fallback, most int) ([]int, error) {
	words, err := e.list(keyword, count, strconv.Itoa(fallback))
	numbers := make([]int, len(words))
	for i, word := range words {
		if numbers[i], err = strconv.Atoi(word); err != nil || numbers[i] < 0 || numbers[i] > most {
			return nil, e.errorf(keyword, "%s is %.20q; it must be a whole number from 0 to %d", keyword, word, most)
		}
	}
	return numbers, err
}

func (e entries) fields() ([]field, error) {
	names := e.of["FIELDS"].words
	if len(names) == 0 {
		return nil, e.errorf("FIELDS", "the header names no fields; it needs a line such as FIELDS x y z rgb")
	}
	sizes, err := e.numbers("SIZE", len(names), 4, 8)
	if err != nil {
		return nil, err
	}
	counts, err := e.numbers("COUNT", len(names), 1, mostFieldValues)
	if err != nil {
		return nil, err
	}
	kinds, err := e.list("TYPE", len(names), "F")
	if err != nil {
		return nil, err
	}
	fields := make([]field, len(names))
	for i, name := range names {
		kind := strings.ToUpper(kinds[i])
		if !slices.Contains([]string{"F4", "F8", "I1", "I2", "I4", "I8", "U1", "U2", "U4", "U8"}, kind+strconv.Itoa(sizes[i])) || len(kind) != 1 {
			return nil, e.errorf("TYPE", "field %.20s has TYPE %.20s and SIZE %d; use F with 4 or 8, or I or U with 1, 2, 4 or 8", name, kind, sizes[i])
		} else if counts[i] == 0 {
			return nil, e.errorf("COUNT", "field %.20s has COUNT 0; use 1 or more", name)
		}
		fields[i] = field{name: strings.ToLower(name), kind: kind[0], size: sizes[i], count: counts[i]}
	}
	return fields, nil
}

// points is the number of points, which POINTS or WIDTH × HEIGHT gives, or both alike.
func (e entries) points() (int, error) {
	var given [3]int64
	for i, keyword := range []string{"WIDTH", "HEIGHT", "POINTS"} {
		number, err := e.numbers(keyword, 1, 1, mostPoints)
		if err != nil {
			return 0, err
		}
		given[i] = int64(number[0])
	}
	grid, points := given[0]*given[1], given[2]
	switch hasGrid, hasPoints := e.of["WIDTH"].line > 0, e.of["POINTS"].line > 0; {
	case !hasGrid && !hasPoints:
		return 0, e.errorf("DATA", "the header has neither POINTS nor WIDTH; add the number of points")
	case !hasGrid:
		return int(points), nil
	case hasPoints && points != grid:
		return 0, e.errorf("POINTS", "POINTS is %d, but WIDTH × HEIGHT is %d; correct the header", points, grid)
	case grid > mostPoints:
		return 0, e.errorf("WIDTH", "WIDTH × HEIGHT is %d, and the limit is %d points; is the header right?", grid, mostPoints)
	}
	return int(grid), nil
}

// viewpoint is the position in the VIEWPOINT line. Its rotation is of no use, since writers
// disagree on whether it is of an optical frame.
func (e entries) viewpoint() (at spatial.Vec3, err error) {
	words, err := e.list("VIEWPOINT", 7, "0")
	if err != nil {
		return at, err
	}
	for i, coordinate := range []*float64{&at.X, &at.Y, &at.Z} {
		if *coordinate, err = strconv.ParseFloat(words[i], 64); err != nil || !at.Finite() {
			return at, e.errorf("VIEWPOINT", "VIEWPOINT has %.20q; use finite numbers, as in 0 0 0 1 0 0 0", words[i])
		}
	}
	return at, nil
}
