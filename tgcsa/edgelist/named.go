package edgelist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

func (in *input) planNamed(o *Options, named rowreader.Named) error {
	if file, ok := named.(*rowreader.JSON); ok {
		// Open contacts may leave their end out, so the first lines need not have its key.
		if key := cmp.Or(o.End, o.Duration); strings.Trim(key, "0123456789") != "" && newHeader(file.Names()).named(key) == nil {
			file.AddKey(key)
		}
	}
	in.header = newHeader(named.Names())
	if err := in.planByHeader(o); err != nil {
		return err
	}
	if err := named.Select(slices.DeleteFunc(slices.Clone(in.at[:]), func(position int) bool { return position == absent })); err != nil {
		return err
	}
	switch file := named.(type) {
	case *rowreader.Parquet:
		in.unit = "row"
		for r, position := range in.at {
			in.typed[r] = file.Dated(position)
		}
	case *rowreader.JSON:
		file.Late = func(name string) error { return in.addKey(o, name) }
	}
	return nil
}

// addKey takes a JSON key that first appears late in the file.
func (in *input) addKey(o *Options, name string) error {
	in.header.names, in.header.normal = append(in.header.names, name), append(in.header.normal, normalName(name))
	if !isCalled(normalName(name), slices.Concat(endNames, durationNames)...) || o.Want != Contacts || in.at.has(end) || in.at.has(duration) || in.at.has(op) {
		return nil
	}
	return fmt.Errorf("the key %s first appears after rows that were read as points: give --end %[1]s, or --duration if it is one, to read those as open", rowreader.Quote(name))
}

// missingKey reports a column that no object of a whole JSON file had.
func (in *input) missingKey() error {
	if file, ok := in.Table.(*rowreader.JSON); ok {
		for r, position := range in.at {
			if position != absent && !file.Seen(position) {
				return in.header.ask("--%s: no line has the key %s", role(r), in.header.describe(position))
			}
		}
	}
	return nil
}
