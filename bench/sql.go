package main

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/duckdb/duckdb-go/v2"
	_ "github.com/mattn/go-sqlite3"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// sqlEngine runs prepared statements over a table c(u, v, s, e, n), in which n
// counts the copies of a contact.
type sqlEngine struct {
	*sql.DB
	statements map[request.Op]*sql.Stmt
	longest    int64
}

// Both databases get the bound on starts that the longest duration gives, which
// is what makes an index on starts useful for an overlap.
const overlaps = "s > ? AND s < ? AND e > ?"

var statements = map[request.Op]string{
	request.Edge:        "SELECT 1 FROM c WHERE " + overlaps + " AND u = ? AND v = ? {latest first} LIMIT 1",
	request.Out:         "SELECT DISTINCT v FROM c {by_source} WHERE " + overlaps + " AND u = ? ORDER BY v",
	request.In:          "SELECT DISTINCT u FROM c {by_target} WHERE " + overlaps + " AND v = ? ORDER BY u",
	request.Contacts:    "SELECT v, s, e, n FROM c {by_source} WHERE " + overlaps + " AND u = ? ORDER BY v, s, e",
	request.Snapshot:    "SELECT DISTINCT u, v FROM c {by_start} WHERE " + overlaps + " ORDER BY u, v",
	request.Activated:   "SELECT DISTINCT u, v FROM c {by_start} WHERE s >= ? AND s < ? ORDER BY u, v",
	request.Deactivated: "SELECT DISTINCT u, v FROM c {by_end} WHERE e >= ? AND e < ? ORDER BY u, v",
}

func prepare(ctx context.Context, db *sql.DB, path string, d *dataset, hints *strings.Replacer) (engine, int64, error) {
	e := &sqlEngine{db, map[request.Op]*sql.Stmt{}, d.longest}
	size, err := fileSize(path)
	for op, text := range statements {
		if err == nil {
			e.statements[op], err = db.PrepareContext(ctx, hints.Replace(text))
		}
	}
	if err != nil {
		return nil, 0, errors.Join(err, db.Close())
	}
	return e, size, nil
}

