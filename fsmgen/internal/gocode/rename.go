package gocode

import (
	"go/scanner"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// A lexeme is a token with its place.
type lexeme struct {
	token.Token
	text   string
	offset int
}

// lex splits text into tokens, whether or not it is valid Go.
func lex(text string) []lexeme {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(text))
	s.Init(file, []byte(text), nil, 0)
	var all []lexeme
	for {
		pos, tok, literal := s.Scan()
		if tok == token.EOF {
			return all
		}
		if literal == "" {
			literal = tok.String()
		}
		all = append(all, lexeme{tok, literal, file.Offset(pos)})
	}
}

// follows reports whether the tokens before an index are some words, and the first is no member.
func follows(all []lexeme, i int, words ...string) bool {
	first := i - len(words)
	return first >= 0 && (first == 0 || all[first-1].Token != token.PERIOD) &&
		slices.EqualFunc(all[first:i], words, func(l lexeme, word string) bool { return l.text == word })
}

// replace returns text with the tokens that pick accepts replaced.
func replace(text, with string, pick func(all []lexeme, i int) bool) string {
	var out strings.Builder
	all, done := lex(text), 0
	for i, l := range all {
		if strings.HasPrefix(text[l.offset:], l.text) && pick(all, i) {
			out.WriteString(text[done:l.offset] + with)
			done = l.offset + len(l.text)
		}
	}
	return out.String() + text[done:]
}

// Rename replaces a plain name, but not in strings or comments, nor as a member, a field's key or a
// label. In text that does not parse, only the tokens can tell these apart.
func Rename(text string, kind Kind, from, to string) string {
	snippet, _ := Parse(text, kind)
	return replace(text, to, func(all []lexeme, i int) bool {
		if all[i].Token != token.IDENT || all[i].text != from {
			return false
		}
		if snippet == nil {
			return follows(all, i)
		}
		return slices.ContainsFunc(slices.Concat(snippet.Refs, snippet.Declared), func(ref Ref) bool { return ref.Offset == all[i].offset })
	})
}

// RenameMember replaces the name that follows a selector such as m.uses.
func RenameMember(text, selector, from, to string) string {
	before := strings.Fields(strings.ReplaceAll(selector+".", ".", " . "))
	return replace(text, to, func(all []lexeme, i int) bool {
		return all[i].Token == token.IDENT && all[i].text == from && follows(all, i, before...)
	})
}

// RenameCompared replaces a string that is compared, by == or !=, with a call such as m.State().
func RenameCompared(text, receiver, method, from, to string) string {
	call := []string{receiver, ".", method, "(", ")"}
	return replace(text, strconv.Quote(to), func(all []lexeme, i int) bool {
		if value, err := strconv.Unquote(all[i].text); all[i].Token != token.STRING || err != nil || value != from {
			return false
		}
		compares := func(at int) bool { return at >= 0 && (all[at].Token == token.EQL || all[at].Token == token.NEQ) }
		end := i + 2 + len(call)
		return compares(i-1) && follows(all, i-1, call...) || end <= len(all) && compares(i+1) && follows(all, end, call...)
	})
}

// Mentions reports whether text holds a name that is no member.
func Mentions(text, name string) bool {
	return Rename(text, Statements, name, name+"_") != text
}
