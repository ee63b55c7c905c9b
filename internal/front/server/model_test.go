package server

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// The calls for drawing against a plain list. The labels are digits, so they sort as text too.
func TestDrawingAgainstModel(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 5))
		rows, undirected := indextest.Random(random, 0, 40), seed%2 == 0
		file := filepath.Join(t.TempDir(), "test.tg")
		require.NoError(t, indextest.Write(file, tgcsa.Options{Undirected: undirected}, tgcsa.Clock{}, rows))
		handler := open(t, file, time.Minute).handler(false)
		u, from, shortest := rows[0].Source, random.Int64N(30), random.Int64N(3)
		selection := fmt.Sprintf("from=%d&where=duration>%d", from, shortest)
		rows = slices.DeleteFunc(rows, func(r indextest.Row) bool { return r.End <= from || r.End-r.Start <= shortest })
		for i, r := range rows {
			if undirected {
				rows[i].Source, rows[i].Target = min(r.Source, r.Target), max(r.Source, r.Target)
			}
		}
		nodes, offset := 1+random.IntN(5), random.IntN(4)
		checkPicture(t, rows, nodes, direct(handler, fmt.Sprintf("/api/graph?nodes=%d&%s", nodes, selection)).Body.String())
		checkVertex(t, rows, u, offset, direct(handler, fmt.Sprintf("/api/vertex?u=%s&limit=3&offset=%d&%s", u, offset, selection)).Body.String())
	}
}

func busiestKeys(load map[string]int) []string {
	return slices.SortedFunc(maps.Keys(load), func(a, b string) int { return cmp.Or(load[b]-load[a], cmp.Compare(a, b)) })
}

type counted struct {
	Label    string
	Contacts int
}

func checkPicture(t *testing.T, rows []indextest.Row, nodes int, body string) {
	got := decode[struct {
		Contacts, Edges, Vertices int
		Nodes                     []counted
		Links                     []struct{ Source, Target, Contacts int }
	}](t, body)
	load, edges := map[string]int{}, map[[2]string]int{}
	for _, r := range rows {
		edges[[2]string{r.Source, r.Target}]++
		load[r.Source]++
		if r.Target != r.Source {
			load[r.Target]++
		}
	}
	require.Equal(t, []int{len(rows), len(edges), len(load)}, []int{got.Contacts, got.Edges, got.Vertices}, body)
	drawn := busiestKeys(load)[:min(nodes, len(load))]
	require.Len(t, got.Nodes, len(drawn))
	for i, label := range drawn {
		require.Equal(t, counted{label, load[label]}, got.Nodes[i])
	}
	maps.DeleteFunc(edges, func(e [2]string, _ int) bool { return !slices.Contains(drawn, e[0]) || !slices.Contains(drawn, e[1]) })
	links := map[[2]string]int{}
	for _, l := range got.Links {
		links[[2]string{drawn[l.Source], drawn[l.Target]}] += l.Contacts
	}
	require.Equal(t, edges, links)
}

func checkVertex(t *testing.T, rows []indextest.Row, u string, offset int, body string) {
	got := decode[struct {
		Neighbours struct {
			Total int
			Items []counted
		}
		Contacts struct {
			Total int
			Items [][]string
		}
	}](t, body)
	load := map[string]int{}
	var starts []int64
	for _, r := range rows {
		switch u {
		case r.Source:
			load[r.Target]++
		case r.Target:
			load[r.Source]++
		default:
			continue
		}
		starts = append(starts, r.Start)
	}
	slices.Sort(starts)
	require.Equal(t, []int{len(load), len(starts)}, []int{got.Neighbours.Total, got.Contacts.Total}, body)
	require.Len(t, got.Neighbours.Items, min(max(len(load)-offset, 0), 3))
	for i, item := range got.Neighbours.Items {
		label := busiestKeys(load)[offset+i]
		require.Equal(t, counted{label, load[label]}, item)
	}
	require.Len(t, got.Contacts.Items, min(max(len(starts)-offset, 0), 3))
	for i, item := range got.Contacts.Items {
		require.Equal(t, fmt.Sprint(starts[offset+i]), item[2])
		require.Contains(t, item[:2], u)
	}
}
