package main

import (
	"bufio"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// writeCallLog makes up n calls in time order, over 300 days. Some lines are far
// busier than others, most calls go to a few friends, and each is priced by the minute.
func writeCallLog(path string, n int) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	out, random := bufio.NewWriter(f), rand.New(rand.NewPCG(1, 1))
	fmt.Fprintln(out, "caller,callee,start,end,kind,cost")
	lines := n/60 + 2
	tariffs := []struct {
		kind  string
		cents int
	}{{"local", 2}, {"local", 2}, {"local", 2}, {"mobile", 7}, {"mobile", 7}, {"abroad", 45}}
	for i := range n {
		caller := random.IntN(1 + random.IntN(lines))
		callee := (caller*31 + 1 + random.IntN(1+random.IntN(12))*977) % lines
		if random.IntN(8) == 0 {
			callee = random.IntN(lines)
		}
		start := time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(int64(i)*300*86400/int64(n)) * time.Second)
		seconds, tariff := 1+int(random.ExpFloat64()*random.ExpFloat64()*150), tariffs[random.IntN(len(tariffs))]
		end := start.Add(time.Duration(seconds) * time.Second)
		cost := column.Decimal(int64((seconds+59)/60*tariff.cents), 2)
		fmt.Fprintf(out, "line%d,line%d,%s,%s,%s,%s\n", caller, callee, start.Format(time.RFC3339), end.Format(time.RFC3339), tariff.kind, cost)
	}
	return errors.Join(out.Flush(), f.Close())
}

// loadedLog is an index, and its contacts in a table c(u, v, s, e, c0, c1, ...) of
// each database. They get vertices as numbers, times as ticks and decimals as whole
// numbers, which is what they are fastest on.
type loadedLog struct {
	ix         *tgcsa.Index
	duck, lite *sql.DB
	columns    []tgcsa.Column
	scales     []int // of each column of numbers
	summed     int   // the column

	vertices     int
	busy         []tgcsa.Vertex
	day, longest int64
	middle       int64 // the start of the middle contact
}

func (l *loadedLog) close() {
	for _, db := range []*sql.DB{l.duck, l.lite} {
		if db != nil {
			db.Close()
		}
	}
}

func loadLog(ctx context.Context, ix *tgcsa.Index, dir string, queries int) (*loadedLog, error) {
	l := &loadedLog{ix: ix, columns: ix.Columns(), summed: -1}
	for i, c := range l.columns {
		if c.Kind == column.Numbers && c.Name != "row" {
			l.summed = i
		}
	}
	var dayErr, err error
	l.day, dayErr = ix.Clock().ParseLength("1d")
	l.vertices, err = ix.VertexCount()
	switch {
	case err != nil:
		return nil, err
	case l.summed < 0 || dayErr != nil || ix.Undirected() || ix.Len() == 0:
		return nil, errors.New("the totals suite needs a directed index of dates that keeps a column of numbers")
	}
	err = l.survey(ctx, queries)
	if err == nil {
		err = l.loadDuckDB(ctx, filepath.Join(dir, "log.duckdb"))
	}
	if err == nil {
		err = l.loadSQLite(ctx, filepath.Join(dir, "log.sqlite"))
	}
	if err != nil {
		l.close()
		return nil, err
	}
	return l, nil
}

// each visits the contacts in the order of their starts, with their numbers in it.
func (l *loadedLog) each(ctx context.Context, visit func(b *tgcsa.Batch, i int, n int64) error) error {
	all, err := l.ix.Select(tgcsa.Always())
	if err != nil {
		return err
	}
	options := tgcsa.ScanOptions{Fields: tgcsa.Sources | tgcsa.Targets | tgcsa.Starts | tgcsa.Ends, Order: tgcsa.ByStart}
	for i := range l.columns {
		options.Columns = append(options.Columns, i)
	}
	n := int64(0)
	return all.Scan(ctx, options, func(b *tgcsa.Batch) error {
		for i := range b.Len {
			if err := visit(b, i, n); err != nil {
				return err
			}
			n++
		}
		return nil
	})
}

func (l *loadedLog) survey(ctx context.Context, queries int) error {
	l.scales = make([]int, len(l.columns))
	random := rand.New(rand.NewPCG(1, 2))
	return l.each(ctx, func(b *tgcsa.Batch, i int, n int64) error {
		l.longest = max(l.longest, b.End[i]-b.Start[i])
		if b.End[i] == tgcsa.Forever {
			l.longest = math.MaxInt64
		}
		if n == l.ix.Len()/2 {
			l.middle = b.Start[i]
		}
		if random.Int64N(l.ix.Len()-n) < int64(queries-len(l.busy)) {
			l.busy = append(l.busy, b.Source[i])
		}
		for c := range l.columns {
			_, scale, _ := b.Columns[c].Value(i).Decimal()
			l.scales[c] = max(l.scales[c], scale)
		}
		return nil
	})
}

