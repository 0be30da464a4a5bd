// Package simulate is the main function of the programs that the studio builds. It is public only
// because those programs lie in users' modules.
package simulate

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/tactus-robotics/tactus/tools/launch"
	"github.com/tactus-robotics/tactus/tools/studio/internal/show"
)

// Main runs or replays a behavior as the first line of standard input says, prints where it can be
// watched, and ends the process when standard input is closed. So it never outlives the studio.
func Main(behavior launch.Behavior) {
	if err := serve(behavior); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	os.Exit(0)
}

func serve(behavior launch.Behavior) error {
	in := bufio.NewReader(os.Stdin)
	var settings show.Settings
	if err := json.NewDecoder(in).Decode(&settings); err != nil {
		return fmt.Errorf("this program is for tactus studio to run: %w", err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, in) // however it ends, the studio has gone
		cancel()
	}()
	return show.Serve(ctx, behavior, settings, os.Stdout, os.Stderr)
}
