package main

import (
	"context"
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/total"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

var buildFlags = flag.String("build", "--keep kind,cost", "`flags` for building the files of the totals suite into one index; its last kept column of numbers is summed")

// totals compares totals, --last and the size of kept columns with SQLite, DuckDB
// and Parquet, on an index, on files, or on a generated call log.
func (r *run) totals(ctx context.Context) error {
	ix, err := r.logIndex(ctx)
	if err != nil {
		return err
	}
	defer ix.Close()
	l, err := loadLog(ctx, ix, r.dir, r.queries)
	if err != nil {
		return err
	}
	defer l.close()
	fmt.Fprintf(r.out, "\n%d contacts; sums are of %s\n", ix.Len(), l.columns[l.summed].Name)
	rows := [][]string{{"", "rows", "tgcsa", "duckdb", "sqlite"}}
	for _, race := range slices.Concat(l.vertexRaces(ctx), l.wholeRaces(ctx)) {
		row, err := race.run(ctx)
		if err != nil {
			return fmt.Errorf("%s: %w", race.name, err)
		}
		rows = append(rows, append(row, "")[:len(rows[0])])
	}
	sizes, err := l.columnSizes(ctx, r.dir)
	if err != nil {
		return err
	}
	if err := r.table(rows); err != nil {
		return err
	}
	fmt.Fprintln(r.out)
	return r.table(sizes)
}

func (r *run) logIndex(ctx context.Context) (*tgcsa.Index, error) {
	files := r.files
	if len(files) == 0 {
		files = []string{filepath.Join(r.dir, "calls.csv")}
		if err := writeCallLog(files[0], r.contacts); err != nil {
			return nil, err
		}
	}
	ix, err := tgcsa.Open(files[0])
	if err == nil {
		return ix, nil
	}
	path := filepath.Join(r.dir, "log.tg")
	_, err = r.command(ctx, slices.Concat([]string{"build", "-o", path}, strings.Fields(*buildFlags), files)...)
	if err != nil {
		return nil, err
	}
	return tgcsa.Open(path)
}

// answerer is an engine for one kind of question.
type answerer func(q query, into *digest) error

func (a answerer) answer(q query, into *digest) error { return a(q, into) }
func (answerer) Close() error                         { return nil }

// race puts the same queries to the index and to its peers, whose answers must agree.
type race struct {
	name    string
	queries []query
	ours    answerer
	peers   []peer
}

type peer struct {
	name string
	answerer
}

func (c race) run(ctx context.Context) ([]string, error) {
	runtime.GC()
	ours, want, err := timeCell(ctx, c.ours, c.queries)
	if err != nil {
		return nil, err
	}
	row := []string{c.name, fmt.Sprintf("%.1f", float64(want.rows)/float64(len(c.queries))), fmt.Sprintf("%.2f µs", ours/1e3)}
	for _, p := range c.peers {
		theirs, got, err := timeCell(ctx, p, c.queries)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.name, err)
		}
		if got != want {
			return nil, fmt.Errorf("%s's answers differ: %d rows against %d", p.name, got.rows, want.rows)
		}
		row = append(row, fmt.Sprintf("%.2f×", theirs/ours))
	}
	return row, nil
}

// Both databases get the bound on starts that the longest duration gives.
const inWindow = "e > $1 AND s < $2 AND s > $3"

// ask answers with a prepared statement of so many columns, which are whole
// numbers. Its parameters are as many as it needs of the window, the earliest
// start that can reach it, and the vertex. The digest takes its first columns.
func (l *loadedLog) ask(ctx context.Context, db *sql.DB, text string, columns, digested int) answerer {
	statement, prepareErr := db.PrepareContext(ctx, text)
	parameters := 0
	for strings.Contains(text, fmt.Sprint("$", parameters+1)) {
		parameters++
	}
	row, cells := make([]int64, columns), make([]any, columns)
	for i := range row {
		cells[i] = &row[i]
	}
	return func(q query, into *digest) error {
		if prepareErr != nil {
			return prepareErr
		}
		rows, err := statement.Query([]any{q.from, q.to, l.earliest(q.from), int64(q.u)}[:parameters]...)
		if err != nil {
			return err
		}
		defer rows.Close()
		for rows.Next() {
			if err := rows.Scan(cells...); err != nil {
				return err
			}
			into.add(row[:digested]...)
		}
		return rows.Err()
	}
}

func (l *loadedLog) earliest(from int64) int64 {
	if l.longest == tgcsa.Forever || from <= math.MinInt64+l.longest {
		return math.MinInt64
	}
	return from - l.longest
}

func (l *loadedLog) selection(q query) (*tgcsa.Selection, error) {
	if q.u == tgcsa.AnyVertex {
		return l.ix.Select(tgcsa.During(q.from, q.to))
	}
	return l.ix.Select(tgcsa.During(q.from, q.to), tgcsa.Where("source", "=", q.u))
}

// total answers with a plan that is prepared once, as the statements are. A sum
// comes last, and is digested in the databases' whole units.
func (l *loadedLog) total(ctx context.Context, asked total.Query) answerer {
	plan, prepareErr := total.Prepare(l.ix, asked)
	var terms []int64
	return func(q query, into *digest) error {
		s, err := l.selection(q)
		if err != nil || prepareErr != nil {
			return errors.Join(err, prepareErr)
		}
		return plan.Run(ctx, s, func(row []total.Cell) error {
			if into == nil {
				return nil
			}
			terms = terms[:0]
			for i, field := range plan.Fields() {
				scale := 0
				if strings.HasPrefix(field.Name, "sum:") {
					scale = l.scales[l.summed]
				}
				term, _ := row[i].Value.Scaled(scale)
				terms = append(terms, term+row[i].Tick+int64(row[i].Vertex))
			}
			into.add(terms...)
			return nil
		})
	}
}

