package fsmgen

import "github.com/tactus-robotics/tactus/components/userfile"

// CheckWithoutCheckout is [Check] in a program whose checkout is gone.
func CheckWithoutCheckout(path string) userfile.Problems {
	w := newWorkspace()
	w.checkout = ""
	return w.checkParsed(readLeniently(path))
}
