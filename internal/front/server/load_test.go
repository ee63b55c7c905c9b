package server

import (
	"fmt"
	"net/http"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"
)

// TestLoad has 64 clients ask every kind of question while the index grows. Every
// answer must be the one that a lone client got, and the heap must not grow.
func TestLoad(t *testing.T) {
	const clients, rounds = 64, 5
	const day = "from=2024-01-16&to=2024-01-17"
	file := office(t)
	r := start(t, file)
	want := map[string]string{}
	for _, target := range []string{
		"edge?u=alice&v=bob&", "out?u=alice&", "in?v=bob&", "snapshot?", "activated?", "deactivated?", "contacts?",
		"reach?u=alice&", "path?u=alice&v=zoe&best=fastest&", "series?step=6h&", "vertex?u=carol&", "activity?", "graph?nodes=7&",
	} {
		want["/api/"+target+day] = r.get(t, "/api/"+target+day)
	}
	var heaps []uint64
	for round := range rounds {
		var group errgroup.Group
		for range clients {
			group.Go(func() error {
				for target, answer := range want {
					if status, body, err := r.fetch(t.Context(), target, nil); err != nil || status != http.StatusOK || body != answer {
						return fmt.Errorf("%s: status %d, error %w, body %s", target, status, err, body)
					}
				}
				return nil
			})
		}
		appendContact(t, file, "alice", "bob", int64(round))
		require.NoError(t, group.Wait())
		runtime.GC()
		runtime.GC() // pools take two collections to empty
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		heaps = append(heaps, stats.HeapAlloc)
	}
	t.Logf("%d requests; live heap after each round: %v", rounds*clients*len(want), heaps)
	assert.Less(t, heaps[rounds-1], heaps[1]+512<<10)
}
