package userfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// MaxText is the size of the largest text file that is read, far above any written by hand.
const MaxText = 16 << 20

// ReadBytes reads a whole file of at most limit bytes.
func ReadBytes(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError(path, "read", err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, fileError(path, "read", err)
	}
	if int64(len(data)) > limit {
		return nil, Errorf(path, 0, "the file is larger than the limit of %d MB; is it the right file?", limit>>20)
	}
	return data, nil
}

// Open opens a file that is too large to read whole, and returns its size.
func Open(path string) (*os.File, int64, error) {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	var file *os.File
	if err == nil {
		file, err = os.Open(path)
	}
	if err != nil {
		return nil, 0, fileError(path, "read", err)
	}
	return file, info.Size(), nil
}

func fileError(path, verb string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return Errorf(path, 0, "cannot %s the file: %v; check the path and its permissions", verb, err)
}

// ReadText reads a text file and decodes it as [DecodeText] does.
func ReadText(path string) ([]byte, error) {
	data, err := ReadBytes(path, MaxText)
	if err != nil {
		return nil, err
	}
	return DecodeText(path, data)
}

// DecodeText returns text as UTF-8 with LF line ends and no byte-order mark. It takes UTF-8,
// UTF-16, and for what is neither, Windows-1252. The name is for errors.
func DecodeText(name string, data []byte) ([]byte, error) {
	var err error
	switch {
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), len(data) >= 2 && data[0] == 0 && data[1] != 0:
		data, err = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), len(data) >= 2 && data[0] != 0 && data[1] == 0:
		data, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case !utf8.Valid(data):
		data, err = charmap.Windows1252.NewDecoder().Bytes(data)
	}
	if err != nil {
		return nil, Errorf(name, 1, "cannot decode the text: %v; save it as UTF-8", err)
	}
	data = bytes.TrimLeft(data, "\uFEFF")
	data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	if i := bytes.IndexByte(data, 0); i >= 0 {
		return nil, Errorf(name, 1+bytes.Count(data[:i], []byte("\n")), "this is not a text file; is it the right file?")
	}
	return data, nil
}

// Beside resolves a path that was written inside the file from. Backslashes count as separators.
func Beside(from, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(from), path)
}
