package edit

import (
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/yamledit"
)

// A Location is a part of a Document.
type Location struct {
	// State is empty outside the states.
	State string `json:"state"`
	// Transition is an index into the transitions of the state or else the machine, or -1.
	Transition int `json:"transition"`
	// Key is the innermost key of the format, such as when, entry or uses. It may be empty.
	Key string `json:"key"`
	// Item is the entry under that key, such as the name of a component or an outcome, or empty.
	Item string `json:"item"`
}

// Locate returns the part of a spec that each of its problems points at.
func Locate(text []byte, problems userfile.Problems) []Location {
	var root *yamledit.Node
	if file, err := yamledit.Parse(fileName, text); err == nil {
		root = file.Root
	}
	return mapSlice(problems, func(p userfile.Problem) Location {
		at := Location{Transition: -1}
		entry, _ := entryAt(root, p)
		if state, i := entryAt(entry.Value, p); entry.Key == "states" && i >= 0 {
			at.State = cleanName(state.Key)
			entry, _ = entryAt(state.Value, p)
		}
		if transition, i := entryAt(entry.Value, p); entry.Key == "transitions" && i >= 0 {
			at.Transition = i
			entry, _ = entryAt(transition.Value, p)
		}
		at.Key = entry.Key
		if item, i := entryAt(entry.Value, p); i >= 0 && entry.Value.Kind == userfile.List {
			at.Item = cleanName(item.Value.Text)
		} else {
			at.Item = cleanName(item.Key)
		}
		return at
	})
}

// entryAt returns the last entry that starts no later than a problem, and its index or -1.
func entryAt(n *yamledit.Node, p userfile.Problem) (found yamledit.Entry, index int) {
	index = -1
	if n == nil {
		return found, index
	}
	for i, entry := range n.Entries {
		if entry.Line < p.Line || entry.Line == p.Line && (entry.Column <= p.Column || p.Column == 0 && index < 0) {
			found, index = entry, i
		}
	}
	return found, index
}
