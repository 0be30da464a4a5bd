package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/fsmgen"
)

func fsmCommand() *cobra.Command {
	return group("fsm", "Check, show, format, generate, import and export state machines",
		fsmCheckCommand(), fsmShowCommand(), fsmFmtCommand(), fsmGenCommand(), fsmImportCommand(), fsmExportCommand())
}

// someSpecs is the rule for the arguments of a command that takes specs.
func someSpecs(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s needs a spec, such as grab.fsm.yaml; see %[1]s --help", cmd.CommandPath())
	}
	return nil
}

func fsmCheckCommand() *cobra.Command {
	return &cobra.Command{
		Use: "check FILE...", Short: "Report every problem of some specs", Args: someSpecs,
		Example: "  tactus fsm check behaviors/*/*.fsm.yaml",
		RunE: func(cmd *cobra.Command, args []string) error {
			problems := fsmgen.Check(args...)
			switch {
			case wantsJSON(cmd):
				if err := printJSON(cmd, map[string]any{"problems": problems}); err != nil {
					return err
				}
			case len(problems) == 0:
				fmt.Fprintln(cmd.OutOrStdout(), "no problems")
			default:
				fmt.Fprintln(cmd.OutOrStdout(), problems.Error())
			}
			if problems.Err() != nil {
				return errFailed
			}
			return nil
		},
	}
}

func fsmShowCommand() *cobra.Command {
	return &cobra.Command{
		Use: "show FILE", Short: "Print a spec's states and transitions",
		Args:    cobra.MatchAll(someSpecs, cobra.ExactArgs(1)),
		Example: "  tactus fsm show behaviors/waiter/waiter.fsm.yaml",
		RunE: func(cmd *cobra.Command, args []string) error {
			spec, err := fsmgen.Read(args[0])
			if err != nil {
				return err
			}
			if wantsJSON(cmd) {
				return printJSON(cmd, specSummary(spec))
			}
			printSpec(cmd.OutOrStdout(), spec)
			return nil
		},
	}
}

func specSummary(spec *fsmgen.Spec) map[string]any {
	states, transitions := []string{}, []map[string]any{}
	for _, state := range spec.States {
		states = append(states, state.Name.Text)
	}
	for _, edge := range spec.Edges() {
		transitions = append(transitions, map[string]any{
			"from": edge.From, "to": edge.To.Text, "why": edge.Why(), "machine_wide": edge.MachineWide,
		})
	}
	return map[string]any{
		"name": spec.Name.Text, "initial": spec.Initial.Text,
		"states": states, "outcomes": wordTexts(spec.Outcomes), "transitions": transitions,
	}
}

func printSpec(out io.Writer, spec *fsmgen.Spec) {
	list := func(label string, words []fsmgen.Word) string {
		if len(words) == 0 {
			return ""
		}
		return "; " + label + " " + strings.Join(wordTexts(words), ", ")
	}
	section := func(title string, transitions []fsmgen.Transition) {
		fmt.Fprintf(out, "\n%s\n", title)
		for _, tr := range transitions {
			fmt.Fprintf(out, "  %s -> %s\n", tr.Why(), tr.To.Text)
		}
	}
	fmt.Fprintf(out, "%s at %v Hz; starts in %s%s\n", spec.Name.Text, spec.Rate, spec.Initial.Text, list("outcomes", spec.Outcomes))
	if len(spec.Transitions)+len(spec.Reads) > 0 {
		section("In every state"+list("reads", spec.Reads), spec.Transitions)
	}
	for _, state := range spec.States {
		section(state.Name.Text+list("reads", state.Reads)+list("drives", state.Drives), state.Transitions)
	}
}

func wordTexts(words []fsmgen.Word) []string {
	texts := []string{}
	for _, word := range words {
		texts = append(texts, word.Text)
	}
	return texts
}

func fsmFmtCommand() *cobra.Command {
	var check bool
	cmd := &cobra.Command{
		Use: "fmt FILE...", Short: "Tidy the indentation and spacing of specs, in place", Args: someSpecs,
		Example: "  tactus fsm fmt grab.fsm.yaml",
		RunE: func(cmd *cobra.Command, args []string) error {
			var changed []string
			var errs []error
			for _, path := range args {
				differs, err := fsmgen.FormatFile(path, check)
				if errs = append(errs, err); differs && err == nil {
					changed = append(changed, path)
				}
			}
			return reportChanges(cmd, changed, check, errors.Join(errs...))
		},
	}
	cmd.Flags().BoolVar(&check, "check", false, "write nothing, and fail if a spec would change")
	return cmd
}

func fsmGenCommand() *cobra.Command {
	var options fsmgen.Options
	cmd := &cobra.Command{
		Use: "gen FILE...", Short: "Check specs and write their Go files", Args: someSpecs,
		Example: "  tactus fsm gen grab.fsm.yaml    # writes grab_fsm.go",
		RunE: func(cmd *cobra.Command, args []string) error {
			outputs, problems := fsmgen.Generate(options, args...)
			var changed []string
			for _, output := range outputs {
				if output.Changed {
					changed = append(changed, output.Path)
				}
			}
			if len(problems) > 0 && problems.Err() == nil {
				fmt.Fprintln(cmd.ErrOrStderr(), problems.Error())
			}
			return reportChanges(cmd, changed, options.DryRun, problems.Err())
		},
	}
	cmd.Flags().BoolVar(&options.DryRun, "check", false, "write nothing, and fail if a generated file is not current")
	cmd.Flags().BoolVar(&options.SkipTypes, "skip-types", false, "leave type errors to the compiler")
	return cmd
}

// reportChanges prints the files that a command has written, or would have without --check.
func reportChanges(cmd *cobra.Command, changed []string, check bool, failure error) error {
	switch {
	case wantsJSON(cmd):
		failure = errors.Join(failure, printJSON(cmd, map[string]any{"changed": append([]string{}, changed...)}))
	case check:
		for _, path := range changed {
			fmt.Fprintf(cmd.OutOrStdout(), "%s is not current; run %s without --check\n", path, cmd.CommandPath())
		}
	default:
		for _, path := range changed {
			fmt.Fprintln(cmd.OutOrStdout(), "wrote", path)
		}
	}
	if failure == nil && check && len(changed) > 0 {
		return errFailed
	}
	return failure
}
