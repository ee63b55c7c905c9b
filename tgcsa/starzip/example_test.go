package starzip_test

import (
	"fmt"
	"log"

	"github.com/tgcsa/tgcsa/tgcsa/starzip"
)

func Example() {
	archive := starzip.New(starzip.Options{})
	for _, call := range [][2]string{{"bob", "ann"}, {"ann", "cleo"}, {"ann", "bob"}} {
		if err := archive.Add(call[0], call[1], 1); err != nil {
			log.Fatal(err)
		}
	}
	for pair := range archive.Pairs() {
		fmt.Println(pair.Source, pair.Target, pair.Count)
	}
	// Output:
	// ann bob 2
	// ann cleo 1
}
