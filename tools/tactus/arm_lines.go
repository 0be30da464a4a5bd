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
	"strings"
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
	return eachLine(cmd, func(number int, line inputLine) error {
		text := bytes.TrimSpace(bytes.TrimPrefix(line.text, []byte("\uFEFF"))) // of files that were joined
		if len(text) == 0 && !line.tooLong {
			return nil
		}
		problem, a := new(Problem), answer{keys: map[string]any{}}
		err := errLongLine
		if !line.tooLong {
			err = decodeLine(text, problem)
		}
		if err == nil {
			err = solve(problem, &a)
		}
		return a.print(cmd, number, err)
	})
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

const longestLine = 4 * userfile.MaxText

var errLongLine = fmt.Errorf("the line is longer than %d MiB; give one problem a line, with fewer points", longestLine>>20)

type inputLine struct {
	text    []byte
	tooLong bool
	end     byte  // CR or LF, or 0 at the end of the input
	err     error // io.EOF after the last
}

// eachLine calls use for each line of standard input as it arrives, the empty ones too, until use
// fails or the command is interrupted.
func eachLine(cmd *cobra.Command, use func(number int, line inputLine) error) error {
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
		if err := use(number, line); err != nil {
			return err
		}
	}
}

// readLines reads on a goroutine of its own, so that Ctrl-C ends a command that waits for input.
// It keeps one line ahead at most.
func readLines(ctx context.Context, input io.Reader) <-chan inputLine {
	lines := make(chan inputLine)
	go func() {
		reader := bufio.NewReader(transform.NewReader(input, unicode.BOMOverride(transform.Nop))) // PowerShell writes UTF-16
		for line := (inputLine{}); line.err == nil; {
			line = line.next(reader)
			select {
			case lines <- line:
			case <-ctx.Done():
				return
			}
		}
	}()
	return lines
}

// next reads the line after this one. It ends at LF, CR or CR LF, without waiting to see what follows a CR.
func (l inputLine) next(reader *bufio.Reader) (line inputLine) {
	if l.end == 0 && len(l.text) > 0 {
		return inputLine{err: io.EOF} // a terminal would wait for a second Ctrl-D
	}
	for afterCR := l.end == '\r'; ; afterCR = false {
		switch c, err := reader.ReadByte(); {
		case errors.Is(err, io.EOF) && len(line.text) > 0:
			return line
		case err != nil:
			return inputLine{err: err}
		case c == '\n' && afterCR:
		case c == '\n' || c == '\r':
			line.end = c
			return line
		case len(line.text) < longestLine:
			line.text = append(line.text, c)
		default:
			line.tooLong = true
		}
	}
}

// standIns replace what Python and JavaScript write for numbers that JSON lacks; Go would read null
// as 0. They overflow, so decoding fails where one is read, and not under a key that is ignored.
var standIns = map[string]string{"NaN": "1e9001", "Infinity": "1e9002", "null": "1e9003"}

// stringOrNotFinite finds those words, and the strings within which they do not count.
var stringOrNotFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[\[,]\s*null|NaN|Infinity`)

func withStandIns(text []byte) []byte {
	for word, number := range standIns {
		if !bytes.Contains(text, []byte(word)) {
			continue
		}
		text = stringOrNotFinite.ReplaceAllFunc(text, func(match []byte) []byte {
			if before, ok := bytes.CutSuffix(match, []byte(word)); ok {
				return []byte(string(before) + number)
			}
			return match
		})
	}
	return text
}

// embedded finds the Go names of embedded structs in the path to a key.
var embedded = regexp.MustCompile(`\w+JSON\.`)

func decodeLine(text []byte, problem any) error {
	text = withStandIns(text)
	err := json.Unmarshal(text, problem)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		key, read := embedded.ReplaceAllString(wrong.Field, ""), text[:min(int(wrong.Offset), len(text))]
		for word, number := range standIns {
			if strings.HasSuffix(wrong.Value, number) || bytes.HasSuffix(read, []byte(number)) {
				return fmt.Errorf("%s: %s is not a finite number; give one", key, word)
			}
		}
		want := map[reflect.Kind]string{
			reflect.Float64: "a finite number", reflect.Slice: "a list", reflect.Array: "a list", reflect.Struct: "an object",
		}[wrong.Type.Kind()]
		if want == "" {
			want = "a " + wrong.Type.Kind().String()
		}
		return fmt.Errorf("%s holds a JSON %s where it needs %s", key, wrong.Value, want)
	}
	if err != nil {
		return errors.New("this is not a JSON object; give one whole object a line, with no list around them, no comma after and no comments")
	}
	return nil
}
