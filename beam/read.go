package main

import (
	"context"
	"errors"
	"hash/crc32"
	"io"

	"github.com/tgcsa/tgcsa/internal/store/columnstore"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

const (
	// Rows travel in blocks, since a runner's cost is mostly for each element.
	blockRows = 1 << 15
	// blockBytes bounds a block's text as well, since one label or value may be long.
	blockBytes  = 16 << 20
	labelShards = 64
	// samplesPerSegment sets how evenly the spans come out.
	samplesPerSegment = 128
)

// unit is the files that one worker reads.
type unit struct {
	Position int // among the units, which are in the order of the input
	Paths    []string
}

// block is some rows, with exact times and labels of its own.
type block struct {
	Unit     int
	FirstRow int64 // within the unit
	Labels   []string
	Rows     []blockRow
	Cells    []byte // the kept values of all rows, as spool.AppendCell writes them
}

type blockRow struct {
	Source, Target  uint32 // positions in Labels
	Start, End      tgcsa.Time
	Open, Unbounded bool
	CellBytes       int
}

// survey is what the plan needs to know of a unit.
type survey struct {
	Unit             int
	Name             string
	Rows, ZeroLength int64
	Clock            tgcsa.Clock
	HasEnds          bool
	Undirected       bool  // the files say so
	LastTickEnds     int64 // rows whose file says that the end is the last active tick
	Earliest         tgcsa.Time
	Starts           []tgcsa.Time // a regular sample
	HasText          []bool       // for each kept column
	Report, Remark   string
}

// readFn reads a unit into blocks, their labels by shard, and a survey.
type readFn struct{ Step }

func (fn *readFn) ProcessElement(ctx context.Context, encodedUnit []byte, emitBlock func([]byte), emitLabels func(int, []byte), emitSurvey func([]byte)) error {
	return fn.Job.attempt(ctx, func(ctx context.Context) error { return fn.read(ctx, encodedUnit, emitBlock, emitLabels, emitSurvey) })
}

func (fn *readFn) read(ctx context.Context, encodedUnit []byte, emitBlock func([]byte), emitLabels func(int, []byte), emitSurvey func([]byte)) error {
	u, err := decode[unit](encodedUnit)
	if err != nil {
		return err
	}
	reading := fn.config.reading
	reading.Open = func(path string) (io.ReadCloser, error) { return open(ctx, path) }
	reader, err := edgelist.NewReader(ctx, u.Paths, reading)
	if err != nil {
		return err
	}
	defer reader.Close()
	s := survey{Unit: u.Position, Name: u.Paths[0], HasText: make([]bool, len(reading.Keep))}
	for more := true; more; {
		var b block
		b, more, err = fn.readBlock(reader, &s)
		if err == nil {
			err = emitValue(b, emitBlock)
		}
		if err == nil {
			err = shardLabels(b.Labels, emitLabels)
		}
		if err != nil {
			return err
		}
	}
	s.Clock, s.Undirected = reader.Clock(), reader.Undirected()
	s.Report, s.Remark = reader.Report().String(), reader.Remark(fn.config.index)
	return emitValue(s, emitSurvey)
}

func (fn *readFn) readBlock(reader *edgelist.Reader, s *survey) (b block, more bool, err error) {
	b = block{Unit: s.Unit, FirstRow: s.Rows}
	var set labels.Set
	number := func(label []byte) (uint32, error) {
		id, err := set.Add(string(label))
		if err == nil && int(id) == len(b.Labels) {
			b.Labels = append(b.Labels, string(label))
		}
		return id, err
	}
	for len(b.Rows) < blockRows && set.Memory()+len(b.Cells) < blockBytes {
		row, err := reader.Next()
		if err == io.EOF { //nolint:errorlint // an error that wraps EOF is a failure, not the end
			return b, false, nil
		}
		if err != nil {
			return b, false, err
		}
		source, sourceErr := number(row.Source)
		target, targetErr := number(row.Target)
		if err := errors.Join(sourceErr, targetErr); err != nil {
			return b, false, err
		}
		before := len(b.Cells)
		for _, value := range row.Values {
			b.Cells = spool.AppendCell(b.Cells, value)
		}
		r := blockRow{source, target, row.Start, row.End, row.Open, row.Unbounded, len(b.Cells) - before}
		if row.Point {
			r.End = r.Start
		}
		b.Rows = append(b.Rows, r)
		s.see(row, fn.config.sampleStride())
	}
	return b, true, nil
}

func (s *survey) see(row *edgelist.Row, sampleStride int) {
	s.HasEnds = s.HasEnds || !row.Point
	if !row.Point && !row.Open && row.End == row.Start {
		s.ZeroLength++
	}
	if row.EndIsLast {
		s.LastTickEnds++
	}
	if s.Rows == 0 || compareTimes(row.Start, s.Earliest) < 0 {
		s.Earliest = row.Start
	}
	if s.Rows%int64(sampleStride) == 0 {
		s.Starts = append(s.Starts, row.Start)
	}
	for i, value := range row.Values {
		s.HasText[i] = s.HasText[i] || !columnstore.SuitsNumbers(value)
	}
	s.Rows++
}

func (c *config) sampleStride() int { return max(c.segmentContacts/samplesPerSegment, 1) }

func shardLabels(all []string, emit func(int, []byte)) error {
	shards := map[int][]string{}
	for _, label := range all {
		shard := int(crc32.ChecksumIEEE([]byte(label)) % labelShards)
		shards[shard] = append(shards[shard], label)
	}
	return emitGroups(shards, emit)
}

// distinctLabels drops the repeats of one shard, so that the plan sees each label once.
func distinctLabels(_ int, lists func(*[]byte) bool, emit func([]byte)) error {
	seen := map[string]bool{}
	return decodeAll(lists, func(list []string) error {
		var fresh []string
		for _, label := range list {
			if !seen[label] {
				seen[label], fresh = true, append(fresh, label)
			}
		}
		if len(fresh) == 0 {
			return nil
		}
		return emitValue(fresh, emit)
	})
}
