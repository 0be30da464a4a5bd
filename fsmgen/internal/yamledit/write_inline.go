package yamledit

import (
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// key returns an entry's key, or the dash that it had.
func (w *writer) key(entry Entry, inFlow bool) string {
	o := entry.origin
	if o == nil {
		return quote(entry.Key, plain, inFlow)
	}
	written := w.text.slice(o.start, o.keyEnd)
	if entry.Key == o.key && (!inFlow || o.parent.style == flow) {
		return written
	}
	preferred := plain
	if needsNoQuotes(o.key, o.parent.style == flow) { // or else the quotes were no choice
		preferred = map[byte]style{'\'': singleQuoted, '"': doubleQuoted}[w.text.at(o.start)]
	}
	return quote(entry.Key, preferred, inFlow)
}

// define notes the value that an anchor now has.
func (w *writer) define(v *span, n *Node) {
	if v.anchor != "" && v.style != alias {
		w.anchors[v.anchor] = n
	}
}

// stillRefers reports whether an alias has the wanted value in the new text.
func (w *writer) stillRefers(o *origin, n *Node) bool {
	target := w.anchors[o.value.anchor]
	return target != nil && sameMeaning(target, n)
}

// inlineValue returns all from an old entry's colon or dash to the end of its value.
func (w *writer) inlineValue(o *origin, n *Node, inFlow bool) string {
	v := o.value
	between, text := w.text.slice(o.headEnd, v.start), w.inline(o, n, inFlow)
	w.define(v, n)
	switch {
	case text == "":
		return strings.TrimRight(between, " \t")
	case v.start != v.end:
		return between + text
	case o.keyed && o.headEnd == o.keyEnd:
		return ": " + text
	}
	return between + " " + text
}

// inline returns a scalar, an alias or brackets. The entry's origin may be nil.
func (w *writer) inline(o *origin, n *Node, inFlow bool) string {
	preferred := plain
	if o != nil {
		v := o.value
		switch {
		case v.style == alias && w.stillRefers(o, n),
			v.style < alias && n.equal(o.old) && (!inFlow || v.style != plain || o.parent.style == flow):
			return w.text.slice(v.start, v.end)
		case v.style == flow && n.Kind == o.old.Kind:
			return w.flow(v, n)
		case v.style == singleQuoted, v.style == doubleQuoted && o.old.Text != "" && !strings.ContainsAny(n.Text, `"\`):
			preferred = v.style
		}
	}
	switch {
	case n.Kind == userfile.Null && inFlow:
		return "null"
	case n.Kind == userfile.Null:
		return ""
	case n.Kind != userfile.Scalar:
		return w.flow(nil, n)
	case n.Bare:
		return n.Text
	}
	return quote(n.Text, preferred, inFlow)
}

// flow returns a collection in brackets. Old is the one that it replaces, or nil.
func (w *writer) flow(old *span, n *Node) string {
	t, keyed := w.text, n.Kind == userfile.Mapping
	opening, closing, endsInComma := "[", "]", false
	if keyed {
		opening, closing = "{", "}"
	}
	switch {
	case old == nil:
	case len(old.entries) == 0 && len(n.Entries) == 0:
		return t.slice(old.start, old.end)
	case len(old.entries) == 0 || len(n.Entries) == 0:
		old = nil
	default:
		last := old.entries[len(old.entries)-1]
		opening, closing, endsInComma = t.slice(old.start, old.entries[0].lead), t.slice(last.end, old.end), w.comma(last) >= 0
	}
	var out strings.Builder
	out.WriteString(opening)
	commented := strings.Contains(opening, "#") // the line so far ends in a comment
	add := func(text string) {
		if commented && !isBreak(text[0]) {
			text = w.eol + spaces(t.column(old.entries[0].start)) + strings.TrimLeft(text, " ")
		}
		out.WriteString(text)
	}
	for i, entry := range n.Entries {
		o := entry.origin
		if o != nil && o.parent != old {
			o = nil
		}
		tail := w.flowTail(o, i < len(n.Entries)-1 || endsInComma)
		add(w.flowLead(old, o, i == 0) + w.flowEntry(entry, keyed) + tail)
		commented = strings.Contains(tail[source(tail).lineStart(len(tail)):], "#")
	}
	add(closing)
	return out.String()
}

// flowLead returns what leads up to an entry in brackets. Its origin is nil unless it was in them before.
func (w *writer) flowLead(old *span, o *origin, first bool) string {
	switch {
	case o != nil && (first == (o == old.entries[0]) || strings.Contains(w.text.slice(o.lead, o.start), "#")):
		return w.text.slice(o.lead, o.start)
	case old != nil && first:
		return w.spacing(old.entries[0])
	case old != nil && (len(old.entries) > 1 || strings.Contains(w.spacing(old.entries[0]), w.eol)):
		return w.spacing(old.entries[len(old.entries)-1])
	case first:
		return ""
	}
	return " "
}

// flowTail returns what follows an entry in brackets: a comma if one is wanted, and its comment.
func (w *writer) flowTail(o *origin, withComma bool) string {
	before, after := "", ""
	if o != nil {
		after = w.text.slice(o.value.end, o.end)
		if comma := w.comma(o); comma >= 0 {
			before, after = w.text.slice(o.value.end, comma), w.text.slice(comma+1, o.end)
		}
	}
	if withComma {
		return before + "," + after
	}
	return before + after
}

// comma returns the position of the comma behind an entry in brackets, or -1.
func (w *writer) comma(o *origin) int {
	if i := w.text.nextContent(o.value.end); w.text.at(i) == ',' {
		return i
	}
	return -1
}

// spacing returns what leads up to an entry in brackets, without comments.
func (w *writer) spacing(o *origin) string {
	if w.text.lineStart(o.start) > o.lead {
		return w.eol + spaces(w.text.column(o.start))
	}
	return w.text.slice(o.lead, o.start)
}

func (w *writer) flowEntry(entry Entry, keyed bool) string {
	o := entry.origin
	switch {
	case o != nil && o.parent.style == flow && keyed:
		return w.key(entry, true) + w.text.slice(o.keyEnd, o.headEnd) + w.inlineValue(o, entry.Value, true)
	case o != nil && o.parent.style == flow:
		return w.inlineValue(o, entry.Value, true)
	case keyed:
		return w.key(entry, true) + ": " + w.inline(o, entry.Value, true)
	}
	return w.inline(o, entry.Value, true)
}

// comments returns the comments above an entry in brackets, and the one beside it with a space before.
func (w *writer) comments(o *origin) (above []string, beside string) {
	find := func(from, to int) []string {
		lines := strings.FieldsFunc(w.text.slice(from, to), func(r rune) bool { return r == '\r' || r == '\n' })
		for i, line := range lines {
			lines[i] = strings.TrimLeft(line, " \t,")
		}
		return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	}
	if found := find(o.value.end, o.end); len(found) > 0 {
		beside = " " + strings.Join(found, " ")
	}
	return find(o.lead, o.start), beside
}
