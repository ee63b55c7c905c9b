package server

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func row(source, target string, start, end int64) indextest.Row {
	return indextest.Row{Source: source, Target: target, Start: start, End: end}
}

func write(t testing.TB, clock tgcsa.Clock, rows ...indextest.Row) string {
	file := filepath.Join(t.TempDir(), "test.tg")
	require.NoError(t, indextest.Write(file, tgcsa.Options{}, clock, rows))
	return file
}

func office(t testing.TB) string { return write(t, indextest.Seconds, indextest.Office()...) }

func open(t testing.TB, file string, timeout time.Duration) *Server {
	s, err := Open(file, Options{Timeout: timeout, Log: log.New(io.Discard, "", 0)})
	require.NoError(t, err)
	t.Cleanup(s.Close)
	return s
}

// running is a server on a free loopback port.
type running struct {
	*Server
	url    string
	client *http.Client
	stop   func() error
}

func start(t testing.TB, file string) running {
	s := open(t, file, time.Minute)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error, 1)
	go func() { done <- s.Serve(ctx, listener) }()
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}}
	stop := sync.OnceValue(func() error {
		client.CloseIdleConnections()
		cancel()
		return <-done
	})
	t.Cleanup(func() { assert.NoError(t, stop()) })
	return running{s, "http://" + listener.Addr().String(), client, stop}
}

func (r running) fetch(ctx context.Context, target string, change func(*http.Request)) (status int, body string, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, r.url+target, nil)
	if err != nil {
		return 0, "", err
	}
	if change != nil {
		change(request)
	}
	response, err := r.client.Do(request)
	if err != nil {
		return 0, "", err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return response.StatusCode, string(text), err
}

func (r running) get(t testing.TB, target string) string {
	status, body, err := r.fetch(t.Context(), target, nil)
	require.NoError(t, err)
	require.Equal(t, http.StatusOK, status, "%s: %s", target, body)
	return body
}

func decode[T any](t testing.TB, body string) (value T) {
	require.NoError(t, json.Unmarshal([]byte(body), &value), body)
	return value
}

// direct calls a handler with no connection.
func direct(handler http.Handler, target string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	handler.ServeHTTP(response, httptest.NewRequest(http.MethodGet, target, nil))
	return response
}

func TestHostAndMethod(t *testing.T) {
	r := start(t, small(t))
	for host, want := range map[string]int{
		"localhost": 200, "LOCALHOST:9": 200, "127.0.0.1:80": 200, "[::1]:80": 200,
		"example.test": 403, "localhost.example.test": 403, "127.0.0.1.example.test:80": 403, "192.0.2.1": 403,
	} {
		for _, target := range []string{"/", "/api/info"} {
			status, _, err := r.fetch(t.Context(), target, func(request *http.Request) { request.Host = host })
			require.NoError(t, err)
			assert.Equal(t, want, status, host)
		}
	}
	assert.Equal(t, http.StatusOK, direct(r.handler(false), "/api/info").Code, "off loopback, any host will do")

	status, body, err := r.fetch(t.Context(), "/api/info", func(request *http.Request) { request.Method = http.MethodPost })
	require.NoError(t, err)
	assert.Equal(t, http.StatusMethodNotAllowed, status)
	assert.Contains(t, decode[map[string]string](t, body)["error"], "read-only")
}

func appendContact(t *testing.T, file, source, target string, start int64) {
	b, err := tgcsa.Append(file, tgcsa.Options{})
	require.NoError(t, err)
	defer b.Close()
	require.NoError(t, b.Add(source, target, start, start+1))
	_, err = b.Commit(t.Context())
	require.NoError(t, err)
}

func TestFollowsTheFile(t *testing.T) {
	file := small(t)
	r := start(t, file)
	old, err := r.source.acquire()
	require.NoError(t, err)
	for i := range int64(5) {
		appendContact(t, file, "0new", "a", 100+i)
		assert.EqualValues(t, 1+i, decode[map[string]any](t, r.get(t, "/api/contacts?u=0new"))["total"])
	}
	assert.Contains(t, r.get(t, "/api/info"), `"edition":6`)

	_, err = old.Lookup("a")
	require.NoError(t, err, "a running request keeps its edition")
	r.source.release(old)
	_, err = old.Lookup("a")
	require.ErrorIs(t, err, tgcsa.ErrClosed)

	if runtime.GOOS == "windows" {
		return // a mapped file cannot be replaced there
	}
	require.NoError(t, os.Remove(file))
	assert.Contains(t, r.get(t, "/api/out?u=0new"), `["a"]`)
	require.NoError(t, os.Rename(write(t, tgcsa.Clock{}, row("x", "y", 1, 2)), file))
	assert.Contains(t, r.get(t, "/api/snapshot"), `[["x","y"]]`)
}

