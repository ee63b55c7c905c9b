package edgelist

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

const textSuffix = ":text"

// keepSpec is an item of [Options.Keep].
type keepSpec struct {
	name, column string // the column is empty if it has that name
	text         bool
}

func parseKeep(item string) (k keepSpec) {
	item, last := strings.CutSuffix(strings.TrimSpace(item), textSuffix)
	k.name, k.column, _ = strings.Cut(item, "=")
	k.name, k.text = strings.CutSuffix(k.name, textSuffix)
	k.text = k.text || last
	return k
}

// KeptNames returns [Options.Keep] as [tgcsa.Options] takes it: without the columns after "=".
func (o Options) KeptNames() (names []string) {
	for _, item := range o.Keep {
		k := parseKeep(item)
		if k.text {
			k.name += textSuffix
		}
		names = append(names, k.name)
	}
	return names
}

func (o Options) checkKeep() error {
	for _, item := range o.Keep {
		k := parseKeep(item)
		position, err := strconv.Atoi(k.column)
		switch {
		case k.name == "" || k.column == "" && strings.Contains(item, "="):
			return fmt.Errorf("--keep %q: write NAME, NAME=POSITION or NAME:text", item)
		case err == nil && position < 1:
			return fmt.Errorf("--keep %q: positions count from 1", item)
		}
	}
	return nil
}

// keptColumn is where a file has the values of a kept column.
type keptColumn struct {
	name         string
	position     int
	decimalComma bool // 1,5 is a number
}

func (in *input) planKept(o *Options) error {
	in.kept = nil
	for _, item := range o.Keep {
		k := parseKeep(item)
		position, err := in.findKept(k, o.keptBefore[k.name])
		if err != nil {
			return err
		}
		in.kept = append(in.kept, keptColumn{k.name, position, !k.text && in.mayHaveDecimalCommas(position)})
	}
	return nil
}

// findKept looks for a kept column where the options say, else where the
// index's build found it, else by its name.
func (in *input) findKept(k keepSpec, before string) (int, error) {
	if k.column != "" {
		return in.resolve("keep", k.column)
	}
	_, notPosition := strconv.Atoi(before)
	if before != "" && (notPosition != nil || in.header == nil) {
		position, err := in.resolve("keep", before)
		if err == nil {
			return position, nil
		}
	}
	var found []int
	if in.header != nil {
		found = in.header.named(k.name)
	}
	if len(found) == 1 {
		return found[0], nil
	}
	position := in.folder(k.name, normalName(k.name))
	_, notNumber := strconv.Atoi(k.name)
	switch {
	case found == nil && position != absent:
		return position, nil
	case notNumber == nil:
		return absent, fmt.Errorf("--keep %s: a kept column needs a name, as in --keep cost=%[1]s", k.name)
	case in.header == nil:
		return absent, fmt.Errorf("it has no header, so give the place of the kept column %q, as in --keep %s=%d", k.name, safeName(k.name), in.width)
	case found == nil:
		return absent, in.header.ask("it lacks the kept column %q; if it has another name here, give --keep %s=POSITION", k.name, safeName(k.name))
	}
	return absent, in.header.ask("%d columns have the name %q: choose with --keep %s=%d", len(found), k.name, safeName(k.name), found[0]+1)
}

// keptSources says where the kept columns were that did not go by their own names.
func (in *input) keptSources() map[string]string {
	sources := map[string]string{}
	for _, column := range in.kept {
		switch {
		case column.position >= firstDerived:
		case in.header == nil:
			sources[column.name] = strconv.Itoa(column.position + 1)
		case column.position < len(in.header.names) && in.header.names[column.position] != column.name:
			sources[column.name] = in.header.names[column.position]
		}
	}
	return sources
}

// mayHaveDecimalCommas reports whether a column between semicolons starts with numbers that have no point.
func (in *input) mayHaveDecimalCommas(position int) bool {
	return in.text != nil && in.text.Delimiter() == ';' && !slices.ContainsFunc(in.sample, func(row *rowreader.Record) bool {
		n, err := timetext.ParseNumber(row.Text(position), 0)
		return n.Mark == '.' || err != nil && !timetext.IsMissing(row.Text(position)) && row.Text(position) != "-"
	})
}

// value returns what a cell of a kept column stands for.
func (r *Reader) value(column *keptColumn, cell []byte) []byte {
	cell = r.in.Label(cell)
	if !column.decimalComma {
		return cell
	}
	n, err := timetext.ParseNumber(rowreader.View(cell), 0)
	if err != nil || n.Mark != ',' {
		return cell
	}
	r.in.found.decimalCommas = true
	value := r.hold(cell)
	value[bytes.IndexByte(value, ',')] = '.'
	return value
}
