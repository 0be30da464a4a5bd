package yamlfmt

import (
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"
)

const indentStep = 2

// A printer writes a tree line by line, and weaves the comments back in by their lines in the source.
type printer struct {
	source   []string
	comments []comment // those not yet written
	lines    []string
	reached  int  // the last line of the source that has been written
	sealed   bool // a blank line here would become part of a block of text
}

func lineOf(n ast.Node) int { return n.GetToken().Position.Line }

func (p *printer) document(doc *ast.DocumentNode) {
	if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
		return
	}
	if pairs := pairsOf(doc.Body); len(pairs) > 0 {
		p.mapping(pairs, 0, "")
	} else {
		p.value("", lineOf(doc.Body), 0, doc.Body)
	}
}

// write adds a line that comes from a line of the source, with the comments above and beside it.
func (p *printer) write(indent int, text string, from int) {
	p.commentsBefore(from, indent)
	p.gap(from)
	text = strings.Repeat(" ", indent) + text
	if len(p.comments) > 0 && p.comments[0].line == from {
		// A comment stays in its column, so that those which were aligned remain so.
		c := p.comments[0]
		text += strings.Repeat(" ", max(c.column-len([]rune(text)), 1)) + c.text
		p.comments = p.comments[1:]
	}
	p.lines = append(p.lines, text)
}

