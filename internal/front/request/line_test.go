package request

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func parse(line string) (*Request, error) { return new(LineParser).Parse(line) }

func TestSplit(t *testing.T) {
	for line, want := range map[string][]string{
		`$'a\x1b\'é' "$'"`:       {"a\x1b'é", "$'"},
		`out "New York" --at 5`:  {"out", "New York", "--at", "5"},
		"\ta  'b \"c\"' d\\ e ":  {"a", `b "c"`, "d e"},
		`"a\"b" "c\d" '' #x a;b`: {`a"b`, `c\d`, "", "#x", "a;b"},
		"plain words\tonly ":     {"plain", "words", "only"},
	} {
		got, err := split(nil, line)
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
		request, err := parse("snapshot " + flags)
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
		"snapshot --att 1": "unknown flag: --att", "snapshot --at": "needs an argument", "snapshot --count=maybe": "true or false",
		"snapshot --first 3": "--first does not apply to snapshot", "contacts --first 1 --last 1": "does not go with", "contacts --last -1": "0 or more", "total --top 0": "1 or more",
		"snapshot --during 2023 --to 5": "whole window", "reach a --at 3": "--at does not apply to reach", "reach a --end-inclusive": "needs --trips",
		"series": "--step", "total --by a,,b": "empty", "motifs": "--delta", "path a": "path U V",
		"snapshot --where cost": "no comparison", "snapshot --where =3": "no name", "snapshot --where cost=": "no value",
		"snapshot --where cost==3": "== is no comparison", "snapshot --where cost=>3": "=> is no comparison", "snapshot --where cost!3": "no comparison",
	} {
		request, err := parse(line)
		if err == nil {
			_, err = request.When.Window(tgcsa.Clock{})
		}
		require.ErrorContains(t, err, want, line)
		require.ErrorAs(t, err, new(UsageError))
	}
}

func TestTests(t *testing.T) {
	for text, want := range map[string]test{
		"cost>=2":             {"cost", ">=", "2"},
		" unit price  <  -1 ": {"unit price", "<", "-1"},
		"kind!=a=b":           {"kind", "!=", "a=b"},
		"kind= <none>":        {"kind", "=", "<none>"},
		"wow!>3":              {"wow!", ">", "3"},
		`vertex=$' a\tb\xff'`: {"vertex", "=", " a\tb\xff"},
		"kind=$'open":         {"kind", "=", "$'open"},
	} {
		got, err := parseTest(text)
		require.NoError(t, err, text)
		require.Equal(t, want, got)
	}
}

// A command's flags and a line's must mean the same, though pflag reads only the first.
func TestLinesReadAsCommandsDo(t *testing.T) {
	for _, line := range []string{
		"contacts a --at -3 --count", "--from=1 contacts --to 2 --throughout=false a b", "--last 3 contacts - --where x=1 --where=y<2",
		"contacts --at --count", "contacts --at 1 --at 2 -- --count -", "contacts --zone= a",
	} {
		fromLine, err := parse(line)
		require.NoError(t, err, line)
		fromCommand, set := &Request{Op: Contacts}, pflag.NewFlagSet("", pflag.ContinueOnError)
		fromCommand.Register(set)
		require.NoError(t, set.Parse(strings.Fields(line)))
		require.NoError(t, fromCommand.SetWords(Queries, set.Args()))
		require.Equal(t, fromCommand, fromLine, line)
	}
}

func TestPlainLinesAllocateNothing(t *testing.T) {
	var parser LineParser
	require.Zero(t, testing.AllocsPerRun(10, func() {
		if _, err := parser.Parse("edge alice bob --from 2024-01-15 --to=2024-01-16 --count"); err != nil {
			t.Fatal(err)
		}
	}))
}

func FuzzParseLine(f *testing.F) {
	f.Add(`it's "New" York\`, "--from 1 --to 2")
	f.Fuzz(func(t *testing.T, label, rest string) {
		_, _ = parse(label + " " + rest)
		request, err := parse("out -- '" + strings.ReplaceAll(label, "'", `'\''`) + "'")
		require.NoError(t, err)
		require.Equal(t, label, request.U.Value)
	})
}
