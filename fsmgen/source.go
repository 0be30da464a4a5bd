package fsmgen

import "fmt"

// Source returns the root folder of the source of Tactus that specs in a folder are checked
// against: that of their own module, of the working directory's, or of the program's own checkout.
func Source(dir string) (string, error) {
	loader := newWorkspace().loader(dir)
	if loader.Framework == "" {
		return "", fmt.Errorf("cannot find the source of Tactus: %w; work in a module that requires %s", loader.Unavailable, tactusPath)
	}
	return loader.Framework, nil
}
