package wavelet_test

import (
	"fmt"
	"log"
	"math"

	"github.com/tgcsa/tgcsa/wavelet"
)

func ExampleMatrix() {
	m, err := wavelet.OpenMatrix(wavelet.AppendMatrix(nil, []uint64{5, 1, 6, 1, 3, 5}, wavelet.Plain))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Access(2), m.Rank(1, 4))
	fmt.Println(m.Select(5, 1))
	for _, run := range m.Report(new(wavelet.Scratch), 1, 5, 0, 4) {
		fmt.Println("symbol", run.Symbol, "count", run.Hi-run.Lo)
	}
	// Output:
	// 6 2
	// 5 true
	// symbol 1 count 2
	// symbol 3 count 1
}

func ExamplePairs() {
	calls := []wavelet.Pair{{X: 1, Y: 2}, {X: 3, Y: 2}, {X: 1, Y: 4}, {X: 3, Y: 2}}
	p, err := wavelet.OpenPairs(wavelet.AppendPairs(nil, calls, wavelet.RRR))
	if err != nil {
		log.Fatal(err)
	}
	// Who called 2, and how often?
	for _, run := range p.Report(new(wavelet.Scratch), 0, p.Len(), wavelet.Pair{Y: 2}, wavelet.Pair{X: math.MaxUint32, Y: 2}) {
		fmt.Println(run.Pair().X, run.Hi-run.Lo)
	}
	// Output:
	// 1 1
	// 3 2
}
