package userfile_test

import (
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/userfile"
)

func TestANoBreakSpaceIsNamedAsTheCause(t *testing.T) {
	for _, text := range []string{"a: 1\nb:\u00a02\nc: 3\n", "a: 1\nb:\u00a02\n"} {
		_, err := userfile.ParseYAML("x.yaml", []byte(text))
		if err == nil || !strings.HasPrefix(err.Error(), "x.yaml:2: this line has a no-break space") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
