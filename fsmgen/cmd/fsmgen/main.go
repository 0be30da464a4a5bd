// Command fsmgen generates the Go files of state machine specs, as "tactus fsm gen" does.
//
// It imports no behavior, so it builds even while a generated file is missing or broken. That makes
// it the one to use with go generate:
//
//	//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen grab.fsm.yaml
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/tactus-robotics/tactus/fsmgen"
)

func main() {
	var options fsmgen.Options
	flag.BoolVar(&options.SkipTypes, "skip-types", false, "leave type errors to the compiler")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: fsmgen [-skip-types] SPEC...")
		flag.PrintDefaults()
	}
	if flag.Parse(); flag.NArg() == 0 {
		flag.Usage()
		os.Exit(2)
	}
	_, problems := fsmgen.Generate(options, flag.Args()...)
	for _, problem := range problems {
		fmt.Fprintln(os.Stderr, problem)
	}
	if problems.Err() != nil {
		os.Exit(2)
	}
}
