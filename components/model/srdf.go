package model

import (
	"fmt"
	"slices"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// An SRDF says which pairs of a model's links need no check for collision.
type SRDF struct {
	// Warnings name the links that the model lacks, as when one SRDF serves several grippers.
	Warnings userfile.Problems
	pairs    map[[2]int]bool // true if disabled, false if enabled
	links    map[int]bool    // disabled against all
}

// Disabled reports whether two links, given by index, need no check. It is safe on nil.
func (s *SRDF) Disabled(a, b int) bool {
	if s == nil {
		return false
	}
	if disabled, named := s.pairs[[2]int{min(a, b), max(a, b)}]; named {
		return disabled
	}
	return s.links[a] || s.links[b]
}

// ReadSRDF reads MoveIt's description of a model.
func (m *Model) ReadSRDF(path string) (*SRDF, error) {
	data, err := userfile.ReadBytes(path, userfile.MaxText)
	if err != nil {
		return nil, err
	}
	return m.ParseSRDF(path, data)
}

// ParseSRDF reads disable_collisions, disable_default_collisions and enable_collisions. The name is
// for errors.
func (m *Model) ParseSRDF(name string, data []byte) (*SRDF, error) {
	root, err := parseRobot(name, data)
	if err != nil {
		return nil, err
	}
	if root.Child("link") != nil {
		return nil, userfile.Errorf(name, root.Line, "this is a URDF; give the robot's SRDF")
	}
	s := &SRDF{pairs: map[[2]int]bool{}, links: map[int]bool{}}
	var missing []string
	link := func(element *userfile.Element, attr string) int {
		link := element.Attr(attr)
		i, err := m.Link(link)
		if err == nil {
			return i
		}
		problem := userfile.Problem{File: name, Line: element.Line, Severity: userfile.Warning, Message: err.Error()}
		if link == "" {
			problem.Severity, problem.Message = userfile.Error, fmt.Sprintf("<%s> needs %s, the name of a link", element.Name, attr)
		}
		if !slices.Contains(missing, link) {
			missing, s.Warnings = append(missing, link), append(s.Warnings, problem)
		}
		return -1
	}
	for _, element := range root.All("disable_default_collisions") {
		s.links[link(element, "link")] = true
	}
	for _, kind := range []string{"enable_collisions", "disable_collisions"} { // as in MoveIt, disabling wins
		for _, element := range root.All(kind) {
			a, b := link(element, "link1"), link(element, "link2")
			s.pairs[[2]int{min(a, b), max(a, b)}] = kind == "disable_collisions"
		}
	}
	if err := s.Warnings.Err(); err != nil {
		return nil, err
	}
	return s, nil
}
