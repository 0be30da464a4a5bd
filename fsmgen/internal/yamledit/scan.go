package yamledit

import "strings"

// A scanner finds where the values of valid YAML begin and end, which the YAML library does not
// tell. It leaves their meaning to the library.
type scanner struct {
	source
	lost bool // it has met something that it does not know
}

// scan returns the span of a file's mapping, or nil.
func scan(text source) *span {
	s := &scanner{source: text}
	i := s.nextContent(0)
	for i < len(text) && (s.at(i) == '%' || s.isMarker(i)) {
		if s.at(i) == '%' {
			i = s.nextContent(s.nextLine(i))
		} else {
			i = s.nextContent(i + len("---"))
		}
	}
	var root *span
	if s.at(i) == '{' {
		root = s.inline(i, -1, false)
	} else {
		root = s.block(s.lineStart(i), i) // the comments above it are the file's
	}
	if s.lost {
		return nil
	}
	return root
}

func (s *scanner) isMarker(i int) bool {
	rest := s.slice(i, len(s.source))
	return (strings.HasPrefix(rest, "---") || strings.HasPrefix(rest, "...")) && isSpace(s.at(i+3)) && s.column(i) == 0
}

func (s *scanner) isDash(i int) bool { return s.at(i) == '-' && isSpace(s.at(i+1)) }

// key returns the end of a key that starts at i, and the position behind its colon.
func (s *scanner) key(i int) (end, behind int, ok bool) {
	switch s.at(i) {
	case '[', '{', '|', '>':
		return 0, 0, false
	case '"', '\'':
		end = s.quotedEnd(i)
	default:
		end = s.plainLineEnd(i, false)
	}
	colon := s.skipSpaces(end)
	return end, colon + 1, s.at(colon) == ':'
}

// block scans a collection whose first entry is at i. Its text begins at from.
func (s *scanner) block(from, i int) *span {
	c := &span{style: block, start: from, end: from, indent: s.column(i)}
	isList := s.isDash(i)
	for i < len(s.source) && s.column(i) == c.indent && s.isDash(i) == isList && !s.isMarker(i) && !s.lost {
		e := &origin{parent: c, gap: c.end, lead: c.end, start: i, keyEnd: i + 1, headEnd: i + 1, keyed: !isList}
		for line := c.end; line < s.lineStart(i); line = s.nextLine(line) {
			if s.blank(line) {
				e.lead = s.nextLine(line)
			}
		}
		if e.keyed {
			var ok bool
			if e.keyEnd, e.headEnd, ok = s.key(i); !ok {
				s.lost = true
				break
			}
		}
		s.blockValue(e)
		e.end = e.lineEnd
		for line := e.end; line < len(s.source) && s.idle(line); line = s.nextLine(line) {
			if s.blank(line) {
				continue
			}
			if s.skipSpaces(line)-line <= c.indent {
				break
			}
			e.end = s.nextLine(line)
		}
		c.entries, c.end, i = append(c.entries, e), e.end, s.nextContent(e.end)
	}
	return c
}

// blockValue scans what follows a key or a dash.
func (s *scanner) blockValue(e *origin) {
	anchor, from := s.anchor(e.headEnd)
	i, indent := s.nextContent(from), e.parent.indent
	below := s.idle(from)
	_, _, isKey := s.key(i)
	switch {
	case below && (i == len(s.source) || s.column(i) < indent || s.column(i) == indent && (!e.keyed || !s.isDash(i))):
		e.value = &span{start: from, end: from}
	case below && (isKey || s.isDash(i)):
		e.value = s.block(s.nextLine(from), i)
	case !e.keyed && (isKey || s.isDash(i)):
		e.value = s.block(i, i)
	case s.at(i) == '|' || s.at(i) == '>':
		e.value = s.literal(i, indent)
	default:
		e.value = s.inline(i, indent, false)
	}
	if e.lineEnd = e.value.end; e.value.style < literal {
		e.lineEnd = s.nextLine(e.value.end)
	}
	if anchor != "" {
		e.value.anchor = anchor
	}
}

// anchor returns the name of an anchor that follows i, and the position behind it; or "" and i.
func (s *scanner) anchor(i int) (name string, behind int) {
	if start := s.skipSpaces(i); s.at(start) == '&' {
		end := s.nameEnd(start)
		return s.slice(start+1, end), end
	}
	return "", i
}