func (e *sqlEngine) answer(q query, into *digest) error {
	earliest := int64(math.MinInt64)
	if e.longest != tgcsa.Forever && q.from > earliest+e.longest {
		earliest = q.from - e.longest
	}
	args, width := []any{earliest, q.to, q.from}, 1
	switch q.op {
	case request.Edge:
		args = append(args, int64(q.u), int64(q.v))
	case request.Out:
		args = append(args, int64(q.u))
	case request.In:
		args = append(args, int64(q.v))
	case request.Contacts:
		args, width = append(args, int64(q.u)), 4
	case request.Snapshot:
		width = 2
	default:
		args, width = []any{q.from, q.to}, 2
	}
	rows, err := e.statements[q.op].Query(args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	var row [4]int64
	for cells := []any{&row[0], &row[1], &row[2], &row[3]}[:width]; rows.Next(); {
		if err := rows.Scan(cells...); err != nil {
			return err
		}
		switch q.op {
		case request.Edge:
			into.add()
		case request.Contacts:
			for range row[3] {
				into.add(row[:3]...)
			}
		default:
			into.add(row[:width]...)
		}
	}
	return rows.Err()
}

// eachDistinct visits each distinct contact of a sorted list, with its copies.
func eachDistinct(contacts []tgcsa.Contact, visit func(c tgcsa.Contact, copies int64) error) error {
	for i, j := 0, 0; i < len(contacts); i = j {
		for j < len(contacts) && contacts[j] == contacts[i] {
			j++
		}
		if err := visit(contacts[i], int64(j-i)); err != nil {
			return err
		}
	}
	return nil
}

// buildSQLite clusters the table by edge and start, adds a covering index for
// every other query, and maps the whole file.
func buildSQLite(ctx context.Context, path string, d *dataset) (engine, int64, error) {
	db, err := sql.Open("sqlite3", path+"?_journal_mode=OFF&_synchronous=OFF&_locking_mode=EXCLUSIVE&_mutex=no")
	if err != nil {
		return nil, 0, err
	}
	db.SetMaxOpenConns(1)
	var insert *sql.Stmt
	_, err = db.ExecContext(ctx, `PRAGMA mmap_size = 2000000000; PRAGMA cache_size = -1000000; PRAGMA temp_store = MEMORY;
		CREATE TABLE c (u INTEGER, v INTEGER, s INTEGER, e INTEGER, n INTEGER, PRIMARY KEY (u, v, s, e)) WITHOUT ROWID; BEGIN`)
	if err == nil {
		insert, err = db.PrepareContext(ctx, "INSERT INTO c VALUES (?, ?, ?, ?, ?)")
	}
	if err == nil {
		err = eachDistinct(d.contacts, func(c tgcsa.Contact, copies int64) error {
			_, err := insert.Exec(int64(c.Source), int64(c.Target), c.Start, c.End, copies)
			return err
		})
	}
	if err == nil {
		_, err = db.ExecContext(ctx, `CREATE INDEX by_source ON c (u, s, e, v, n); CREATE INDEX by_target ON c (v, s, e, u);
			CREATE INDEX by_start ON c (s, e, u, v); CREATE INDEX by_end ON c (e, u, v); COMMIT; ANALYZE`)
	}
	if err != nil {
		return nil, 0, errors.Join(err, db.Close())
	}
	return prepare(ctx, db, path, d, strings.NewReplacer("{latest first}", "ORDER BY s DESC", "{", "INDEXED BY ", "}", ""))
}

// buildDuckDB sorts the table by start, so that its zone maps skip most of it.
// Its queries may use every core.
func buildDuckDB(ctx context.Context, path string, d *dataset) (engine, int64, error) {
	connector, err := duckdb.NewConnector(path+"?autoinstall_known_extensions=false", nil)
	if err != nil {
		return nil, 0, err
	}
	db := sql.OpenDB(connector)
	if err := loadDuckDB(ctx, db, connector, d); err != nil {
		return nil, 0, errors.Join(err, db.Close())
	}
	var noHints []string
	for _, hint := range []string{"{latest first}", "{by_source}", "{by_target}", "{by_start}", "{by_end}"} {
		noHints = append(noHints, hint, "")
	}
	return prepare(ctx, db, path, d, strings.NewReplacer(noHints...))
}

func loadDuckDB(ctx context.Context, db *sql.DB, connector *duckdb.Connector, d *dataset) error {
	byStart := slices.Clone(d.contacts)
	slices.SortFunc(byStart, func(a, b tgcsa.Contact) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target), cmp.Compare(a.End, b.End))
	})
	return fillDuckDB(ctx, db, connector, "u INTEGER, v INTEGER, s BIGINT, e BIGINT, n BIGINT", func(appender *duckdb.Appender) error {
		return eachDistinct(byStart, func(c tgcsa.Contact, copies int64) error {
			return appender.AppendRow(int32(c.Source), int32(c.Target), c.Start, c.End, copies)
		})
	})
}

// fillDuckDB makes the table c, has it filled, and writes it to the file.
func fillDuckDB(ctx context.Context, db *sql.DB, connector *duckdb.Connector, columns string, fill func(*duckdb.Appender) error) error {
	if _, err := db.ExecContext(ctx, "CREATE TABLE c ("+columns+")"); err != nil {
		return err
	}
	connection, err := connector.Connect(ctx)
	if err != nil {
		return err
	}
	defer connection.Close()
	appender, err := duckdb.NewAppenderFromConn(connection, "", "c")
	if err != nil {
		return err
	}
	err = errors.Join(fill(appender), appender.Close())
	if err == nil {
		_, err = db.ExecContext(ctx, "CHECKPOINT")
	}
	return err
}
