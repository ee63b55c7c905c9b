// Command bench times tgcsa beside SQLite, DuckDB and the paper's unplanned
// algorithms, on the same contacts and queries, and checks that their answers
// agree. Run it from this folder:
//
//	go run .                          three generated graphs of a million contacts
//	go run . -layouts -plot out.png   every layout too, and a plot of space against time
//	go run . calls.csv                your own contacts: anything that builds with no flags, or an index
//	go run . -suite totals [FILE...]  totals, --last and the size of columns, on a call log or on these files
//	go run . -suite serve INDEX       the first calls of a server, and cheap calls beside heavy ones
//	go run . -suite calllog [FILE]    build, ask, append and trim a log from the shell, beside the databases
//	go run . -suite many [INDEX...]   many queries in one call, beside one at a time
//	go run . -suite paper             the paper's two graphs at full size
//	go run . -suite scale             200 million contacts in 2 GiB, and appends
//	go run . -suite granularity FILE  the size of each layout at coarser ticks
//	go run . -suite recent FILE       the latest neighbours, beside plain time-sorted arrays
//	go run . -suite reach FILE        reach, beside one pass over an array
//
// It is a module of its own, so that its databases stay out of the library's
// dependencies. They need a C compiler.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"

	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// run is one invocation.
type run struct {
	out io.Writer
	dir string // for the files that it builds

	suite, graphs, plot, release string
	contacts, queries            int
	layouts                      bool
	shrink                       int
	files                        []string
}

func main() {
	r := run{out: os.Stdout}
	flag.StringVar(&r.suite, "suite", "queries", "what to measure: queries, totals, serve, calllog, many, recent, paper, scale, reach or granularity")
	flag.StringVar(&r.graphs, "graphs", "", "generated graphs, of comm, powerlaw, ba-u5, ba-u50, ba-u1000 and ba-p12 (default comm,powerlaw,ba-u5 unless files are named)")
	flag.IntVar(&r.contacts, "contacts", 1_000_000, "contacts in a generated graph")
	flag.IntVar(&r.queries, "queries", 100, "queries of each kind; those over the whole graph get a twentieth")
	flag.BoolVar(&r.layouts, "layouts", false, "time every layout and Ψ encoding too")
	flag.StringVar(&r.plot, "plot", "", "write a plot of space against time to this SVG or PNG `file`")
	flag.IntVar(&r.shrink, "shrink", 1, "divide the sizes of the calllog, many, paper and scale suites by this")
	flag.StringVar(&r.release, "release", "", "an earlier tgcsa `command`, to build the call log with too")
	flag.Parse()
	r.files = flag.Args()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := r.all(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (r *run) all(ctx context.Context) (err error) {
	suite, known := map[string]func(context.Context) error{
		"queries": r.compareEngines, "totals": r.totals, "serve": r.serve, "calllog": r.callLog, "many": r.many,
		"paper": r.paperGraphs, "scale": r.scale, "reach": r.reach, "granularity": r.granularity, "recent": r.recent,
	}[r.suite]
	switch {
	case !known:
		return fmt.Errorf("unknown suite %q", r.suite)
	case r.contacts < 1 || r.queries < 1 || r.shrink < 1:
		return errors.New("-contacts, -queries and -shrink must be positive")
	}
	r.dir, err = os.MkdirTemp("", "tgcsa-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(r.dir)
	fmt.Fprintf(r.out, "%s, %s/%s, %d cores, %s kernels\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), cpu.Kernels())
	return suite(ctx)
}

func (r *run) graphNames() []string {
	if r.graphs == "" && len(r.files) == 0 {
		return []string{"comm", "powerlaw", "ba-u5"}
	}
	return strings.FieldsFunc(r.graphs, func(c rune) bool { return c == ',' })
}
