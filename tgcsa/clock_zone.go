package tgcsa

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// CheckZone returns an error that wraps [ErrOptions] unless name can be a
// [Clock.Zone]: empty, an IANA name such as Europe/Madrid, or an offset such as
// +02:00. A program for machines without zone files should import [time/tzdata].
func CheckZone(name string) error {
	_, err := loadZone(name)
	return err
}

// Location returns the clock's zone. It is UTC if there is none, or if
// [CheckZone] refuses it.
func (c Clock) Location() *time.Location { return c.zone().location }

func (c Clock) zone() *zone {
	z, err := loadZone(c.Zone)
	if err != nil {
		return utc
	}
	return z
}

// zone is a time zone with its offsets in a table, because package time parses
// a rule for each time past the last change that the zone's file lists.
type zone struct {
	name     string
	location *time.Location
	changes  []int64 // the Unix time from which each offset holds
	offsets  []int32
}

const (
	tableFrom, tableTo = -2208988800, 4102444800 // the years 1900 to 2099
	// farthest is the Unix time beyond which calendars are not computed: a billion years.
	farthest = 1 << 55
)

var (
	utc      = newZone("", time.UTC)
	zones    sync.Map // *zone by name
	lastZone atomic.Pointer[zone]
)

func loadZone(name string) (*zone, error) {
	if name == "" {
		return utc, nil
	}
	last := lastZone.Load()
	if last != nil && last.name == name {
		return last, nil
	}
	known, found := zones.Load(name)
	if !found {
		location := findLocation(name)
		if location == nil {
			return nil, fmt.Errorf("%w: %q is no time zone: give a name such as Europe/Paris, or an offset such as +02:00", ErrOptions, name)
		}
		known, _ = zones.LoadOrStore(name, newZone(name, location))
	}
	z := known.(*zone)
	lastZone.Store(z)
	return z, nil
}

// findLocation returns nil for an unknown name, and for the machine's own zone,
// which would make a file mean something else on the next machine.
func findLocation(name string) *time.Location {
	offset := regexp.MustCompile(`^(?:UTC|GMT)?([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?$`).FindStringSubmatch(name)
	switch {
	case offset != nil:
		hours, _ := strconv.Atoi(offset[1] + offset[2])
		minutes, _ := strconv.Atoi(offset[1] + "0" + offset[3])
		return time.FixedZone(name, hours*3600+minutes*60)
	case strings.EqualFold(name, "Z"), strings.EqualFold(name, "UTC"):
		return time.UTC
	case name == "Local", name == "localtime", !regexp.MustCompile(`^[\w+-]+(/[\w+-]+)*$`).MatchString(name):
		return nil
	}
	location, _ := time.LoadLocation(name)
	return location
}

func newZone(name string, location *time.Location) *zone {
	z := &zone{name: name, location: location}
	for unix := int64(tableFrom); unix < tableTo; {
		at := time.Unix(unix, 0).In(location)
		_, offset := at.Zone()
		if len(z.offsets) == 0 || z.offsets[len(z.offsets)-1] != int32(offset) {
			z.changes, z.offsets = append(z.changes, unix), append(z.offsets, int32(offset))
		}
		_, end := at.ZoneBounds()
		switch {
		case end.IsZero():
			return z
		case end.Unix() > unix:
			unix = end.Unix()
		default: // ZoneBounds stands still on the last day of a leap year
			unix += secondsPerDay
		}
	}
	return z
}

// offset returns the seconds by which the zone is ahead of UTC at a Unix time.
func (z *zone) offset(unix int64) int64 {
	if unix < -farthest || unix > farthest {
		return 0
	}
	if unix < tableFrom || unix >= tableTo {
		_, offset := time.Unix(unix, 0).In(z.location).Zone()
		return int64(offset)
	}
	next, _ := slices.BinarySearch(z.changes, unix+1)
	return int64(z.offsets[next-1])
}

// midnight returns the first Unix time whose local date is the given day or later.
func (z *zone) midnight(day int64) int64 {
	local, _, fits := mulAddDiv(day, secondsPerDay, 0, 1)
	if !fits || local < -farthest || local > farthest {
		return local
	}
	before, after := z.offset(local-secondsPerDay), z.offset(local+secondsPerDay)
	if before == after || z.offset(local-before) == before {
		return local - before
	}
	// The clocks changed before midnight came, and may have jumped over it.
	early, late := local-after, local-before
	for early < late {
		middle := early + (late-early)/2
		if z.offset(middle) == before {
			early = middle + 1
		} else {
			late = middle
		}
	}
	return early
}

// day returns the last day that has begun at a Unix time, and whether it begins
// just then. It never falls, even where the clocks go back over midnight.
func (z *zone) day(unix int64) (day int64, begins bool) {
	offset := z.offset(unix)
	day, rest, _ := mulAddDiv(unix+offset, 1, 0, secondsPerDay)
	if unix < -farthest || unix > farthest || z.offset(unix-secondsPerDay) == offset {
		return day, rest == 0
	}
	if z.midnight(day+1) <= unix {
		day++
	}
	return day, z.midnight(day) == unix
}

// appendTime writes t in RFC 3339. That has no seconds in an offset, so the
// local mean times of old are cut to minutes, which keeps the instant right.
func (z *zone) appendTime(dst []byte, t Time) []byte {
	minutes := z.offset(t.Whole) / 60
	dst = time.Unix(t.Whole+minutes*60, int64(t.Nanos)).UTC().AppendFormat(dst, time.RFC3339Nano)
	if minutes == 0 {
		return dst
	}
	sign := byte('+')
	if minutes < 0 {
		sign, minutes = '-', -minutes
	}
	h, m := byte(minutes/60), byte(minutes%60)
	return append(dst[:len(dst)-len("Z")], sign, '0'+h/10, '0'+h%10, ':', '0'+m/10, '0'+m%10)
}
