package edgelist_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

func ExampleReader() {
	calls := strings.NewReader("Caller;Callee;Start Time;Cost\nana;bo;31.12.2023 23:59;0,20\n")
	r, err := edgelist.NewReader(context.Background(), []string{"-"}, edgelist.Options{Stdin: calls})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s called %s at %s\n", row.Source, row.Target, r.Clock().Format(r.Clock().Ceil(row.Start)))
	}
	fmt.Print(r.Report())
	// Output:
	// ana called bo at 2023-12-31T23:59:00Z
	// read standard input (semicolon-separated): source = "Caller", target = "Callee", time = "Start Time"
	//   ignored: "Cost" (--keep stores columns with the contacts)
	// times: dates, day first, taken as UTC (--tz names another zone, and --zone also stores it), in steps of 1s
}
