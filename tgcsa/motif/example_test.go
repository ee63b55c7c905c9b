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
	ix := indextest.Must(tgcsa.Options{}, indextest.Seconds, indextest.Office())
	defer ix.Close()
	all, err := ix.Select(tgcsa.Always())
	if err != nil {
		log.Fatal(err)
	}
	table, err := motif.Count(context.Background(), all, 4*3600, motif.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table[1][3], "cycles within four hours") // a→b, b→c, c→a
	// Output: 288 cycles within four hours
}
