package columnstore

import "github.com/tgcsa/tgcsa/tgcsa/column"

// Survey learns a column's kind from its cells. The zero Survey has seen none.
type Survey struct {
	firstText string
}

// Add looks at a cell, and reports whether all cells so far suit a column of numbers.
func (s *Survey) Add(cell []byte) (numbers bool) {
	if s.firstText == "" && !SuitsNumbers(cell) {
		s.firstText = string(cell)
	}
	return s.firstText == ""
}

// Merge adds what a survey of later cells has seen.
func (s *Survey) Merge(later *Survey) {
	if s.firstText == "" {
		*s = *later
	}
}

// Kind is Text if any cell was, and otherwise Numbers.
func (s *Survey) Kind() column.Kind {
	if s.firstText != "" {
		return column.Text
	}
	return column.Numbers
}

// FirstText returns the first cell that was text, or "".
func (s *Survey) FirstText() string { return s.firstText }

// SuitsNumbers reports whether a cell is a number or a missing one.
func SuitsNumbers(cell []byte) bool {
	_, _, plain := plainDecimal(cell)
	if plain {
		return true
	}
	_, ok := column.Parse(column.Numbers, cell)
	return ok
}

// plainDecimal is a short cut through column.Parse for cells such as 12 and 0.50.
func plainDecimal(cell []byte) (mantissa int64, scale int, ok bool) {
	if len(cell) == 0 || len(cell) > column.MaxDigits || len(cell) > 1 && cell[0] == '0' && cell[1] != '.' {
		return 0, 0, false
	}
	for i, c := range cell {
		switch {
		case c-'0' <= 9:
			mantissa = mantissa*10 + int64(c-'0')
		case c == '.' && scale == 0 && i+1 < len(cell):
			scale = len(cell) - i - 1
		default:
			return 0, 0, false
		}
	}
	return mantissa, scale, true
}