func (l *loadedLog) cell(b *tgcsa.Batch, c, i int) (driver.Value, error) {
	value := b.Columns[c].Value(i)
	whole, fits := value.Scaled(l.scales[c])
	switch {
	case value.IsMissing():
		return nil, nil
	case value.IsText():
		return value.String(), nil
	case !fits:
		return nil, fmt.Errorf("the numbers of %s do not fit 64 bits at one scale", l.columns[c].Name)
	}
	return whole, nil
}

// loadDuckDB sorts the table by start, so that its zone maps skip most of it.
func (l *loadedLog) loadDuckDB(ctx context.Context, path string) error {
	columns := "u INTEGER, v INTEGER, s BIGINT, e BIGINT"
	for i, c := range l.columns {
		columns += fmt.Sprintf(", c%d %s", i, map[column.Kind]string{column.Numbers: "BIGINT", column.Text: "VARCHAR"}[c.Kind])
	}
	connector, err := duckdb.NewConnector(path+"?autoinstall_known_extensions=false", nil)
	if err != nil {
		return err
	}
	l.duck = sql.OpenDB(connector)
	var row []driver.Value
	return fillDuckDB(ctx, l.duck, connector, columns, func(appender *duckdb.Appender) error {
		return l.each(ctx, func(b *tgcsa.Batch, i int, _ int64) error {
			row = append(row[:0], int32(b.Source[i]), int32(b.Target[i]), b.Start[i], b.End[i])
			for c := range l.columns {
				cell, err := l.cell(b, c, i)
				if err != nil {
					return err
				}
				row = append(row, cell)
			}
			return appender.AppendRow(row...)
		})
	})
}

// loadSQLite makes a covering index on source and start, and maps the whole file.
func (l *loadedLog) loadSQLite(ctx context.Context, path string) (err error) {
	l.lite, err = sql.Open("sqlite3", path+"?_journal_mode=OFF&_synchronous=OFF&_locking_mode=EXCLUSIVE&_mutex=no")
	if err != nil {
		return err
	}
	l.lite.SetMaxOpenConns(1)
	_, err = l.lite.ExecContext(ctx, fmt.Sprintf(`PRAGMA mmap_size = 2000000000; PRAGMA cache_size = -1000000;
		CREATE TABLE c (u INTEGER, v INTEGER, s INTEGER, e INTEGER, c%d INTEGER); BEGIN`, l.summed))
	if err != nil {
		return err
	}
	insert, err := l.lite.PrepareContext(ctx, "INSERT INTO c VALUES (?, ?, ?, ?, ?)")
	if err != nil {
		return err
	}
	err = l.each(ctx, func(b *tgcsa.Batch, i int, _ int64) error {
		cell, err := l.cell(b, l.summed, i)
		if err == nil {
			_, err = insert.Exec(int64(b.Source[i]), int64(b.Target[i]), b.Start[i], b.End[i], cell)
		}
		return err
	})
	if err != nil {
		return err
	}
	_, err = l.lite.ExecContext(ctx, fmt.Sprintf("CREATE INDEX covering ON c (u, s, e, v, c%d); COMMIT; ANALYZE; PRAGMA temp_store = MEMORY", l.summed))
	return err
}

// columnSizes sets each column's bytes in the index beside those of its chunks in
// a Parquet file that DuckDB writes with zstd, in the same order of rows.
func (l *loadedLog) columnSizes(ctx context.Context, dir string) ([][]string, error) {
	path := filepath.Join(dir, "log.parquet")
	_, err := l.duck.ExecContext(ctx, fmt.Sprintf("COPY (SELECT * EXCLUDE (u, v, s, e) FROM c) TO '%s' (COMPRESSION zstd)", strings.ReplaceAll(path, "'", "''")))
	if err != nil {
		return nil, err
	}
	info, err := l.ix.Info()
	if err != nil {
		return nil, err
	}
	rows := [][]string{{"bits a value", "tgcsa", "parquet", "its size"}}
	for i, c := range l.columns {
		var theirs int64
		const chunks = "SELECT CAST(sum(total_compressed_size) AS BIGINT) FROM parquet_metadata($1) WHERE path_in_schema = $2"
		if err := l.duck.QueryRowContext(ctx, chunks, path, fmt.Sprint("c", i)).Scan(&theirs); err != nil {
			return nil, err
		}
		at := slices.IndexFunc(info.Parts, func(p tgcsa.Part) bool { return p.Name == "column "+c.Name })
		if at < 0 {
			return nil, fmt.Errorf("the index reports no size for %s", c.Name)
		}
		ours := info.Parts[at].Bytes
		bits := func(bytes int64) string { return fmt.Sprintf("%.3f", float64(8*bytes)/float64(l.ix.Len())) }
		rows = append(rows, []string{c.Name, bits(ours), bits(theirs), fmt.Sprintf("%.2f×", float64(theirs)/float64(ours))})
	}
	return rows, nil
}
