package studio

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/tactus-robotics/tactus/behaviors"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/tools/studio/internal/web"
)

// builtinPrefix starts the path of a built-in spec, which can be opened but not saved.
const builtinPrefix = "builtin:"

var (
	specName = regexp.MustCompile(`(?i)[^/\\]\.fsm\.ya?ml$`)
	logName  = regexp.MustCompile(`(?i)\.mcap$`)
	anyName  = regexp.MustCompile(``)
)

// A folder is the part of the disk that the studio may touch. Paths from the page are relative to
// it, with slashes.
type folder struct {
	root    string     // absolute, and without links
	writing sync.Mutex // between comparing a file and replacing it
}

// resolve returns the absolute path of a file of a kind, which need not exist. It refuses one that
// is outside the folder, or that a link makes so.
func (f *folder) resolve(path string, kind *regexp.Regexp) (string, error) {
	outside := &web.Refusal{Status: http.StatusForbidden, Reason: fmt.Sprintf("%s is outside %s; start the studio in a folder that holds it", path, f.root)}
	if !filepath.IsLocal(filepath.FromSlash(path)) {
		return "", outside
	}
	absolute := filepath.Join(f.root, filepath.FromSlash(path))
	existing := absolute
	for ; existing != f.root; existing = filepath.Dir(existing) {
		if _, err := os.Lstat(existing); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	target, err := filepath.EvalSymlinks(existing) // fails for a link to nothing, which might be made outside
	if _, inside := f.relative(target); err != nil || !inside {
		return "", outside
	}
	if !kind.MatchString(path) || existing == absolute && !kind.MatchString(target) {
		return "", &web.Refusal{Status: http.StatusForbidden, Reason: path + " is not such a file; specs are named NAME.fsm.yaml, and logs NAME.mcap"}
	}
	if info, err := os.Stat(absolute); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not an ordinary file", path)
	}
	return absolute, nil
}

// relative returns the page's path for an absolute one.
func (f *folder) relative(absolute string) (path string, inside bool) {
	path, err := filepath.Rel(f.root, absolute)
	return filepath.ToSlash(path), err == nil && filepath.IsLocal(path)
}

// read returns a spec's bytes. A file that does not exist is empty.
func (f *folder) read(path string) (text []byte, exists bool, err error) {
	if name, builtin := strings.CutPrefix(path, builtinPrefix); builtin {
		text, err = behaviors.Specs.ReadFile(name)
		return text, true, err
	}
	absolute, err := f.resolve(path, specName)
	if err != nil {
		return nil, false, err
	}
	if _, err := os.Stat(absolute); errors.Is(err, fs.ErrNotExist) {
		return nil, false, nil
	}
	text, err = userfile.ReadBytes(absolute, userfile.MaxText)
	return text, true, err
}

type listing struct {
	Specs    []string `json:"specs"`
	Logs     []string `json:"logs"`
	Builtins []string `json:"builtins"`
	Cut      bool     `json:"cut"` // the folder was too large to search to the end
}

func (f *folder) list() listing {
	const mostEntries = 50_000
	found, entries := listing{Specs: []string{}, Logs: []string{}}, 0
	_ = fs.WalkDir(os.DirFS(f.root), ".", func(path string, entry fs.DirEntry, err error) error { // it skips what it cannot read
		if entries++; entries > mostEntries {
			found.Cut = true
			return fs.SkipAll
		}
		if err != nil {
			return nil
		}
		name := entry.Name()
		if entry.IsDir() && path != "." && (name[0] == '.' || name == "node_modules" || name == "vendor" || name == "testdata") {
			return fs.SkipDir
		}
		if specName.MatchString(name) && f.has(path, specName) {
			found.Specs = append(found.Specs, path)
		} else if logName.MatchString(name) && f.has(path, logName) {
			found.Logs = append(found.Logs, path)
		}
		return nil
	})
	names, _ := fs.Glob(behaviors.Specs, "*/*") // the pattern is well formed
	for _, name := range names {
		found.Builtins = append(found.Builtins, builtinPrefix+name)
	}
	return found
}

func (f *folder) has(path string, kind *regexp.Regexp) bool {
	_, err := f.resolve(path, kind)
	return err == nil
}

// write replaces a file atomically, and makes its folder if need be.
func (f *folder) write(absolute string, text []byte) error {
	return cmp.Or(os.MkdirAll(filepath.Dir(absolute), 0o755), userfile.Write(absolute, text))
}

// create writes new files, by their paths. If one of them exists, it writes none.
func (f *folder) create(files map[string][]byte) (err error) {
	f.writing.Lock()
	defer f.writing.Unlock()
	absolute := map[string]string{}
	for path := range files {
		if absolute[path], err = f.resolve(path, anyName); err != nil {
			return err
		}
		if _, err := os.Lstat(absolute[path]); !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s exists already; choose another name", path)
		}
	}
	for path, text := range files {
		err = errors.Join(err, f.write(absolute[path], text))
	}
	return err
}
