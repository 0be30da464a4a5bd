// Package build makes a program that runs one generated machine in the simulator. It writes nothing
// into the user's folders: the go command gets the extra files as an overlay.
package build

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/tools/go/packages"
)

const tactus = "github.com/tactus-robotics/tactus"

// A Request names the machine to run.
type Request struct {
	Root     string   // becomes the module's root, if Folder is in no module
	Folder   string   // of the machine's package
	Machine  string   // its Go type
	Behavior string   // its name in logs
	Args     []string // the values of its params: Go expressions, or plain text for a string
}

// A CompileError holds the compiler's messages.
type CompileError struct{ Output string }

func (e *CompileError) Error() string { return e.Output }

// A builder runs the go command with files that exist only in a scratch folder.
type builder struct {
	ctx     context.Context
	dir     string
	scratch string
	overlay map[string]string
	flags   []string
}

// Program builds a program in an empty scratch folder, and returns its path.
func Program(ctx context.Context, r Request, scratch string) (string, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return "", errors.New("running a behavior needs the go command; install Go, and start the studio again")
	}
	b := &builder{ctx: ctx, dir: r.Folder, scratch: scratch, overlay: map[string]string{}}
	b.flags = []string{"-buildvcs=false", "-overlay=" + filepath.Join(scratch, "overlay.json")}
	if err := b.prepareModule(r.Root); err != nil {
		return "", err
	}
	own, robot, err := b.load()
	if err != nil {
		return "", err
	}
	wiring, err := wire(own, robot, r)
	if err != nil {
		return "", err
	}
	// A package main has a main function already, so the studio's takes over from an init function.
	target, starter := ".", "package main\nimport %q\nfunc init() { simulate.Main(StudioBehavior()) }\n"
	if own.Name != "main" {
		target, starter = "./tactus-studio-main", "package main\nimport %q\n"+fmt.Sprintf("import own %q\n", own.PkgPath)+"func main() { simulate.Main(own.StudioBehavior()) }\n"
	}
	if formatted, err := format.Source([]byte(wiring)); err == nil {
		wiring = string(formatted)
	}
	program := filepath.Join(scratch, "behavior.exe") // Windows needs the extension
	if err := errors.Join(
		b.add(filepath.Join(r.Folder, "zz_studio_wiring.go"), []byte(wiring)),
		b.add(filepath.Join(r.Folder, target, "zz_studio_main.go"), fmt.Appendf(nil, starter, tactus+"/tools/studio/simulate")),
	); err != nil {
		return "", err
	}
	_, err = b.run(append(append([]string{"build", "-ldflags=-w", "-o", program}, b.flags...), target)...)
	if failure, ok := errors.AsType[*CompileError](err); ok && len(r.Args) > 0 {
		if match := wiringError.FindStringSubmatch(failure.Output); match != nil {
			return "", &ParamError{"a param's value is wrong: " + match[1]}
		}
	}
	return program, err
}

var wiringError = regexp.MustCompile(`zz_studio_wiring\.go[:\d]+ (.*)`)

// add makes the go command see a file.
func (b *builder) add(path string, content []byte) error {
	b.overlay[path] = filepath.Join(b.scratch, fmt.Sprintf("%d-%s", len(b.overlay), filepath.Base(path)))
	return errors.Join(os.WriteFile(b.overlay[path], content, 0o600), b.writeOverlay())
}

func (b *builder) writeOverlay() error {
	list, _ := json.Marshal(map[string]any{"Replace": b.overlay}) // only strings
	return os.WriteFile(filepath.Join(b.scratch, "overlay.json"), list, 0o600)
}

// run runs the go command, and returns what it prints.
func (b *builder) run(args ...string) (string, error) {
	var messages bytes.Buffer
	cmd := exec.CommandContext(b.ctx, "go", args...)
	cmd.Dir, cmd.Stderr = b.dir, &messages
	out, err := cmd.Output()
	if err != nil && messages.Len() > 0 {
		err = &CompileError{strings.TrimSpace(messages.String())}
	}
	return strings.TrimSpace(string(out)), err
}

// load type-checks the machine's package, and the one that holds the robot's standard components.
func (b *builder) load() (own *packages.Package, robot *packages.Package, err error) {
	config := &packages.Config{
		Context: b.ctx, Dir: b.dir, BuildFlags: b.flags,
		Mode: packages.NeedName | packages.NeedTypes | packages.NeedSyntax | packages.NeedImports,
	}
	loaded, err := packages.Load(config, ".", tactus+"/components")
	if err != nil {
		return nil, nil, &CompileError{err.Error()}
	}
	for _, p := range loaded {
		if p.PkgPath == tactus+"/components" {
			robot = p
		} else {
			own = p
		}
		if len(p.Errors) > 0 {
			// The compiler words them best, and has those of the packages below too.
			if _, err := b.run(append(append([]string{"build", "-o", os.DevNull}, b.flags...), p.PkgPath)...); err != nil {
				return nil, nil, err
			}
			return nil, nil, &CompileError{p.Errors[0].Error()}
		}
	}
	if own == nil || robot == nil {
		return nil, nil, fmt.Errorf("%s holds no Go package; generate the machine first", b.dir)
	}
	return own, robot, nil
}
