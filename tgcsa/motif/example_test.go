package motif_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/motif"
)

func ExampleCount() {
	ix := indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, []indextest.Row{
		{Source: "alice", Target: "bob", Start: 1, End: 2},
		{Source: "bob", Target: "chen", Start: 4, End: 5},
		{Source: "chen", Target: "alice", Start: 6, End: 7},
		{Source: "chen", Target: "alice", Start: 90, End: 91},
	})
	defer ix.Close()
	all, err := ix.Select(tgcsa.Always())
	if err != nil {
		log.Fatal(err)
	}
	table, err := motif.Count(context.Background(), all, 10, motif.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table[1][3], "cycle of", table.Total(), "motif") // a→b, b→c, c→a
	// Output: 1 cycle of 1 motif
}
