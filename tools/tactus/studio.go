package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/tools/studio"
	"github.com/tactus-robotics/tactus/tools/studio/live"
)

const listenHelp = "serve the page at HOST:PORT; without a host, only this machine can connect"

func studioCommand() *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use:   "studio [DIR]",
		Short: "Draw, generate and debug the behaviors of a folder in a browser",
		Example: `  tactus studio
  tactus studio behaviors --listen :8080`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := studio.Listen(append(args, ".")[0], address)
			if err != nil {
				return err
			}
			warnIfOpen(cmd, s.Local())
			if err = conclude(cmd, map[string]string{"url": s.URL()}, "Open "+s.URL()+"\nCtrl-C ends the studio.", true); err == nil {
				<-cmd.Context().Done()
			}
			return errors.Join(err, s.Close())
		},
	}
	cmd.Flags().StringVar(&address, "listen", "", listenHelp)
	return cmd
}

func warnIfOpen(cmd *cobra.Command, local bool) {
	if !local {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning: other machines can connect, and nothing is encrypted. Whoever sees the address has control; prefer ssh -L.")
	}
}

// A viewer is the live view that a command's flags may ask for.
type viewer struct {
	wanted  bool
	options live.Options
	view    *live.View
}

func (v *viewer) declare(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&v.wanted, "view", false, "show the run in a browser")
	cmd.Flags().StringVar(&v.options.Address, "listen", "", "with --view, "+listenHelp)
}

// open starts to serve the view and prints its address. It returns nil if none is wanted.
func (v *viewer) open(cmd *cobra.Command) (_ *live.View, err error) {
	if !v.wanted {
		if v.options.Paused || v.options.Address != "" {
			err = errors.New("--paused and --listen are for the view; add --view")
		}
		return nil, err
	}
	if v.view, err = live.Listen(v.options); err == nil {
		warnIfOpen(cmd, v.view.Local())
		fmt.Fprintln(cmd.ErrOrStderr(), "Open", v.view.URL())
	}
	return v.view, err
}

func (v *viewer) close() {
	if v.view != nil {
		_ = v.view.Close() // the process is about to end
	}
}
