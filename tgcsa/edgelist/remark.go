package edgelist

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// An index's remark is a URL query. It has the flags of the build that give times
// and labels their meaning, so that an append can tell if it differs, and where
// the build found each kept column that had another name or none.

const keptPrefix = "keep."

// rememberedFlags returns the values of those flags that were given.
func rememberedFlags(o Options, built tgcsa.Options) map[string]string {
	flags := map[string]string{
		"tz": o.Zone, "time-unit": o.TimeUnit, "time-format": o.TimeFormat, "missing-end": o.MissingEnd, "open-from": o.OpenFrom,
		"bipartite": strings.Trim(strings.Join(o.Bipartite[:], ","), ","),
	}
	for flag, given := range map[string]bool{"end-inclusive": built.EndInclusive, "integer-ids": o.IntegerIDs} {
		if given {
			flags[flag] = "true"
		}
	}
	maps.DeleteFunc(flags, func(_, value string) bool { return value == "" })
	return flags
}

// Remark returns what [Load] gives to [tgcsa.Builder.SetRemark] after the rows so
// far, for an index that is built with those options.
func (r *Reader) Remark(built tgcsa.Options) string {
	remark := url.Values{}
	for flag, value := range rememberedFlags(r.options, built) {
		remark.Set(flag, value)
	}
	for name, column := range r.keptSources {
		remark.Set(keptPrefix+name, column)
	}
	return remark.Encode()
}

// parseRemark passes over whatever another program has put there.
func parseRemark(remark string) url.Values {
	values, _ := url.ParseQuery(remark)
	return values
}

func keptBefore(remark string) map[string]string {
	columns := map[string]string{}
	for key, values := range parseRemark(remark) {
		name, isKept := strings.CutPrefix(key, keptPrefix)
		if isKept {
			columns[name] = values[0]
		}
	}
	return columns
}

// compareFlags notes where an append's flags are not the build's.
func compareFlags(remark string, given map[string]string) (n notes) {
	spell := func(flag, value string) string { return strings.TrimSuffix("--"+flag+" "+shellWord(value), " true") }
	built := parseRemark(remark)
	for _, flag := range []string{"tz", "time-unit", "time-format", "end-inclusive", "missing-end", "open-from", "bipartite", "integer-ids"} {
		was, is := built.Get(flag), given[flag]
		n.add(was != "" && is == "", "the build had %s, and this append does not", spell(flag, was))
		n.add(was != "" && is != "" && was != is, "the build had %s, and this append has %s", spell(flag, was), spell(flag, is))
		n.add(was == "" && is != "", "this append has %s, which the index does not record for its build", spell(flag, is))
	}
	return n
}

// placeKept returns the builder's kept columns, each as the options give it if they do.
func placeKept(built, given []string) ([]string, error) {
	placed, names := slices.Clone(built), make([]string, len(built))
	for i, item := range built {
		names[i] = strings.TrimSuffix(item, textSuffix)
	}
	for _, item := range given {
		k := parseKeep(item)
		at := slices.Index(names, k.name)
		if at < 0 {
			return nil, fmt.Errorf("%w: --keep %q: the index keeps no such column, and only a new build can add one; it keeps %q", tgcsa.ErrOptions, k.name, names)
		}
		if k.column != "" {
			placed[at] += "=" + k.column
		}
	}
	return placed, nil
}
