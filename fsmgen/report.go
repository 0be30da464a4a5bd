package fsmgen

import (
	"errors"
	"fmt"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// A report gathers the problems of one spec.
type report struct {
	file     string
	problems userfile.Problems
}

func (r *report) errorf(at Place, format string, args ...any) {
	r.add(userfile.Error, at, format, args...)
}

func (r *report) warnf(at Place, format string, args ...any) {
	r.add(userfile.Warning, at, format, args...)
}

func (r *report) add(severity userfile.Severity, at Place, format string, args ...any) {
	r.problems = append(r.problems, userfile.Problem{
		File: r.file, Line: max(at.Line, 1), Column: at.Column, Severity: severity, Message: fmt.Sprintf(format, args...),
	})
}

// problemsOf returns the problems that an error about a file stands for.
func problemsOf(file string, err error) userfile.Problems {
	if problems, ok := errors.AsType[userfile.Problems](err); ok || err == nil {
		return problems
	}
	return userfile.Problems{{File: file, Severity: userfile.Error, Message: err.Error()}}
}

// describe names a state in a message. Nil stands for the machine-wide transitions.
func describe(state *State) string {
	if state == nil {
		return "a machine-wide transition"
	}
	return "state " + state.Name.Text
}