// commentsBefore writes the comments above a line of the source. One that is indented further than
// that line, as a line that has been commented out may be, stays with what precedes it.
func (p *printer) commentsBefore(line, indent int) {
	for ; len(p.comments) > 0 && p.comments[0].line < line; p.comments = p.comments[1:] {
		c, at := p.comments[0], indent
		if c.alone && len(p.lines) > 0 && !p.sealed && (line > len(p.source) && c.column > 0 || line <= len(p.source) && c.column > indentOf(p.source[line-1])) {
			at = max(indent, indentOf(p.lines[len(p.lines)-1]))
		}
		sealed := p.sealed
		p.gap(c.line)
		p.lines, p.sealed = append(p.lines, strings.Repeat(" ", at)+c.text), sealed
	}
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// gap writes one blank line if the source has any above a line.
func (p *printer) gap(line int) {
	blankAbove := line >= 2 && line <= len(p.source) && strings.TrimSpace(p.source[line-2]) == ""
	if blankAbove && line > p.reached && len(p.lines) > 0 && p.lines[len(p.lines)-1] != "" {
		p.lines = append(p.lines, "")
	}
	p.reached, p.sealed = max(p.reached, line), false
}

func pairsOf(n ast.Node) []*ast.MappingValueNode {
	switch n := n.(type) {
	case *ast.MappingNode:
		return n.Values
	case *ast.MappingValueNode:
		return []*ast.MappingValueNode{n}
	}
	return nil
}

// mapping writes keys with their values. The first follows a dash if it is an item of a list.
func (p *printer) mapping(pairs []*ast.MappingValueNode, indent int, dash string) {
	for _, pair := range pairs {
		key := inline(pair.Key) + ":"
		if pair.Key.Type() == ast.AliasType {
			key = inline(pair.Key) + " :"
		}
		p.value(dash+key, lineOf(pair.Key), indent, pair.Value)
		indent, dash = indent+len(dash), ""
	}
}

// value writes a value after its head, which is a key, a dash or both.
func (p *printer) value(head string, from, indent int, n ast.Node) {
	inner := indent + indentStep
	if strings.HasPrefix(head, "- ") {
		inner += indentStep
	}
	if anchor, ok := n.(*ast.AnchorNode); ok {
		head, n = head+" &"+anchor.Name.GetToken().Value, anchor.Value
	}
	list, isList := n.(*ast.SequenceNode)
	block, isBlock := n.(*ast.LiteralNode)
	switch {
	case isBlock:
		p.block(head, from, indent, inner, block)
	case p.fitsOneLine(n):
		p.write(indent, strings.TrimSpace(head+" "+inline(n)), from)
	case isList:
		p.write(indent, head, from)
		for _, item := range list.Values {
			p.value("-", lineOf(item), inner, item)
		}
	case head == "-":
		p.mapping(pairsOf(n), indent, "- ")
	default:
		p.write(indent, head, from)
		p.mapping(pairsOf(n), inner, "")
	}
}

// block writes a | or > block. Its lines keep their indentation relative to each other.
func (p *printer) block(head string, from, indent, inner int, n *ast.LiteralNode) {
	header, text := n.Start.Value, n.Value.Value
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	if strings.HasPrefix(header, ">") { // folding has joined its lines, so they come from the source
		lines = p.blockSource(lineOf(n))
	}
	if strings.TrimSpace(text) == "" || strings.ContainsAny(header, "+123456789") {
		p.write(indent, head+" "+strconv.Quote(text), from)
		return
	}
	p.write(indent, head+" "+header, from)
	for _, line := range lines {
		if line != "" {
			line = strings.Repeat(" ", inner) + line
		}
		p.lines = append(p.lines, line)
	}
	p.sealed = true
}

// blockSource returns the lines of the block whose header is on a line, without their indentation.
func (p *printer) blockSource(header int) []string {
	var lines []string
	margin := -1
	for _, line := range p.source[min(header, len(p.source)):] {
		if strings.TrimSpace(line) != "" {
			if margin < 0 {
				margin = indentOf(line)
			}
			if indentOf(line) < margin {
				break
			}
		}
		lines = append(lines, line[min(max(margin, 0), len(line)):])
	}
	for len(lines) > 0 && strings.TrimSpace(lines[len(lines)-1]) == "" {
		lines = lines[:len(lines)-1]
	}
	return lines
}

// fitsOneLine reports whether a value is a scalar, or is in brackets that stand on one line. Longer
// ones are written with dashes and indentation, which leaves room for their comments.
func (p *printer) fitsOneLine(n ast.Node) bool {
	oneLine := func(start, end *token.Token) bool { return end != nil && start.Position.Line == end.Position.Line }
	switch n := n.(type) {
	case *ast.MappingNode:
		return len(n.Values) == 0 || n.IsFlowStyle && oneLine(n.Start, n.End)
	case *ast.SequenceNode:
		return len(n.Values) == 0 || n.IsFlowStyle && oneLine(n.Start, n.End)
	case *ast.MappingValueNode:
		return false
	}
	return true
}

// inline returns a value on one line.
func inline(n ast.Node) string {
	var parts []string
	switch n := n.(type) {
	case *ast.MappingNode, *ast.MappingValueNode:
		for _, pair := range pairsOf(n) {
			parts = append(parts, inline(pair.Key)+": "+inline(pair.Value))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case *ast.SequenceNode:
		for _, item := range n.Values {
			parts = append(parts, inline(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case *ast.AnchorNode:
		return "&" + n.Name.GetToken().Value + " " + inline(n.Value)
	case *ast.AliasNode:
		return "*" + n.Value.GetToken().Value
	case *ast.NullNode:
		if n.Token.Type == token.ImplicitNullType {
			return ""
		}
	}
	return scalar(n.GetToken())
}

// scalar returns a scalar in the quotes that it came in, as far as they can hold it on one line.
func scalar(t *token.Token) string {
	plain := !slices.ContainsFunc([]rune(t.Value), func(r rune) bool { return r < ' ' && r != '\t' })
	written := strings.TrimSpace(t.Origin)
	switch {
	case t.Type == token.DoubleQuoteType && written == `"`+t.Value+`"` && plain:
		return written
	case t.Type == token.DoubleQuoteType || !plain:
		return strconv.Quote(t.Value)
	case t.Type == token.SingleQuoteType:
		return "'" + strings.ReplaceAll(t.Value, "'", "''") + "'"
	}
	return t.Value
}
