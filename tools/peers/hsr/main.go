// Command hsr measures the HSR's hybrid inverse kinematics beside two numerical solvers, and its
// whole-body reaches in the simulator. With -plot it draws the figure of docs/hsr.md instead.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/tactus-robotics/tactus/components/robotfile"
)

func main() {
	poses := flag.Int("poses", 10_000, "the number of poses to solve")
	reaches := flag.Int("reaches", 50, "the number of reaches, each in another apartment")
	picture := flag.String("plot", "", "a PNG file to draw")
	flag.Parse()
	robot, err := robotfile.Load("hsr")
	if err == nil && *picture != "" {
		*poses, *reaches, err = 0, 0, drawDoor(robot, *picture)
	}
	if err == nil && *poses > 0 {
		err = compareIK(robot, *poses)
	}
	if err == nil && *reaches > 0 {
		err = measureReaches(robot, *reaches)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
