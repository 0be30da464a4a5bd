// Command objects times the segmentation of PCD files, in the thread's CPU time.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/tactus-robotics/tactus/components/perception/cloud/pcd"
	"github.com/tactus-robotics/tactus/components/perception/segment"
	"github.com/tactus-robotics/tactus/tools/peers/kdl"
)

func main() {
	log.SetFlags(0)
	for _, path := range os.Args[1:] {
		if err := measure(path); err != nil {
			log.Fatal(err)
		}
	}
}

func measure(path string) error {
	const rounds = 9
	file, err := pcd.Read(path)
	if err != nil {
		return err
	}
	points, err := file.Cloud()
	if err != nil {
		return err
	}
	nanos := kdl.Nanos(rounds, 1, func(int) { _, err = segment.Cloud(points, segment.Options{}) })
	if err != nil {
		return err
	}
	unit, err := kdl.UnitNanos()
	if err != nil {
		return err
	}
	fmt.Printf("%-40s %5.1f ms, or %6.0f KDL FK of %.0f ns\n", filepath.Base(path), nanos/1e6, nanos/unit, unit)
	return nil
}
