package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
)

// joinFn runs once, and publishes only if the segments account for every row.
// A second attempt writes the same bytes again.
type joinFn struct{ Planned }

func (fn *joinFn) ProcessElement(ctx context.Context, encodedPlan []byte, encodedSegments, edgeCounts func(*[]byte) bool) error {
	return fn.Job.attempt(ctx, func(ctx context.Context) error { return fn.join(ctx, encodedPlan, encodedSegments, edgeCounts) })
}

func (fn *joinFn) join(ctx context.Context, encodedPlan []byte, encodedSegments, edgeCounts func(*[]byte) bool) error {
	if err := fn.load(ctx, encodedPlan); err != nil {
		return err
	}
	var segments []segment
	var contacts, absorbed int64
	err := decodeAll(encodedSegments, func(s segment) error {
		segments, contacts, absorbed = append(segments, s), contacts+int64(s.Contacts), absorbed+s.Absorbed
		return nil
	})
	if err != nil {
		return err
	}
	var all edgeCount
	err = decodeAll(edgeCounts, func(shard edgeCount) error {
		all = edgeCount{all.Edges + shard.Edges, all.Rows + shard.Rows}
		return nil
	})
	if err != nil {
		return err
	}
	if all.Rows != fn.plan.Rows {
		return fmt.Errorf("%w: the edges of %d of %d rows were counted", errIncomplete, all.Rows, fn.plan.Rows)
	}
	if contacts+absorbed != fn.plan.Rows {
		return fmt.Errorf("%w: the segments hold %d of %d rows", errIncomplete, contacts+absorbed, fn.plan.Rows)
	}
	slices.SortFunc(segments, func(a, b segment) int { return cmp.Or(a.Span-b.Span, a.Part-b.Part) })
	report := fmt.Sprintf("%swrote %s: %d contacts, %d vertices, %d segments", fn.plan.Report, fn.config.output, contacts, fn.dictionary.Len(), len(segments))
	return fn.Job.whileLive(func() error {
		if err := put(ctx, fn.Job.reportPath(), strings.NewReader(report), int64(len(report))); err != nil {
			return err
		}
		return fn.publish(ctx, segments, all.Edges)
	})
}

func (fn *joinFn) publish(ctx context.Context, segments []segment, edges int64) error {
	if isLocal(fn.config.output) {
		return fn.write(ctx, fn.config.output, segments, edges)
	}
	// The header is written last, which an object store does not allow.
	dir, err := os.MkdirTemp("", "tgcsa-beam")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "index.tg")
	if err := fn.write(ctx, path, segments, edges); err != nil {
		return err
	}
	index, err := os.Open(path)
	if err != nil {
		return err
	}
	defer index.Close()
	info, err := index.Stat()
	if err != nil {
		return err
	}
	return put(ctx, fn.config.output, index, info.Size())
}

func (fn *joinFn) write(ctx context.Context, path string, segments []segment, edges int64) error {
	dictionary, err := fn.plan.Dictionary.load(ctx)
	if err != nil {
		return err
	}
	// The driver has checked --force. By now a file there may be an earlier attempt's.
	w, err := container.Create(path, container.Index, container.Replace)
	if err != nil {
		return err
	}
	defer w.Close()
	if err := errors.Join(indexfile.WriteSettings(w, fn.plan.Settings), indexfile.WriteLabels(w, dictionary, fn.dictionary.Len())); err != nil {
		return err
	}
	for _, s := range segments {
		data, err := s.File.load(ctx)
		if err != nil {
			return err
		}
		encoded, err := decode[indexfile.Encoded](data)
		if err != nil {
			return err
		}
		if err := cmp.Or(ctx.Err(), encoded.Write(w, 0)); err != nil {
			return err
		}
	}
	if err := indexfile.WriteOverview(w, edges); err != nil {
		return err
	}
	return w.Commit()
}
