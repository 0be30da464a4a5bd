package fsmgen

import (
	"bytes"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/yamlfmt"
)

// Format returns a spec's text with regular indentation and spacing, as UTF-8. It keeps comments,
// order and quoting, and verifies that the result means the same. The spec must [Parse].
func Format(file string, data []byte) ([]byte, error) {
	if _, err := Parse(file, data); err != nil {
		return nil, err
	}
	return yamlfmt.Format(file, data)
}

// FormatFile formats a spec in its file, and reports whether that makes a difference. It replaces
// the file atomically, and with dryRun not at all.
func FormatFile(path string, dryRun bool) (changed bool, err error) {
	data, err := userfile.ReadBytes(path, userfile.MaxText)
	if err != nil {
		return false, err
	}
	formatted, err := Format(path, data)
	if err != nil || bytes.Equal(formatted, data) {
		return false, err
	}
	if dryRun {
		return true, nil
	}
	return true, userfile.Write(path, formatted)
}
