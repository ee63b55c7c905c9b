//go:build unix

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWorkersInOtherProcesses(t *testing.T) {
	input := writeInputs(t)
	runner, _ := startPrism(t)
	inStores(t, "local s3 gs", func(t *testing.T, folder string) { buildOn(t, runner, input, folder) })
	t.Run("failing", func(t *testing.T) { failOn(t, runner) })
}

func TestFlink(t *testing.T) {
	runner := append(processWorkers(t), "--runner", "flink", "--endpoint", need(t, flinkVariable), "--parallelism", "2")
	input := writeInputs(t)
	inStores(t, "local s3", func(t *testing.T, folder string) { buildOn(t, runner, input, folder) })
	t.Run("failing", func(t *testing.T) { failOn(t, runner) })
	t.Run("interrupted", func(t *testing.T) {
		c, _, output := startStuckJob(t, runner)
		require.NoError(t, c.process.Process.Signal(os.Interrupt))
		require.Contains(t, c.end(1), "the job was cancelled")
		requireOld(t, output)
	})
}

func buildOn(t *testing.T, runner []string, input, folder string) {
	copyInputs(t, input, folder+"in/")
	said := startCommand(t, slices.Concat(runner, []string{folder + "in/*", "-o", folder + "out/index.tg", "--segment-contacts", "1000"})...).end(0)
	require.Contains(t, said, "2800 contacts")
	requireBuilt(t, folder+"out/index.tg", input)
}

func failOn(t *testing.T, runner []string) {
	input, output := filepath.Join(t.TempDir(), "bad.csv"), oldIndex(t)
	putText(t, input, "source,target,start,end\na,b,1,2\na,b,9,soon\n")
	said := startCommand(t, slices.Concat(runner, []string{input, "-o", output, "--force"})...).end(1)
	require.Regexp(t, `tgcsa-beam: \S*bad.csv.*3.*soon`, said)
	requireOld(t, output)
}

var submitted = regexp.MustCompile(`submitted job (\S+), with the work files (.*)\*`)

// startStuckJob returns once a worker waits for input that never comes, and the job has a work file.
func startStuckJob(t *testing.T, runner []string) (c *command, jobID, output string) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(pipe, 0o600))
	output = oldIndex(t)
	c = startCommand(t, slices.Concat(runner, []string{pipe, "-o", output, "--force"})...)
	job := submitted.FindStringSubmatch(c.await("submitted job"))
	putText(t, job[2]+"segment", "work")
	writer, err := os.OpenFile(pipe, os.O_WRONLY, 0)
	require.NoError(t, err)
	t.Cleanup(func() { writer.Close() })
	return c, job[1], output
}

func TestAJobThatIsStopped(t *testing.T) {
	runner, jobs := startPrism(t)
	for name, stop := range map[string]func(c *command, jobID string) error{
		"by an interrupt": func(c *command, _ string) error { return c.process.Process.Signal(os.Interrupt) },
		"by someone else": func(_ *command, jobID string) error {
			_, err := jobs.Cancel(t.Context(), &jobpb.CancelJobRequest{JobId: jobID})
			return err
		},
	} {
		t.Run(name, func(t *testing.T) {
			c, jobID, output := startStuckJob(t, runner)
			require.NoError(t, stop(c, jobID))
			require.Contains(t, c.end(1), "the job was cancelled")
			event, err := jobs.GetState(t.Context(), &jobpb.GetJobStateRequest{JobId: jobID})
			require.NoError(t, err)
			require.Equal(t, jobpb.JobState_CANCELLED, event.GetState())
			requireOld(t, output)
		})
	}
}

func TestLoopbackWorkersOfAnotherPrism(t *testing.T) {
	runner, _ := startPrism(t)
	buildOn(t, append(runner, "--environment_type", "loopback", "--environment_config", ""), writeInputs(t), newFolder(t, "local"))
}

func TestWhatEndsWithTheCommandIsNotSubmitted(t *testing.T) {
	input, output := writeInputs(t), filepath.Join(t.TempDir(), "index.tg")
	for _, runner := range []string{"", "--runner prism", "--runner PrismRunner", "--runner direct", "--runner flink --environment_type loopback"} {
		said := startCommand(t, append(strings.Fields(runner), input, "-o", output, "--async")...).end(2)
		require.Contains(t, said, "--async needs")
	}
	startCommand(t, input, "-o", output, "--runner", "direct").end(0)
	requireBuilt(t, output, input)
}

// scriptedJob answers each call with the next of its errors, and stops when they run out.
type scriptedJob struct {
	answers []error
	cancels int
}

func (*scriptedJob) id() string { return "1" }
func (*scriptedJob) close()     {}

func (j *scriptedJob) next() error {
	err := j.answers[0]
	j.answers = j.answers[1:]
	return err
}

func (j *scriptedJob) poll(context.Context) (status, error) {
	if len(j.answers) == 0 {
		return status{stopped: true}, nil
	}
	return status{}, j.next()
}

func (j *scriptedJob) cancel(context.Context) error {
	j.cancels++
	return j.next()
}

