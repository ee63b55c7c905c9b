package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

func init() { register(newExportCommand) }

var exportFormats = []string{"csv", "tsv", "json", "parquet", "gexf", "gexf-networkx"}

// misleadingEndings would promise something other than what is in the file.
var misleadingEndings = []string{".gz", ".zst", ".bz2", ".xz", ".zip", ".xlsx", ".xls", ".ods"}

func newExportCommand() *cobra.Command {
	var output, format string
	asked := request.Request{Op: request.Select}
	cmd := &cobra.Command{
		Use:     "export FILE",
		GroupID: groupAsk,
		Short:   "Write a file's contacts out again",
		Long: `Write the contacts of an index with their kept columns, or the edges of another
kind of file, as CSV, TSV, JSON Lines, Parquet, or GEXF for Gephi or NetworkX.
Every format but GEXF builds again to the same contacts, with the same --keep
and the flags that a note names if it needs any.`,
		Example: `  tgcsa export calls.tg > calls.csv
  tgcsa export calls.tg -o calls.parquet --where vertex=alice
  tgcsa export calls.tg -o monday.gexf --from 2024-01-15 --to 2024-01-16`,
		Args: needStoredFile(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			ending := strings.ToLower(filepath.Ext(output))
			if slices.Contains(misleadingEndings, ending) {
				return usagef("export does not write %s files: choose one of %s, and compress through a pipe", ending, strings.Join(exportFormats, ", "))
			}
			if format == "" {
				format = formatOfName(output)
			}
			if err := errors.Join(checkFormat(format, exportFormats), asked.Check()); err != nil {
				return err
			}
			return withStored(args[0], func(file storedFile, _ container.Kind) error {
				var report edgelist.ExportReport
				err := writeOutput(cmd, output, format, func(out io.Writer) (err error) {
					if index, ok := file.(indexFile); ok {
						report, err = index.exportSelection(cmd.Context(), out, format, &asked)
						return err
					}
					return file.export(cmd.Context(), out, format, &asked)
				})
				if err == nil {
					noteDoubts(cmd, &asked)
					noteExport(cmd, report, format)
				}
				return err
			})
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to this `FILE` instead of standard output")
	cmd.Flags().StringVar(&format, "format", "", "`FORMAT`: csv, tsv, json, parquet, gexf or gexf-networkx (default: by the ending of -o, or else csv)")
	asked.Register(cmd.Flags())
	completeWith(cmd, "format", exportFormats...)
	return cmd
}

func (f indexFile) export(ctx context.Context, out io.Writer, format string, asked *request.Request) error {
	_, err := f.exportSelection(ctx, out, format, asked)
	return err
}

func (f indexFile) exportSelection(ctx context.Context, out io.Writer, format string, asked *request.Request) (edgelist.ExportReport, error) {
	clock, err := asked.When.Clock(f.Clock())
	if err != nil {
		return edgelist.ExportReport{}, err
	}
	selection, err := asked.Select(f.Index)
	if err != nil {
		return edgelist.ExportReport{}, err
	}
	return edgelist.ExportSelection(ctx, out, selection, edgelist.ExportOptions{Format: edgelist.Format(format), Zone: clock.Zone})
}

// noteExport says what the file cannot.
func noteExport(cmd *cobra.Command, report edgelist.ExportReport, format string) {
	if report.JoinedSpells > 0 {
		notef(cmd, "note: Gephi drops a spell that overlaps an earlier one of its edge, so such contacts were joined with those before them: %s in all; --format gexf-networkx keeps them apart",
			humanize.Comma(report.JoinedSpells))
	}
	if report.Flags == nil || strings.HasPrefix(format, "gexf") {
		return
	}
	for i, word := range report.Flags {
		if strings.ContainsAny(word, " \t\n\"'`$\\&|;<>()*?[]{}#~!") {
			report.Flags[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	notef(cmd, "note: to build the same contacts from this, add %s", strings.Join(report.Flags, " "))
}

func writeOutput(cmd *cobra.Command, path, format string, write func(io.Writer) error) error {
	if path != "" && path != "-" {
		return writeFile(path, write)
	}
	f, isFile := cmd.OutOrStdout().(*os.File)
	if isFile && format == "parquet" && term.IsTerminal(int(f.Fd())) {
		return usagef("Parquet is not text; name a file with -o")
	}
	return write(cmd.OutOrStdout())
}

func checkFormat(format string, formats []string) error {
	if !slices.Contains(formats, format) {
		return usagef("unknown format %q: the formats are %s", format, strings.Join(formats, ", "))
	}
	return nil
}

func formatOfName(name string) string {
	ending := strings.TrimPrefix(strings.ToLower(filepath.Ext(name)), ".")
	switch {
	case ending == "jsonl" || ending == "ndjson":
		return "json"
	case slices.Contains(exportFormats, ending):
		return ending
	}
	return "csv"
}

// writeFile replaces path only once write has succeeded. A device or a pipe is
// written directly.
func writeFile(path string, write func(io.Writer) error) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(f), f.Close())
	}
	stored, err := container.Open(path, container.AnyKind)
	if err == nil {
		return errors.Join(usagef("%s is a tgcsa file, which an export would destroy; choose another name", path), stored.Close())
	}
	f, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer f.Abort()
	if err := write(f); err != nil {
		return err
	}
	return f.Commit(true)
}
