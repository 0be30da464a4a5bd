package model

import (
	"bytes"
	"regexp"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// xacroOrComment finds a xacro element, or an expression where URDF wants a name or a number. It
// also matches comments, so that what is inside them is passed over.
var xacroOrComment = regexp.MustCompile(`(?s)<!--.*?-->|<xacro:|\s(?:name|link|link1|link2|xyz|rpy|size|radius|length|lower|upper)\s*=\s*["'][^"'<>]*\$[{(]`)

// parseRobot returns the <robot> element of a URDF or SRDF.
func parseRobot(name string, data []byte) (*userfile.Element, error) {
	text, err := userfile.DecodeText(name, data)
	if err != nil {
		return nil, err
	}
	for _, match := range xacroOrComment.FindAllIndex(text, -1) {
		if !bytes.HasPrefix(text[match[0]:], []byte("<!--")) {
			return nil, userfile.Errorf(name, 1+bytes.Count(text[:match[1]], []byte("\n")),
				"this is a xacro file; expand it first, with: xacro %s > EXPANDED (xacro comes with ROS, or by pip install xacro)", name)
		}
	}
	root, err := userfile.ParseXML(name, text)
	if err == nil && root.Name != "robot" {
		return nil, userfile.Errorf(name, root.Line, "expected a <robot>, not <%s>; is it the right file?", root.Name)
	}
	return root, err
}
