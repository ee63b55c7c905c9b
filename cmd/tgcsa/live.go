package main

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/abt"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

func init() { register(newLiveCommand) }

type liveFlags struct {
	output   string
	options  abt.Options
	vertices []string // to remove
	input    inputFlags
}

func newLiveCommand() *cobra.Command {
	var f liveFlags
	cmd := &cobra.Command{
		Use:     "live FILE... -o GRAPH",
		GroupID: groupOther,
		Short:   "Keep the graph as it is now, while edges come and go",
		Long: `Create a live graph, or update it: the edges as they are now, with no times.
"tgcsa query" answers edge and out on it.

Each row adds its edge, or with --op adds or removes it. Adding an edge that is
there, or removing one that is not, changes nothing and is counted. A file with
no header starts with source and target. If anything fails, the graph stays as
it was.`,
		Example: `  tgcsa live friends.txt.gz -o friends.live --undirected
  tgcsa live changes.csv -o friends.live --op action
  tgcsa live -o friends.live --remove-vertex bob
  tgcsa query friends.live out alice`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the `GRAPH` file to create or update")
	flags.BoolVar(&f.options.Undirected, "undirected", false, "make (u, v) and (v, u) one edge; updates keep to this by themselves")
	flags.StringArrayVar(&f.vertices, "remove-vertex", nil, "after the rows, remove the vertex with this `LABEL` and its edges; may be repeated")
	f.input.register(cmd)
	return cmd
}

func (f *liveFlags) run(cmd *cobra.Command, files []string) error {
	if err := checkUpdate(cmd, f.output, files, len(f.vertices) > 0); err != nil {
		return err
	}
	var tally abt.Tally
	var now abt.Info
	err := abt.Update(f.output, f.options, func(g *abt.Graph) (err error) {
		if cmd.Flags().Changed("undirected") && g.Info().Undirected != f.options.Undirected {
			return fmt.Errorf("%s holds an undirected graph, which cannot become directed", f.output)
		}
		tally, err = f.applyRows(cmd, files, g)
		if err != nil {
			return err
		}
		before, removed := g.Info(), map[string]bool{}
		for _, label := range f.vertices {
			removed[label] = removed[label] || g.RemoveVertex(label)
			if !removed[label] {
				return fmt.Errorf("--remove-vertex: %w %q", tgcsa.ErrUnknownVertex, label)
			}
		}
		now = g.Info()
		tally.Removed += before.Edges - now.Edges
		return cmd.Context().Err()
	})
	if err != nil {
		return err
	}
	if tally.Present > 0 {
		notef(cmd, "%s added an edge that was there already", counted(tally.Present, "row", "rows"))
	}
	if tally.Absent > 0 {
		notef(cmd, "%s removed an edge that was not there", counted(tally.Absent, "row", "rows"))
	}
	direction := "directed"
	if now.Undirected {
		direction = "undirected"
	}
	notef(cmd, "added %s and removed %d; %s now has %s and %s, %s", counted(tally.Added, "edge", "edges"), tally.Removed, f.output,
		counted(now.Edges, direction+" edge", direction+" edges"), counted(now.Vertices, "vertex", "vertices"), sizeOf(f.output))
	return nil
}

func (f *liveFlags) applyRows(cmd *cobra.Command, files []string, g *abt.Graph) (abt.Tally, error) {
	var readErr error
	tally, err := g.Apply(func(yield func(abt.Change, error) bool) {
		_, readErr = readRows(cmd, &f.input, files, edgelist.Edges, func(row *edgelist.Row) error {
			if !yield(abt.Change{Source: borrowed(row.Source), Target: borrowed(row.Target), Remove: row.Remove}, nil) {
				return context.Canceled // Apply has the cause
			}
			return nil
		})
	})
	return tally, cmp.Or(err, readErr)
}

type liveFile struct {
	loadedFile
	graph *abt.Graph
}

func (f liveFile) describe() (description, error) {
	s := f.graph.Info()
	return f.describeWith(fact{"contacts", s.Edges}, fact{"vertices", s.Vertices}, fact{"edges", s.Edges},
		fact{"undirected", s.Undirected}, fact{"layout", "abt"})
}

func (f liveFile) export(ctx context.Context, out io.Writer, format string, asked *request.Request) error {
	if err := asked.RefuseSelection("a live graph"); err != nil {
		return err
	}
	return exportEdges(ctx, out, format, rowtext.Options{Undirected: f.graph.Info().Undirected}, nil, func(yield func(...rowtext.Cell) bool) {
		f.graph.Edges()(func(source, target string) bool { return yield(rowtext.String(source), rowtext.String(target)) })
	})
}
