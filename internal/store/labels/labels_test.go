package labels

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sort"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNumber(t *testing.T) {
	for label, want := range map[string]bool{
		"0": true, "7": true, "9223372036854775807": true, "9223372036854775808": false, "18446744073709551617": false,
		"007": false, "-1": false, "+1": false, "1.0": false, "": false, "1 ": false, "٣": false,
	} {
		_, plain := Number(label)
		require.Equal(t, want, plain, label)
	}
}

// check adds labels to a set, holds it and its dictionary to a map, and returns the dictionary.
func check(t *testing.T, labels []string) *Dictionary {
	var set Set
	ids, numeric := map[string]uint32{}, true
	for _, label := range labels {
		if _, seen := ids[label]; !seen {
			ids[label] = uint32(len(ids))
		}
		if id, err := set.Add(label); err != nil || id != ids[label] {
			require.Failf(t, "wrong id", "%q got %d, %v", label, id, err)
		}
		_, plain := Number(label)
		numeric = numeric && plain
	}
	sorted := slices.SortedFunc(maps.Keys(ids), func(a, b string) int {
		if numeric {
			return cmp.Or(len(a)-len(b), cmp.Compare(a, b))
		}
		return cmp.Compare(a, b)
	})
	data, ranks := set.Sort()
	d, err := Open(data)
	require.NoError(t, err)
	require.NoError(t, d.Verify())
	require.Equal(t, len(sorted), d.Len())
	for rank, label := range sorted {
		at, found := d.Find(label)
		if !found || int(at) != rank || int(ranks[ids[label]]) != rank || string(d.AppendLabel([]byte("x"), at)) != "x"+label {
			require.Failf(t, "wrong rank", "%q", label)
		}
		for _, near := range []string{label + "0", label[1:], label[:len(label)-1], "0" + label} {
			_, want := ids[near]
			_, inSet := set.Find(near)
			before, found := d.search(near, 0)
			if found != want || inSet != want || !numeric && int(before) != sort.SearchStrings(sorted, near) {
				require.Failf(t, "wrong search", "%q", near)
			}
		}
	}
	return d
}

func randomLabels(random *rand.Rand, n int) []string {
	style, labels := random.IntN(6), make([]string, n)
	for i := range labels {
		labels[i] = []string{
			strconv.Itoa(random.IntN(n)), strconv.Itoa(i * 3), strconv.FormatInt(random.Int64()>>random.IntN(63), 10),
			fmt.Sprintf("%b", random.IntN(n)) + "b", fmt.Sprintf("%02d", random.IntN(n)),
			"+1" + strings.Repeat([]string{"\x00", "5", "\xff"}[random.IntN(3)], 6+random.IntN(4)) + strconv.Itoa(random.IntN(n)),
		}[style]
	}
	return labels
}

func TestSetAndDictionary(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		check(t, randomLabels(random, 1+random.IntN([]int{5, 300, 300, 300, 300, 90_000}[seed%6])))
	}
}

func TestMerge(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		var all []string
		var dictionaries []*Dictionary
		for range 1 + random.IntN(4) {
			labels := randomLabels(random, 1+random.IntN(80))
			if len(all) > 0 && random.IntN(3) == 0 {
				labels = all[:1+random.IntN(len(all))]
			}
			all, dictionaries = append(all, labels...), append(dictionaries, check(t, labels))
		}
		union, ranks, err := Merge(dictionaries)
		require.NoError(t, err)
		want := check(t, all)
		require.Equal(t, want.Len(), union.Len())
		for i, d := range dictionaries {
			for rank := range uint32(d.Len()) {
				label, at := d.AppendLabel(nil, rank), rank
				if ranks[i] != nil {
					at = ranks[i][rank]
				}
				require.Equal(t, label, want.AppendLabel(nil, at))
				require.Equal(t, label, union.AppendLabel(nil, at))
			}
		}
	}
}

func TestMemoryDoesNotFollowTheSizeOfAnID(t *testing.T) {
	var set Set
	for i := range uint64(1000) {
		_, err := set.Add(strconv.FormatUint(i<<50, 10))
		require.NoError(t, err)
	}
	require.Less(t, set.Memory(), 100_000)
}

func FuzzLabels(f *testing.F) {
	f.Add("10 9 007 alice al alicia")
	f.Fuzz(func(t *testing.T, text string) {
		if labels := strings.Fields(text); len(labels) > 0 && len(text) <= MaxLength {
			check(t, labels)
		}
	})
}

func FuzzOpen(f *testing.F) {
	f.Add(encodeNumbers([]uint64{1, 5, 900}))
	f.Add(encodeText(20, func(rank int) []byte { return fmt.Appendf(nil, "label %02d", rank) }))
	f.Fuzz(func(t *testing.T, data []byte) {
		d, err := Open(data)
		if err != nil {
			return
		}
		for rank := range uint32(min(d.Len(), 100)) {
			if at, found := d.Find(string(d.AppendLabel(nil, rank))); found {
				require.Less(t, int(at), d.Len())
			}
		}
	})
}
