package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/gcpopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow/dataflowlib"
	df "google.golang.org/api/dataflow/v1b3"
)

// dataflowJob is a job on Google Cloud Dataflow.
type dataflowJob struct {
	jobs                   *df.ProjectsLocationsJobsService
	project, region, jobID string
}

func submitDataflow(ctx context.Context, p *beam.Pipeline) (remoteJob, error) {
	service, err := dataflowlib.NewClient(context.WithoutCancel(ctx), beamFlag("dataflow_endpoint"))
	if err != nil {
		return nil, err
	}
	job := &dataflowJob{jobs: service.Projects.Locations.Jobs, project: gcpopts.GetProject(ctx), region: gcpopts.GetRegion(ctx)}
	if *jobopts.JobName != "" && beamFlag("update") != "true" {
		// Beam would hand us the running job of that name, which an interrupt would then cancel.
		other, err := dataflowlib.GetRunningJobByName(service, job.project, job.region, *jobopts.JobName)
		if err == nil {
			return nil, fmt.Errorf("job %s is running under the name %s; choose another --job_name", other.Id, other.Name)
		}
	}
	defer func(was bool) { *jobopts.Async = was }(*jobopts.Async)
	*jobopts.Async = true
	result, err := dataflow.Execute(ctx, p)
	if err != nil {
		return nil, err
	}
	job.jobID = result.JobID()
	return job, nil
}

func (j *dataflowJob) id() string { return j.jobID }

func (j *dataflowJob) poll(ctx context.Context) (status, error) {
	job, err := j.jobs.Get(j.project, j.region, j.jobID).Context(ctx).Do()
	if err != nil {
		return status{}, err
	}
	switch job.CurrentState {
	case "JOB_STATE_DONE":
		return status{stopped: true}, nil
	case "JOB_STATE_CANCELLED", "JOB_STATE_DRAINED":
		return status{true, errCancelled}, nil
	case "JOB_STATE_UPDATED":
		return status{true, errReplaced(j.jobID)}, nil
	case "JOB_STATE_FAILED":
		return status{true, fmt.Errorf("the job failed: %w", j.firstError(ctx))}, nil
	default:
		return status{}, nil
	}
}

func (j *dataflowJob) firstError(ctx context.Context) error {
	page, err := j.jobs.Messages.List(j.project, j.region, j.jobID).MinimumImportance("JOB_MESSAGE_ERROR").Context(ctx).Do()
	if err != nil || len(page.JobMessages) == 0 {
		return cmp.Or(err, errNoReason)
	}
	return errors.New(page.JobMessages[0].MessageText)
}

func (j *dataflowJob) cancel(ctx context.Context) error {
	_, err := j.jobs.Update(j.project, j.region, j.jobID, &df.Job{RequestedState: "JOB_STATE_CANCELLED"}).Context(ctx).Do()
	return err
}

func (*dataflowJob) close() {}
