package lossy_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/lossy"
)

func Example() {
	b := lossy.NewBuilder(lossy.Options{})
	for day := range int64(365) {
		minutes := 100 + day*day%7
		if err := b.Add("home", "work", tgcsa.Time{Whole: day}, minutes); err != nil {
			log.Fatal(err)
		}
	}
	exact, err := b.Build(tgcsa.Clock{})
	if err != nil {
		log.Fatal(err)
	}
	small, err := exact.Compress(context.Background(), lossy.Settings{MaxError: 0.05})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d weights became %d, with an error of %.2f\n", exact.Info().Weights, small.Info().Weights, small.Info().Error)
	// Output: 4 weights became 1, with an error of 0.02
}