func TestFollowsDeletionsAndClosings(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a mapped file cannot be replaced on Windows")
	}
	file := write(t, tgcsa.Clock{}, row("a", "b", 1, tgcsa.Forever), row("c", "d", 2, 3))
	r := start(t, file)
	assert.Contains(t, r.get(t, "/api/contacts?u=a"), `"1",null`)

	b, err := tgcsa.Append(file, tgcsa.Options{})
	require.NoError(t, err)
	require.NoError(t, b.CloseContact("a", "b", 7))
	_, err = b.Commit(t.Context())
	require.NoError(t, errors.Join(err, b.Close()))
	assert.Contains(t, r.get(t, "/api/contacts?u=a"), `"1","7"`, "as many contacts as before")

	remove := func(label string) {
		_, err := tgcsa.Delete(t.Context(), file, tgcsa.Options{}, func(ix *tgcsa.Index) (*tgcsa.Selection, error) {
			return ix.Select(tgcsa.Always(), tgcsa.Where("vertex", "=", label))
		})
		require.NoError(t, err)
	}
	old, err := r.source.acquire()
	require.NoError(t, err)
	r.source.release(old)
	remove("a")
	require.Eventually(t, func() bool {
		_, err := old.Lookup("a")
		return errors.Is(err, tgcsa.ErrClosed)
	}, time.Minute, 10*time.Millisecond, "an idle server lets go of what was deleted")
	assert.Contains(t, r.get(t, "/api/labels"), `["c","d"]`)
	remove("c")
	for target, want := range map[string]string{
		"info": `"contacts":0`, "activity": `"counts":[]`, "activity?from=0&to=4&bars=2": `"counts":[0,0]`, "graph": `"nodes":[],"links":[]`,
		"labels": `"total":0`, "contacts": `"total":0`, "contacts?last=3": `"total":0`, "snapshot": `"total":0`, "deactivated": `"total":0`,
		"vertices": `"total":0`, "series?step=1": `"total":0`, "total": `[{"contacts":0}]`, "total?step=5": `"total":0`, "motifs?delta=1": `[0,0,0,0,0,0]`,
	} {
		assert.Contains(t, r.get(t, "/api/"+target), want, target)
	}
	appendContact(t, file, "e", "f", 5)
	assert.Contains(t, r.get(t, "/api/snapshot"), `[["e","f"]]`)
}

func TestCheapRequestsPassHeavyOnes(t *testing.T) {
	defer func(before int64) { smallWindow = before }(smallWindow)
	smallWindow = 200
	r := start(t, office(t))
	for range cap(r.lanes.large) {
		r.lanes.large <- struct{}{}
	}
	var heavy errgroup.Group
	var answered atomic.Int32
	for range 16 {
		heavy.Go(func() error {
			status, body, err := r.fetch(t.Context(), "/api/snapshot?during=2024-01&limit=10", nil)
			answered.Add(1)
			if err == nil && status != http.StatusOK {
				err = errors.New(body)
			}
			return err
		})
	}
	for _, target := range []string{
		"info", "labels?q=a", "activity", "out?u=alice", "vertex?u=bob", "total?where=source=alice", "graph?during=2024-01-16", "snapshot?at=2024-01-16T10:00:00Z",
	} {
		r.get(t, "/api/"+target)
	}
	assert.Zero(t, answered.Load(), "their lane is full")
	for range cap(r.lanes.large) {
		<-r.lanes.large
	}
	require.NoError(t, heavy.Wait(), "none is refused")
}

// slowRequest reads more than a billion contacts, unless it is stopped.
const slowRequest = "/api/series?step=1&from=0&to=10000&limit=10000"

func slowIndex(t *testing.T) string {
	rows := make([]indextest.Row, 120_000)
	for i := range rows {
		rows[i] = row("a", "b", -int64(i), tgcsa.Forever)
	}
	return write(t, tgcsa.Clock{}, rows...)
}

func TestWorkStops(t *testing.T) {
	file := slowIndex(t)
	startSlow := func(ctx context.Context, r running) <-chan error {
		ended := make(chan error, 1)
		go func() {
			_, _, err := r.fetch(ctx, slowRequest, nil)
			ended <- err
		}()
		require.Eventually(t, func() bool { return len(r.lanes.small) == 1 }, 10*time.Second, time.Millisecond)
		return ended
	}
	stopped := func(r running) {
		require.Eventually(t, func() bool { return len(r.lanes.small) == 0 }, 5*time.Second, time.Millisecond)
	}
	t.Run("when the client leaves", func(t *testing.T) {
		r := start(t, file)
		ctx, leave := context.WithCancel(t.Context())
		ended := startSlow(ctx, r)
		leave()
		assert.ErrorIs(t, <-ended, context.Canceled)
		stopped(r)
	})
	t.Run("at the timeout", func(t *testing.T) {
		response := direct(open(t, file, 20*time.Millisecond).handler(false), slowRequest)
		assert.Equal(t, http.StatusServiceUnavailable, response.Code)
		assert.Contains(t, response.Body.String(), "--timeout")
	})
	t.Run("at shutdown", func(t *testing.T) {
		r := start(t, file)
		ended := startSlow(t.Context(), r)
		require.NoError(t, r.stop())
		assert.Error(t, <-ended)
		stopped(r)
	})
}

func TestDamageIsAServerError(t *testing.T) {
	file := office(t)
	data, err := os.ReadFile(file)
	require.NoError(t, err)
	data[len(data)*3/4] ^= 1
	require.NoError(t, os.WriteFile(file, data, 0o600))
	response := direct(open(t, file, time.Minute).handler(false), "/api/snapshot")
	assert.Equal(t, http.StatusInternalServerError, response.Code)
	assert.Contains(t, response.Body.String(), "damaged")
}
