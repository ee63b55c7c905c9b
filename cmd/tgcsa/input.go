package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// inputFlags are the flags of every command that reads contact lists.
type inputFlags struct {
	inputflags.Build // a command registers those beyond the input flags itself
	rejects          string
}

func (f *inputFlags) register(cmd *cobra.Command) {
	completeAll(cmd, f.Flags.Register(cmd.Flags()))
	cmd.Flags().StringVar(&f.rejects, "rejects", "", "with --skip-bad, write the bad rows to this `file`")
}

func completeAll(cmd *cobra.Command, choices map[string][]string) {
	for name, values := range choices {
		completeWith(cmd, name, values...)
	}
}

// options turns the flags into options. The function that it returns finishes
// the file of rejects.
func (f *inputFlags) options(cmd *cobra.Command) (edgelist.Options, func() error, error) {
	options, err := f.Options(cmd.Flags())
	if err != nil {
		return options, nil, usagef("%v", err)
	}
	closeRejects, err := f.connect(cmd, &options)
	return options, closeRejects, err
}

// connect gives the options the command's standard input and its file of rejects.
func (f *inputFlags) connect(cmd *cobra.Command, options *edgelist.Options) (closeRejects func() error, err error) {
	options.Stdin = cmd.InOrStdin()
	used := slices.Clone(cmd.Flags().Args())
	if output := cmd.Flags().ShorthandLookup("o"); output != nil {
		used = append(used, output.Value.String())
	}
	if err := inputflags.CheckRejects(options, f.rejects, used); err != nil {
		return nil, usagef("%v", err)
	}
	return inputflags.OpenRejects(options, f.rejects)
}

// printReport says on standard error how the input was read.
func printReport(cmd *cobra.Command, report edgelist.Report) {
	fmt.Fprint(cmd.ErrOrStderr(), report)
}
