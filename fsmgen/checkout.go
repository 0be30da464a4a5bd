package fsmgen

import (
	"path/filepath"
	"runtime"

	"github.com/tactus-robotics/tactus/fsmgen/internal/gopkg"
)

// builtFrom returns the checkout of Tactus that this program was built from. It returns "" if that
// is gone, or if the build recorded no paths (-trimpath).
func builtFrom() string {
	_, file, _, _ := runtime.Caller(0)
	if !filepath.IsAbs(file) {
		return ""
	}
	checkout := filepath.Dir(filepath.Dir(file))
	if root, module := gopkg.Module(checkout); root != checkout || module != tactusPath {
		return ""
	}
	return checkout
}
