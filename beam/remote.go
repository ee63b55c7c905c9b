package main

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// remoteJob is a job that goes on without this command. Beam's own wait ends at
// the first failed call, and takes a cancelled job for a finished one, so the
// command submits and then watches for itself.
type remoteJob interface {
	id() string
	// poll says whether the job has stopped and, unless it finished, why.
	poll(ctx context.Context) (status, error)
	cancel(ctx context.Context) error
	close()
}

type status struct {
	stopped bool
	failure error
}

var (
	errCancelled = errors.New("the job was cancelled")
	// errLost means that the job may still be running, so its work files must stay.
	errLost = errors.New("cannot tell whether the job has stopped")
)

// watcher follows a job.
type watcher struct {
	firstPause, longestPause time.Duration // between polls
	patience                 int           // how many polls in a row may fail
	notify                   func(string)
}

// defaultWatcher gives up after about ten minutes with no answer.
var defaultWatcher = watcher{50 * time.Millisecond, 5 * time.Second, 120, notify}

// callTimeout bounds each call to a job service.
const callTimeout = 30 * time.Second

// wait returns when the job has stopped, or with errLost. Once interrupt is done
// it asks the runner to cancel the job, and goes on waiting.
func (w watcher) wait(interrupt context.Context, job remoteJob) error {
	interrupted, mustCancel := interrupt.Done(), false
	pause, failures := w.firstPause, 0
	for {
		select {
		case <-interrupted:
			w.notify(fmt.Sprintf("cancelling job %s; interrupt again to leave without waiting for it, and so without removing its work files", job.id()))
			interrupted, mustCancel, pause = nil, true, w.firstPause
		case <-time.After(pause):
			pause = min(pause+pause/2, w.longestPause)
		}
		ctx, done := context.WithTimeout(context.WithoutCancel(interrupt), callTimeout)
		now, err := job.poll(ctx)
		if err == nil && !now.stopped && mustCancel {
			err = job.cancel(ctx)
			mustCancel = err != nil
		}
		done()
		switch {
		case err == nil && now.stopped:
			return now.failure
		case err == nil:
			failures = 0
		case failures == w.patience:
			return fmt.Errorf("%w: job %s: %w", errLost, job.id(), err)
		default:
			if failures == 0 {
				w.notify(fmt.Sprintf("cannot reach job %s, and will keep trying: %v", job.id(), err))
			}
			failures++
		}
	}
}

var errNoReason = errors.New("the runner gave no reason")

// errReplaced is for a job that was updated: its successor has the same work files.
func errReplaced(id string) error {
	return fmt.Errorf("%w: another job has taken the place of %s", errLost, id)
}
