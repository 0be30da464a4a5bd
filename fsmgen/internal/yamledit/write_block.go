package yamledit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// A writer makes the new text from the top down, copying what it can from the old.
type writer struct {
	text     source
	eol      string
	step     int              // of indentation
	quoteAll bool             // write no new | block
	anchors  map[string]*Node // those written so far, with their new values
}

func (w *writer) document(old *span, root *Node) string {
	if old == nil {
		return string(w.text) + w.block(nil, root, 0)
	}
	before, after := w.text.slice(0, old.start), w.text.slice(old.end, len(w.text))
	if old.style == flow {
		return before + w.flow(old, root) + after
	}
	return before + w.block(old, root, old.indent) + after
}

// block returns the whole lines of a collection. Old is the block that it replaces, or nil.
func (w *writer) block(old *span, n *Node, indent int) string {
	gaps, last := w.gaps(old, n.Entries)
	var out strings.Builder
	for i, entry := range n.Entries {
		out.WriteString(gaps[i])
		keyed := n.Kind == userfile.Mapping
		if o := entry.origin; o != nil && o.parent.style == block && o.keyed == keyed {
			out.WriteString(shift(w.oldEntry(entry), indent-o.parent.indent))
		} else {
			out.WriteString(w.newEntry(entry, keyed, indent))
		}
	}
	return out.String() + last
}

// gaps returns what stands above each entry and below the last. Blank lines and the comments that
// stand apart keep their places in the collection, whichever entries come and go around them.
func (w *writer) gaps(old *span, entries []Entry) (above []string, last string) {
	above = make([]string, len(entries))
	if old == nil {
		return above, ""
	}
	var slots []int // the indexes of the entries that were here before
	stays := map[*origin]bool{}
	for i, entry := range entries {
		if o := entry.origin; o != nil && o.parent == old && !stays[o] {
			slots, stays[o] = append(slots, i), true
		}
	}
	if spaced := len(old.entries) > 1 && !slices.ContainsFunc(old.entries[1:], func(o *origin) bool { return o.gap == o.lead }); spaced {
		for i := 1; i < len(above); i++ {
			above[i] = w.eol
		}
	}
	pending, first := "", true
	for i, o := range old.entries {
		gap := w.text.slice(o.gap, o.lead)
		if pending != "" || first && i > 0 {
			gap = source(gap).skipBlankLines()
		}
		if pending += gap; stays[o] {
			if pending != "" || !first {
				above[slots[0]] = pending
			}
			pending, first, slots = "", false, slots[1:]
		}
	}
	if end := strings.LastIndexByte(pending, '#'); end >= 0 {
		last = pending[:source(pending).nextLine(end)]
	}
	return above, last
}

// oldEntry returns the lines of an entry from a block, at the indentation that it had there.
func (w *writer) oldEntry(entry Entry) string {
	o, n, t := entry.origin, entry.Value, w.text
	v, indent := o.value, o.parent.indent
	head := t.slice(o.lead, o.start)
	if o.lead > t.lineStart(o.start) { // it follows a dash
		head = spaces(indent)
	}
	head += w.key(entry, false) + t.slice(o.keyEnd, o.headEnd)
	below := t.slice(o.lineEnd, o.end)
	switch {
	case v.style == block && n.Kind == o.old.Kind && len(n.Entries) > 0:
		w.define(v, n)
		lines := w.block(v, n, v.indent)
		if v.start > t.lineStart(v.start) {
			return behindDash(head+t.slice(o.headEnd, v.start), lines, v.indent) + below
		}
		return head + t.slice(o.headEnd, v.start) + lines + below
	case v.style == literal && n.equal(o.old):
		w.define(v, n)
		return head + t.slice(o.headEnd, o.end)
	case v.style < literal && !w.needsLines(o, n):
		return head + w.inlineValue(o, n, false) + t.slice(v.end, o.end)
	}
	if v.anchor != "" && v.style != alias {
		head += " &" + v.anchor
		w.define(v, n)
	}
	if w.isLiteral(o, n) { // which would swallow comments that are indented
		below = shift(shift(below, -len(below)), indent)
	}
	return w.layOut(head, w.besideHead(o), o, n, indent) + below
}

