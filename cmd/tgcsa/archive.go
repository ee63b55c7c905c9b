package main

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
	"github.com/tgcsa/tgcsa/tgcsa/starzip"
)

func init() { register(newArchiveCommand) }

type archiveFlags struct {
	output, order string
	repack        bool
	input         inputFlags
}

func newArchiveCommand() *cobra.Command {
	var f archiveFlags
	cmd := &cobra.Command{
		Use:     "archive FILE... -o ARCHIVE",
		GroupID: groupOther,
		Short:   "Keep only how often each pair met, in very few bytes",
		Long: `Create an archive, or add to it: how often each pair of vertices occurred.
It keeps no times and no directions. "tgcsa export" gives the pairs and their
counts back exactly.

Each row counts once, or as often as --weight says. A file with no header starts
with source and target. If anything fails, the archive stays as it was.`,
		Example: `  tgcsa archive january.csv -o mail.stars
  tgcsa archive february.csv -o mail.stars
  tgcsa archive -o mail.stars --repack
  tgcsa export mail.stars`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the `ARCHIVE` file to create or add to")
	flags.StringVar(&f.order, "order", "", "`ORDER` of the vertices, which changes only the size: acf (the default) or cfl")
	flags.BoolVar(&f.repack, "repack", false, "encode everything afresh, which shrinks an archive of many batches")
	// Accepted so that one script can pass the same flags to every command.
	flags.Bool("undirected", true, "")
	flags.Lookup("undirected").Hidden = true
	f.input.register(cmd)
	completeWith(cmd, "order", "acf", "cfl")
	return cmd
}

func (f *archiveFlags) run(cmd *cobra.Command, files []string) error {
	order, known := map[string]starzip.Order{"": 0, "acf": starzip.ACF, "cfl": starzip.CFL}[strings.ToLower(f.order)]
	undirected, _ := cmd.Flags().GetBool("undirected")
	switch {
	case !known:
		return usagef("unknown order %q: the orders are acf and cfl", f.order)
	case !undirected:
		return usagef("an archive is always undirected")
	case f.input.Events():
		return usagef("an archive only counts, so it takes no --op; \"tgcsa live\" adds and removes edges")
	}
	if err := checkUpdate(cmd, f.output, files, f.repack); err != nil {
		return err
	}
	options := starzip.Options{Order: order}
	if f.repack {
		options.Order = 0 // any will do, since it is about to change
	}
	var before, now starzip.Info
	weightless := 0
	err := starzip.Update(f.output, options, func(a *starzip.Archive) error {
		before = a.Info()
		_, err := readRows(cmd, &f.input, files, edgelist.Edges, func(row *edgelist.Row) error {
			if row.Weight == 0 {
				weightless++
			}
			return a.Add(borrowed(row.Source), borrowed(row.Target), row.Weight)
		})
		if err != nil {
			return err
		}
		if f.repack {
			a.Repack(order)
		}
		now = a.Info()
		return cmd.Context().Err()
	})
	if err != nil {
		return err
	}
	if weightless > 0 {
		notef(cmd, "%s had a weight of 0, and added nothing", counted(weightless, "row", "rows"))
	}
	notef(cmd, "an archive keeps no times and no directions, only how often each pair occurred")
	notef(cmd, "added %s; %s now has %s of %s among %s, %s", counted(now.Occurrences-before.Occurrences, "occurrence", "occurrences"), f.output,
		counted(now.Occurrences, "occurrence", "occurrences"), counted(now.Pairs, "pair", "pairs"), counted(now.Vertices, "vertex", "vertices"), sizeOf(f.output))
	return nil
}

type archiveFile struct {
	loadedFile
	archive *starzip.Archive
}

func (f archiveFile) describe() (description, error) {
	s := f.archive.Info()
	return f.describeWith(fact{"contacts", s.Occurrences}, fact{"vertices", s.Vertices}, fact{"edges", s.Pairs}, fact{"undirected", true},
		fact{"layout", "starzip"}, fact{"order", s.Order.String()}, fact{"stars", s.Stars}, fact{"blocks", s.Blocks})
}

func (f archiveFile) export(ctx context.Context, out io.Writer, format string, asked *request.Request) error {
	if err := asked.RefuseSelection("an archive"); err != nil {
		return err
	}
	weight := []rowtext.Column{{Name: "weight", Kind: rowtext.Number}}
	return exportEdges(ctx, out, format, rowtext.Options{Undirected: true}, weight, func(yield func(...rowtext.Cell) bool) {
		f.archive.Pairs()(func(p starzip.Pair) bool {
			return yield(rowtext.String(p.Source), rowtext.String(p.Target), rowtext.Int(p.Count))
		})
	})
}
