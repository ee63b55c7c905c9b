package main

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	_ "time/tzdata" // --tz must work where the system has no zone files

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// inputFlags are the flags of every command that reads contact lists.
type inputFlags struct {
	read                 edgelist.Options
	time, rejects        string
	header, noHeader     bool
	comments, noComments bool
	endInclusive         bool
}

func (f *inputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	text := func(value *string, name, usage string, choices ...string) {
		flags.StringVar(value, name, "", usage)
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
	}
	text(&f.read.Source, "source", "`column` of the source: a header name, or a position from 1")
	text(&f.read.Target, "target", "`column` of the target")
	text(&f.read.Start, "start", "`column` of the start")
	text(&f.time, "time", "`column` of the time; the same as --start")
	text(&f.read.End, "end", "`column` of the end")
	text(&f.read.Duration, "duration", "`column` of the duration, instead of an end")
	text(&f.read.Weight, "weight", "`column` of the weight")
	text(&f.read.Op, "op", "`column` that says whether a row adds or removes its edge")
	flags.BoolVar(&f.endInclusive, "end-inclusive", false, "an end is the last active tick, not the one after it")
	text(&f.read.TimeUnit, "time-unit", "numbers are Unix times in this `unit`: s, ms, us or ns", "s", "ms", "us", "ns")
	text(&f.read.TimeFormat, "time-format", "`format` of dates: dmy, mdy, or a pattern such as '%d/%m/%Y %H:%M'", "dmy", "mdy")
	text(&f.read.Zone, "tz", "`zone` of dates that name none, such as Europe/Paris or +02:00 (default UTC)")
	text(&f.read.Delimiter, "delimiter", "`character` between cells, or tab or space (default: detected)", "comma", "tab", "semicolon", "pipe", "space")
	text(&f.read.Encoding, "encoding", "`name` of the text encoding (default: detected)", "utf-8", "utf-16le", "utf-16be", "windows-1252")
	flags.BoolVar(&f.header, "header", false, "the first row holds column names")
	flags.BoolVar(&f.noHeader, "no-header", false, "the first row is data")
	flags.BoolVar(&f.comments, "comments", false, "skip every line that starts with # or %, even if it reads as a row")
	flags.BoolVar(&f.noComments, "no-comments", false, "labels may start with # or %")
	flags.BoolVar(&f.read.SkipBad, "skip-bad", false, "count bad rows and go on")
	flags.StringVar(&f.rejects, "rejects", "", "with --skip-bad, write the bad rows to this `file`")
}

// options turns the flags into options. The function that it returns finishes
// the file of rejects.
func (f *inputFlags) options(cmd *cobra.Command) (edgelist.Options, func() error, error) {
	options := f.read
	options.Stdin = cmd.InOrStdin()
	switch {
	case f.time != "" && options.Start != "" && f.time != options.Start:
		return options, nil, usagef("--time is another name for --start: give one of them")
	case f.header && f.noHeader:
		return options, nil, usagef("give --header or --no-header, not both")
	case f.comments && f.noComments:
		return options, nil, usagef("give --comments or --no-comments, not both")
	case f.rejects != "" && !options.SkipBad:
		return options, nil, usagef("--rejects needs --skip-bad")
	}
	if f.time != "" {
		options.Start = f.time
	}
	if f.header {
		options.Header = edgelist.HeaderYes
	} else if f.noHeader || cmd.Flags().Changed("header") {
		options.Header = edgelist.HeaderNo
	}
	if f.comments {
		options.Comments = edgelist.CommentsYes
	} else if f.noComments {
		options.Comments = edgelist.CommentsNo
	}
	if err := options.Validate(); err != nil {
		return options, nil, usagef("%v", err)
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
