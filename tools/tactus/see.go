package main

import "github.com/spf13/cobra"

func seeCommand() *cobra.Command {
	return group("see", "Find markers and objects in recorded camera data", seeMarkersCommand(), seeObjectsCommand(), seeTeachCommand())
}
