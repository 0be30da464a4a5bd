package yamledit

import (
	"bytes"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// A File is a YAML file that holds one mapping, or nothing but comments.
type File struct {
	Root *Node
	// Problems are those that leave the file readable, such as a duplicate key.
	Problems userfile.Problems

	name     string
	text     source // as UTF-8, with its own line ends, and one at the end
	bom, eol string
	unended  bool // the last line had no end
	encoding encoding.Encoding
	scanned  bool // the places of all entries are known
}

// Parse reads a file's bytes. The name is for errors.
func Parse(name string, data []byte) (*File, error) {
	normal, err := userfile.DecodeText(name, data)
	if err != nil {
		return nil, err
	}
	f := &File{name: name, Root: &Node{Kind: userfile.Mapping}, scanned: true}
	f.decode(data, normal)
	if first := f.text.nextContent(0); first == len(f.text) {
		return f, nil
	}
	doc, err := userfile.ParseYAML(name, normal)
	if err != nil {
		return nil, err
	}
	at := scan(f.text)
	f.Root, f.scanned = convert(doc.Root, at)
	f.Problems, f.scanned = doc.Problems, f.scanned && at != nil
	return f, nil
}

// decode finds the encoding by which userfile has made normal of data, and keeps what that drops.
func (f *File) decode(data, normal []byte) {
	text := normal
	f.encoding = encoding.Nop
	for _, candidate := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), charmap.Windows1252,
	} {
		decoded, err := candidate.NewDecoder().Bytes(data)
		if again, _ := userfile.DecodeText("", decoded); err == nil && bytes.Equal(again, normal) && !bytes.Contains(decoded, []byte{0}) {
			text, f.encoding = decoded, candidate
			break
		}
	}
	body := strings.TrimLeft(string(text), "\uFEFF")
	f.bom, f.eol = string(text[:len(text)-len(body)]), "\n"
	if both, lf := strings.Count(body, "\r\n"), strings.Count(body, "\n"); 2*both > lf {
		f.eol = "\r\n"
	} else if lf == 0 && strings.Contains(body, "\r") {
		f.eol = "\r"
	}
	if f.unended = body != "" && !isBreak(body[len(body)-1]); f.unended {
		body += f.eol
	}
	f.text = source(body)
}

// encode is the reverse of decode. Text that the encoding cannot hold becomes UTF-8.
func (f *File) encode(text string) []byte {
	if f.unended {
		text = strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r")
	}
	data := []byte(f.bom + text)
	if encoded, err := f.encoding.NewEncoder().Bytes(data); err == nil {
		return encoded
	}
	return data
}

// Rewrite returns the file's text, changed so that it holds a mapping. It reads the result back, and
// returns an error rather than one that says anything else.
func (f *File) Rewrite(root *Node) ([]byte, error) {
	if err := f.Problems.Err(); err != nil {
		return nil, err
	}
	// A | block is the one form that can swallow what follows it, so quotes are the second try.
	for _, quoteAll := range []bool{false, true} {
		if !f.scanned {
			break
		}
		w := writer{text: f.text, eol: f.eol, step: indentStep(f.Root), quoteAll: quoteAll, anchors: map[string]*Node{}}
		data := f.encode(w.document(f.Root.span, root))
		if doc, err := userfile.ParseYAML(f.name, data); err == nil && len(doc.Problems) == 0 {
			if got, _ := convert(doc.Root, nil); sameMeaning(got, root) {
				return data, nil
			}
		}
	}
	return nil, userfile.Errorf(f.name, 1, "the change cannot be written into this YAML without altering something else; "+
		"run tactus fsm fmt on the file, or make the change in a text editor")
}

// sameMeaning is equality, but for the line end that a | block adds and for ways to write nothing.
func sameMeaning(a, b *Node) bool {
	if len(a.Entries) != len(b.Entries) || strings.TrimSpace(a.Text) != strings.TrimSpace(b.Text) || len(a.Entries) > 0 && a.Kind != b.Kind {
		return false
	}
	for i, entry := range a.Entries {
		if entry.Key != b.Entries[i].Key || !sameMeaning(entry.Value, b.Entries[i].Value) {
			return false
		}
	}
	return true
}

// indentStep returns by how much the file indents a mapping inside another.
func indentStep(root *Node) int {
	for _, entry := range root.Entries {
		if at := entry.Value.span; at != nil && at.style == block && entry.Value.Kind == userfile.Mapping {
			return max(at.indent-root.span.indent, 1)
		}
	}
	return 2
}
