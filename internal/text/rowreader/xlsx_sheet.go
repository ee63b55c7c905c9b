package rowreader

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// The most that a sheet can have.
const (
	sheetColumns = 1 << 14
	sheetRows    = 1 << 24 // as LibreOffice has; Excel has 2^20
)

// widestFill keeps one stray cell from making every row long.
const widestFill = 256

// sheetText reads a sheet as comma-separated text, with each row on the line of its number.
type sheetText struct {
	book         *workbook
	name         string
	hiddenSheets []sheet
	xml          *xmlReader

	text       []byte // not yet read, from at
	at         int
	row, lines int // the last row; the lines written
	width      int // to which rows are filled up

	line                 []byte
	cells                int // in line
	value, formula, cell []byte

	mutex    sync.Mutex // the text may be read ahead on another goroutine
	oddities []string
	numbers  []columnNumbers
	seen     [oddityKinds]bool
}

// The things in a sheet that get a notice, for the first of each.
const (
	oddError = iota
	oddFormula
	oddMerge
	oddHidden
	oddDigits
	oddityKinds
)

func (s *sheetText) Format() string { return "xlsx, sheet " + Quote(s.name) }

func (s *sheetText) notes() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	notes := slices.Clone(s.oddities)
	if len(s.hiddenSheets) > 0 {
		notes = append(notes, fmt.Sprintf("passed over the hidden %s; --sheet reads one", sheetNames(s.hiddenSheets)))
	}
	return notes
}

