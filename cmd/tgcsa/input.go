package main

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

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
	if f.rejects != "" && !options.SkipBad {
		return nil, usagef("--rejects needs --skip-bad")
	}
	if f.rejects == "" {
		return func() error { return nil }, nil
	}
	other := fileInUse(cmd, f.rejects)
	if other != "" {
		return nil, usagef("--rejects %q would write over or into %q: choose another file", f.rejects, other)
	}
	file, err := os.Create(f.rejects)
	if err != nil {
		return nil, fmt.Errorf("--rejects: %w", err)
	}
	rejects := bufio.NewWriter(file)
	options.Rejects = rejects
	return sync.OnceValue(func() error { return errors.Join(rejects.Flush(), file.Close()) }), nil
}

// fileInUse returns the argument or output of cmd that is, or holds, path.
func fileInUse(cmd *cobra.Command, path string) string {
	var same []fs.FileInfo // path and the folders above it
	absolute, _ := filepath.Abs(path)
	for at, last := absolute, ""; at != last; at, last = filepath.Dir(at), at {
		info, err := os.Stat(at)
		if err == nil {
			same = append(same, info)
		}
	}
	used := append([]string(nil), cmd.Flags().Args()...)
	output := cmd.Flags().ShorthandLookup("o")
	if output != nil {
		used = append(used, output.Value.String())
	}
	for _, name := range used {
		info, err := os.Stat(name)
		if name == "-" {
			info, err = os.Stdin.Stat()
		}
		other, _ := filepath.Abs(name)
		if other == absolute {
			return name
		}
		for _, candidate := range same {
			if err == nil && os.SameFile(info, candidate) {
				return name
			}
		}
	}
	return ""
}

// printReport says on standard error how the input was read.
func printReport(cmd *cobra.Command, report edgelist.Report) {
	fmt.Fprint(cmd.ErrOrStderr(), report)
}
