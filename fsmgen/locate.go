package fsmgen

import (
	"slices"
	"strings"
	"unicode"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// locate finds the place in the file of every byte of a scalar's text. YAML drops quotes, escapes
// and indentation, and folds lines, but keeps the other characters in order: so each is looked for
// a little way after the last.
func locate(lines []string, n *userfile.Node, text string) []Place {
	row, column := max(n.Line-1, 0), 0
	if n.Block {
		row++
	}
	var line []rune
	if row < len(lines) {
		line = []rune(lines[row])
	}
	if !n.Block {
		column = nearestStart(line, []rune(strings.Fields(text)[0]), n.Column-1)
	}
	var places []Place
	last := placeOf(n)
	for offset, r := range text {
		if !unicode.IsSpace(r) {
			for row+1 < len(lines) && blank(line[column:]) {
				row, column, line = row+1, 0, []rune(lines[row+1])
			}
			if i := slices.Index(line[column:], r); i >= 0 {
				column += i + 1
				last = Place{row + 1, column}
			}
		}
		for len(places) <= offset {
			places = append(places, last)
		}
	}
	for len(places) < len(text) {
		places = append(places, last)
	}
	return places
}

// blank reports whether the rest of a line holds no more of a scalar. A backslash joins two lines.
func blank(rest []rune) bool {
	return len(rest) == 1 && rest[0] == '\\' || !slices.ContainsFunc(rest, func(r rune) bool { return !unicode.IsSpace(r) })
}

// nearestStart returns where a word stands in a line, close to the column that the YAML parser
// gives. That may be the column of a quote, and is a little off after tabs and trailing spaces.
func nearestStart(line, word []rune, column int) int {
	const mostOff = 8
	for off := range mostOff {
		for _, i := range [...]int{column + off, column - off} {
			if i >= 0 && i+len(word) <= len(line) && slices.Equal(line[i:i+len(word)], word) {
				return i
			}
		}
	}
	return min(max(column, 0), len(line))
}
