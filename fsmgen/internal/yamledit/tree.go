// Package yamledit rewrites a YAML file with as little change to its text as it can.
//
// [Parse] gives a tree that remembers where each entry was written. The caller builds the tree that
// it wants, from new nodes and from copies of the old entries, and [File.Rewrite] makes the text. An
// entry that was copied brings its comments and its style along, wherever it now stands.
package yamledit

import (
	"slices"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// A Node is a YAML value.
type Node struct {
	Kind    userfile.Kind
	Text    string
	Entries []Entry
	// Bare says that a new scalar is a number, and Flow that a new collection goes in brackets.
	Bare, Flow bool
	span       *span // nil if it is new, or inside an alias
}

// An Entry is a key with its value, or an item of a list.
type Entry struct {
	Key   string
	Value *Node
	// Line and Column are where the original starts, from 1.
	Line, Column int
	origin       *origin // nil if it is new, or inside an alias
}

// Get returns a mapping's entry for a key. Its value is nil if there is none. It is safe on nil.
func (n *Node) Get(key string) Entry {
	for _, entry := range n.Of(userfile.Mapping) {
		if entry.Key == key {
			return entry
		}
	}
	return Entry{Key: key}
}

// Of returns the entries if the node is of a kind. It is safe on nil.
func (n *Node) Of(kind userfile.Kind) []Entry {
	if n == nil || n.Kind != kind {
		return nil
	}
	return n.Entries
}

// InBrackets reports whether a collection was written in brackets.
func (n *Node) InBrackets() bool { return n.span != nil && n.span.style == flow }

func (n *Node) equal(other *Node) bool {
	return n == other || n.Kind == other.Kind && n.Text == other.Text &&
		slices.EqualFunc(n.Entries, other.Entries, func(a, b Entry) bool { return a.Key == b.Key && a.Value.equal(b.Value) })
}

// A style is a way of writing a value.
type style int

const (
	plain style = iota // also nothing at all
	singleQuoted
	doubleQuoted
	alias
	flow
	literal // a | or > block
	block   // a collection that is laid out by indentation
)

// A span is where a value was written, in bytes. A block collection reaches from the start of a line,
// or from behind a dash, to the start of another line; a literal from its header to the start of a line.
type span struct {
	style      style
	start, end int
	anchor     string // the name that it defines, or that an alias refers to
	indent     int    // of a block's entries, or of a literal's lines
	entries    []*origin
}

// An origin is where an entry was written. In order, in a block collection:
//
//	gap      blank lines, and comments that stand apart
//	lead     the comments directly above
//	start    the key or the dash, up to keyEnd
//	headEnd  behind the colon or the dash; the value follows
//	lineEnd  behind the value's last line; comments that are indented further follow
//	end
//
// In brackets, lead is all since the last entry's end, and end is behind the comma and any comment.
type origin struct {
	parent                                          *span
	gap, lead, start, keyEnd, headEnd, lineEnd, end int
	keyed                                           bool
	key                                             string
	value                                           *span
	old                                             *Node
}

// convert returns the tree of a parsed value, with the places in at. If these are nil or do not fit,
// the tree has no places.
func convert(parsed *userfile.Node, at *span) (n *Node, fits bool) {
	n = &Node{Kind: parsed.Kind, Text: parsed.Text, span: at}
	placed := at != nil && at.style != alias
	fits = !placed || len(at.entries) == len(parsed.Items)
	for i, item := range parsed.Items {
		entry := Entry{Line: item.Line, Column: item.Column}
		if parsed.Kind == userfile.Mapping {
			key := parsed.Keys[i]
			entry = Entry{Key: key.Text, Line: key.Line, Column: key.Column}
		}
		if placed && fits {
			entry.origin = at.entries[i]
			entry.Value, fits = convert(item, entry.origin.value)
			entry.origin.key, entry.origin.old = entry.Key, entry.Value
		} else {
			entry.Value, _ = convert(item, nil)
		}
		n.Entries = append(n.Entries, entry)
	}
	return n, fits
}
