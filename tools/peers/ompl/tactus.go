package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"

	"github.com/tactus-robotics/tactus/tools/peers/ompl/suite"
)

// runTactus has tactus arm plan solve each problem once, so the times are those that a user sees.
func runTactus(program string, arm suite.Arm, problems []suite.Problem, seed int) (answers []answer, err error) {
	var input bytes.Buffer
	for i, p := range problems {
		line := map[string]any{"start": p.Start, "goal": p.Goal, "obstacles": p.Obstacles, "seed": seed*len(problems) + i}
		if err := json.NewEncoder(&input).Encode(line); err != nil {
			return nil, err
		}
	}
	m := arm.Chain.Tree().Model()
	cmd := exec.Command(program, "arm", "plan", "--urdf", m.File, "--srdf", arm.SRDFFile,
		"--base", m.Links[0].Name, "--tip", m.Links[arm.Chain.Tip()].Name)
	cmd.Stdin, cmd.Stderr = &input, os.Stderr
	output, err := cmd.Output()
	for line := range bytes.Lines(output) {
		if answers = append(answers, answer{}); err == nil {
			err = json.Unmarshal(line, &answers[len(answers)-1])
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", program, err)
	}
	return answers, nil
}
