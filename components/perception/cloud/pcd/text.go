package pcd

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// parseText turns ascii data, a line a point, into binary records.
func (f *File) parseText(text []byte, record int) error {
	values := 0
	for _, field := range f.fields {
		values += field.count
	}
	number := f.lines
	var words [][]byte
	for line := range bytes.Lines(text) {
		number++
		if words = slices.AppendSeq(words[:0], bytes.FieldsSeq(line)); len(words) == 0 || words[0][0] == '#' {
			continue
		} else if len(f.data) == f.points*record {
			return userfile.Errorf(f.name, number, "there are more points than the header's %d; correct POINTS, WIDTH and HEIGHT", f.points)
		} else if len(words) != values {
			return userfile.Errorf(f.name, number, "the line has %d values, but the header's fields need %d; is the file cut short?", len(words), values)
		}
		rest := words
		for _, field := range f.fields {
			for _, word := range rest[:field.count] {
				bits, ok := field.parse(string(word))
				if !ok {
					return userfile.Errorf(f.name, number, "%.20s is %.20q, which is no number of TYPE %c and SIZE %d; write decimals with a point, as in 0.5", field.name, word, field.kind, field.size)
				}
				f.data = binary.LittleEndian.AppendUint64(f.data, bits)[:len(f.data)+field.size]
			}
			rest = rest[field.count:]
		}
	}
	if has := len(f.data) / record; has < f.points {
		return f.cutShort(has, f.points, "points")
	}
	return nil
}

// parse returns the bits of a value.
func (f *field) parse(word string) (bits uint64, ok bool) {
	// Writers give a colour as a whole number, even where the header calls it a float.
	if f.kind == 'U' || f.isColor() {
		if bits, err := strconv.ParseUint(word, 10, 8*f.size); err == nil || f.kind == 'U' {
			return bits, err == nil
		}
	}
	if f.kind == 'I' {
		whole, err := strconv.ParseInt(word, 10, 8*f.size)
		return uint64(whole), err == nil
	}
	x, err := strconv.ParseFloat(word, 8*f.size)
	if err != nil { // C libraries also print -nan, -nan(ind) and 1.#QNAN
		if !strings.Contains(strings.ToLower(word), "nan") {
			return 0, false
		}
		x = math.NaN()
	}
	if f.size == 4 {
		return uint64(math.Float32bits(float32(x))), true
	}
	return math.Float64bits(x), true
}