// besideHead returns the comment that belongs on an entry's first line.
func (w *writer) besideHead(o *origin) string {
	s := scanner{source: w.text}
	_, behind := s.anchor(o.headEnd)
	switch v := o.value; v.style {
	case block:
		return w.text.comment(behind)
	case literal:
		return w.text.comment(s.nameEnd(v.start))
	default:
		return cmp.Or(w.text.comment(v.end), w.text.comment(behind))
	}
}

// newEntry returns the lines of an entry that is new, or comes out of brackets.
func (w *writer) newEntry(entry Entry, keyed bool, indent int) string {
	head, comment := "-", ""
	if keyed {
		head = w.key(entry, false) + ":"
	}
	head = spaces(indent) + head
	o := entry.origin
	if o != nil {
		var above []string
		above, comment = w.comments(o)
		for _, line := range slices.Backward(above) {
			head = spaces(indent) + line + w.eol + head
		}
	}
	return w.layOut(head, comment, o, entry.Value, indent)
}

// layOut writes a value afresh behind its key or dash. The entry's origin may be nil.
func (w *writer) layOut(head, comment string, o *origin, n *Node, indent int) string {
	switch {
	case w.isLiteral(o, n):
		header, inner := " |", indent+w.step
		if o != nil && o.value.style == literal {
			if inner = max(o.value.indent, indent+1); w.text.at(o.value.start+1) == '-' {
				header = " |-"
			}
		}
		return head + header + comment + w.eol + shift(strings.ReplaceAll(n.Text, "\n", w.eol)+w.eol, inner)
	case !w.needsLines(o, n):
		if text := w.inline(o, n, false); text != "" {
			head += " " + text
		}
		return head + comment + w.eol
	case !strings.HasSuffix(head, "-") || n.Kind == userfile.List:
		return head + comment + w.eol + w.block(nil, n, indent+w.step)
	}
	lines := w.block(nil, n, indent+len("- "))
	if comment != "" { // the first line may have one of its own
		dash := source(head).lineStart(len(head))
		head = head[:dash] + spaces(indent) + strings.TrimSpace(comment) + w.eol + head[dash:]
	}
	return behindDash(head+" ", lines, indent+len("- "))
}

// behindDash starts a block on the line of its dash, which ends the head. Comments above the
// block's first entry go above the dash.
func behindDash(head, lines string, indent int) string {
	first, dash := source(lines).nextContent(0), source(head).lineStart(len(head))
	above := shift(source(lines[:first-indent]).skipBlankLines(), source(head).skipSpaces(dash)-dash-indent)
	return head[:dash] + above + head[dash:] + lines[first:]
}

// isLiteral reports whether a value outside brackets is to be a new | block.
func (w *writer) isLiteral(o *origin, n *Node) bool {
	if w.quoteAll || n.Kind != userfile.Scalar || !fitsLiteral(strings.TrimSuffix(n.Text, "\n")) || o != nil && o.value.style != literal && n.equal(o.old) {
		return false
	}
	return strings.Contains(n.Text, "\n") || o != nil && o.value.style == literal
}

// needsLines reports whether a value outside brackets cannot, or should not, stand on its key's line.
func (w *writer) needsLines(o *origin, n *Node) bool {
	if len(n.Entries) == 0 {
		return w.isLiteral(o, n)
	}
	if o != nil && o.value.style == alias && w.stillRefers(o, n) {
		return false
	}
	wasFlow := o != nil && o.value.style == flow && len(o.old.Entries) > 0
	return !wasFlow && !n.Flow && !n.InBrackets() || slices.ContainsFunc(n.Entries, w.breaksBrackets)
}

// breaksBrackets reports whether an entry brings several lines of text, or comments, into brackets.
func (w *writer) breaksBrackets(entry Entry) bool {
	o, n := entry.origin, entry.Value
	if o != nil && o.parent.style == block && strings.Contains(w.text.slice(o.lead, o.end), "#") {
		return true
	}
	return n.Kind == userfile.Scalar && w.isLiteral(o, n) || slices.ContainsFunc(n.Entries, w.breaksBrackets)
}
