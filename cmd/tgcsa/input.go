package main

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// inputFlags are the flags of every command that reads contact lists.
type inputFlags struct {
	inputflags.Flags
	rejects string
}

func (f *inputFlags) register(cmd *cobra.Command) {
	for name, choices := range f.Register(cmd.Flags()) {
		completeWith(cmd, name, choices...)
	}
	cmd.Flags().StringVar(&f.rejects, "rejects", "", "with --skip-bad, write the bad rows to this `file`")
}

// options turns the flags into options. The function that it returns finishes
// the file of rejects.
func (f *inputFlags) options(cmd *cobra.Command) (edgelist.Options, func() error, error) {
	options, err := f.Options(cmd.Flags())
	options.Stdin = cmd.InOrStdin()
	if err != nil {
		return options, nil, usagef("%v", err)
	}
	if f.rejects != "" && !options.SkipBad {
		return options, nil, usagef("--rejects needs --skip-bad")
	}
	if f.rejects == "" {
		return options, func() error { return nil }, nil
	}
	if other := fileInUse(cmd, f.rejects); other != "" {
		return options, nil, usagef("--rejects %q would write over or into %q: choose another file", f.rejects, other)
	}
	file, err := os.Create(f.rejects)
	if err != nil {
		return options, nil, fmt.Errorf("--rejects: %w", err)
	}
	rejects := bufio.NewWriter(file)
	options.Rejects = rejects
	return options, func() error { return errors.Join(rejects.Flush(), file.Close()) }, nil
}

// fileInUse returns the argument or output of cmd that is, or holds, path.
func fileInUse(cmd *cobra.Command, path string) string {
	var same []fs.FileInfo // path and the folders above it
	absolute, _ := filepath.Abs(path)
	for at, last := absolute, ""; at != last; at, last = filepath.Dir(at), at {
		if info, err := os.Stat(at); err == nil {
			same = append(same, info)
		}
	}
	used := append([]string(nil), cmd.Flags().Args()...)
	if output := cmd.Flags().ShorthandLookup("o"); output != nil {
		used = append(used, output.Value.String())
	}
	for _, name := range used {
		info, err := os.Stat(name)
		if name == "-" {
			info, err = os.Stdin.Stat()
		}
		if other, _ := filepath.Abs(name); other == absolute {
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
