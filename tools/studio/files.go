package studio

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
	"github.com/tactus-robotics/tactus/tools/studio/internal/arrange"
	"github.com/tactus-robotics/tactus/tools/studio/internal/web"
)

type named struct {
	Path string `json:"path"`
}

// An opened spec has all that the page needs to edit it.
type opened struct {
	Base     []byte          `json:"base"` // the file as it is
	Text     string          `json:"text"`
	Revision string          `json:"revision"`
	Document edit.Document   `json:"document"`
	Places   []edit.Position `json:"places"` // also of what its layout lacks
	ReadOnly bool            `json:"readOnly"`
	// Unreadable says why the file cannot be edited as a drawing.
	Unreadable string `json:"unreadable,omitempty"`
}

// A draft is a spec as it is being edited.
type draft struct {
	named
	Base     []byte        `json:"base"`
	Document edit.Document `json:"document"`
}

func (d draft) text() ([]byte, error) { return edit.Apply(d.Base, d.Document) }

// revisionOf names a file's content. A file that does not exist has the revision "".
func revisionOf(text []byte, exists bool) string {
	if !exists {
		return ""
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:12])
}

// readable returns a spec's text for a person, whatever its encoding.
func readable(data []byte) string {
	if text, err := userfile.DecodeText("", data); err == nil {
		data = text
	}
	return string(data)
}

func (s *Studio) open(_ context.Context, file named) (opened, error) {
	text, exists, err := s.folder.read(file.Path)
	if err != nil {
		return opened{}, err
	}
	doc, problems := edit.Read(text)
	o := opened{
		Base: text, Text: readable(text), Revision: revisionOf(text, exists), Document: doc, Places: arrange.Complete(doc),
		ReadOnly: strings.HasPrefix(file.Path, builtinPrefix),
	}
	for i := range problems {
		problems[i].File = file.Path
	}
	if err := problems.Err(); err != nil {
		o.ReadOnly, o.Unreadable = true, err.Error()
	}
	return o, nil
}

func (s *Studio) revision(_ context.Context, file named) (string, error) {
	text, exists, err := s.folder.read(file.Path)
	return revisionOf(text, exists), err
}

type saving struct {
	draft
	Revision string `json:"revision"` // that the page takes the file to have
	// Replace saves even over another revision, which is then kept beside the file.
	Replace bool `json:"replace"`
}

type saved struct {
	Revision string `json:"revision"`
	Kept     string `json:"kept,omitempty"`
}

func (s *Studio) save(_ context.Context, request saving) (result saved, err error) {
	absolute, err := s.writable(request.Path)
	if err != nil {
		return result, err
	}
	text, err := request.text()
	if err != nil {
		return result, err
	}
	s.folder.writing.Lock()
	defer s.folder.writing.Unlock()
	onDisk, exists, err := s.folder.read(request.Path)
	if result.Revision = revisionOf(text, true); err != nil || exists && bytes.Equal(onDisk, text) {
		return result, err
	}
	if exists && revisionOf(onDisk, true) != request.Revision {
		if !request.Replace {
			return result, &web.Refusal{Status: http.StatusConflict, Reason: request.Path + " has changed on disk, and was not saved"}
		}
		if result.Kept, err = s.keepCopy(request.Path, "disk", onDisk); err != nil {
			return result, err
		}
	}
	return result, s.folder.write(absolute, text)
}

func (s *Studio) writable(path string) (string, error) {
	if strings.HasPrefix(path, builtinPrefix) {
		return "", errors.New("a built-in spec cannot be changed; make a copy of it")
	}
	return s.folder.resolve(path, specName)
}

// keep writes a draft beside its file, before the page gives it up for the version on disk.
func (s *Studio) keep(_ context.Context, d draft) (kept string, err error) {
	if _, err := s.writable(d.Path); err != nil {
		return "", err
	}
	text, err := d.text()
	if err != nil {
		return "", err
	}
	s.folder.writing.Lock()
	defer s.folder.writing.Unlock()
	return s.keepCopy(d.Path, "studio", text)
}

// keepCopy writes to a new file, whose name is not a spec's, so that it is never generated.
func (s *Studio) keepCopy(path, whose string, text []byte) (string, error) {
	for n := 1; ; n++ {
		name := fmt.Sprintf("%s.%s-%d", path, whose, n)
		absolute, err := s.folder.resolve(name, anyName)
		if err != nil {
			return "", err
		}
		if _, err := os.Lstat(absolute); errors.Is(err, fs.ErrNotExist) {
			return name, s.folder.write(absolute, text)
		} else if err != nil {
			return "", err
		}
	}
}

type renaming struct {
	Document edit.Document `json:"document"`
	Kind     edit.Kind     `json:"kind"`
	From     string        `json:"from"`
	To       string        `json:"to"`
}

func rename(_ context.Context, r renaming) (edit.Document, error) {
	return edit.Rename(r.Document, r.Kind, r.From, r.To)
}

func arrangeAll(_ context.Context, doc edit.Document) ([]edit.Position, error) {
	doc.Layout = nil
	return arrange.Complete(doc), nil
}
