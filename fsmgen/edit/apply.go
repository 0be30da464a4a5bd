package edit

import (
	"bytes"
	"errors"
	"reflect"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/yamlfmt"
)

// Apply returns a spec's text, changed as little as possible so that [Read] finds want in it.
//
// All that the change does not touch stays byte for byte: comments, order, quotes, blank lines,
// line ends, the encoding, and keys that the format does not know. Comments above and beside a part
// move and vanish with it. Formatted text stays formatted, and an empty original gives a new spec.
// A Version of 0 stands for the original's.
//
// The result is read back, and if it says anything but want there is an error instead.
func Apply(original []byte, want Document) ([]byte, error) {
	had, file, problems := read(original)
	if err := problems.Err(); err != nil {
		return nil, err
	}
	want = want.clean(true)
	if want.Version == 0 {
		want.Version = had.Version
	}
	if want.Version == 0 && len(file.Root.Entries) == 0 {
		want.Version = newestVersion
	}
	if same(had, want) {
		return bytes.Clone(original), nil
	}
	b := newBuilder(file.Root, had, want)
	root := b.mapping(file.Root, had.fields(), want.fields())
	if err := b.problems.Err(); err != nil {
		return nil, err
	}
	text, err := file.Rewrite(root)
	if err != nil {
		return nil, err
	}
	if !yamlfmt.IsFormatted(text) && len(file.Root.Entries) > 0 && yamlfmt.IsFormatted(original) {
		if tidy, err := yamlfmt.Format(fileName, text); err == nil { // a comment that has moved may need it
			text = tidy
		}
	}
	if got, problems := Read(text); problems.Err() != nil || !same(got, want) {
		return nil, errors.Join(userfile.Errorf(fileName, 0, "the changed text would not say what was drawn; make the change in a text editor"), problems.Err())
	}
	return text, nil
}

// same reports whether two Documents say the same.
func same(a, b Document) bool { return reflect.DeepEqual(a.clean(false), b.clean(false)) }
