package edit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/yamledit"
)

const (
	newestVersion = 1
	// fileName stands for the spec in problems.
	fileName = "spec"
)

// Read returns what a spec says, whether or not that is a valid machine. Empty text is an empty
// Document. The problems are only those of the reading: an error means that the text cannot be
// edited, and a warning that the Document lacks a part of it, which [Apply] will leave alone.
func Read(text []byte) (Document, userfile.Problems) {
	doc, _, problems := read(text)
	return doc, problems
}

func read(text []byte) (Document, *yamledit.File, userfile.Problems) {
	var doc Document
	file, err := yamledit.Parse(fileName, text)
	if err != nil {
		problems, _ := errors.AsType[userfile.Problems](err) // as are all errors of userfile
		return doc.clean(true), nil, problems
	}
	r := &reader{problems: append(userfile.Problems{}, file.Problems...)}
	r.fields(yamledit.Entry{Value: file.Root}, doc.fields(), "")
	if doc.Version > newestVersion {
		r.problems = userfile.Problems{{File: fileName, Line: file.Root.Get("version").Line, Severity: userfile.Error,
			Message: fmt.Sprintf("this Tactus reads up to version %d of the format, not %d; correct it or upgrade Tactus", newestVersion, doc.Version)}}
	}
	return doc.clean(true), file, r.problems.Sorted()
}

type reader struct{ problems userfile.Problems }

func (r *reader) skip(entry yamledit.Entry, format string, args ...any) {
	r.problems = append(r.problems, userfile.Problem{
		File: fileName, Line: entry.Line, Column: entry.Column, Severity: userfile.Warning,
		Message: fmt.Sprintf(format, args...) + "; correct it in a text editor",
	})
}

// is reports whether a value is of a kind, and warns of one that is of another.
func (r *reader) is(entry yamledit.Entry, kind userfile.Kind) bool {
	if entry.Value.Kind != kind && entry.Value.Kind != userfile.Null {
		r.skip(entry, "this should be %s", map[userfile.Kind]string{
			userfile.Scalar: "a single value", userfile.List: "a list", userfile.Mapping: "keys with values",
		}[kind])
	}
	return entry.Value.Kind == kind
}

func (r *reader) entries(entry yamledit.Entry, kind userfile.Kind) []yamledit.Entry {
	if !r.is(entry, kind) {
		return nil
	}
	return entry.Value.Entries
}

func (r *reader) text(entry yamledit.Entry) string {
	r.is(entry, userfile.Scalar)
	return entry.Value.Text
}

// texts reads a list. A single item needs no brackets.
func (r *reader) texts(entry yamledit.Entry) []string {
	if entry.Value.Kind == userfile.Scalar {
		return []string{entry.Value.Text}
	}
	return mapSlice(r.entries(entry, userfile.List), r.text)
}

func (r *reader) integer(entry yamledit.Entry) *int {
	n, err := strconv.Atoi(entry.Value.Text)
	if err != nil {
		r.skip(entry, "%s should be a whole number", entry.Key)
		return nil
	}
	return &n
}

func number(n *yamledit.Node) (float64, bool) {
	if n == nil {
		return 0, false
	}
	x, err := strconv.ParseFloat(n.Text, 64)
	return x, err == nil && finite(x)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func position(entry yamledit.Entry) (at Position, ok bool) {
	if xy := entry.Value.Of(userfile.List); len(xy) == 2 {
		x, xOK := number(xy[0].Value)
		y, yOK := number(xy[1].Value)
		return Position{entry.Key, x, y}, xOK && yOK
	}
	return at, false
}

// fields reads a mapping. State is the name of the state that it describes, if any.
func (r *reader) fields(mapping yamledit.Entry, fields []field, state string) {
	for _, entry := range r.entries(mapping, userfile.Mapping) {
		if i := slices.IndexFunc(fields, func(f field) bool { return f.key == entry.Key }); i >= 0 {
			r.field(entry, fields[i].value, state)
		} else {
			r.skip(entry, "unknown key %s", entry.Key)
		}
	}
}

func (r *reader) field(entry yamledit.Entry, value any, state string) {
	switch p := value.(type) {
	case *string:
		*p = r.text(entry)
	case *name:
		*p = name(r.text(entry))
	case **string:
		*p = new(r.text(entry))
	case *guard:
		*p = new(r.text(entry))
	case *int:
		if n := r.integer(entry); n != nil {
			*p = *n
		}
	case **int:
		*p = r.integer(entry)
	case **float64:
		if x, ok := number(entry.Value); ok {
			*p = &x
		} else {
			r.skip(entry, "%s should be a number", entry.Key)
		}
	case *[]string:
		*p = r.texts(entry)
	case *notes:
		*p = r.texts(entry)
	case *[]Decl:
		*p = mapSlice(r.entries(entry, userfile.Mapping), func(e yamledit.Entry) Decl { return Decl{e.Key, r.text(e), cleanName(e.Key)} })
	case *[]Result:
		*p = mapSlice(r.entries(entry, userfile.Mapping), func(e yamledit.Entry) Result { return Result{e.Key, r.text(e), cleanName(e.Key)} })
	case *[]Transition:
		for i, item := range r.entries(entry, userfile.List) {
			t := Transition{Was: state + "/" + strconv.Itoa(i)}
			r.fields(item, t.fields(), "")
			*p = append(*p, t)
		}
	case *[]State:
		for _, e := range r.entries(entry, userfile.Mapping) {
			s := State{Name: e.Key, Was: cleanName(e.Key)}
			r.fields(e, s.fields(), s.Was)
			*p = append(*p, s)
		}
	case *[]Position:
		for _, e := range r.entries(entry, userfile.Mapping) {
			if at, ok := position(e); ok {
				*p = append(*p, at)
			} else {
				r.skip(e, "the position of %s should be [x, y]", e.Key)
			}
		}
	}
}
