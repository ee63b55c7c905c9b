package edgelist

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// fileColumn names the date, or else the number, in a file's name.
const fileColumn = "@file"

// The patterns are compiled on first use, so that a query does not wait for them.
var (
	dayInName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:^|\D)((?:1[6-9]|2[01])\d\d)[-_.]?(\d\d)[-_.]?(\d\d)` +
			`(?:T(\d\d)(?:[-_:.]?(\d\d)(?:[-_:.]?(\d\d))?)?|[-_ ](\d\d)[-_:.](\d\d)(?:[-_:.](\d\d))?|[-_ ]?(\d\d)(\d\d)(\d\d))?(?:\D|$)`)
	})
	monthInName  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\D*((?:1[6-9]|2[01])\d\d)[-_](0[1-9]|1[0-2])\D*$`) })
	numberInName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d+(\.\d+)?`) })
	extensions   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(\.[A-Za-z]+|\.bz2|\.lz4)+$`) })
)

// stem is a file's own name, also inside an archive, without its extensions.
func stem(name string) string {
	base := path.Base(filepath.ToSlash(name))
	_, member, _ := strings.Cut(base, ":")
	if strings.Contains(strings.TrimSuffix(base, member), ".") {
		base = cmp.Or(member, base)
	}
	return extensions().ReplaceAllString(base, "")
}

// dateInName returns the date in a name, as RFC 3339 without a zone.
func dateInName(name string) (date string, found bool) {
	month := monthInName().FindStringSubmatch(name)
	if month != nil {
		return month[1] + "-" + month[2] + "-01", true
	}
	parts := slices.DeleteFunc(dayInName().FindStringSubmatch(name), func(part string) bool { return part == "" })
	if parts == nil {
		return "", false
	}
	date = strings.Join(parts[1:4], "-")
	timed := date + "T" + strings.Join(append(parts[4:], "00", "00", "00")[:3], ":")
	if _, err := new(timetext.Dates).ParseAny(timed); err == nil && len(parts) > 4 {
		return timed, true
	}
	_, err := new(timetext.Dates).ParseAny(date)
	return date, err == nil
}

// timeInName derives the column @file. Of several numbers, it takes the one by
// which the name differs from that of the file beside it.
func (in *input) timeInName() (position int, err error) {
	name := stem(in.Name)
	date, found := dateInName(name)
	if !hasDigit([]byte(name)) {
		date, found = dateInName(path.Base(path.Dir(filepath.ToSlash(in.Name))))
	}
	if found {
		return in.derive(derived{name: "the date in the file's name", value: []byte(date), dated: true}), nil
	}
	numbers := numberInName().FindAllString(name, -1)
	others := numberInName().FindAllString(stem(in.neighbour), -1)
	var differing []string
	for i, number := range numbers {
		if len(others) != len(numbers) || len(numbers) == 1 || others[i] != number {
			differing = append(differing, number)
		}
	}
	if len(numbers) == 0 {
		return absent, fmt.Errorf("%s: its name has no date and no number: rename it, or leave it out", fileColumn)
	}
	if len(differing) != 1 {
		return absent, fmt.Errorf("%s: its name has several numbers and no date with the year first: rename it to hold one number, or a date such as 2024-01-15", fileColumn)
	}
	return in.derive(derived{name: "the number in the file's name", value: []byte(differing[0])}), nil
}

// adviseFileColumn ends a message about a file with no time.
func (in *input) adviseFileColumn() string {
	trial := input{File: in.File, neighbour: in.neighbour}
	if _, err := trial.timeInName(); err != nil {
		return ""
	}
	return fmt.Sprintf("\nif each file is a snapshot, --time %s takes %s", fileColumn, trial.derived[0].name)
}
