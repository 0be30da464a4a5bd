package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// An answer is the line that answers one problem. It keeps its keys when the problem fails.
type answer struct {
	keys   map[string]any
	micros float64
}

func (a *answer) set(key string, value any) { a.keys[key] = value }

// timed runs the computation itself, adds its time to the answer's micros, and returns that time.
func (a *answer) timed(compute func()) (micros float64) {
	start := time.Now()
	compute()
	micros = float64(time.Since(start).Nanoseconds()) / 1e3
	a.micros += micros
	return micros
}

// answerLines decodes each line of standard input into a new problem, and prints one line for it at
// once, so that a program can converse through pipes. Every number in a problem is finite. Keys
// that it lacks are ignored.
func answerLines[Problem any](cmd *cobra.Command, solve func(*Problem, *answer) error) error {
	ctx, stop := context.WithCancel(cmd.Context())
	defer stop()
	lines := readLines(ctx, cmd.InOrStdin())
	for number := 1; ; number++ {
		var line inputLine
		select {
		case <-ctx.Done():
			return errFailed
		case line = <-lines:
		}
		if errors.Is(line.err, io.EOF) {
			return nil
		} else if line.err != nil {
			return fmt.Errorf("cannot read line %d of standard input: %w", number, line.err)
		}
		text := bytes.TrimSpace(bytes.TrimPrefix(line.text, []byte("\uFEFF"))) // of files that were joined
		if len(text) == 0 {
			continue
		}
		problem, a := new(Problem), answer{keys: map[string]any{}}
		err := decodeLine(text, problem)
		if err == nil {
			err = solve(problem, &a)
		}
		if err := a.print(cmd, number, err); err != nil {
			return err
		}
	}
}

func (a *answer) print(cmd *cobra.Command, line int, failure error) error {
	a.set("ok", failure == nil)
	a.set("micros", a.micros)
	if failure != nil {
		a.set("error", fmt.Sprintf("line %d: %v", line, failure))
	}
	err := printJSON(cmd, a.keys)
	if _, overflow := errors.AsType[*json.UnsupportedValueError](err); overflow {
		clear(a.keys)
		return a.print(cmd, line, errors.New("the result is not finite; give smaller numbers"))
	}
	return err
}

type inputLine struct {
	text []byte
	err  error // io.EOF after the last
}

// readLines reads on a goroutine of its own, so that Ctrl-C ends a command that waits for input.
// It keeps one line ahead at most.
func readLines(ctx context.Context, input io.Reader) <-chan inputLine {
	lines := make(chan inputLine)
	go func() {
		scanner := bufio.NewScanner(transform.NewReader(input, unicode.BOMOverride(transform.Nop))) // PowerShell writes UTF-16
		scanner.Split(splitLines())
		scanner.Buffer(nil, 4*userfile.MaxText)
		for line := (inputLine{}); line.err == nil; {
			if scanner.Scan() {
				line.text = bytes.Clone(scanner.Bytes())
			} else if line.err = scanner.Err(); line.err == nil {
				line.err = io.EOF
			}
			select {
			case lines <- line:
			case <-ctx.Done():
				return
			}
		}
	}()
	return lines
}

// splitLines ends a line at LF, CR or CR LF, without waiting to see what follows a CR.
func splitLines() bufio.SplitFunc {
	afterCR := false
	return func(data []byte, atEOF bool) (advance int, line []byte, err error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		if length := bytes.IndexAny(data[start:], "\r\n"); length >= 0 {
			afterCR = data[start+length] == '\r'
			return start + length + 1, data[start : start+length], nil
		}
		if atEOF && len(data) > start {
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	}
}

// notFinite finds what Python and JavaScript write for numbers that JSON lacks. Go would read null as 0.
var notFinite = regexp.MustCompile(`[\[,]\s*(null)|[\[,:]\s*(-?(?:NaN|Infinity))`)

// embedded finds the Go names of embedded structs in the path to a key.
var embedded = regexp.MustCompile(`\w+JSON\.`)

func decodeLine(text []byte, problem any) error {
	err := json.Unmarshal(text, problem)
	if err != nil || bytes.Contains(text, []byte("null")) {
		if match := notFinite.FindSubmatch(text); match != nil {
			return fmt.Errorf("%s%s is not a finite number; give one", match[1], match[2])
		}
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		want := map[reflect.Kind]string{
			reflect.Float64: "a finite number", reflect.Slice: "a list", reflect.Array: "a list", reflect.Struct: "an object",
		}[wrong.Type.Kind()]
		if want == "" {
			want = "a " + wrong.Type.Kind().String()
		}
		return fmt.Errorf("%s holds a JSON %s where it needs %s", embedded.ReplaceAllString(wrong.Field, ""), wrong.Value, want)
	}
	if err != nil {
		return errors.New("this is not a JSON object; give one whole object a line, with no list around them, no comma after and no comments")
	}
	return nil
}
