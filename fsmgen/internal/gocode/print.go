package gocode

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/token"
	"strings"
)

// A Printer writes snippets into a generated file.
type Printer struct {
	// File is the spec's name in line directives.
	File string
	// IsField says which plain names stand for fields of the receiver m.
	IsField func(name string) bool
	// Place gives the line and column in the spec of an offset in the snippet.
	Place func(offset int) (line, column int)
}

// A leaf is an identifier or a literal. Formatting keeps their order, so they tie a formatted
// snippet to the original.
type leaf struct {
	offset, line int
	endLine      int
}

func leaves(fset *token.FileSet, body *ast.BlockStmt) []leaf {
	var found []leaf
	for n := range ast.Preorder(body) {
		switch n.(type) {
		case *ast.Ident, *ast.BasicLit:
			at := fset.Position(n.Pos())
			found = append(found, leaf{at.Offset, at.Line, fset.Position(n.End()).Line})
		}
	}
	return found
}

// fields returns the offsets of the names that stand for fields.
func (p Printer) fields(s *Snippet) map[int]bool {
	offsets := map[int]bool{}
	for _, ref := range s.Refs {
		if s.Kind != Type && p.IsField(ref.Name) && !s.Declares(ref.Name) {
			offsets[ref.Offset] = true
		}
	}
	return offsets
}

// Exact returns the snippet for the type checker: as written, with a directive before every name,
// so that every position is right to the column.
func (p Printer) Exact(s *Snippet) string {
	fields := p.fields(s)
	var out strings.Builder
	mark := func(offset int) {
		line, column := p.Place(offset)
		fmt.Fprintf(&out, " /*line %s:%d:%d*/", p.File, line, column)
	}
	mark(0)
	done := 0
	for _, l := range s.leaves {
		if l.offset < done {
			continue // the wrapper's own
		}
		out.WriteString(s.Text[done:l.offset])
		done = l.offset
		if mark(done); fields[done] {
			out.WriteString("m.")
			mark(done)
		}
	}
	return out.String() + s.Text[done:]
}

// Body returns statements, or the return of an expression, as the formatted lines of a function's
// body. A directive stands wherever the count of lines departs from the spec's. It gives a column
// only if that is right for the whole line.
func (p Printer) Body(s *Snippet) (string, error) {
	fields := p.fields(s)
	var text strings.Builder
	var origins []int // for each leaf of the new text, its offset in the old
	done := 0
	for _, l := range s.leaves {
		text.WriteString(s.Text[done:l.offset])
		done, origins = l.offset, append(origins, l.offset)
		if fields[done] {
			text.WriteString("m.")
			origins = append(origins, l.offset)
		}
	}
	wrapper := wrappers[s.Kind]
	formatted, err := format.Source([]byte(wrapper.before + text.String() + s.Text[done:] + wrapper.after))
	if err != nil {
		return "", err
	}
	fset, body, err := parseBody(string(formatted))
	if err != nil {
		return "", err
	}

	wanted := map[int]int{} // lines of the spec, by line of the formatted text
	reached := 0
	for i, l := range leaves(fset, body) {
		if l.line > reached && i < len(origins) {
			wanted[l.line], _ = p.Place(origins[i])
		}
		reached = l.endLine
	}
	const header, footer = 3, 2 // lines of the wrapper
	lines := strings.Split(string(formatted), "\n")
	lines = lines[header:max(header, len(lines)-footer)]
	line, column := p.Place(0)
	if len(lines) == 1 && strings.HasSuffix(lines[0], s.Text) && len(fields) == 0 {
		_, lastColumn := p.Place(len(s.Text) - 1)
		if lead := len(lines[0]) - len(s.Text); column > lead && lastColumn == column+len(s.Text)-1 {
			return fmt.Sprintf("//line %s:%d:%d\n%s\n", p.File, line, column-lead, lines[0]), nil
		}
	}
	var out strings.Builder
	for i, text := range lines {
		want, known := wanted[header+i+1]
		// Between the lines of a block comment a directive would be mere text.
		inComment := strings.LastIndex(out.String(), "/*") > strings.LastIndex(out.String(), "*/")
		if i == 0 || known && want != line && !inComment {
			if known {
				line = want
			}
			fmt.Fprintf(&out, "//line %s:%d\n", p.File, line)
		}
		out.WriteString(text + "\n")
		line++
	}
	return out.String(), nil
}
