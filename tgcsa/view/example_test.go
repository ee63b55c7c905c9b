package view_test

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

// office stands for tgcsa.Open on an index of testdata/office.csv.
func office() *tgcsa.Index {
	return indextest.Must(tgcsa.Options{}, indextest.Seconds, indextest.Office())
}

func ExampleNewDirected_pageRank() {
	ix := office()
	defer ix.Close()
	monday := time.Date(2024, time.January, 15, 0, 0, 0, 0, time.UTC)

	g, err := view.NewDirected(context.Background(), ix, tgcsa.During(monday.Unix(), monday.AddDate(0, 0, 7).Unix()))
	if err != nil {
		log.Fatal(err)
	}
	rank := network.PageRankSparse(g.Weighted(), 0.85, 1e-9)
	best := slices.SortedFunc(maps.Keys(rank), func(a, b int64) int { return cmp.Compare(rank[b], rank[a]) })
	for _, id := range best[:3] {
		name, _ := ix.Label(tgcsa.Vertex(id))
		fmt.Printf("%s %.3f\n", name, rank[id])
	}
	// Output:
	// bob 0.060
	// alice 0.058
	// zoe 0.051
}

func ExampleNewUndirected_components() {
	ix := office()
	defer ix.Close()
	moment := time.Date(2024, time.January, 24, 10, 30, 0, 0, time.UTC)

	g, err := view.NewUndirected(context.Background(), ix, tgcsa.At(moment.Unix()))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Nodes().Len(), "people in", len(topo.ConnectedComponents(g)), "conversations")
	// Output: 14 people in 6 conversations
}

func ExampleUndirected_Weighted_communities() {
	ix := office()
	defer ix.Close()

	g, err := view.NewUndirected(context.Background(), ix, tgcsa.Always())
	if err != nil {
		log.Fatal(err)
	}
	for _, members := range community.Modularize(g.Weighted(), 1, rand.NewPCG(1, 1)).Communities() {
		var team []string
		for _, node := range members {
			name, _ := ix.Label(tgcsa.Vertex(node.ID()))
			team = append(team, name)
		}
		slices.Sort(team)
		fmt.Println(team)
	}
	// Unordered output:
	// [alice bob dave erin farid grace hana]
	// [carol ivan jun kofi lena mateo]
	// [nadia omar priya quinn rosa sam tariq]
	// [uma victor wen ximena yusuf]
	// [amir bea chen diego zoe]
}

func ExampleSeries() {
	ix := office()
	defer ix.Close()
	day, _ := ix.Clock().ParseLength("1d")

	for stats, err := range view.Series(context.Background(), ix, view.Every(ix, day)) {
		if err != nil {
			log.Fatal(err)
		}
		if stats.Contacts < 10 {
			fmt.Println(ix.Clock().Format(stats.From), "had", stats.Contacts, "calls")
		}
	}
	// Output:
	// 2024-01-20T00:00:00Z had 9 calls
	// 2024-01-21T00:00:00Z had 5 calls
	// 2024-01-27T00:00:00Z had 7 calls
	// 2024-01-28T00:00:00Z had 4 calls
}
