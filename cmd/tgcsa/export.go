package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func init() { register(newExportCommand) }

var exportFormats = []string{"csv", "tsv", "json", "parquet", "gexf"}

// misleadingEndings would promise something other than what is in the file.
var misleadingEndings = []string{".gz", ".zst", ".bz2", ".xz", ".zip", ".xlsx", ".xls", ".ods"}

func newExportCommand() *cobra.Command {
	var output, format string
	asked := request.Request{Op: request.Select}
	cmd := &cobra.Command{
		Use:     "export FILE",
		GroupID: groupAsk,
		Short:   "Write a file's contacts out again",
		Long: `Write the contacts of an index, or the edges of another kind of file, as CSV,
TSV, JSON Lines, Parquet, or GEXF for Gephi. Every format but GEXF builds again
to the same contacts, with the flags that a note names if it needs any.`,
		Example: `  tgcsa export calls.tg > calls.csv
  tgcsa export calls.tg -o calls.parquet
  tgcsa export calls.tg -o monday.gexf --from 2024-01-15 --to 2024-01-16`,
		Args: needStoredFile(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if ending := strings.ToLower(filepath.Ext(output)); slices.Contains(misleadingEndings, ending) {
				return usagef("export does not write %s files: choose one of %s, and compress through a pipe", ending, strings.Join(exportFormats, ", "))
			}
			if format == "" {
				format = formatOfName(output)
			}
			if err := errors.Join(checkFormat(format, exportFormats), asked.Check()); err != nil {
				return err
			}
			return withStored(args[0], func(file storedFile, _ container.Kind) error {
				if index, ok := file.(indexFile); ok && format != "gexf" {
					noteFlagsToRebuild(cmd, index.Index, asked.Selects())
				}
				write := func(out io.Writer) error { return file.export(cmd.Context(), out, format, &asked) }
				if output != "" && output != "-" {
					return writeFile(output, write)
				}
				if f, ok := cmd.OutOrStdout().(*os.File); ok && format == "parquet" && term.IsTerminal(int(f.Fd())) {
					return usagef("Parquet is not text; name a file with -o")
				}
				return write(cmd.OutOrStdout())
			})
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to this `FILE` instead of standard output")
	cmd.Flags().StringVar(&format, "format", "", "`FORMAT`: csv, tsv, json, parquet or gexf (default: by the ending of -o, or else csv)")
	asked.Register(cmd.Flags())
	completeWith(cmd, "format", exportFormats...)
	return cmd
}

// noteFlagsToRebuild names what the rows cannot say. A point lasts one tick, and a
// build works the tick out from the times that it sees.
func noteFlagsToRebuild(cmd *cobra.Command, ix *tgcsa.Index, partial bool) {
	var flags []string
	if ix.Undirected() {
		flags = append(flags, "--undirected")
	}
	clock := ix.Clock()
	coarsest := clock.String() == "1" || clock.String() == "1d"
	if ix.Points() && !coarsest && (partial || clock.Step > 1) {
		flags = append(flags, "--granularity "+clock.String())
	}
	if flags != nil {
		notef(cmd, "note: to build the same contacts from this, add %s", strings.Join(flags, " "))
	}
}

func checkFormat(format string, formats []string) error {
	if !slices.Contains(formats, format) {
		return usagef("unknown format %q: the formats are %s", format, strings.Join(formats, ", "))
	}
	return nil
}

func formatOfName(name string) string {
	switch ending := strings.TrimPrefix(strings.ToLower(filepath.Ext(name)), "."); {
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
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(f), f.Close())
	}
	if stored, err := container.Open(path, container.AnyKind); err == nil {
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
