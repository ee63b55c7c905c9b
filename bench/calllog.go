package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// A log is cut into days of as many rows each: the first are built, and the rest appended.
const builtDays, appendedDays = 300, 30

// callLog measures what a user of a growing log pays for each command, at a tenth
// of the size and at full size. The log has a header, is in time order, and starts
// with caller, callee, start and end.
func (r *run) callLog(ctx context.Context) error {
	path := filepath.Join(r.dir, "whole.csv")
	if len(r.files) > 0 {
		path = r.files[0]
	} else if err := writeCallLog(path, (builtDays+appendedDays)*100_000/r.shrink); err != nil {
		return err
	}
	rows, err := countRows(path)
	if err != nil {
		return err
	}
	for _, days := range []int{builtDays / 10, builtDays} {
		log, err := r.cutLog(path, rows/(builtDays+appendedDays), days)
		if err != nil {
			return err
		}
		fmt.Fprintf(r.out, "\n%d days, %d calls\n", days, days*(rows/(builtDays+appendedDays)))
		if err := r.measureLog(ctx, log); err != nil {
			return err
		}
	}
	return nil
}

// cutLog is a log as files.
type cutLog struct {
	built    string
	days     []string
	caller   string // of the last row that is built
	lastDays string // the start of the row that is a tenth before that
	oldest   string // the start of the row that ends the first tenth
}

func countRows(path string) (int, error) {
	f, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer f.Close()
	rows, buffer := -1, make([]byte, 1<<20)
	for {
		n, err := f.Read(buffer)
		rows += bytes.Count(buffer[:n], []byte{'\n'})
		if errors.Is(err, io.EOF) && rows >= builtDays+appendedDays {
			return rows, nil
		} else if err != nil {
			return 0, fmt.Errorf("%s, after %d rows: %w", path, rows, err)
		}
	}
}

func (r *run) cutLog(path string, perDay, days int) (log cutLog, err error) {
	f, err := os.Open(path)
	if err != nil {
		return log, err
	}
	defer f.Close()
	lines := bufio.NewScanner(f)
	lines.Scan()
	header, cell := lines.Text(), func(i int) string { return strings.Split(lines.Text(), ",")[i] }
	write := func(name string, rows int, visit func(row int)) (string, error) {
		part, err := os.Create(filepath.Join(r.dir, name))
		if err != nil {
			return "", err
		}
		out := bufio.NewWriterSize(part, 1<<20)
		fmt.Fprintln(out, header)
		for row := 0; row < rows && lines.Scan(); row++ {
			_, _ = out.Write(append(lines.Bytes(), '\n')) // Flush reports a failure
			visit(row)
		}
		return part.Name(), errors.Join(lines.Err(), out.Flush(), part.Sync(), part.Close())
	}
	rows := days * perDay
	log.built, err = write("built.csv", rows, func(row int) {
		switch row {
		case rows / 10:
			log.oldest = cell(2)
		case rows - rows/10:
			log.lastDays = cell(2)
		case rows - 1:
			log.caller = cell(0)
		}
	})
	for day := 0; day < appendedDays && err == nil; day++ {
		log.days = append(log.days, "")
		log.days[day], err = write(fmt.Sprintf("day%d.csv", day), perDay, func(int) {})
	}
	return log, err
}

// logRows collects the table, and the first failure.
type logRows struct {
	rows [][]string
	err  error
}

// add records the median run of work, and the highest peak.
func (l *logRows) add(name string, runs int, work func(run int) (usage, error)) {
	var elapsed, cpu []time.Duration
	peak := int64(0)
	for run := 0; run < runs && l.err == nil; run++ {
		var u usage
		u, l.err = work(run)
		elapsed, cpu, peak = append(elapsed, u.elapsed), append(cpu, u.cpu), max(peak, u.peak)
	}
	if l.err != nil {
		return
	}
	row := []string{name, fmt.Sprintf("%.1f", median(elapsed).Seconds()*1e3), "", ""}
	if median(cpu) > 0 {
		row[2], row[3] = fmt.Sprintf("%.1f", median(cpu).Seconds()*1e3), fmt.Sprint(peak>>20)
	}
	l.rows = append(l.rows, row)
}

func (r *run) measureLog(ctx context.Context, log cutLog) error {
	index, trimmed := filepath.Join(r.dir, "log.tg"), filepath.Join(r.dir, "trimmed.tg")
	l, quick := logRows{rows: [][]string{{"", "ms", "CPU ms", "peak MiB"}}}, 2*scaleRounds-1
	command := func(args ...string) func(int) (usage, error) {
		return func(int) (usage, error) { return r.command(ctx, args...) }
	}
	ask := func(when string) {
		l.add("out"+when, quick, command("query", index, "out", log.caller))
		l.add("out, last tenth"+when, quick, command("query", index, "out", log.caller, "--from", log.lastDays))
		l.add("info"+when, quick, command("info", index))
	}
	if r.release != "" {
		l.add("build, the release", 1, func(int) (usage, error) {
			return runCommand(ctx, r.release, "build", log.built, "-o", index, "--force")
		})
	}
	l.add("build", 1, command("build", log.built, "-o", index, "--force"))
	ask("")
	if l.err == nil {
		l.err = copyFile(trimmed, index)
	}
	l.add("delete the first tenth", 1, command("delete", trimmed, "--where", "end<="+log.oldest))
	l.add("append a day", len(log.days), func(day int) (usage, error) { return r.command(ctx, "append", index, log.days[day]) })
	ask(", after the appends")
	for _, db := range logDatabases {
		path := filepath.Join(r.dir, db.driver+".db")
		l.add(db.name+" build", 1, func(int) (usage, error) { return db.timed(ctx, path, db.building(log.built)) })
		l.add(db.name+" out", quick, func(int) (usage, error) { return db.timed(ctx, path, asking(log.caller)) })
		l.add(db.name+" append a day", min(quick, len(log.days)), func(day int) (usage, error) { return db.timed(ctx, path, db.appending(log.days[day])) })
		l.err = errors.Join(l.err, os.Remove(path))
	}
	if l.err != nil {
		return l.err
	}
	return r.table(l.rows)
}

func copyFile(to, from string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	f, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return errors.Join(err, f.Sync(), f.Close())
}
