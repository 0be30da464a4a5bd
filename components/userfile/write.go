package userfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces a file atomically: whatever goes wrong, it is either the old one or the new one.
// It keeps the file's permissions, and writes through a symbolic link.
func Write(path string, data []byte) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	var err error
	switch info, statErr := os.Stat(target); {
	case statErr != nil:
		err = replace(target, data, 0o644)
	case info.Mode().IsRegular():
		err = replace(target, data, info.Mode().Perm())
	default: // a pipe or a terminal must not be replaced
		err = os.WriteFile(target, data, 0o644)
	}
	if err != nil {
		return fileError(path, "write", err)
	}
	return nil
}

func replace(path string, data []byte, mode fs.FileMode) error {
	temp, err := os.CreateTemp(filepath.Dir(path), ".tactus-*.tmp")
	if err != nil {
		return err
	}
	_, err = temp.Write(data)
	if err = errors.Join(err, temp.Chmod(mode), temp.Sync(), temp.Close()); err == nil {
		err = os.Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name()) // the first error is the one to report
	}
	return err
}

// Distinct returns an error if writing output would destroy one of the other files. Empty paths
// stand for no file.
func Distinct(output string, others ...string) error {
	info, err := os.Stat(output)
	if output == "" || err == nil && !info.Mode().IsRegular() {
		return nil
	}
	for _, other := range others {
		otherInfo, otherErr := os.Stat(other)
		if err == nil && otherErr == nil && os.SameFile(info, otherInfo) || other != "" && filepath.Clean(other) == filepath.Clean(output) {
			return Errorf(output, 0, "this file is also used as %s, and would be lost; write to another", other)
		}
	}
	return nil
}

// Writable returns an error if it is plain that a path cannot be written: it is a folder, or in one
// that does not exist. That is better known before a long run than after. An empty path passes.
func Writable(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fileError(path, "write", errors.New("it is a folder"))
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fileError(path, "write", err)
	}
	return nil
}

// A Stream is a file that is written as a run goes on. What the file held before stays until the
// first write, so a run that fails to start destroys nothing.
type Stream struct {
	*os.File
	begun bool
}

// OpenStream opens a file for writing, and creates it if need be.
func OpenStream(path string) (*Stream, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o644)
	if err != nil {
		return nil, fileError(path, "write", err)
	}
	return &Stream{File: file}, nil
}

func (s *Stream) Write(data []byte) (int, error) {
	if !s.begun {
		s.begun = true
		_ = s.Truncate(0) // a pipe or a device cannot be, and need not be
	}
	return s.File.Write(data)
}
