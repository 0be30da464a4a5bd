package studio

import (
	"context"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// A problem says on which part of the drawing it belongs. Its file is a path of the page's.
type problem struct {
	userfile.Problem
	edit.Location
}

type checked struct {
	Text     string    `json:"text"` // as it would be saved
	Problems []problem `json:"problems"`
}

func (s *Studio) check(ctx context.Context, d draft) (checked, error) {
	text, err := d.text()
	result := checked{Text: readable(text), Problems: []problem{}}
	if err != nil || strings.HasPrefix(d.Path, builtinPrefix) {
		return result, err
	}
	absolute, err := s.folder.resolve(d.Path, specName)
	if err != nil {
		return result, err
	}
	select {
	case s.checking <- struct{}{}:
		defer func() { <-s.checking }()
	case <-ctx.Done():
		return result, ctx.Err()
	}
	result.Problems = s.place(fsmgen.CheckText(absolute, text), map[string][]byte{absolute: text})
	return result, nil
}

// place finds the parts that problems are about. Unsaved holds texts by their absolute paths.
func (s *Studio) place(problems userfile.Problems, unsaved map[string][]byte) []problem {
	placed, byFile := make([]problem, len(problems)), map[string][]int{}
	for i, p := range problems {
		placed[i], byFile[p.File] = problem{p, edit.Location{Transition: -1}}, append(byFile[p.File], i)
	}
	for file, indices := range byFile {
		path, inside := s.folder.relative(file)
		if !inside {
			continue
		}
		text, known := unsaved[file]
		if !known {
			text, _, _ = s.folder.read(path) // what is no spec has no parts
		}
		var own userfile.Problems
		for _, i := range indices {
			placed[i].File, own = path, append(own, problems[i])
		}
		for n, location := range edit.Locate(text, own) {
			placed[indices[n]].Location = location
		}
	}
	return placed
}

var compilerLine = regexp.MustCompile(`^(.+?):(\d+)(?::(\d+))?: (.*)`)

// compilerProblems reads what the go command has printed in a folder. Generated files make the
// compiler name the lines of their specs.
func compilerProblems(output, dir string) (problems userfile.Problems) {
	for line := range strings.Lines(output) {
		line = strings.TrimRight(line, "\r\n")
		switch match := compilerLine.FindStringSubmatch(line); {
		case strings.HasPrefix(line, "#"):
		case strings.HasPrefix(line, "\t") && len(problems) > 0:
			problems[len(problems)-1].Message += "\n" + line
		case match == nil:
			problems = append(problems, userfile.Problem{Severity: userfile.Error, Message: line})
		default:
			p := userfile.Problem{File: match[1], Severity: userfile.Error, Message: match[4]}
			p.Line, _ = strconv.Atoi(match[2])
			p.Column, _ = strconv.Atoi(match[3]) // there need be none
			if !filepath.IsAbs(p.File) {
				p.File = filepath.Join(dir, p.File)
			}
			problems = append(problems, p)
		}
	}
	return problems
}
