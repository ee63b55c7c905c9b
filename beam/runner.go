package main

import (
	"context"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"
)

// runner is what Beam's flags say about where the job runs.
type runner int

const (
	embedded runner = iota // in this process: Prism with no --endpoint, or direct
	onPaper                // nowhere: the pipeline is checked, drawn or saved
	portable               // behind a job service
	cloud                  // on Dataflow
)

func beamFlag(name string) string { return flag.Lookup(name).Value.String() }

func chosenRunner() runner {
	switch strings.TrimSuffix(strings.ToLower(*runners.Runner), "runner") {
	case "", "prism":
		if *jobopts.Endpoint == "" {
			return embedded
		}
	case "direct":
		return embedded
	case "dataflow":
		if beamFlag("dry_run") == "true" || beamFlag("template_location") != "" {
			return onPaper
		}
		return cloud
	case "flink", "spark", "universal", "portable":
	default: // Beam refuses a name that it does not know
		return onPaper
	}
	return portable
}

// check refuses what cannot work, given the names of all files and folders.
func (r runner) check(names []string) error {
	local := slices.IndexFunc(names, isLocal)
	switch {
	case *jobopts.Async && r == embedded:
		return fmt.Errorf("%w: --async needs another --runner or an --endpoint, as this runner ends with the command", errUsage)
	case *jobopts.Async && r == portable && jobopts.IsLoopback():
		return fmt.Errorf("%w: --async needs another --environment_type, as loopback workers end with the command", errUsage)
	case r == cloud && local >= 0:
		return fmt.Errorf("%w: Dataflow's workers cannot reach %s; put it under gs:// or s3://", errUsage, names[local])
	}
	return nil
}

// armMachines matches the types of Google's machines that have Arm processors.
var armMachines = regexp.MustCompile(`^[a-z]\d+a-`)

// workerPlatform is the GOOS/GOARCH that the workers need, as far as the flags tell.
func (r runner) workerPlatform() string {
	onDataflow := strings.HasPrefix(strings.ToLower(*runners.Runner), "dataflow")
	switch {
	case onDataflow && armMachines.MatchString(beamFlag("worker_machine_type")+beamFlag("machine_type")):
		return "linux/arm64"
	case onDataflow:
		return "linux/amd64"
	case strings.EqualFold(*jobopts.EnvironmentType, "process"):
		return runtime.GOOS + "/" + runtime.GOARCH
	default:
		return "linux/" + runtime.GOARCH
	}
}

// offerSelf makes this program its own worker. Otherwise Beam compiles one, which
// takes Go and the source in the current folder. If this program does not suit the
// workers, offerSelf returns advice for when that fails.
func (r runner) offerSelf() (advice string) {
	if *jobopts.WorkerBinary != "" || jobopts.IsLoopback() || r == embedded && *jobopts.EnvironmentType == "" {
		return ""
	}
	self, err := os.Executable()
	platform := r.workerPlatform()
	if err == nil && platform == runtime.GOOS+"/"+runtime.GOARCH {
		*jobopts.WorkerBinary = self
		return ""
	}
	return fmt.Sprintf("the workers need tgcsa-beam built for %s: name that with --worker_binary", platform)
}

// start runs the pipeline to its end or, where the job outlives this command,
// returns once it is submitted.
func (r runner) start(ctx context.Context, p *beam.Pipeline) (job remoteJob, err error) {
	advice := r.offerSelf()
	switch r {
	case portable:
		job, err = submitPortable(ctx, p)
	case cloud:
		job, err = submitDataflow(ctx, p)
	case embedded, onPaper:
		if *runners.Runner == "" {
			// Embedded Prism narrates every step, and repeats the error that it returns.
			slog.SetDefault(slog.New(slog.DiscardHandler))
		}
		// Prism leaves its own endpoint and kind of worker in the flags.
		defer func(endpoint, environment string) {
			*jobopts.Endpoint, *jobopts.EnvironmentType = endpoint, environment
		}(*jobopts.Endpoint, *jobopts.EnvironmentType)
		err = beamx.Run(ctx, p)
	}
	if err != nil && advice != "" {
		err = fmt.Errorf("%w\n%s", err, advice)
	}
	return job, err
}
