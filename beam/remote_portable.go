package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/graphx"
	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/extworker"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/runnerlib"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/vet"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"
	"google.golang.org/grpc"
)

// portableJob is a job on Flink, Spark, or a Prism in a process of its own.
type portableJob struct {
	jobID      string
	connection *grpc.ClientConn
	service    jobpb.JobServiceClient
	loopback   *extworker.Loopback // the workers, if they are in this process
}

// submitPortable takes the steps of Beam's universal runner, which itself does not
// give out the id of a job that it has not waited for.
func submitPortable(ctx context.Context, p *beam.Pipeline) (remoteJob, error) {
	job := &portableJob{}
	if err := job.submit(ctx, p); err != nil {
		job.close()
		return nil, err
	}
	return job, nil
}

func (j *portableJob) submit(ctx context.Context, p *beam.Pipeline) error {
	endpoint, err := jobopts.GetEndpoint()
	if err != nil {
		return fmt.Errorf("%w: %w", errUsage, err)
	}
	if *jobopts.Strict {
		if _, err := vet.Execute(ctx, p); err != nil {
			return err
		}
	}
	edges, _, err := p.Build()
	if err != nil {
		return err
	}
	worker, environmentConfig := *jobopts.WorkerBinary, jobopts.GetEnvironmentConfig
	if jobopts.IsLoopback() {
		// The workers must outlive an interrupt, until the runner has stopped the job.
		j.loopback, err = extworker.StartLoopback(context.WithoutCancel(ctx), 0)
		if err != nil {
			return err
		}
		worker, environmentConfig = os.DevNull, j.loopback.EnvironmentConfig
	} else if worker == "" {
		worker, err = runnerlib.BuildTempWorkerBinary(ctx, runnerlib.CompileOpts{})
		if err != nil {
			return err
		}
		defer os.Remove(worker)
	}
	environment, err := graphx.CreateEnvironment(ctx, jobopts.GetEnvironmentUrn(ctx), environmentConfig)
	if err != nil {
		return err
	}
	model, err := graphx.Marshal(edges, &graphx.Options{Environment: environment, PipelineResourceHints: jobopts.GetPipelineResourceHints()})
	if err != nil {
		return err
	}
	if err := runnerlib.UpdateGoEnvironmentWorker(worker, model); err != nil {
		return err
	}
	j.connection, err = grpcx.Dial(ctx, endpoint, 2*time.Minute)
	if err != nil {
		return fmt.Errorf("cannot reach the job service: %w", err)
	}
	j.service = jobpb.NewJobServiceClient(j.connection)
	prepared, stagingEndpoint, stagingToken, err := runnerlib.Prepare(ctx, j.service, model, &runnerlib.JobOptions{
		Name: jobopts.GetJobName(), Experiments: jobopts.GetExperiments(), RetainDocker: *jobopts.RetainDockerContainers, Parallelism: *jobopts.Parallelism,
	})
	if err != nil {
		return err
	}
	staged, err := runnerlib.Stage(ctx, prepared, stagingEndpoint, worker, stagingToken)
	if err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	// An interrupt from here on must not lose the id of a job that has begun.
	j.jobID, err = runnerlib.Submit(context.WithoutCancel(ctx), j.service, prepared, staged)
	return err
}

func (j *portableJob) id() string { return j.jobID }

func (j *portableJob) poll(ctx context.Context) (status, error) {
	event, err := j.service.GetState(ctx, &jobpb.GetJobStateRequest{JobId: j.jobID})
	if err != nil {
		return status{}, err
	}
	switch event.GetState() {
	case jobpb.JobState_DONE:
		return status{stopped: true}, nil
	case jobpb.JobState_CANCELLED, jobpb.JobState_DRAINED:
		return status{true, errCancelled}, nil
	case jobpb.JobState_UPDATED:
		return status{true, errReplaced(j.jobID)}, nil
	case jobpb.JobState_FAILED:
		return status{true, fmt.Errorf("the job failed: %w", j.firstError(ctx))}, nil
	default:
		return status{}, nil
	}
}

// firstError has the job's messages played again.
func (j *portableJob) firstError(ctx context.Context) error {
	messages, err := j.service.GetMessageStream(ctx, &jobpb.JobMessagesRequest{JobId: j.jobID})
	for err == nil {
		var next *jobpb.JobMessagesResponse
		next, err = messages.Recv()
		message := next.GetMessageResponse()
		if message.GetImportance() == jobpb.JobMessage_JOB_MESSAGE_ERROR {
			return errors.New(message.GetMessageText())
		}
	}
	return errNoReason
}

func (j *portableJob) cancel(ctx context.Context) error {
	_, err := j.service.Cancel(ctx, &jobpb.CancelJobRequest{JobId: j.jobID})
	return err
}

func (j *portableJob) close() {
	if j.connection != nil {
		_ = j.connection.Close()
	}
	if j.loopback != nil {
		_ = j.loopback.Stop(context.Background())
	}
}
