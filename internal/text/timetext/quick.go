package timetext

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/tgcsa/tgcsa/internal/bits/digits"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// This file reads the commonest spellings eight bytes at a time. Each function
// gives what the general one would, or else declines and changes nothing.

const secondsPerDay = 86400

var powersOfTen = [maxDecimals + 1]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

// Digits reads a number that is nothing but digits. It looks past the end of a
// short cell, and declines if the cell's capacity is under eight bytes.
func Digits(cell []byte) (n int64, ok bool) {
	size := uint(len(cell))
	if size-1 >= 19 || cap(cell) < 8 {
		return 0, false
	}
	head := (binary.LittleEndian.Uint64(cell[:8]) ^ digits.Zeros) << (-size & 7 * 8)
	if size <= 8 {
		return int64(digits.Eight(head)), digits.AboveNine(head) == 0
	}
	tail := binary.LittleEndian.Uint64(cell[size-8:]) ^ digits.Zeros
	value, wrong := digits.Eight(head), digits.AboveNine(head)|digits.AboveNine(tail)
	if size > 16 {
		middle := binary.LittleEndian.Uint64(cell[size-16:]) ^ digits.Zeros
		value, wrong = value*1e8+digits.Eight(middle), wrong|digits.AboveNine(middle)
	}
	value = value*1e8 + digits.Eight(tail)
	return int64(value), wrong == 0 && value <= math.MaxInt64
}

// Decimal reads digits, a point and up to nine more. It declines as [Digits] does.
func Decimal(cell []byte) (at tgcsa.Time, ok bool) {
	point := len(cell) - 1
	for point > 0 && cell[point] != '.' {
		point--
	}
	decimals := len(cell) - 1 - point
	if point <= 0 || decimals > maxDecimals {
		return at, false
	}
	whole, wholeOK := Digits(cell[:point])
	fraction, ok := Digits(cell[point+1:])
	return tgcsa.Time{Whole: whole, Nanos: int32(uint64(fraction) * powersOfTen[maxDecimals-decimals])}, ok && wholeOK
}

// Days remembers the days that dates have named, for one zone and one goroutine.
type Days [1024]knownDay

type knownDay struct {
	yearMonth uint64 // the text "2024-01-"
	day       uint16 // the text "15"
	steady    bool   // the clocks do not change near it
	offset    int32
	midnight  int64 // in UTC
}

// learn fills in the day that text starts with, if it is one.
func (k *knownDay) learn(text string, zone *time.Location) bool {
	s := scanner{rest: text[:len(time.DateOnly)]}
	s.year = s.number(4, 4)
	s.require(s.skip("-") != 0)
	s.month = s.number(2, 2)
	s.require(s.skip("-") != 0)
	s.day = s.number(2, 2)
	if s.failed || !s.valid() {
		return false
	}
	k.midnight = time.Date(s.year, time.Month(s.month), s.day, 0, 0, 0, 0, time.UTC).Unix()
	k.offset, k.steady = 0, true
	if zone != nil {
		k.offset = int32(offsetAt(zone, k.midnight))
		for _, days := range [...]int64{-1, 1, 2} {
			k.steady = k.steady && offsetAt(zone, k.midnight+days*secondsPerDay) == int64(k.offset)
		}
	}
	return true
}

func word(text string) uint64 {
	_ = text[7]
	return uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 |
		uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56
}

// ParseISO reads 2024-01-15, with or without a time such as T15:18:07.25+01:00 or
// " 15:18". It declines unless [Dates.Days] is set.
func (d *Dates) ParseISO(text string) (at tgcsa.Time, ok bool) {
	if len(text) < len(time.DateOnly) || text[4] != '-' || d.Days == nil {
		return at, false
	}
	yearMonth, day := word(text), uint16(text[8])|uint16(text[9])<<8
	known := &d.Days[(yearMonth>>16+uint64(day)<<48)*0x9E3779B97F4A7C15>>54]
	if known.yearMonth != yearMonth || known.day != day {
		if !known.learn(text, d.Zone) {
			return at, false
		}
		known.yearMonth, known.day = yearMonth, day
	}
	var clock uint64 // the digits of "15:18:07"
	var rest string
	const midnight = 0x30303A30303A3030
	switch {
	case len(text) == len(time.DateOnly):
	case text[10] != 'T' && text[10] != ' ':
		return at, false
	case len(text) >= len(time.DateTime):
		clock, rest = word(text[11:])^midnight, text[19:]
	case len(text) == len("2024-01-15 15:18"):
		clock = (word(text[8:])>>24 ^ midnight) & 0xFFFFFFFFFF
	default:
		return at, false
	}
	pairs := clock*10 + clock>>8
	hour, minute, second := int64(pairs&0xFF), int64(pairs>>24&0xFF), int64(pairs>>48&0xFF)
	if digits.AboveNine(clock)|clock&0xFF0000FF0000 != 0 || hour > 23 || minute > 59 || second > 59 {
		return at, false
	}
	if len(rest) > 1 && rest[0] == '.' {
		at.Nanos, rest = cutFraction(rest)
	}
	offset := int64(known.offset)
	switch {
	case rest == "" && known.steady:
		d.Zoneless = true
	case rest == "Z":
		offset = 0
	default:
		offset, ok = plainOffset(rest)
		if !ok {
			return at, false
		}
	}
	d.TimesOfDay = d.TimesOfDay || clock != 0 || at.Nanos != 0
	at.Whole = known.midnight + hour*3600 + minute*60 + second - offset
	return at, true
}

// cutFraction takes the point that text starts with, if digits follow, and up to nine of them.
func cutFraction(text string) (nanos int32, rest string) {
	n := 1
	for ; n < len(text) && n <= maxDecimals && isDigit(text[n]); n++ {
		nanos = nanos*10 + int32(text[n]-'0')
	}
	if n == 1 {
		return 0, text
	}
	return nanos * int32(powersOfTen[maxDecimals+1-n]), text[n:]
}

// plainOffset reads +01:00, +0100, +01 or " UTC".
func plainOffset(text string) (seconds int64, ok bool) {
	minutes := "00"
	switch {
	case len(text) == 6 && text[3] == ':', len(text) == 5:
		minutes = text[len(text)-2:]
	case len(text) != 3:
		return 0, text == " UTC"
	}
	if !isDigit(text[1]) || !isDigit(text[2]) || minutes[0]-'0' > 5 || !isDigit(minutes[1]) {
		return 0, false
	}
	hours := int64(text[1]-'0')*10 + int64(text[2]-'0')
	seconds = hours*3600 + int64(minutes[0]-'0')*600 + int64(minutes[1]-'0')*60
	if text[0] == '-' {
		return -seconds, hours < 24
	}
	return seconds, hours < 24 && text[0] == '+'
}