func (s *sheetText) notice(kind int, note func() string) {
	if s.seen[kind] {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.seen[kind], s.oddities = true, append(s.oddities, note())
}

func (s *sheetText) Read(p []byte) (int, error) {
	for s.at == len(s.text) {
		s.text, s.at = s.text[:0], 0
		err := s.readNext()
		if errors.Is(err, io.EOF) {
			return 0, err
		}
		if err != nil {
			return 0, fmt.Errorf("the sheet %s cannot be read at row %d: %w", Quote(s.name), s.row, err)
		}
	}
	n := copy(p, s.text[s.at:])
	s.at += n
	return n, nil
}

func (s *sheetText) readNext() error {
	e, err := s.xml.within(0)
	if err != nil {
		return err
	}
	switch e.Name.Local {
	case "dimension":
		_, last, _ := strings.Cut(e.attr("ref"), ":")
		width := columnOf(last) + 1
		if width <= widestFill { // a format on a whole row makes it the greatest
			s.width = width
		}
	case "mergeCell":
		first, last, _ := strings.Cut(e.attr("ref"), ":")
		if strings.TrimLeft(first, letters) != strings.TrimLeft(last, letters) {
			s.notice(oddMerge, func() string {
				return fmt.Sprintf("merged cells such as %s have their value only in their first row, and are empty below it", Quote(e.attr("ref")))
			})
		}
	case "row":
		return s.readRow(e)
	}
	return nil
}

const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// columnOf returns the column of a reference such as C7, from 0, or -1 if it has none.
func columnOf(reference string) int {
	column := 0
	for i := 0; i < len(reference) && 'A' <= reference[i] && reference[i] <= 'Z' && column <= sheetColumns; i++ {
		column = column*len(letters) + int(reference[i]-'A') + 1
	}
	return column - 1
}

func (s *sheetText) readRow(e element) error {
	s.row++
	if number, err := strconv.Atoi(e.attr("r")); err == nil {
		s.row = number
	}
	if s.row > sheetRows {
		return errors.New("no sheet has so many rows")
	}
	s.line, s.cells = s.line[:0], 0
	column := -1
	err := s.xml.each(func(e element) error {
		if e.Name.Local != "c" {
			return nil
		}
		previous := column
		column = columnOf(e.attr("r"))
		if column < 0 {
			column = previous + 1
		}
		if column <= previous || column >= sheetColumns {
			return fmt.Errorf("the cell %s is out of place", Quote(e.attr("r")))
		}
		cell, err := s.readCell(e, column)
		if err == nil && len(cell) > 0 {
			err = s.put(column, cell)
		}
		return err
	})
	if err != nil || s.cells == 0 {
		return err
	}
	if e.isSet("hidden") {
		s.notice(oddHidden, func() string {
			return fmt.Sprintf("rows that are hidden or filtered out, such as row %d, were read too", s.row)
		})
	}
	for ; s.lines < s.row-1; s.lines++ {
		s.text = append(s.text, '\n')
	}
	s.width = max(s.width, min(s.cells, widestFill))
	s.text = append(s.text, s.line...)
	for range s.width - s.cells {
		s.text = append(s.text, ',')
	}
	s.text = append(s.text, '\n')
	s.lines += 1 + bytes.Count(s.line, []byte("\n"))
	return nil
}

// put quotes only where it must, so that blanks around a cell and "# remarks" are passed over as in any text.
func (s *sheetText) put(column int, cell []byte) error {
	for range column - max(s.cells-1, 0) {
		s.line = append(s.line, ',')
	}
	s.cells = column + 1
	cell = bytes.TrimSpace(cell)
	if bytes.ContainsAny(cell, ",\"\r\n") || isComment(cell) && !bytes.HasPrefix(cell, []byte("# ")) {
		s.line = append(append(append(s.line, '"'), bytes.ReplaceAll(cell, []byte(`"`), []byte(`""`))...), '"')
	} else {
		s.line = append(s.line, cell...)
	}
	if len(s.line) > MaxLine {
		return errLongLine
	}
	return nil
}

// readCell returns the text of a cell, which is valid until the next.
func (s *sheetText) readCell(c element, column int) ([]byte, error) {
	s.value, s.formula = s.value[:0], s.formula[:0]
	err := s.xml.each(func(e element) (err error) {
		switch e.Name.Local {
		case "v":
			s.value, err = s.xml.appendText(s.value[:0])
		case "is":
			s.value, err = appendRichText(s.value[:0], s.xml)
		case "f":
			s.formula, err = s.xml.appendText(append(s.formula[:0], '='))
		}
		return err
	})
	kind := c.attr("t")
	switch {
	case err != nil:
		return nil, err
	case len(s.value) == 0 && len(s.formula) > 0 && kind != "str":
		// As an empty cell it would pass for an open end.
		s.notice(oddFormula, func() string {
			return fmt.Sprintf("formulas such as that in row %d have no saved result, and were read as text: open and save the workbook to compute them", s.row)
		})
		return s.formula, nil
	case len(s.value) == 0, kind == "inlineStr", kind == "d":
		return s.value, nil
	case kind == "s":
		return s.book.sharedString(s.value)
	case kind == "str":
		return unescapeOffice(s.value), nil
	case kind == "b":
		s.cell = strconv.AppendBool(s.cell[:0], string(s.value) != "0")
		return s.cell, nil
	case kind == "e":
		s.notice(oddError, func() string {
			return fmt.Sprintf("errors such as %s in row %d were read as text; --missing makes such a label a missing vertex", Quote(string(s.value)), s.row)
		})
		return s.value, nil
	}
	s.cell = s.book.appendNumber(s.cell[:0], s.value, c.attr("s"))
	s.weighNumber(column, s.cell)
	if lostDigits(s.cell) {
		s.notice(oddDigits, func() string {
			return fmt.Sprintf("a workbook keeps 15 digits of a number, so those such as %s in row %d may have lost their last", s.cell, s.row)
		})
	}
	return s.cell, nil
}

func lostDigits(number []byte) bool {
	const kept = 15
	return len(number) > kept+1 && number[len(number)-1] == '0' && len(bytes.Trim(number, "0123456789")) == 0
}

// unescapeOffice turns _x000D_, as a workbook writes what XML cannot hold, into its character. It works in place.
func unescapeOffice(text []byte) []byte {
	const length = len("_x000D_")
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	plain := text[:0]
	for len(text) > 0 {
		if len(text) >= length && text[0] == '_' && text[1] == 'x' && text[length-1] == '_' {
			code, err := strconv.ParseUint(View(text[2:length-1]), 16, 16)
			if err == nil {
				plain, text = utf8.AppendRune(plain, rune(code)), text[length:]
				continue
			}
		}
		plain, text = append(plain, text[0]), text[1:]
	}
	return plain
}
