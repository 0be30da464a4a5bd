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