// last digests the starts alone, since the databases break ties as they please.
func (l *loadedLog) last(ctx context.Context, k int) answerer {
	return func(q query, into *digest) error {
		s, err := l.selection(q)
		if err != nil {
			return err
		}
		b, err := s.Last(ctx, k)
		for i := 0; err == nil && i < b.Len; i++ {
			into.add(b.Start[b.Len-1-i])
		}
		return err
	}
}

// period is a stretch of whole days.
type period struct {
	name     string
	from, to int64
}

// periods returns the 30 days that have the middle contact, and all days.
func (l *loadedLog) periods() []period {
	all := view.Every(l.ix, l.day)
	from, _ := all.Bounds(all.Find(l.middle))
	from = max(from-15*l.day, all.From)
	return []period{{"30 days", from, from + 30*l.day}, {"all", all.From, all.To}}
}

func (l *loadedLog) measures() []string {
	return []string{"contacts", "sum:" + l.columns[l.summed].Name}
}

// vertexRaces ask about the sources of random contacts, who are busy, and about any vertices.
func (l *loadedLog) vertexRaces(ctx context.Context) (races []race) {
	random := rand.New(rand.NewPCG(1, 1))
	anyone := make([]tgcsa.Vertex, len(l.busy))
	for i := range anyone {
		anyone[i] = tgcsa.Vertex(random.IntN(l.vertices))
	}
	sum := fmt.Sprintf("coalesce(sum(c%d), 0)", l.summed)
	ofVertex := " FROM c WHERE " + inWindow + " AND u = $4"
	for _, kind := range []struct {
		name              string
		ours              answerer
		text              string
		columns, digested int
	}{
		{"total", l.total(ctx, total.Query{Of: l.measures()}), "SELECT count(*), CAST(" + sum + " AS BIGINT)" + ofVertex, 2, 2},
		{
			"top 10 targets", l.total(ctx, total.Query{By: []string{"target"}, Of: l.measures(), Top: 10}),
			"SELECT v, count(*), CAST(" + sum + " AS BIGINT)" + ofVertex + " GROUP BY v ORDER BY 2 DESC, v LIMIT 10", 3, 3,
		},
		{"last 10", l.last(ctx, 10), fmt.Sprintf("SELECT s, v, e, coalesce(c%d, 0)", l.summed) + ofVertex + " ORDER BY s DESC LIMIT 10", 4, 1},
	} {
		peers := []peer{{"duckdb", l.ask(ctx, l.duck, kind.text, kind.columns, kind.digested)}, {"sqlite", l.ask(ctx, l.lite, kind.text, kind.columns, kind.digested)}}
		for _, p := range l.periods() {
			for i, vertices := range [][]tgcsa.Vertex{l.busy, anyone} {
				c := race{name: fmt.Sprintf("%s, %s vertex, %s", kind.name, []string{"busy", "any"}[i], p.name), ours: kind.ours, peers: peers}
				for _, u := range vertices {
					c.queries = append(c.queries, query{u: u, from: p.from, to: p.to})
				}
				races = append(races, c)
			}
		}
	}
	return races
}

// wholeRaces leave SQLite out: it would take minutes.
func (l *loadedLog) wholeRaces(ctx context.Context) (races []race) {
	x := fmt.Sprint("c", l.summed)
	measures := "count(*), CAST(coalesce(sum(" + x + "), 0) AS BIGINT)"
	bySource := "SELECT u, " + measures + " FROM c WHERE " + inWindow + " GROUP BY u"
	byVertex := "SELECT w, " + measures + " FROM (SELECT u AS w, " + x + " FROM c WHERE " + inWindow +
		" UNION ALL SELECT v, " + x + " FROM c WHERE " + inWindow + " AND u <> v) GROUP BY w"
	// Grouping by first and last day leaves few rows to spread over the days between.
	byDay := fmt.Sprintf(`SELECT $1 + day * %[1]d, CAST(sum(n) AS BIGINT), CAST(coalesce(sum(x), 0) AS BIGINT) FROM (
		SELECT unnest(range(a, b + 1)) AS day, n, x FROM (
			SELECT (greatest(s, $1) - $1) // %[1]d AS a, (least(e, $2) - 1 - $1) // %[1]d AS b, count(*) AS n, sum(%[2]s) AS x
			FROM c WHERE %[3]s GROUP BY a, b)) GROUP BY day ORDER BY day`, l.day, x, inWindow)
	const topTen = " ORDER BY 2 DESC, 1 LIMIT 10"
	for _, p := range l.periods() {
		add := func(name string, asked total.Query, text string) {
			asked.Of = l.measures()
			queries := []query{{u: tgcsa.AnyVertex, from: p.from, to: p.to}}
			races = append(races, race{name + ", " + p.name, queries, l.total(ctx, asked), []peer{{"duckdb", l.ask(ctx, l.duck, text, 3, 3)}}})
		}
		add("by source, top 10", total.Query{By: []string{"source"}, Top: 10}, bySource+topTen)
		add("by vertex, top 10", total.Query{By: []string{"vertex"}, Top: 10}, byVertex+topTen)
		add("by vertex", total.Query{By: []string{"vertex"}}, byVertex+" ORDER BY w")
		add("by day", total.Query{Steps: &view.Steps{From: p.from, To: p.to, Step: l.day}}, byDay)
	}
	return races
}
