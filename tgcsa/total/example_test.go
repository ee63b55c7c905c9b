package total_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/total"
)

// Whom did ana call for longest?
func Example() {
	ix := indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, []indextest.Row{
		{Source: "ana", Target: "ben", Start: 0, End: 30},
		{Source: "ana", Target: "cy", Start: 40, End: 140},
		{Source: "ana", Target: "ben", Start: 200, End: 215},
		{Source: "ben", Target: "cy", Start: 50, End: 500},
	})
	defer ix.Close()
	calls, err := ix.Select(tgcsa.Always(), tgcsa.Where("source", "=", "ana"))
	if err != nil {
		log.Fatal(err)
	}
	plan, err := total.Prepare(ix, total.Query{By: []string{"target"}, Of: []string{"duration", "contacts"}, Top: 5})
	if err != nil {
		log.Fatal(err)
	}
	err = plan.Run(context.Background(), calls, func(row []total.Cell) error {
		name, err := ix.Label(row[0].Vertex)
		fmt.Println(name, row[1].Value, row[2].Value)
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// cy 100 1
	// ben 45 2
}
