package journey_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
)

// flights stands for tgcsa.Open on an index of four flights, timed in hours.
func flights() *tgcsa.Index {
	return indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, []indextest.Row{
		{Source: "Oslo", Target: "Paris", Start: 6, End: 8},
		{Source: "Paris", Target: "Rome", Start: 10, End: 12},
		{Source: "Oslo", Target: "Rome", Start: 14, End: 17},
		{Source: "Rome", Target: "Tunis", Start: 9, End: 10},
	})
}

func ExampleReach() {
	ix := flights()
	defer ix.Close()
	oslo, _ := ix.Lookup("Oslo")

	// The flight to Tunis has left before anybody from Oslo is in Rome.
	arrivals, err := journey.Reach(context.Background(), ix, oslo, journey.Trips())
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range arrivals {
		city, _ := ix.Label(a.Vertex)
		fmt.Println(city, a.Time)
	}
	// Output:
	// Paris 8
	// Rome 12
}

func ExamplePath() {
	ix := flights()
	defer ix.Close()
	oslo, _ := ix.Lookup("Oslo")
	rome, _ := ix.Lookup("Rome")

	steps, err := journey.Path(context.Background(), ix, oslo, rome, journey.Fastest, journey.Trips(), journey.To(24))
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range steps {
		city, _ := ix.Label(step.Target)
		fmt.Println("leave at", step.Leave, "and be in", city, "at", step.Arrive)
	}
	// Output: leave at 14 and be in Rome at 17
}
