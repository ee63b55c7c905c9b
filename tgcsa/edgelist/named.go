package edgelist

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

// planNamed works out the columns of a format that always names them.
func (in *input) planNamed(o *Options, named rowreader.Named) error {
	if len(named.Names()) == 0 {
		return errNoRows
	}
	in.addFields(o, named)
	in.header, in.unit = newHeader(named.Names()), named.Unit()
	if err := in.planByHeader(o); err != nil {
		return withFields(err, named.Fields())
	}
	if err := named.Select(in.needed()); err != nil {
		return in.adviseField(err)
	}
	for r, position := range in.at {
		in.typed[r] = named.Dated(position)
	}
	switch file := named.(type) {
	case *rowreader.JSON:
		file.Late = func(name string) error { return in.addKey(o, name) }
	case *rowreader.GEXF:
		file.OneWay = o.Undirected
	}
	in.Table = rowreader.Spread(named, rowreader.Roles{
		Source: in.at[source], Target: in.at[target], Start: in.at[start], Duration: in.at[duration],
		Others: []int{in.at[end], in.at[weight], in.at[op]},
		Advise: in.adviseField,
	})
	return nil
}

// addFields makes columns of the nested fields that the options name. Others
// are no columns, so that from.id is never guessed to be the source.
func (in *input) addFields(o *Options, named rowreader.Named) {
	_, isJSON := named.(*rowreader.JSON)
	names, kept := in.namedColumns(o, newHeader(named.Names()))
	for _, name := range names {
		if slices.Contains(named.Names(), name) {
			continue
		}
		fields := named.Fields()
		at := slices.Index(fields, name)
		if at < 0 {
			at = slices.IndexFunc(fields, func(field string) bool { return strings.EqualFold(field, name) })
		}
		// The first objects need not have every key: open contacts may leave their end out.
		outer, _, _ := strings.Cut(name, ".")
		mayComeLate := isJSON && (slices.Contains(named.Names(), outer) || name == o.End || name == o.Duration || slices.Contains(kept, name))
		switch {
		case at >= 0 && !slices.Contains(named.Names(), fields[at]):
			named.Add(fields[at])
		case mayComeLate && newHeader(named.Names()).named(name) == nil:
			named.Add(name)
		}
	}
}

func quotedList(names []string) string {
	const most = 40
	var list []string
	for _, name := range names[:min(len(names), most)] {
		list = append(list, rowreader.Quote(name))
	}
	return strings.Join(list, ", ")
}

// withFields adds what else could be named to an error that lists the columns.
func withFields(err error, fields []string) error {
	if len(fields) == 0 {
		return err
	}
	return fmt.Errorf("%w\na column may also be one of the fields: %s", err, quotedList(fields))
}

// adviseField adds the flag that settles an object in the place of a value.
func (in *input) adviseField(err error) error {
	object, found := errors.AsType[*rowreader.ObjectError](err)
	if !found || len(object.Fields) == 0 {
		return err
	}
	if strings.HasSuffix(object.Fields[0], ".0") {
		return fmt.Errorf("%w: it seems to hold a whole column, by row number; write an object for each row, as to_json(orient=\"records\") of pandas does", err)
	}
	flag := "keep"
	if r := slices.Index(in.at[:], object.Column); r >= 0 {
		flag = role(r).String()
	}
	likely := max(0, slices.IndexFunc(object.Fields, func(field string) bool { return strings.EqualFold(field, object.Name+".id") }))
	return fmt.Errorf("%w: name a field inside it, as with --%s %s\nits fields are: %s", err, flag, shellWord(object.Fields[likely]), quotedList(object.Fields))
}

// shellWord quotes a name if a shell or a terminal would change it.
func shellWord(name string) string {
	quoted := rowreader.Quote(name)
	switch {
	case quoted != `"`+strings.ReplaceAll(name, `\`, `\\`)+`"` || strings.Contains(name, "'"):
		return quoted
	case strings.ContainsAny(name, " $&|;<>()*?[]{}#~!`\\"):
		return "'" + name + "'"
	}
	return name
}

// addKey takes a JSON key that first appears late in the file.
func (in *input) addKey(o *Options, name string) error {
	in.header.names, in.header.normal = append(in.header.names, name), append(in.header.normal, normalName(name))
	if !isCalled(normalName(name), slices.Concat(endNames, durationNames)...) || o.Want != Contacts || in.at.has(end) || in.at.has(duration) || in.at.has(op) {
		return nil
	}
	return fmt.Errorf("the key %s first appears after rows that were read as points: give --end %[1]s, or --duration if it is one, to read those as open", rowreader.Quote(name))
}

// formatDoubt returns what only a whole workbook or JSON file can say against its reading.
func (in *input) formatDoubt() error {
	if in.CountsDays(in.at[start], in.at[duration]) {
		return fmt.Errorf("the durations in %s look like fractions of a day, and as plain numbers they would be seconds: give the column the format [h]:mm:ss in the workbook, or store seconds",
			in.header.describe(in.at[duration]))
	}
	named, ok := in.Table.(rowreader.Named)
	if !ok {
		return nil
	}
	for r, position := range in.at {
		if !named.Seen(position) {
			return in.header.ask("--%s: no %s has the key %s", role(r), in.unit, in.header.describe(position))
		}
	}
	for _, column := range in.kept {
		if !named.Seen(column.position) {
			return in.header.ask("it lacks the kept column %q: no %s has that key", column.name, in.unit)
		}
	}
	return nil
}
