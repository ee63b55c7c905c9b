package main

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/abt"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

func init() {
	register(newLiveCommand)
	registerKind(container.Live, func(path string) (storedFile, error) {
		g, err := abt.Open(path)
		return liveFile{loadedFile{path, "trees"}, g}, err
	})
}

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
		if tally, err = f.applyRows(cmd, files, g); err != nil {
			return err
		}
		before, removed := g.Info(), map[string]bool{}
		for _, label := range f.vertices {
			if removed[label] = removed[label] || g.RemoveVertex(label); !removed[label] {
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

func (f liveFile) export(ctx context.Context, out io.Writer, format string, when *request.When) error {
	if err := refuseTimes(when, "a live graph"); err != nil {
		return err
	}
	return exportEdges(ctx, out, format, rowtext.Options{Undirected: f.graph.Info().Undirected}, nil, func(yield func(...rowtext.Cell) bool) {
		f.graph.Edges()(func(source, target string) bool { return yield(rowtext.String(source), rowtext.String(target)) })
	})
}

var _ queryable = liveFile{}

// Clock has no time to describe, since no answer holds one.
func (liveFile) Clock() tgcsa.Clock { return tgcsa.Clock{} }

func (f liveFile) answer(_ context.Context, asked *request.Request, emit func(*answerRow) error) (int64, error) {
	if asked.Op != request.Edge && asked.Op != request.Out {
		return 0, usagef("a live graph answers edge and out, not %s; \"tgcsa export\" lists its edges", asked.Op)
	}
	if err := refuseTimes(&asked.When, "a live graph"); err != nil {
		return 0, err
	}
	if asked.Op == request.Edge {
		if found, err := f.graph.HasEdge(asked.Labels[0], asked.Labels[1]); !found {
			return 0, err
		}
		return 1, nil
	}
	targets, err := f.graph.Out(asked.Labels[0])
	var row answerRow
	for i := 0; i < len(targets) && emit != nil && err == nil; i++ {
		row.source = append(row.source[:0], targets[i]...)
		err = emit(&row)
	}
	return int64(len(targets)), err
}
