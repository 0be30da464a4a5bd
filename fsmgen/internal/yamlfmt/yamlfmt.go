// Package yamlfmt gives a YAML file regular indentation and spacing.
//
// It keeps comments, order, anchors, single blank lines, and the author's choice of quotes and of
// brackets or dashes.
package yamlfmt

import (
	"slices"
	"strings"

	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// Format returns the formatted text, after verifying that it has the same values and comments and
// that formatting it again would change nothing. The name is for errors.
func Format(name string, data []byte) ([]byte, error) {
	text, err := userfile.DecodeText(name, data)
	if err != nil {
		return nil, err
	}
	before, err := userfile.ParseYAML(name, text)
	if err != nil {
		return nil, err
	}
	formatted, line := format(string(text)), 1
	if after, err := userfile.ParseYAML(name, []byte(formatted)); err == nil {
		if changed := firstDifference(before.Root, after.Root); changed != nil {
			line = changed.Line
		} else if sameComments(string(text), formatted) && format(formatted) == formatted {
			return []byte(formatted), nil
		}
	}
	return nil, userfile.Errorf(name, line, "formatting might change the meaning or lose a comment, so nothing was changed; write this part in plainer YAML")
}

// IsFormatted reports whether [Format] would leave a file, which must parse, as it is.
func IsFormatted(data []byte) bool {
	text, err := userfile.DecodeText("", data)
	return err == nil && format(string(text)) == string(data)
}

// format returns "" for text that does not parse.
func format(text string) string {
	text = strings.TrimSuffix(text, "\n") + "\n"
	file, err := parser.Parse(lexer.Tokenize(text), 0)
	if err != nil {
		return ""
	}
	p := &printer{source: strings.Split(text, "\n"), comments: comments(text)}
	for _, doc := range file.Docs {
		p.document(doc)
	}
	p.commentsBefore(len(p.source)+1, 0)
	return strings.Join(p.lines, "\n") + "\n"
}

// firstDifference returns the first node of a that differs from its counterpart in b, or nil.
func firstDifference(a, b *userfile.Node) *userfile.Node {
	if a.Kind != b.Kind || a.Text != b.Text || len(a.Items) != len(b.Items) {
		return a
	}
	others := slices.Concat(b.Keys, b.Items)
	for i, part := range slices.Concat(a.Keys, a.Items) {
		if changed := firstDifference(part, others[i]); changed != nil {
			return changed
		}
	}
	return nil
}

// A comment is one line's comment. Columns count characters from 0.
type comment struct {
	text         string
	line, column int
	alone        bool // nothing stands before it
}

func comments(text string) []comment {
	lines := strings.Split(text, "\n")
	var found []comment
	for _, t := range lexer.Tokenize(text + "\n") {
		if t.Type != token.CommentType {
			continue
		}
		c := comment{text: strings.TrimRight("#"+t.Value, " \t\n"), line: t.Position.Line, alone: true}
		if c.line >= 1 && c.line <= len(lines) {
			if before, ok := strings.CutSuffix(strings.TrimRight(lines[c.line-1], " \t"), c.text); ok {
				c.column, c.alone = len([]rune(before)), strings.TrimSpace(before) == ""
			}
		}
		found = append(found, c)
	}
	return found
}

func sameComments(a, b string) bool {
	return slices.EqualFunc(comments(a), comments(b), func(x, y comment) bool { return x.text == y.text })
}
