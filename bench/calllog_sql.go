package main

import (
	"context"
	"database/sql"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

// logDatabase keeps a call log in a table c(u, v, s, e). It runs within this
// process, so unlike the command it is not charged for starting one.
type logDatabase struct {
	name, driver, options string
	create, finish        string
	insert                func(ctx context.Context, db *sql.DB, csv string) error
}

var logDatabases = []logDatabase{
	{"DuckDB", "duckdb", "?autoinstall_known_extensions=false", "CREATE TABLE c (u VARCHAR, v VARCHAR, s TIMESTAMP, e TIMESTAMP)", "CHECKPOINT", insertIntoDuckDB},
	{"SQLite", "sqlite3", "?_cache_size=-1000000", "CREATE TABLE c (u TEXT, v TEXT, s INTEGER, e INTEGER)", "CREATE INDEX covering ON c (u, s, e, v)", insertIntoSQLite},
}

type databaseWork func(context.Context, *sql.DB) error

// timed opens the file, does the work and closes it.
func (d logDatabase) timed(ctx context.Context, path string, work databaseWork) (usage, error) {
	began := time.Now()
	db, err := sql.Open(d.driver, path+d.options)
	if err != nil {
		return usage{}, err
	}
	err = errors.Join(work(ctx, db), db.Close())
	return usage{elapsed: time.Since(began)}, err
}

func (d logDatabase) building(csv string) databaseWork {
	return func(ctx context.Context, db *sql.DB) error {
		_, err := db.ExecContext(ctx, d.create)
		if err == nil {
			err = d.insert(ctx, db, csv)
		}
		if err == nil {
			_, err = db.ExecContext(ctx, d.finish)
		}
		return err
	}
}

func (d logDatabase) appending(csv string) databaseWork {
	return func(ctx context.Context, db *sql.DB) error { return d.insert(ctx, db, csv) }
}

func asking(caller string) databaseWork {
	return func(ctx context.Context, db *sql.DB) error {
		rows, err := db.QueryContext(ctx, "SELECT DISTINCT v FROM c WHERE u = $1 ORDER BY v", caller)
		if err != nil {
			return err
		}
		defer rows.Close()
		callees := 0
		for ; rows.Next(); callees++ {
			if err := rows.Scan(new(string)); err != nil {
				return err
			}
		}
		if callees == 0 {
			return errors.Join(rows.Err(), fmt.Errorf("the database has no call of %s", caller))
		}
		return rows.Err()
	}
}

func insertIntoDuckDB(ctx context.Context, db *sql.DB, path string) error {
	_, err := db.ExecContext(ctx, fmt.Sprintf(`INSERT INTO c SELECT #1, #2, #3, #4 FROM read_csv('%s', types = ['VARCHAR', 'VARCHAR', 'TIMESTAMP', 'TIMESTAMP'])`,
		strings.ReplaceAll(path, "'", "''")))
	return err
}

func insertIntoSQLite(ctx context.Context, db *sql.DB, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	transaction, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	insert, err := transaction.PrepareContext(ctx, "INSERT INTO c VALUES (?, ?, unixepoch(?), unixepoch(?))")
	rows := csv.NewReader(f)
	rows.ReuseRecord = true
	for header := true; err == nil; header = false {
		var row []string
		row, err = rows.Read()
		if err == nil && !header {
			_, err = insert.Exec(row[0], row[1], row[2], row[3])
		}
	}
	if !errors.Is(err, io.EOF) {
		return errors.Join(err, transaction.Rollback())
	}
	return transaction.Commit()
}
