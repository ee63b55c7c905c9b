package psi

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/sys/parallel"
	"github.com/tgcsa/tgcsa/sais"
)

func cycleOf(tuples [][]uint32, alphabets ...int) []RawQuarter {
	columns := make([]Column, len(alphabets))
	for k := range columns {
		columns[k].Alphabet = alphabets[k]
		for _, tuple := range tuples {
			columns[k].Terms = append(columns[k].Terms, tuple[k])
		}
	}
	return Cycle(columns)
}

// The paper's example, which counts from 1 and over all four quarters.
func TestWorkedExample(t *testing.T) {
	quarters := cycleOf([][]uint32{{0, 2, 0, 7}, {0, 3, 4, 7}, {1, 0, 0, 4}, {3, 2, 6, 7}, {3, 4, 4, 6}}, 5, 5, 8, 8)
	var values []uint32
	var b, d []byte
	for k, q := range quarters {
		for row, value := range q.Psi {
			values = append(values, uint32((k+1)%4*5)+value+1)
			d = append(d, map[bool]byte{true: '1', false: '0'}[q.Firsts.Test(uint(row))])
		}
		for symbol := range q.Used.Len() {
			b = append(b, map[bool]byte{true: '1', false: '0'}[q.Used.Test(symbol)])
		}
	}
	require.Equal(t, "11010101111000101000001011", string(b))
	require.Equal(t, "10110110111010111100", string(d))
	require.Equal(t, []uint32{7, 9, 6, 8, 10, 11, 12, 15, 14, 13, 16, 18, 17, 19, 20, 3, 5, 1, 2, 4}, values)
}

func TestCycleAgreesWithTheWholeSuffixArray(t *testing.T) {
	defer func(was int) { parallel.MinShare = was }(parallel.MinShare)
	parallel.MinShare = 4
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		terms, alphabet := 2+random.IntN(3), 1+random.IntN(12)
		tuples := make([][]uint32, 1+random.IntN(120))
		for i := range tuples {
			for range terms {
				tuples[i] = append(tuples[i], uint32(random.IntN(alphabet)))
			}
		}
		slices.SortFunc(tuples, slices.Compare)
		quarters := cycleOf(tuples, slices.Repeat([]int{alphabet}, terms)...)

		var text []uint32
		for _, tuple := range tuples {
			for k, term := range tuple {
				text = append(text, uint32(k*alphabet)+term)
			}
		}
		// A last symbol above all sources keeps the last tuple's suffixes last among their equals.
		text = append(text, uint32(terms*alphabet))
		rowOf := make([]int, len(text))
		for row, position := range sais.Sort(text, terms*alphabet+1) {
			rowOf[position] = row % len(tuples)
		}
		for i := range tuples {
			row := uint32(i)
			for k, q := range quarters {
				require.Equal(t, rowOf[i*terms+k], int(row), "seed %d", seed)
				row = q.Psi[row]
			}
			require.Equal(t, uint32(i), row, "once round the cycle is the identity")
		}
	}
}
