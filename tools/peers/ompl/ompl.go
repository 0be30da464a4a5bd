package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/tools/peers/kdl"
	"github.com/tactus-robotics/tactus/tools/peers/ompl/suite"
)

// runOMPL has the C++ side solve the problems, with RRTConnect's range set to reach.
func runOMPL(program string, reach float64, arm suite.Arm, problems []suite.Problem) (answers []answer, err error) {
	var input bytes.Buffer
	fmt.Fprintln(&input, reach)
	describeArm(&input, arm)
	fmt.Fprintln(&input, len(problems))
	for _, p := range problems {
		fmt.Fprintln(&input, p.Start, p.Goal, len(p.Obstacles))
		for _, o := range p.Obstacles {
			if o.Type == "cylinder" {
				fmt.Fprintln(&input, 1, kdl.Flatten(o.Pose()), o.Radius, o.Radius, o.Length/2)
			} else {
				fmt.Fprintln(&input, 0, kdl.Flatten(o.Pose()), o.Size[0]/2, o.Size[1]/2, o.Size[2]/2)
			}
		}
	}
	cmd := exec.Command(program)
	cmd.Stdin, cmd.Stderr = strings.NewReader(strings.NewReplacer("[", "", "]", "").Replace(input.String())), os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", program, err)
	}
	for line := range strings.Lines(string(output)) {
		var row []float64
		for field := range strings.FieldsSeq(line) {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", program, err)
			}
			row = append(row, x)
		}
		if len(row) < 2 {
			return nil, fmt.Errorf("%s gave a line without times; build it again", program)
		}
		answers = append(answers, answer{Plan: row[0], Simplify: row[1], Path: slices.Collect(slices.Chunk(row[2:], len(arm.Chain.Joints)))})
	}
	return answers, nil
}

// describeArm writes the lists that peer.cpp reads first. The arm's joints must be revolute.
func describeArm(input *bytes.Buffer, arm suite.Arm) {
	fmt.Fprintln(input, len(arm.Chain.Joints))
	for _, joint := range arm.Chain.Joints {
		fmt.Fprintln(input, joint.Lower, joint.Upper)
	}
	tree := arm.Chain.Tree()
	fmt.Fprintln(input, len(tree.Model().Links))
	var linkOf []int
	var spheres, pairs []string
	for i, link := range tree.Model().Links {
		axis := link.Joint.Axis
		fmt.Fprintln(input, link.Parent, tree.Drive(i).Index, kdl.Flatten(link.Joint.Origin), axis.X, axis.Y, axis.Z)
		for _, s := range link.Spheres {
			for other, otherLink := range linkOf {
				if otherLink != i && !arm.SRDF.Disabled(i, otherLink) {
					pairs = append(pairs, fmt.Sprint(len(spheres), other))
				}
			}
			linkOf, spheres = append(linkOf, i), append(spheres, fmt.Sprint(i, s.Center.X, s.Center.Y, s.Center.Z, s.Radius))
		}
	}
	fmt.Fprintln(input, len(spheres), spheres, len(pairs), pairs)
}
