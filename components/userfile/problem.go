// Package userfile is the one way in which Tactus reads and writes the files that people edit.
//
// It decodes text as editors save it, reads YAML strictly, reports every problem with its file and
// line, and replaces files atomically. It imports nothing else of Tactus, so every layer can use it.
package userfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Severity says whether a problem makes a file unusable.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// A Problem says where, what, and what to do. Line and Column start at 1; 0 means unknown.
type Problem struct {
	File     string   `json:"file"`
	Line     int      `json:"line"`
	Column   int      `json:"column"`
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
}

func (p Problem) String() string {
	where := p.File
	if p.Line > 0 {
		where += fmt.Sprintf(":%d", p.Line)
		if p.Column > 0 {
			where += fmt.Sprintf(":%d", p.Column)
		}
	}
	if p.Severity == Warning {
		return where + ": warning: " + p.Message
	}
	return where + ": " + p.Message
}

// Problems is a list of problems. Every error that this package returns for bad input is one.
type Problems []Problem

// Errorf returns the error for a single problem.
func Errorf(file string, line int, format string, args ...any) error {
	return Problems{{File: file, Line: line, Severity: Error, Message: fmt.Sprintf(format, args...)}}
}

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}

// Sorted returns the problems in the order of their places, without repeats.
func (ps Problems) Sorted() Problems {
	sorted := slices.Clone(ps)
	slices.SortStableFunc(sorted, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return slices.Compact(sorted)
}

// Err returns the problems, sorted, if one of them is an error, and otherwise nil.
func (ps Problems) Err() error {
	if slices.ContainsFunc(ps, func(p Problem) bool { return p.Severity == Error }) {
		return ps.Sorted()
	}
	return nil
}
