package main

import (
	"os"
	"path/filepath"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

func init() { register(newBuildCommand) }

func newBuildCommand() *cobra.Command {
	var output string
	var force, dry bool
	var source contactSource
	cmd := &cobra.Command{
		Use:     "build FILE... -o INDEX",
		GroupID: groupIndex,
		Short:   "Build an index from lists of contacts",
		Long: `Build an index from files or folders of contacts; - is standard input.

Text tables, workbooks, JSON, Parquet, Arrow and GEXF are read as they come,
compressed or not. Columns are found by their names. With no header, three
columns are source, target and time, and four are source, target, start and end.
The build says how it read them, and stops where it would have to guess. Other
columns are stored only if --keep names them.`,
		Example: `  tgcsa build calls.csv -o calls.tg
  tgcsa build calls.csv -o calls.tg --keep kind,cost --zone Europe/Madrid
  tgcsa build export.csv --dry-run
  tgcsa build tij.dat -o office.tg --time 1 --source 2 --target 3 --undirected
  tgcsa build trips/ -o trips.tg --source from_zone --target to_zone --start pickup --end dropoff
  zcat log.gz | tgcsa build - -o log.tg --time-unit s --granularity 15m --merge`,
		Args: needArgs(1, -1),
		RunE: func(cmd *cobra.Command, files []string) error {
			if dry {
				return dryRun(cmd, &source, files)
			}
			if err := checkOutput(output, files); err != nil {
				return err
			}
			result, err := source.store(cmd, files, func(job inputflags.Job) (inputflags.Result, error) {
				job.Index.Overwrite = force
				return job.Create(cmd.Context(), output)
			})
			if isStored(err) {
				notef(cmd, "wrote %s: %s, %s, %s (%.1f bits a contact)", output, counted(result.Stored, "contact", "contacts"),
					counted(result.Vertices, "vertex", "vertices"), humanize.Bytes(uint64(result.Bytes)), float64(8*result.Bytes)/float64(result.Stored))
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&output, "output", "o", "", "the `INDEX` file to write")
	flags.BoolVar(&force, "force", false, "replace the index if it exists")
	flags.BoolVar(&dry, "dry-run", false, "show how the input would be read and its first contacts, and write nothing")
	completeAll(cmd, source.input.RegisterLayout(flags))
	source.input.RegisterMeaning(flags)
	source.input.RegisterColumns(flags)
	source.register(cmd)
	return cmd
}

// dryRun reads everything, and prints the first contacts from an index of those alone in a temporary folder.
func dryRun(cmd *cobra.Command, source *contactSource, files []string) error {
	dir, remove, err := atomicfile.TempDir(source.memory.tempDir)
	if err != nil {
		return err
	}
	defer remove()
	path := filepath.Join(dir, "first.tg")
	source.input.rejects = ""
	result, err := source.store(cmd, files, func(job inputflags.Job) (inputflags.Result, error) {
		job.DryRun = true
		return job.Create(cmd.Context(), path)
	})
	if err != nil {
		return err
	}
	notef(cmd, "nothing was written; of %s, these are the first as they would be stored, in ticks of %s:", counted(result.Report.Rows, "contact", "contacts"), result.Clock)
	return withIndex(path, func(ix *tgcsa.Index) error {
		return edgelist.Export(cmd.Context(), cmd.OutOrStdout(), ix, tgcsa.Always(), edgelist.CSV)
	})
}

// checkOutput refuses a missing name, and one that would destroy an input.
func checkOutput(output string, inputs []string) error {
	if output == "" || output == "-" {
		return usagef("name the file to write with -o")
	}
	existing, err := os.Stat(output)
	if err == nil {
		for _, input := range inputs {
			info, err := os.Stat(input)
			if err == nil && os.SameFile(info, existing) {
				return usagef("%s is both an input and the output", output)
			}
		}
	}
	return nil
}
