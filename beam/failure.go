package main

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"sync"
)

// errIncomplete stops a step that got only part of its input. When a bundle
// fails, Prism may still run the later steps on what the other bundles gave.
var errIncomplete = errors.New("an earlier step failed, or the runner lost its output")

var errEnded = errors.New("the run has ended")

// driver is what the steps of a run share if they are in the process that began
// it, as on embedded Prism. They report a failure here and not to the runner,
// which might answer with a later error in its place, or panic as it shuts down.
type driver struct {
	live    context.Context // its cause is the first failure
	stop    context.CancelCauseFunc
	writers sync.RWMutex
}

// drivers is keyed by job.Prefix. Entries stay, for steps that outlast their run.
var drivers sync.Map

func (j job) newDriver() *driver {
	d := &driver{}
	d.live, d.stop = context.WithCancelCause(context.Background())
	drivers.Store(j.Prefix, d)
	return d
}

func (j job) driver() (d *driver, inProcess bool) {
	found, _ := drivers.Load(j.Prefix)
	d, inProcess = found.(*driver)
	return d, inProcess
}

// end returns the failure of a step, if any, once no step can write a file.
func (d *driver) end() error {
	failure := context.Cause(d.live)
	d.stop(errEnded)
	d.writers.Lock()
	defer d.writers.Unlock()
	return failure
}

// attempt does a step's work on one element. In the driver's process a failure
// stops all work, and the pipeline runs empty to its end.
func (j job) attempt(ctx context.Context, work func(context.Context) error) error {
	d, inProcess := j.driver()
	if !inProcess {
		return blame(work(ctx))
	}
	if d.live.Err() != nil {
		return nil
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(d.live, cancel)()
	if err := work(ctx); err != nil {
		d.stop(err)
	}
	return nil
}

// whileLive lets a step write files, unless the run has ended: an interrupted
// driver does not wait for the runner.
func (j job) whileLive(write func() error) error {
	if d, inProcess := j.driver(); inProcess {
		d.writers.RLock()
		defer d.writers.RUnlock()
		if d.live.Err() != nil {
			return errEnded
		}
	}
	return write()
}

// blame tags a step's error. A runner returns only text, with layers of its own
// around it, and cause digs the message out again.
func blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w (tgcsa:%x)", err, err.Error())
}

func cause(err error) error {
	if err == nil {
		return nil
	}
	if tag := regexp.MustCompile(`\(tgcsa:([0-9a-f]+)\)`).FindStringSubmatch(err.Error()); tag != nil {
		if message, hexErr := hex.DecodeString(tag[1]); hexErr == nil {
			return errors.New(string(message))
		}
	}
	return err
}
