package record

import (
	"cmp"
	"encoding"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// A Format is how values of a type are written as JSON. For an input it must lose nothing.
type Format[T any] struct {
	Name      string // of the schema, by which a viewer knows what to draw
	Schema    []byte
	Marshal   func(T) ([]byte, error)
	Unmarshal func([]byte) (T, error)
	// Size, if set, is the memory that a large value holds while it waits to be written.
	Size func(T) int
}

// JSON returns the format of encoding/json. It keeps exported fields only, and cannot write a
// float64 that is NaN or infinite: use [Float] where one may be.
func JSON[T any]() Format[T] {
	return Via(reflect.TypeFor[T]().String(), func(value T) T { return value }, func(value T) (T, error) { return value, nil })
}

// Via returns a format that writes a value as the struct W, under a schema's name. From may be nil
// if the values are never read back.
func Via[T, W any](name string, to func(T) W, from func(W) (T, error)) Format[T] {
	schema, _ := json.Marshal(schemaOf(reflect.TypeFor[W](), nil)) // only maps and strings
	return Format[T]{
		Name: name, Schema: schema,
		Marshal: func(value T) ([]byte, error) { return json.Marshal(to(value)) },
		Unmarshal: func(data []byte) (value T, err error) {
			var wire W
			if err := json.Unmarshal(data, &wire); err != nil {
				return value, err
			}
			return from(wire)
		},
	}
}

// A Float is a number that may also be NaN or infinite. Those are written as strings.
type Float float64

// MarshalJSON writes the shortest text that reads back exactly.
func (f Float) MarshalJSON() ([]byte, error) {
	text := strconv.FormatFloat(float64(f), 'g', -1, 64)
	if math.IsNaN(float64(f)) || math.IsInf(float64(f), 0) {
		text = strconv.Quote(text)
	}
	return []byte(text), nil
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (f *Float) UnmarshalJSON(data []byte) error {
	value, err := strconv.ParseFloat(strings.Trim(string(data), `"`), 64)
	*f = Float(value)
	return err
}

// schemaOf describes a type as JSON Schema. What it cannot know, it describes as an object.
func schemaOf(t reflect.Type, enclosing []reflect.Type) map[string]any {
	of := func(kind string) map[string]any { return map[string]any{"type": kind} }
	switch kind := t.Kind(); {
	case slices.Contains(enclosing, t) || t == reflect.TypeFor[json.RawMessage]():
	case t.Implements(reflect.TypeFor[encoding.TextMarshaler]()) || kind == reflect.String:
		return of("string")
	case kind == reflect.Bool:
		return of("boolean")
	case kind >= reflect.Int && kind <= reflect.Uint64:
		return of("integer")
	case kind == reflect.Float32 || kind == reflect.Float64:
		return of("number")
	case kind == reflect.Pointer:
		return schemaOf(t.Elem(), append(enclosing, t))
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		return map[string]any{"type": "string", "contentEncoding": "base64"}
	case kind == reflect.Slice || kind == reflect.Array:
		return map[string]any{"type": "array", "items": schemaOf(t.Elem(), append(enclosing, t))}
	case kind == reflect.Struct:
		properties := map[string]any{}
		for _, field := range reflect.VisibleFields(t) {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if field.IsExported() && name != "-" && (!field.Anonymous || name != "") {
				properties[cmp.Or(name, field.Name)] = schemaOf(field.Type, append(enclosing, t))
			}
		}
		return map[string]any{"type": "object", "properties": properties}
	}
	return map[string]any{"type": "object", "properties": map[string]any{}}
}
