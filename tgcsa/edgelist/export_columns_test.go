package edgelist

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func TestExportsKeepEveryValue(t *testing.T) {
	numbers := []string{"", "NA", "0", "-7", "1.50", "-0.001", "1e30", "2.5e-40", "123456789012345678", "0.123456789012345678", "9223372036854775807", "0.1234567890123456789012"}
	texts := []string{"", "NA", "1.50", "-5", "007", "=1+1", "+34600123456", "'@a", "a,b", `"`, " a ", "a\nb", "\x1b[2J", `$'\xff'`, "é", "#", "null", "true", "{}", "[1,2]", "2024-01-01"}
	first, second := t.TempDir(), t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		keep := rapid.SliceOfNDistinct(rapid.SampledFrom([]string{"cost", "time", "date", "stop", "weight", "a b", "@x", "é"}), 1, 3, rapid.ID).Draw(t, "names")
		rows := [][]string{{"source", "target", "start"}}
		var reading Options
		for i, name := range keep {
			rows[0], reading.Keep = append(rows[0], fmt.Sprint("c", i)), append(reading.Keep, fmt.Sprint(name, "=c", i))
		}
		for i := range rapid.IntRange(1, 5).Draw(t, "rows") {
			rows = append(rows, []string{"a", fmt.Sprint("v", i%2), fmt.Sprint(i / 2)})
		}
		for range keep {
			cell := rapid.SampledFrom(rapid.SampledFrom([][]string{numbers, texts}).Draw(t, "kind"))
			for i := range rows[1:] {
				rows[i+1] = append(rows[i+1], cell.Draw(t, "cell"))
			}
		}
		var text strings.Builder
		require.NoError(t, csv.NewWriter(&text).WriteAll(rows))
		ix, err := indexOfText(first, text.String(), tgcsa.Options{Keep: keep}, reading)
		require.NoError(t, err, text.String())
		defer ix.Close()
		requireBuildsAgain(t, second, ix, aroundFirst(t, ix), keep)
	})
}

func TestRowNumbersComeLast(t *testing.T) {
	ix, err := indexOfText(t.TempDir(), "kind,source,target,time,cost\n=x,b,c,1,\n,a,b,2,1.50\n", tgcsa.Options{Keep: []string{"cost", "kind"}, NumberRows: true}, Options{})
	require.NoError(t, err)
	defer ix.Close()
	out, _ := exported(t, ix, tgcsa.Always(), CSV)
	require.Equal(t, "source,target,time,cost,kind,row\na,b,2,1.5,,1\nb,c,1,,'=x,0\n", out.String())
}
