package view

import (
	"slices"
	"time"
)

// Period is a unit of the calendar. The zero Period is none.
type Period uint8

// The periods. A week starts on Monday, and a quarter in January, April, July or October.
const (
	Day Period = iota + 1
	Week
	Month
	Quarter
	Year
)

var periodNames = []string{Day: "day", Week: "week", Month: "month", Quarter: "quarter", Year: "year"}

const (
	secondsPerDay = 86400
	firstMonday   = 4 // 1970-01-05, in days since 1970
)

// ParsePeriod reads "day", "week", "month", "quarter" or "year".
func ParsePeriod(name string) (p Period, ok bool) {
	at := max(slices.Index(periodNames, name), 0)
	return Period(at), at > 0
}

// String returns the name that [ParsePeriod] reads.
func (p Period) String() string {
	if p > Year {
		return ""
	}
	return periodNames[p]
}

func (p Period) months() int64 { return [...]int64{Month: 1, Quarter: 3, Year: 12}[p] }

func (p Period) fewestDays() int64 {
	return [...]int64{Day: 1, Week: 7, Month: 28, Quarter: 90, Year: 365}[p]
}

// number counts the periods up to the one that holds a day. Days are counted from 1970.
func (p Period) number(day int64) int64 {
	if p < Month {
		return floorDiv(day-firstMonday, p.fewestDays())
	}
	year, month, _ := time.Unix(day*secondsPerDay, 0).UTC().Date()
	return floorDiv(int64(year)*12+int64(month-time.January), p.months())
}

// firstDay is the inverse of number.
func (p Period) firstDay(number int64) int64 {
	if p < Month {
		return number*p.fewestDays() + firstMonday
	}
	months := number * p.months()
	month := time.January + time.Month(remainder(months, 12))
	return time.Date(int(floorDiv(months, 12)), month, 1, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay
}

// after returns the day one period later. A month after 31 January is 1 March.
func (p Period) after(day int64) int64 {
	if p < Month {
		return day + p.fewestDays()
	}
	month := Month.number(day)
	later := month + p.months()
	return min(Month.firstDay(later)+day-Month.firstDay(month), Month.firstDay(later+1))
}

func floorDiv(t, step int64) int64 { return (t - remainder(t, step)) / step }

// remainder is t modulo a positive step, and never negative.
func remainder(t, step int64) int64 {
	if t%step < 0 {
		return t%step + step
	}
	return t % step
}
