package batch

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/front/render"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func answer(t *testing.T, ix *tgcsa.Index, lines string) ([]string, Failures) {
	var out strings.Builder
	failures, err := Batch{File: &request.Answerer{Index: ix}, In: strings.NewReader(lines), Out: &out}.Run(t.Context())
	require.NoError(t, err)
	return strings.Split(strings.TrimSuffix(out.String(), "\n"), "\n"), failures
}

func asJSON(t *testing.T, value any) string {
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return string(text)
}

// randomQuery returns a line, and the rows of its answer by a plain list. The labels
// are digits, so they sort as text too. An edge has one row or none.
func randomQuery(random *rand.Rand, rows []indextest.Row) (line string, op request.Op, items []any) {
	op = request.Queries[random.IntN(len(request.Queries))]
	if random.IntN(2) == 0 { // long runs of these
		op = request.Queries[random.IntN(3)]
	}
	u, v := rows[random.IntN(len(rows))].Source, rows[random.IntN(len(rows))].Target
	from := random.Int64N(45) - 2
	to, longest := from+1+random.Int64N(20), int64(tgcsa.Forever)
	line = string(op) + map[request.Op]string{request.Edge: " " + u + " " + v, request.Out: " " + u, request.In: " " + v}[op]
	line += fmt.Sprintf(" --from %d --to %d", from, to)
	if random.IntN(4) == 0 {
		longest = 1 + random.Int64N(20)
		line += fmt.Sprintf(" --where 'duration <= %d'", longest)
	}
	rows = slices.SortedFunc(slices.Values(rows), func(a, b indextest.Row) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target), cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	var keys []string
	for _, r := range rows {
		matches := map[request.Op]bool{request.Activated: from <= r.Start && r.Start < to, request.Deactivated: from <= r.End && r.End < to}[op]
		if op != request.Activated && op != request.Deactivated {
			matches = r.Start < to && r.End > from
		}
		switch {
		case !matches || r.End-r.Start > longest:
		case op == request.Contacts && r.End == tgcsa.Forever:
			items = append(items, []any{r.Source, r.Target, strconv.FormatInt(r.Start, 10), nil})
		case op == request.Contacts:
			items = append(items, []any{r.Source, r.Target, strconv.FormatInt(r.Start, 10), strconv.FormatInt(r.End, 10)})
		case op == request.Vertices:
			keys = append(keys, r.Source, r.Target)
		case op == request.Out && r.Source == u:
			keys = append(keys, r.Target)
		case op == request.In && r.Target == v:
			keys = append(keys, r.Source)
		case op == request.Edge && r.Source == u && r.Target == v, op != request.Edge && op != request.Out && op != request.In:
			keys = append(keys, r.Source+r.Target)
		}
	}
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		if len(key) == 1 {
			items = append(items, key)
		} else {
			items = append(items, []string{key[:1], key[1:]})
		}
	}
	return line, op, append([]any{}, items...)
}

func TestAgainstModel(t *testing.T) {
	for seed := range uint64(15) {
		random := rand.New(rand.NewPCG(seed, 1))
		rows := indextest.Random(random, 0, 40)
		ix := indextest.Must(tgcsa.Options{Layout: []string{"csa", "edgelog", "chrono"}[seed%3]}, tgcsa.Clock{}, rows)
		var lines, want []string
		for range 300 {
			line, op, items := randomQuery(random, rows)
			var value any = items
			switch {
			case random.IntN(5) == 0:
				line, value = line+" --count", len(items)
			case op == request.Edge:
				value = len(items) > 0
			default:
				checkPage(t, ix, line, items, request.Page{Offset: random.Int64N(5), Limit: random.Int64N(5)})
			}
			lines, want = append(lines, line), append(want, asJSON(t, value))
		}
		got, failures := answer(t, ix, strings.Join(lines, "\n"))
		require.Zero(t, failures)
		require.Len(t, got, len(want))
		for i := range want {
			require.Equal(t, want[i], got[i], "seed %d: %s", seed, lines[i])
		}
	}
}

func checkPage(t *testing.T, ix *tgcsa.Index, line string, items []any, page request.Page) {
	asked, err := new(request.LineParser).Parse(line)
	require.NoError(t, err)
	asked.Page = &page
	var rows render.JSON
	total, err := (&request.Answerer{Index: ix}).Answer(t.Context(), asked, &rows)
	require.NoError(t, err, line)
	rows.End()
	require.EqualValues(t, len(items), total, line)
	require.Equal(t, asJSON(t, items[min(page.Offset, total):min(page.Offset+page.Limit, total)]), string(rows.Text), "%s, %v", line, page)
}

func pair() *tgcsa.Index {
	return indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, []indextest.Row{{Source: "a", Target: "b", Start: 1, End: 5}})
}

func TestFailuresKeepTheirPlaceInLongRuns(t *testing.T) {
	run := strings.Repeat("edge a b\nout a\nin a\n", 400)
	got, failures := answer(t, pair(), "# first\n"+run+"out nobody\n"+run+"edge a b --at soon\n")
	answers := slices.Repeat([]string{"true", `["b"]`, "[]"}, 400)
	require.Equal(t, slices.Concat(answers, []string{`{"error":"no such vertex: \"nobody\""}`}, answers), got[:len(got)-1])
	require.Contains(t, got[len(got)-1], "soon")
	require.Equal(t, Failures{Count: 2, FirstLine: 1202}, failures)
}

// Each answer must come although the input stays open. Otherwise this test hangs.
func TestAnswersAProgramThatWaits(t *testing.T) {
	in, ask := io.Pipe()
	answers, out := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		_, err := Batch{File: &request.Answerer{Index: pair()}, In: in, Out: out}.Run(t.Context())
		ended <- err
	}()
	replies := bufio.NewReader(answers)
	for _, turn := range [][2]string{{"edge a b\n", "true"}, {"out a\n\n# a comment\n", `["b"]`}, {"contacts --count\nin", "1"}, {" b\n", `["a"]`}} {
		_, err := io.WriteString(ask, turn[0])
		require.NoError(t, err)
		reply, err := replies.ReadString('\n')
		require.NoError(t, err)
		require.Equal(t, turn[1]+"\n", reply)
	}
	require.NoError(t, ask.Close())
	require.NoError(t, <-ended)
}

func TestALineAllocatesOnlyItsText(t *testing.T) {
	const rounds = 2000
	lines, file := strings.Repeat("edge a b --at 3\nout a --from 1 --to 9\n", rounds), &request.Answerer{Index: pair()}
	allocations := testing.AllocsPerRun(1, func() {
		_, err := Batch{File: file, In: strings.NewReader(lines), Out: io.Discard}.Run(t.Context())
		require.NoError(t, err)
	})
	require.Less(t, allocations/(2*rounds), 1.5)
}
