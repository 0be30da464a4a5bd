package live

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A result is a results method or a variable, with its value as short text.
type result [2]string

// errorResults are the methods that return only an error and are yet taken for results. Any other
// may be a Close or a Reset.
var errorResults = []string{"Reason", "Err"}

// results calls the results methods that take no arguments, on a shallow copy of a component.
func results(component any) (list []result) {
	original := reflect.ValueOf(component)
	scratch := reflect.New(original.Type().Elem())
	scratch.Elem().Set(original.Elem())
	for method := range scratch.Type().Methods() {
		t := method.Type
		if t.NumIn() != 1 || t.NumOut() == 0 || t.Out(0) == reflect.TypeFor[error]() && !slices.Contains(errorResults, method.Name) {
			continue
		}
		list = append(list, result{method.Name, contained(func() string {
			var values []string
			for _, value := range method.Func.Call([]reflect.Value{scratch}) {
				values = append(values, show(value, 0))
			}
			return strings.Join(values, ", ")
		})})
	}
	return list
}

// fields lists the fields of the struct that a pointer points to.
func fields(pointer any) (list []result) {
	for field, value := range reflect.ValueOf(pointer).Elem().Fields() {
		list = append(list, result{field.Name, contained(func() string { return show(value, 0) })})
	}
	return list
}

// contained returns a short text, or says how making it has panicked.
func contained(text func() string) (short string) {
	const longest = 200
	defer func() {
		if p := recover(); p != nil {
			short = fmt.Sprint("panics: ", p)
		}
		short = shorten(short, longest)
	}()
	return text()
}

func shorten(text string, bytes int) string {
	if len(text) <= bytes {
		return text
	}
	return strings.ToValidUTF8(text[:bytes], "") + "…"
}

// show writes a value in bounded time: it counts the items of long lists, and cuts deep values short.
func show(v reflect.Value, depth int) string {
	const deepest, mostItems = 3, 7
	switch kind := v.Kind(); {
	case (kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil():
		return "nil"
	case v.Type() == reflect.TypeFor[time.Duration]():
		return time.Duration(v.Int()).Round(time.Millisecond).String()
	case v.CanInterface() && v.Type().Implements(reflect.TypeFor[error]()):
		return v.Interface().(error).Error()
	case kind == reflect.String:
		return strconv.Quote(shorten(v.String(), longestLine))
	case v.CanFloat():
		return strconv.FormatFloat(v.Float(), 'f', 2, 64)
	case kind == reflect.Bool || v.CanInt() || v.CanUint():
		return fmt.Sprint(v)
	case depth >= deepest:
		return "…"
	case kind == reflect.Pointer || kind == reflect.Interface:
		return show(v.Elem(), depth+1)
	case kind == reflect.Struct:
		return "{" + showEach(v.NumField(), v.Field, depth) + "}"
	case kind == reflect.Map || (kind == reflect.Slice || kind == reflect.Array) && v.Len() > mostItems:
		return fmt.Sprintf("%d items", v.Len())
	case kind == reflect.Slice || kind == reflect.Array:
		return "[" + showEach(v.Len(), v.Index, depth) + "]"
	}
	return v.Type().String()
}

func showEach(count int, item func(int) reflect.Value, depth int) string {
	texts := make([]string, count)
	for i := range texts {
		texts[i] = show(item(i), depth+1)
	}
	return strings.Join(texts, " ")
}
