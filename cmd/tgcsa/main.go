// Command tgcsa turns a temporal graph into one small file and answers questions
// straight from it. Run "tgcsa --help" for the commands.
//
// Each command is one file here, and registers itself. Answers go to standard
// output and nothing else does. The exit status is 0 when done, 1 on failure and
// 2 for wrong usage.
package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// version is set by the linker for release archives.
var version string

// Help lists the commands under these headings.
const (
	groupIndex   = "index"
	groupAsk     = "ask"
	groupInspect = "inspect"
	groupOther   = "other"
)

var commands []func() *cobra.Command

// register adds a command. Call it from init.
func register(newCommand func() *cobra.Command) { commands = append(commands, newCommand) }

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := interruptible(context.Background())
	defer stop()
	root, started := newRoot(), false
	// Whatever fails before a command starts is a fault in the words.
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	_, wrongWords := errors.AsType[request.UsageError](err)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil && errors.Is(err, context.Canceled) && !errors.Is(err, tgcsa.ErrNotDurable):
		notef(root, "tgcsa: interrupted")
		return 1
	case !started || wrongWords || errors.Is(err, tgcsa.ErrOptions) || errors.Is(err, tgcsa.ErrLength):
		notef(root, "tgcsa: %v\nRun \"%s --help\" for usage.", err, cmd.CommandPath())
		return 2
	case errors.Is(err, fs.ErrExist) && cmd.Flags().Lookup("force") != nil:
		err = fmt.Errorf("%w; add --force to replace it", err)
	}
	notef(root, "tgcsa: %v", request.Explain(err))
	return 1
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "tgcsa",
		Short: "Index a temporal graph in one small file, and query it in place",
		Long: `tgcsa turns a list of contacts (who was linked to whom, from when to when) into
one small file, and answers questions straight from it.`,
		Example: `  tgcsa build calls.csv -o calls.tg
  tgcsa query calls.tg out alice --at 2024-01-15T10:30:00Z
  tgcsa query calls.tg snapshot --from 2024-01-15 --to 2024-01-16 --count
  tgcsa total calls.tg --by vertex --during 2024-01 --top 10
  tgcsa info calls.tg`,
		Version:       describeVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return request.ExplainFlagError(err) })
	root.AddGroup(
		&cobra.Group{ID: groupIndex, Title: "Make or change an index:"},
		&cobra.Group{ID: groupAsk, Title: "Ask it:"},
		&cobra.Group{ID: groupInspect, Title: "Inspect and measure:"},
		&cobra.Group{ID: groupOther, Title: "Other kinds of file:"},
	)
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	refuseUnknownTopics(root)
	return root
}

// refuseUnknownTopics makes cobra's own commands exit with 2 for a wrong word.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, words []string) error {
				_, _, err := root.Find(words)
				return err
			}
		case "completion":
			// Cobra checks the arguments only of a command that runs.
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
}

func describeVersion() string {
	name := version
	info, ok := debug.ReadBuildInfo()
	if ok && name == "" {
		name = strings.Trim(info.Main.Version, "()")
	}
	return fmt.Sprintf("%s (file format %d, %s kernels)", name, container.Version, cpu.Kernels())
}

// usagef makes an error that exits with status 2.
func usagef(format string, args ...any) error { return request.Usagef(format, args...) }

// needArgs checks the number of arguments; most is -1 for no limit.
func needArgs(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return usagef("write it as: tgcsa %s", cmd.Use)
		}
		return nil
	}
}

// completeWith offers fixed values for a flag in shell completion.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}
