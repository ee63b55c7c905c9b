package edgelist

import (
	"context"
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func contactsOf(t require.TestingT, ix *tgcsa.Index) (texts []string) {
	for c, err := range ix.Contacts(tgcsa.Always()) {
		require.NoError(t, err)
		from, err := ix.Label(c.Source)
		require.NoError(t, err)
		to, err := ix.Label(c.Target)
		require.NoError(t, err)
		text := fmt.Sprintf("%q %q %v", from, to, ix.Clock().Time(c.Start))
		if !ix.Points() && c.End != tgcsa.Forever {
			text += fmt.Sprint(ix.Clock().Time(c.End))
		}
		texts = append(texts, text)
	}
	return texts
}

func TestExportsBuildAgain(t *testing.T) {
	pieces := []string{
		"#", "%", " ", "\u00a0", `"`, "'", ",", ";", "|", "\t", "\n", "\r", "\x00", "\x1b", "\u009b", "\xff", "\uFEFF", "=", "+", "-", "@", "$'", `\`, `\n`,
		"007", "5", "NA", "a", "é", "<b>&", "source", "target", "time", "{", "sep=",
	}
	label := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 4), func(parts []string) string { return strings.Join(parts, "") })
	clocks := []tgcsa.Clock{{}, {Decimals: 2}, {Decimals: 9}, {Dates: true}, {Dates: true, Step: secondsPerDay}, {Dates: true, Decimals: 3}, {Dates: true, Decimals: 9}}
	first, second := t.TempDir(), t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		clock, points := rapid.SampledFrom(clocks).Draw(t, "clock"), rapid.Bool().Draw(t, "points")
		reach := int64(30e9) / max(clock.Step, 1)
		ix := build(t, first, func(b *tgcsa.Builder) {
			require.NoError(t, b.SetClock(clock))
			for range rapid.IntRange(1, 6).Draw(t, "contacts") {
				u, v, at := label.Draw(t, "u"), label.Draw(t, "v"), rapid.Int64Range(-reach, reach).Draw(t, "at")
				if points {
					require.NoError(t, b.AddPoint(u, v, at))
				} else {
					require.NoError(t, b.Add(u, v, at, rapid.SampledFrom([]int64{at + 1, at + 77, tgcsa.Forever}).Draw(t, "end")))
				}
			}
		})
		defer ix.Close()
		for _, format := range []Format{CSV, TSV, JSON, Parquet, GEXF} {
			out, report := exported(t, ix, tgcsa.Always(), format)
			text := out.String()
			require.False(t, format != Parquet && strings.ContainsAny(text, "\x00\x1b\r\u009b"), "%q", text)
			if format == GEXF {
				var graph struct {
					Spells []struct{} `xml:"graph>edges>edge>spells>spell"`
				}
				require.NoError(t, xml.Unmarshal(out.Bytes(), &graph))
				require.Len(t, graph.Spells, int(ix.Len()-report.JoinedSpells))
				continue
			}
			again := build(t, second, func(b *tgcsa.Builder) {
				_, err := Load(context.Background(), b, []string{"-"}, Options{Stdin: out})
				require.NoError(t, err, "%q", text)
			})
			require.Equal(t, contactsOf(t, ix), contactsOf(t, again), "%q", text)
			require.NoError(t, again.Close())
		}
	})
}
