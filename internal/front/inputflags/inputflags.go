// Package inputflags defines the flags that say how to read contact lists and make an
// index of them, once for the tgcsa command, the Beam pipeline and the Python package.
//
// [Flags] only read. [Build] has them all, and gives a [Job] that fills and commits a builder.
package inputflags

import (
	"errors"
	_ "time/tzdata" // --tz must work where the system has no zone files

	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// Flags holds the values.
type Flags struct {
	EndInclusive bool

	read                 edgelist.Options
	time                 string
	header, noHeader     bool
	comments, noComments bool
	missing, bipartite   list
}

// Register adds the flags to a set, and returns the usual values of each flag
// that takes one, for shell completion.
func (f *Flags) Register(flags *pflag.FlagSet) (choices map[string][]string) {
	choices = map[string][]string{}
	text := func(value *string, name, usage string, usual ...string) {
		flags.StringVar(value, name, "", usage)
		choices[name] = usual
	}
	text(&f.read.Source, "source", "`column` of the source: a header name, or a position from 1")
	text(&f.read.Target, "target", "`column` of the target")
	text(&f.read.Start, "start", "`column` of the start")
	text(&f.time, "time", "`column` of the time, as --start; DAY+CLOCK joins two, and @file is in the file's name")
	text(&f.read.End, "end", "`column` of the end")
	text(&f.read.Duration, "duration", "`column` of the duration, instead of an end")
	text(&f.read.Weight, "weight", "`column` of the weight, for the weights command")
	text(&f.read.Op, "op", "`column` that says whether a row adds or removes its edge")
	flags.BoolVar(&f.EndInclusive, "end-inclusive", false, "an end is the last active tick, not the one after it")
	text(&f.read.TimeUnit, "time-unit", "numbers are Unix times in this `unit`: s, ms, us, ns, or auto to go by size", "s", "ms", "us", "ns", "auto")
	text(&f.read.TimeFormat, "time-format", "`format` of dates: dmy, mdy, or a pattern such as '%d/%m/%Y %H:%M'", "dmy", "mdy")
	text(&f.read.Zone, "tz", "`zone` of dates that name none, such as Europe/Paris or +02:00 (default UTC)")
	text(&f.read.MissingEnd, "missing-end", "an empty end or duration `means` open (the default), or point for one tick", "open", "point")
	text(&f.read.OpenFrom, "open-from", "an end at or after this `time` means never")
	flags.Var(&f.missing, "missing", "these `words`, with commas between, stand for no vertex and make a bad row")
	flags.BoolVar(&f.read.IntegerIDs, "integer-ids", false, "read labels such as 3.0 and 1e+05 as 3 and 100000")
	flags.Var(&f.bipartite, "bipartite", "sources and targets are two kinds, `A,B`: put A: and B: before their labels")
	text(&f.read.Lists, "lists", "`character` between the vertices of a list in one cell; or auto, or none", "auto", "none")
	text(&f.read.Delimiter, "delimiter", "`character` between cells, or ::, tab or space (default: detected)", "comma", "tab", "semicolon", "pipe", "space")
	text(&f.read.Encoding, "encoding", "`name` of the text encoding (default: detected)", "utf-8", "utf-16le", "utf-16be", "windows-1252")
	text(&f.read.Sheet, "sheet", "`name` of the sheet to read, where a workbook has several")
	flags.BoolVar(&f.header, "header", false, "the first row holds column names")
	flags.BoolVar(&f.noHeader, "no-header", false, "the first row is data")
	flags.BoolVar(&f.comments, "comments", false, "skip every line that starts with # or %, even if it reads as a row")
	flags.BoolVar(&f.noComments, "no-comments", false, "labels may start with # or %")
	flags.BoolVar(&f.read.SkipBad, "skip-bad", false, "count bad rows and go on")
	return choices
}

// Events reports whether rows add and remove edges.
func (f *Flags) Events() bool { return f.read.Op != "" }

// Options returns what the parsed flags mean. An error is wrong usage.
func (f *Flags) Options(flags *pflag.FlagSet) (edgelist.Options, error) {
	options := f.read
	switch {
	case f.time != "" && options.Start != "" && f.time != options.Start:
		return options, errors.New("--time is another name for --start: give one of them")
	case f.header && f.noHeader:
		return options, errors.New("give --header or --no-header, not both")
	case f.comments && f.noComments:
		return options, errors.New("give --comments or --no-comments, not both")
	case len(f.bipartite) != 0 && (len(f.bipartite) != 2 || f.bipartite[0] == ""):
		return options, errors.New("--bipartite: give two different words, such as user,item")
	}
	options.Missing = f.missing
	copy(options.Bipartite[:], f.bipartite)
	if f.time != "" {
		options.Start = f.time
	}
	if f.header {
		options.Header = edgelist.HeaderYes
	} else if f.noHeader || flags.Changed("header") {
		options.Header = edgelist.HeaderNo
	}
	if f.comments {
		options.Comments = edgelist.CommentsYes
	} else if f.noComments {
		options.Comments = edgelist.CommentsNo
	}
	return options, options.Validate()
}
