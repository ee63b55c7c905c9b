// Command tgcsa-beam builds one ordinary tgcsa index from many files, with the
// work spread over an Apache Beam runner:
//
//	files ─► read ─► blocks of rows ───────────────► route ─► group by span ─► encode ─► join
//	           └───► labels, clocks, times ─► plan ───┘
//
// The plan numbers the labels, fixes the tick and cuts time into spans. Workers
// encode each span with the library's own code, into files in a work folder, and
// the last step joins those and publishes the index. With --merge,
// contacts are grouped by edge once before they are grouped by span.
//
// A retried bundle does no harm: each attempt writes under new names, and only
// the names that the runner accepted reach the join. Nor does a lost one: the
// plan counts the inputs and the join counts the rows, before anything is published.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

const usage = `Build one tgcsa index from many files, on an Apache Beam runner.

Usage:
  tgcsa-beam FILE... -o INDEX [flags] [Beam's flags]

Examples:
  tgcsa-beam 'logs/*.csv.gz' -o calls.tg
  tgcsa-beam 'gs://bucket/logs/*' -o gs://bucket/calls.tg --runner dataflow --project P --region R --staging_location gs://bucket/staging

A FILE may be a pattern or a folder, local or under gs:// or s3://. With no
--runner it runs on embedded Prism.

Flags:
`

func main() {
	var c config
	own := c.flags()
	// Beam reads the standard flag set, on the workers too.
	own.VisitAll(func(f *pflag.Flag) {
		if f.Name == "zone" {
			beams := flag.Lookup(f.Name)
			beams.Value = zoneFlag{beams.Value, f.Value}
		} else {
			flag.Var(f.Value, f.Name, f.Usage)
		}
	})
	flag.Var(own.Lookup("output").Value, "o", "short for --output")
	flag.Usage = func() { fmt.Fprint(flag.CommandLine.Output(), usage, own.FlagUsages()) }
	var patterns []string
	for flag.Parse(); flag.NArg() > 0; _ = flag.CommandLine.Parse(flag.Args()[1:]) { // it exits on an error
		patterns = append(patterns, flag.Arg(0))
	}
	beam.Init()

	given := options{}
	flag.Visit(func(f *flag.Flag) {
		if own.Lookup(f.Name) != nil {
			given[f.Name] = own.Lookup(f.Name).Value.String()
		}
	})
	given["output"] = c.output
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process
	report, err := build(ctx, patterns, given)
	stop()
	if err == nil {
		notify(report)
		return
	}
	notify("tgcsa-beam: " + err.Error())
	if errors.Is(err, errUsage) {
		os.Exit(2)
	}
	os.Exit(1)
}

// zoneFlag is --zone, which for Beam is where Dataflow's workers run and for us a
// time zone. No name could be both.
type zoneFlag struct {
	flag.Value // Beam's
	timeZone   flag.Value
}

var computeZone = regexp.MustCompile(`^[a-z]+(-[a-z]+)+\d+-[a-z0-9]+$`)

func (z zoneFlag) Set(name string) error {
	if computeZone.MatchString(name) {
		return z.Value.Set(name)
	}
	return z.timeZone.Set(name)
}

// notify prints text, which may quote users' files, on standard error.
func notify(text string) {
	for line := range strings.Lines(text) {
		fmt.Fprintln(os.Stderr, rowtext.Terminal(strings.TrimSuffix(line, "\n")))
	}
}
