package request

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func TestSplit(t *testing.T) {
	for line, want := range map[string][]string{
		`$'a\x1b\'é' "$'"`:       {"a\x1b'é", "$'"},
		`out "New York" --at 5`:  {"out", "New York", "--at", "5"},
		"\ta  'b \"c\"' d\\ e ":  {"a", `b "c"`, "d e"},
		`"a\"b" "c\d" '' #x a;b`: {`a"b`, `c\d`, "", "#x", "a;b"},
	} {
		got, err := split(line)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
}

func TestWindows(t *testing.T) {
	for flags, want := range map[string]tgcsa.Window{
		"":                               tgcsa.Always(),
		"--at 19.9":                      tgcsa.At(1),
		"--at -0.5":                      tgcsa.At(-1),
		"--from 11 --to 12":              tgcsa.During(1, 2),
		"--from=10 --to=30 --throughout": tgcsa.Throughout(1, 3),
		"--from 25":                      tgcsa.During(2, tgcsa.Forever),
		"--to 20.5":                      tgcsa.During(-1<<63, 3),
	} {
		request, err := ParseLine("snapshot "+flags, TimeSyntax{})
		require.NoError(t, err)
		got, err := request.When.Window(tgcsa.Clock{Step: 10})
		require.NoError(t, err)
		require.Equal(t, want, got, flags)
	}
}

func TestWrongWords(t *testing.T) {
	for line, want := range map[string]string{
		"--at 5": "name a query", "outs a": "unknown query", "edge a": "edge U V", "out New York": "quote", `out "a`: "not closed",
		"out -5": "dash", "snapshot --at 1 --to 2": "one instant", "snapshot --from 1 --throughout": "both", "snapshot --from 2 --to 2": "later",
		"activated --from 1 --to 2 --throughout": "does not apply", `snapshot --at ""`: "--at",
	} {
		request, err := ParseLine(line, TimeSyntax{})
		if err == nil {
			_, err = request.When.Window(tgcsa.Clock{})
		}
		require.ErrorContains(t, err, want, line)
		require.ErrorAs(t, err, new(UsageError))
	}
}

func FuzzParseLine(f *testing.F) {
	f.Add(`it's "New" York\`, "--from 1 --to 2")
	f.Fuzz(func(t *testing.T, label, rest string) {
		_, _ = ParseLine(label+" "+rest, TimeSyntax{})
		request, err := ParseLine("out -- '"+strings.ReplaceAll(label, "'", `'\''`)+"'", TimeSyntax{})
		require.NoError(t, err)
		require.Equal(t, []string{label}, request.Labels)
	})
}
