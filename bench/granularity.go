package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// granularity shows what coarser ticks save. If a tick is a second, they are a
// minute, an hour and a day.
func (r *run) granularity(ctx context.Context) error {
	path := filepath.Join(r.dir, "coarse.tg")
	return r.eachDataset(ctx, func(d *dataset) error {
		rows := [][]string{append([]string{"ticks", "contacts left"}, indexfile.Layouts()...)}
		for _, ticks := range []string{"1", "60", "3600", "86400"} {
			row := []string{ticks, ""}
			for _, layout := range indexfile.Layouts() {
				// Rounding makes overlaps, and merging those is most of the saving.
				options := tgcsa.Options{Layout: layout, Granularity: ticks, Merge: true}
				ix, err := buildIndex(ctx, path, options, func(b *tgcsa.Builder) error { return addNumbered(b, d.all) })
				if err != nil {
					return err
				}
				size, err := fileSize(path)
				row[1] = fmt.Sprint(ix.Len())
				if err := errors.Join(err, ix.Close()); err != nil {
					return err
				}
				row = append(row, fmt.Sprintf("%.1f", float64(8*size)/float64(len(d.contacts))))
			}
			rows = append(rows, row)
		}
		fmt.Fprintf(r.out, "\n%s: bits for each of the %d contacts, after --granularity and --merge\n", d.name, len(d.contacts))
		return r.table(rows)
	})
}