func (s *scanner) nameEnd(i int) int {
	for !isSpace(s.at(i)) && !isFlowMark(s.at(i)) {
		i++
	}
	return i
}

func isFlowMark(c byte) bool { return strings.IndexByte(",[]{}", c) >= 0 }

// literal scans a | or > block inside a collection of some indentation.
func (s *scanner) literal(i, outer int) *span {
	v := &span{style: literal, start: i, end: s.nextLine(i)}
	header := s.slice(i, s.nameEnd(i))
	if digit := strings.IndexAny(header, "123456789"); digit >= 0 {
		v.indent = outer + int(header[digit]-'0')
	}
	for line := v.end; line < len(s.source); line = s.nextLine(line) {
		if s.blank(line) {
			continue
		}
		rest := s.slice(line, len(s.source))
		indent := len(rest) - len(strings.TrimLeft(rest, " "))
		if indent <= outer || indent < v.indent {
			break
		}
		if v.end = s.nextLine(line); v.indent == 0 {
			v.indent = indent
		}
	}
	return v
}

// inline scans a scalar, an alias or brackets, inside a collection of some indentation.
func (s *scanner) inline(i, outer int, inFlow bool) *span {
	switch s.at(i) {
	case '[', '{':
		return s.flow(i)
	case '"':
		return &span{style: doubleQuoted, start: i, end: s.quotedEnd(i)}
	case '\'':
		return &span{style: singleQuoted, start: i, end: s.quotedEnd(i)}
	case '*':
		return &span{style: alias, start: i, end: s.nameEnd(i), anchor: s.slice(i+1, s.nameEnd(i))}
	}
	end := s.plainLineEnd(i, inFlow)
	for s.blank(end) { // it may go on in the next line
		next := end
		for next < len(s.source) && isSpace(s.at(next)) {
			next++
		}
		if next == len(s.source) || s.at(next) == '#' || !inFlow && s.column(next) <= outer || s.plainLineEnd(next, inFlow) == next {
			break
		}
		end = s.plainLineEnd(next, inFlow)
	}
	return &span{start: i, end: end}
}

// plainLineEnd returns where text without quotes ends, within its line.
func (s *scanner) plainLineEnd(i int, inFlow bool) int {
	end := i
	for ; !isBreak(s.at(i)); i++ {
		c, next := s.at(i), s.at(i+1)
		if c == ':' && (isSpace(next) || inFlow && isFlowMark(next)) || isSpace(c) && next == '#' || inFlow && isFlowMark(c) {
			break
		}
		if !isSpace(c) {
			end = i + 1
		}
	}
	return end
}

func (s *scanner) quotedEnd(i int) int {
	quote := s.at(i)
	for i++; i < len(s.source); i++ {
		switch c := s.at(i); {
		case c == '\\' && quote == '"', c == '\'' && quote == c && s.at(i+1) == c:
			i++
		case c == quote:
			return i + 1
		}
	}
	s.lost = true
	return len(s.source)
}

// flow scans a collection in brackets.
func (s *scanner) flow(start int) *span {
	c := &span{style: flow, start: start}
	for lead := start + 1 + len(s.comment(start+1)); !s.lost; {
		i := s.nextContent(lead)
		if s.at(i) == ']' || s.at(i) == '}' {
			c.end = i + 1
			return c
		}
		e := &origin{parent: c, gap: lead, lead: lead, start: i, keyEnd: i, headEnd: i, keyed: s.at(start) == '{'}
		if e.keyed {
			e.keyEnd = s.inline(i, 0, true).end
			if e.headEnd = e.keyEnd; s.at(s.nextContent(e.keyEnd)) == ':' {
				e.headEnd = s.nextContent(e.keyEnd) + 1
			}
		}
		anchor, from := s.anchor(e.headEnd)
		if e.value = s.inline(s.nextContent(from), 0, true); e.value.start == e.value.end {
			e.value.start, e.value.end = from, from
		}
		if anchor != "" {
			e.value.anchor = anchor
		}
		e.lineEnd, e.end = e.value.end, e.value.end
		if next := s.nextContent(e.end); s.at(next) == ',' {
			e.end = next + 1
		} else if s.at(next) != ']' && s.at(next) != '}' {
			s.lost = true
		}
		e.end += len(s.comment(e.end))
		c.entries, lead = append(c.entries, e), e.end
	}
	c.end = len(s.source)
	return c
}
