package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/url"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/tgcsa/tgcsa/internal/front/server"
	"github.com/tgcsa/tgcsa/tgcsa"
)

const heavyClients = 16

// serve times the page's first calls, each on a server just started, and then the
// slowest of the cheap calls that are made while heavy ones run.
func (r *run) serve(ctx context.Context) error {
	if len(r.files) != 1 {
		return errors.New("the serve suite needs one index")
	}
	label, tenth, err := serveSubjects(r.files[0])
	if err != nil {
		return err
	}
	rows := [][]string{{"call", "ms", "beside it", "ms"}}
	for _, call := range []string{"info", "activity", "graph", "graph?" + tenth, "labels?limit=10&q=" + label, "vertex?limit=50&u=" + label} {
		err := withServer(ctx, r.files[0], func(api string) error {
			took, err := timeCall(ctx, api+call)
			rows = append(rows, []string{call, milliseconds(took), "", ""})
			return err
		})
		if err != nil {
			return err
		}
	}
	for _, heavy := range []string{"contacts", "snapshot", "activated", "deactivated", "total"} {
		err := withServer(ctx, r.files[0], func(api string) error {
			slowest, all, err := timeUnderLoad(ctx, api+"out?u="+label, api+heavy+"?limit=10&"+tenth)
			rows = append(rows, []string{"out", milliseconds(slowest), fmt.Sprintf("%d × %s", heavyClients, heavy), milliseconds(all)})
			return err
		})
		if err != nil {
			return err
		}
	}
	return r.table(rows)
}

// serveSubjects returns, as parameters, a label and the second tenth of the lifetime.
func serveSubjects(path string) (label, tenth string, err error) {
	ix, err := tgcsa.Open(path)
	if err != nil {
		return "", "", err
	}
	defer ix.Close()
	label, err = ix.Label(0)
	from, to := ix.Lifetime()
	length := max((to-from)/10, 1)
	window := url.Values{"from": {ix.Clock().Format(from + length)}, "to": {ix.Clock().Format(from + 2*length)}}
	return url.QueryEscape(label), window.Encode(), err
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.0f", d.Seconds()*1000) }

func withServer(ctx context.Context, path string, use func(api string) error) error {
	web, err := server.Open(path, server.Options{Timeout: 30 * time.Second, Log: log.Default()})
	if err != nil {
		return err
	}
	defer web.Close()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	stopped := make(chan error, 1)
	go func() { stopped <- web.Serve(ctx, listener) }()
	err = use("http://" + listener.Addr().String() + "/api/")
	http.DefaultClient.CloseIdleConnections()
	stop()
	return errors.Join(err, <-stopped)
}

// timeCall fails if the call is refused.
func timeCall(ctx context.Context, target string) (time.Duration, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, target, nil)
	if err != nil {
		return 0, err
	}
	began := time.Now()
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s: %s", target, response.Status, body)
	}
	return time.Since(began), err
}

// timeUnderLoad repeats the cheap call until all of the heavy ones have their answers.
func timeUnderLoad(ctx context.Context, cheap, heavy string) (slowest, all time.Duration, err error) {
	var clients errgroup.Group
	began := time.Now()
	for range heavyClients {
		clients.Go(func() error {
			_, err := timeCall(ctx, heavy)
			return err
		})
	}
	ended := make(chan error, 1)
	go func() { ended <- clients.Wait() }()
	for {
		took, err := timeCall(ctx, cheap)
		if err != nil {
			return 0, 0, errors.Join(err, <-ended)
		}
		slowest = max(slowest, took)
		select {
		case err := <-ended:
			return slowest, time.Since(began), err
		case <-time.After(10 * time.Millisecond):
		}
	}
}
