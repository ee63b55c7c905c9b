package main

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"hash/crc32"
	"io"

	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

const (
	// Rows travel in blocks, since a runner's cost is mostly for each element.
	blockRows   = 1 << 15
	labelShards = 64
	// samplesPerSegment sets how evenly the spans come out.
	samplesPerSegment = 128
)

// block is some rows, with exact times and labels of its own.
type block struct {
	Labels []string
	Rows   []blockRow
}

type blockRow struct {
	Source, Target uint32 // positions in Labels
	Start, End     tgcsa.Time
	Open           bool
}

// survey is what the plan needs to know of some files.
type survey struct {
	Name             string
	Rows, ZeroLength int64
	Clock            tgcsa.Clock
	HasEnds          bool
	Starts           []tgcsa.Time // a regular sample
	Report           string
}

// Elements cross the runner as bytes, so that labels need not be UTF-8.
func encode(value any) ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(value)
	return data.Bytes(), err
}

func decode[T any](data []byte) (value T, err error) {
	err = gob.NewDecoder(bytes.NewReader(data)).Decode(&value)
	return value, err
}

// decodeAll visits each element that a Beam iterator gives.
func decodeAll[T any](next func(*[]byte) bool, visit func(T) error) error {
	for data := []byte(nil); next(&data); {
		value, err := decode[T](data)
		if err == nil {
			err = visit(value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readFn reads files into blocks, their labels by shard, and a survey.
type readFn struct{ Step }

func (fn *readFn) ProcessElement(ctx context.Context, paths []string, emitBlock func([]byte), emitLabels func(int, []byte), emitSurvey func([]byte)) error {
	return fn.Job.attempt(ctx, func(ctx context.Context) error { return fn.read(ctx, paths, emitBlock, emitLabels, emitSurvey) })
}

func (fn *readFn) read(ctx context.Context, paths []string, emitBlock func([]byte), emitLabels func(int, []byte), emitSurvey func([]byte)) error {
	reading := fn.config.reading
	reading.Open = func(path string) (io.ReadCloser, error) { return open(ctx, path) }
	reader, err := edgelist.NewReader(ctx, paths, reading)
	if err != nil {
		return err
	}
	defer reader.Close()
	s := survey{Name: paths[0]}
	for more := true; more; {
		b, err := fn.readBlock(reader, &s)
		if more = !errors.Is(err, io.EOF); more && err != nil {
			return err
		}
		data, err := encode(b)
		if err != nil {
			return err
		}
		emitBlock(data)
		if err := shardLabels(b.Labels, emitLabels); err != nil {
			return err
		}
	}
	s.Clock, s.Report = reader.Clock(), reader.Report().String()
	data, err := encode(s)
	emitSurvey(data)
	return err
}

func (fn *readFn) readBlock(reader *edgelist.Reader, s *survey) (b block, err error) {
	var set labels.Set
	number := func(label []byte) uint32 {
		id, addErr := set.Add(string(label))
		if err = errors.Join(err, addErr); int(id) == len(b.Labels) {
			b.Labels = append(b.Labels, string(label))
		}
		return id
	}
	// The labels bound a block's size as well, since each may be 64 KiB.
	for len(b.Rows) < blockRows && set.Memory() < 16<<20 && err == nil {
		var row *edgelist.Row
		if row, err = reader.Next(); err != nil {
			break
		}
		r := blockRow{number(row.Source), number(row.Target), row.Start, row.End, row.Open}
		if row.Point {
			r.End = r.Start
		} else if s.HasEnds = true; r.End == r.Start && !r.Open {
			s.ZeroLength++
		}
		if s.Rows%int64(fn.config.sampleStride()) == 0 {
			s.Starts = append(s.Starts, r.Start)
		}
		b.Rows, s.Rows = append(b.Rows, r), s.Rows+1
	}
	return b, err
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

func emitGroups[T any](byKey map[int]T, emit func(int, []byte)) error {
	for key, value := range byKey {
		data, err := encode(value)
		if err != nil {
			return err
		}
		emit(key, data)
	}
	return nil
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
		data, err := encode(fresh)
		emit(data)
		return err
	})
}
