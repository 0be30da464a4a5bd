package yamledit

import "strings"

// A source is text whose lines end in LF, CRLF or CR. Positions are offsets in bytes.
type source string

func isBreak(c byte) bool { return c == '\n' || c == '\r' }

func isSpace(c byte) bool { return c == ' ' || c == '\t' || isBreak(c) }

// at returns a byte. Beyond the end, that is a line end.
func (s source) at(i int) byte {
	if i >= len(s) {
		return '\n'
	}
	return s[i]
}

func (s source) slice(from, to int) string { return string(s[from:to]) }

func (s source) lineStart(i int) int { return strings.LastIndexAny(s.slice(0, i), "\r\n") + 1 }

func (s source) column(i int) int { return i - s.lineStart(i) }

// lineEnd returns the position of the next line end.
func (s source) lineEnd(i int) int {
	for !isBreak(s.at(i)) {
		i++
	}
	return i
}

func (s source) nextLine(i int) int {
	if i = s.lineEnd(i); s.at(i) == '\r' && s.at(i+1) == '\n' {
		i++
	}
	return min(i+1, len(s))
}

// skipSpaces stays within the line.
func (s source) skipSpaces(i int) int {
	for s.at(i) == ' ' || s.at(i) == '\t' {
		i++
	}
	return i
}

// blank reports whether the rest of a line is empty, and idle whether it is at most a comment.
func (s source) blank(i int) bool { return isBreak(s.at(s.skipSpaces(i))) }

func (s source) idle(i int) bool { return s.blank(i) || s.at(s.skipSpaces(i)) == '#' }

// nextContent skips spaces, line ends and comments.
func (s source) nextContent(i int) int {
	for i < len(s) && s.idle(i) {
		i = s.nextLine(i)
	}
	return s.skipSpaces(i)
}

// comment returns the comment that ends a line behind a position, with the spaces before it.
func (s source) comment(i int) string {
	if s.at(s.skipSpaces(i)) != '#' {
		return ""
	}
	return s.slice(i, s.lineEnd(i))
}

// skipBlankLines returns the text without the blank lines at its start.
func (s source) skipBlankLines() string {
	i := 0
	for i < len(s) && s.blank(i) {
		i = s.nextLine(i)
	}
	return s.slice(i, len(s))
}

// shift moves whole lines to the right or the left.
func shift(lines string, by int) string {
	if by == 0 {
		return lines
	}
	var out strings.Builder
	for s, i := source(lines), 0; i < len(s); i = s.nextLine(i) {
		line := s.slice(i, s.nextLine(i))
		if !isBreak(line[0]) {
			rest := strings.TrimLeft(line, " ")
			line = spaces(len(line)-len(rest)+by) + rest
		}
		out.WriteString(line)
	}
	return out.String()
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }
