// Package server answers the command line's questions on one index over HTTP, and
// serves the page that draws them. It only reads. docs/serve.md describes the API.
package server

import (
	"context"
	"embed"
	"errors"
	"io/fs"
	"log"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/tgcsa/tgcsa/internal/front/request"
)

//go:embed page
var embedded embed.FS

// ShutdownGrace is how long running requests get to finish when Serve stops.
const ShutdownGrace = 3 * time.Second

// Options adjust a Server.
type Options struct {
	// Timeout is the most that a request may wait and work.
	Timeout time.Duration
	// Log gets what no client can be told.
	Log *log.Logger
	// Syntax says how times are written, unless a request says otherwise.
	Syntax request.TimeSyntax
	// Memory is shared by the totals and counts of motifs that run at once. TempDir
	// takes what does not fit. Zero values choose defaults.
	Memory  int64
	TempDir string
}

// Server serves the index at one path, as that file changes.
type Server struct {
	Options
	source *source
	lanes  lanes
}

// Open opens the index at path.
func Open(path string, options Options) (*Server, error) {
	src, err := openSource(path, options.Log)
	if err != nil {
		return nil, err
	}
	if _, err := options.Syntax.Clock(src.current.Clock()); err != nil {
		src.close()
		return nil, err
	}
	return &Server{options, src, newLanes()}, nil
}

// Close closes the index once no request uses it.
func (s *Server) Close() { s.source.close() }

// IsLoopback reports whether only this machine can reach a listener.
func IsLoopback(listener net.Listener) bool {
	address, ok := listener.Addr().(*net.TCPAddr)
	return ok && address.IP.IsLoopback()
}

// Serve answers requests until ctx ends, and then shuts down.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	web := &http.Server{
		Handler:        s.handler(IsLoopback(listener)),
		ErrorLog:       s.Log,
		ReadTimeout:    10 * time.Second,
		WriteTimeout:   s.Timeout + 30*time.Second,
		IdleTimeout:    2 * time.Minute,
		MaxHeaderBytes: 512 << 10, // two of the longest labels, escaped
	}
	defer web.Close() // cancels the requests that outlast the grace
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go s.source.follow(ctx)
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), ShutdownGrace)
	defer cancel()
	err := web.Shutdown(grace)
	if !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return nil
}

func (s *Server) handler(localOnly bool) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-cache")
		answer, isAPI := routes[r.URL.Path]
		switch {
		case localOnly && !isLocalHost(r.Host):
			// Otherwise any web site could point its own name at this machine.
			s.fail(w, statusf(http.StatusForbidden, "the host %q is refused: use localhost or a loopback address", r.Host))
		case r.Method != http.MethodGet && r.Method != http.MethodHead:
			header.Set("Allow", "GET, HEAD")
			s.fail(w, statusf(http.StatusMethodNotAllowed, "the server is read-only: use GET"))
		case isAPI:
			s.call(w, r, answer)
		default:
			s.servePage(w, r)
		}
	})
}

func isLocalHost(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	address, err := netip.ParseAddr(name)
	return strings.EqualFold(name, "localhost") || err == nil && address.IsLoopback()
}

func (s *Server) servePage(w http.ResponseWriter, r *http.Request) {
	name := "page" + r.URL.Path
	if r.URL.Path == "/" {
		name += "index.html"
	}
	info, err := fs.Stat(embedded, name)
	if err != nil || info.IsDir() {
		s.fail(w, statusf(http.StatusNotFound, "there is nothing at %q", r.URL.Path))
		return
	}
	if strings.HasSuffix(name, ".js") { // some systems' tables say text/plain, which browsers will not run
		w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
	}
	http.ServeFileFS(w, r, embedded, name)
}
