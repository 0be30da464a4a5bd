package yamledit

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var (
	plainStart = regexp.MustCompile(`^[\pL\pN_$(]`)
	// notText is what some YAML reader would take for a number, a date, a truth value or nothing.
	notText = regexp.MustCompile(`(?i)^(null|true|false|yes|no|on|off|0[xob]\w+|[0-9][0-9_.:+e-]*)$`)
)

// quote returns text as a scalar on one line, in a preferred style if that can hold it.
func quote(text string, preferred style, inFlow bool) string {
	printable := !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) })
	switch {
	case !printable || preferred == doubleQuoted:
		return strconv.Quote(text)
	case preferred != singleQuoted && needsNoQuotes(text, inFlow):
		return text
	case preferred == singleQuoted || strings.ContainsAny(text, `"\`):
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	}
	return `"` + text + `"`
}

func needsNoQuotes(text string, inFlow bool) bool {
	return plainStart.MatchString(text) && !notText.MatchString(text) && (!inFlow || !strings.ContainsAny(text, ",:[]{}")) &&
		!strings.Contains(text+" ", ": ") && !strings.Contains(text, " #") && !strings.HasSuffix(text, " ")
}

// fitsLiteral reports whether a | block can hold text.
func fitsLiteral(text string) bool {
	return text != "" && text == strings.TrimSpace(text) &&
		!strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) && r != '\n' && r != '\t' })
}
