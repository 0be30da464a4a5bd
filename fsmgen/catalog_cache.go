package fsmgen

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/gopkg"
)

// A Catalog lists the components that specs can use. It remembers a folder's list until a file that
// it was made from changes. The zero value is ready, and is safe for concurrent use.
type Catalog struct {
	mu    sync.Mutex
	lists map[string]catalogList // by folder
}

type catalogList struct {
	framework  string
	stamp      [sha256.Size]byte
	components []Component
}

// Components returns those that a spec in a folder can use: the folder's own, those of its module
// that it can import, and Tactus's. Like [Check], it runs the go command, needs no generated file,
// and reads past mistakes. The caller must not change the list.
func (c *Catalog) Components(dir string) ([]Component, error) {
	dir = folderOf(filepath.Join(dir, "spec"))
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return nil, userfile.Errorf(dir, 0, "this is not a folder; check the path")
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if list, known := c.lists[dir]; known && list.stamp == surveyFor(dir, list.framework).stamp() {
		return list.components, nil
	}
	w := newWorkspace()
	loader := w.loader(dir)
	if loader.Framework == "" {
		return nil, userfile.Errorf(dir, 0, "Tactus's source was not found (%v); work in a module that requires it", loader.Unavailable)
	}
	found := surveyFor(dir, loader.Framework)
	list := catalogList{loader.Framework, found.stamp(), w.listComponents(dir, found.folders(dir))}
	if c.lists == nil {
		c.lists = map[string]catalogList{}
	}
	c.lists[dir] = list
	return list.components, nil
}

// A survey lists the files on which a folder's catalog depends, its own module's first.
type survey []sourceFile

type sourceFile struct {
	path string
	info fs.FileInfo
}

func surveyFor(dir, framework string) survey {
	var s survey
	switch root, _ := gopkg.Module(dir); root {
	case "":
		s.walk(dir, false)
	case framework: // whose other packages are no business of a spec's
		s.walk(dir, dir != framework)
	default:
		s.walk(dir, false)
		s.walk(root, true)
	}
	s.walk(filepath.Join(framework, "components"), true)
	s.walk(filepath.Join(framework, "behaviors"), true)
	return s
}

// walk adds a folder's files, and if deep those of the folders below that the go command would visit.
func (s *survey) walk(dir string, deep bool) {
	entries, _ := os.ReadDir(dir) // a folder that cannot be read has no components
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(dir, entry.Name())
		handWritten := strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") && !strings.HasSuffix(name, gopkg.GeneratedSuffix)
		switch {
		case name[0] == '.' || name[0] == '_' || name == "testdata" || name == "vendor" || name == "node_modules":
		case entry.IsDir():
			if _, err := os.Stat(filepath.Join(path, "go.mod")); err != nil && deep {
				s.walk(path, true)
			}
		case handWritten || name == "go.mod" || specSuffix.MatchString(name):
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				*s = append(*s, sourceFile{path, info})
			}
		}
	}
}

func (s survey) stamp() [sha256.Size]byte {
	var text []byte
	for _, file := range s {
		text = fmt.Appendln(text, file.path, file.info.Size(), file.info.ModTime().UnixNano())
	}
	return sha256.Sum256(text)
}

// folders returns dir, and the folders that can hold a component: those with a spec, or with Go that
// imports the scheduler.
func (s survey) folders(dir string) []string {
	folders := []string{dir}
	for _, file := range s {
		folder := filepath.Dir(file.path)
		if slices.Contains(folders, folder) {
			continue
		}
		text, _ := os.ReadFile(file.path) // a file that cannot be read has no components
		if specSuffix.MatchString(file.path) || bytes.Contains(text, []byte(`"`+schedulerPath+`"`)) {
			folders = append(folders, folder)
		}
	}
	return folders
}