func TestWatching(t *testing.T) {
	w, down := watcher{time.Nanosecond, time.Nanosecond, 2, func(string) {}}, errors.New("down")
	require.NoError(t, w.wait(t.Context(), &scriptedJob{answers: []error{down, down, nil, down, down}}))
	require.ErrorIs(t, w.wait(t.Context(), &scriptedJob{answers: []error{down, down, down}}), errLost)

	// A cancellation is repeated until it is taken, and a job that finishes first is a success.
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	w.firstPause, w.longestPause = 20*time.Millisecond, 20*time.Millisecond
	job := &scriptedJob{answers: []error{nil, down, nil, nil, nil}}
	require.NoError(t, w.wait(interrupted, job))
	require.Equal(t, 2, job.cancels)
}

// dataflowService takes one job, which runs no step. Every other poll fails.
type dataflowService struct {
	sync.Mutex
	submission string
	state      string
	polls      int
}

func (s *dataflowService) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.Lock()
	defer s.Unlock()
	body, _ := io.ReadAll(r.Body)
	switch {
	case r.Method == http.MethodPost:
		s.submission, s.state = string(body), "JOB_STATE_RUNNING"
	case r.Method == http.MethodPut && strings.Contains(string(body), "JOB_STATE_CANCELLED"):
		s.state = "JOB_STATE_CANCELLING"
	case strings.HasSuffix(r.URL.Path, "/messages"):
		_ = json.NewEncoder(w).Encode(map[string]any{"jobMessages": []any{map[string]string{"messageText": "in a bundle: " + blame(errors.New("the cause")).Error()}}})
		return
	default:
		s.polls++
		if s.polls%2 == 1 {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
	}
	fmt.Fprintf(w, `{"id":"job-1","currentState":%q}`, s.state)
}

// await returns once the command has seen the given state.
func (s *dataflowService) await(t *testing.T, state string) {
	since := -1
	require.Eventually(t, func() bool {
		s.Lock()
		defer s.Unlock()
		if since < 0 && s.state == state {
			since = s.polls
		}
		return since >= 0 && s.polls > since+2
	}, time.Minute, 10*time.Millisecond)
}

func (s *dataflowService) set(state string) {
	s.Lock()
	defer s.Unlock()
	s.state = state
}

func TestTheDocumentedDataflowCommand(t *testing.T) {
	folder := newFolder(t, "gs")
	if platform := runtime.GOOS + "/" + runtime.GOARCH; platform != "linux/amd64" {
		t.Skip("Dataflow's workers cannot run a program for", platform)
	}
	copyInputs(t, writeInputs(t), folder+"logs/")
	start := func(t *testing.T) (*dataflowService, *command, string) {
		service := &dataflowService{}
		server := httptest.NewServer(service)
		t.Cleanup(server.Close)
		c := startCommand(t, folder+"logs/*", "-o", folder+"calls.tg", "--runner", "dataflow", "--project", "p", "--region", "r",
			"--staging_location", folder+"staging", "--dataflow_endpoint", server.URL)
		work := submitted.FindStringSubmatch(c.await("submitted job"))[2]
		putText(t, work+"segment", "work")
		service.await(t, "JOB_STATE_RUNNING")
		return service, c, work
	}
	t.Run("interrupted", func(t *testing.T) {
		service, c, work := start(t)
		assert.Contains(t, service.submission, "/worker")
		require.NoError(t, c.process.Process.Signal(os.Interrupt))
		service.await(t, "JOB_STATE_CANCELLING")
		require.Len(t, listed(t, work), 1)
		service.set("JOB_STATE_CANCELLED")
		require.Contains(t, c.end(1), "the job was cancelled")
		require.Empty(t, listed(t, work))
	})
	t.Run("failing", func(t *testing.T) {
		service, c, work := start(t)
		service.set("JOB_STATE_FAILED")
		require.Contains(t, c.end(1), "tgcsa-beam: the cause\n")
		require.Empty(t, listed(t, work))
	})
	t.Run("replaced", func(t *testing.T) {
		service, c, work := start(t)
		service.set("JOB_STATE_UPDATED")
		require.Contains(t, c.end(1), "remove the work files "+work)
		require.Len(t, listed(t, work), 1)
	})
}

func TestTheCommandKeepsColumnsAndAZone(t *testing.T) {
	input := folderOf(t, "source,target,time,cost,kind\nb,c,2024-03-31 12:00,1.50,x\n", "kind,cost,source,target,time\n,2,a,b,2024-01-01 08:00\n")
	output := filepath.Join(t.TempDir(), "index.tg")
	runner, _ := startPrism(t)
	startCommand(t, append(runner, input, "-o", output, "--keep", "cost", "--keep", "kind", "--number-rows", "--zone", "Europe/Madrid", "--zone", "europe-west1-b")...).end(0)
	got, _ := answers(t, output)
	require.Contains(t, got, "source,target,time,cost,kind,row\na,b,2024-01-01T08:00:00+01:00,2,,1\nb,c,2024-03-31T12:00:00+02:00,1.5,x,0\n")
}
