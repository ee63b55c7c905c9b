package server

import (
	"context"
	"io/fs"
	"log"
	"os"
	"sync"
	"time"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// edition is the index as it was at one moment. A request sees only one.
type edition struct {
	*tgcsa.Index
	number int
	users  int // guarded by the source, which counts as one while this is current

	busy      cached[*ticks]
	edgeCount cached[int64]
}

// source follows an index file through appends, deletions, compactions and rebuilds.
type source struct {
	path string
	log  *log.Logger

	mu      sync.Mutex
	current *edition // nil once closed
	stat    fs.FileInfo
	// settled says that any later write will show in stat. Until then, one could
	// fall in the same tick of the file system's clock.
	settled bool
	failing bool
}

const coarsestFileClock = 2 * time.Second

func openSource(path string, log *log.Logger) (*source, error) {
	s := &source{path: path, log: log}
	return s, s.refresh()
}

// refresh opens the file anew if it may have changed.
func (s *source) refresh() error {
	stat, err := os.Stat(s.path)
	if err != nil {
		return err
	}
	same := s.current != nil && os.SameFile(stat, s.stat) && stat.Size() == s.stat.Size() && stat.ModTime().Equal(s.stat.ModTime())
	if same && s.settled {
		return nil
	}
	settled := time.Since(stat.ModTime()).Abs() > coarsestFileClock
	ix, err := tgcsa.Open(s.path)
	if err != nil {
		return err
	}
	s.stat, s.settled = stat, settled
	if same && ix.Fingerprint() == s.current.Fingerprint() {
		return ix.Close()
	}
	next := &edition{Index: ix, number: 1, users: 1, busy: newCached[*ticks](), edgeCount: newCached[int64]()}
	if s.current != nil {
		next.number += s.current.number
		s.drop(s.current)
	}
	s.current = next
	return nil
}

// acquire returns the newest edition that can be read. Release it.
func (s *source) acquire() (*edition, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current == nil {
		return nil, tgcsa.ErrClosed
	}
	err := s.refresh()
	if err != nil && !s.failing {
		s.log.Printf("still serving the index as it was: %v", err)
	}
	s.failing = err != nil
	s.current.users++
	return s.current, nil
}

// followEvery is how often a source looks at its file when no request does.
const followEvery = time.Second

// follow lets go of a replaced file although nobody asks. Until then the disk
// keeps it, with whatever was deleted.
func (s *source) follow(ctx context.Context) {
	ticker := time.NewTicker(followEvery)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		current, err := s.acquire()
		if err != nil {
			return
		}
		s.release(current)
	}
}

func (s *source) release(e *edition) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.drop(e)
}

func (s *source) drop(e *edition) {
	e.users--
	if e.users == 0 {
		if err := e.Close(); err != nil {
			s.log.Print(err)
		}
	}
}

func (s *source) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current != nil {
		s.drop(s.current)
		s.current = nil
	}
}
