package tgcsa

// CountsDays reports whether a tick is a whole number of days. Such ticks are
// dates: they print without a time, and begin at midnight in the clock's zone.
func (c Clock) CountsDays() bool {
	return c.Dates && c.Decimals == 0 && c.step()%secondsPerDay == 0
}

// followsCalendar reports whether ticks may differ from multiples of their length.
func (c Clock) followsCalendar() bool { return c.Zone != "" && c.CountsDays() }

// Day returns the date on which a tick of a clock of dates starts, in the
// clock's zone, as a number of days since 1970-01-01.
func (c Clock) Day(tick int64) int64 {
	if c.CountsDays() {
		day, _, _ := mulAddDiv(tick, c.step()/secondsPerDay, 0, 1)
		return day
	}
	day, _ := c.zone().day(c.Time(tick).Whole)
	return day
}

// Midnight returns the time at which a date begins in the clock's zone. The
// date is a number of days since 1970-01-01.
func (c Clock) Midnight(day int64) Time { return Time{Whole: c.zone().midnight(day)} }

func (c Clock) floorToDays(t Time) (tick int64, exact bool) {
	day, begins := c.zone().day(t.Whole)
	tick, rest, _ := mulAddDiv(day, 1, 0, c.step()/secondsPerDay)
	return tick, begins && rest == 0 && t.Nanos == 0
}
