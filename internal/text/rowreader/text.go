package rowreader

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

const (
	sampleBytes = 64 << 10
	sampleRows  = 100
)

// Dialect is what the user said about text files. The zero value detects everything.
type Dialect struct {
	cutting
	encoding     encoding.Encoding
	encodingName string
}

// SetDelimiter takes a character or its name, or nothing to detect it.
func (d *Dialect) SetDelimiter(name string) error {
	d.doubled = name == "::"
	if d.doubled {
		name = ":"
	}
	names := map[string]byte{"": 0, "tab": '\t', `\t`: '\t', "comma": ',', "semicolon": ';', "pipe": '|', "space": Blanks, "blank": Blanks, "blanks": Blanks, "whitespace": Blanks}
	delimiter, known := names[strings.ToLower(name)]
	if !known {
		delimiter = name[0]
		if len(name) > 1 || delimiter >= 0x80 || strings.Contains("\"\r\n0123456789", name) {
			return fmt.Errorf("%q cannot divide cells: give one ASCII character, ::, tab or space", name)
		}
	}
	d.delimiter = delimiter
	return nil
}

// Text is delimited text.
type Text struct {
	*lines
	charset  charset
	splitter splitter
	record   Record
	stretch  stretch
	zeek     *zeekLog // nil for other text
	// Ahead holds the first records, comments too. Next returns them in turn;
	// the caller drops those that are not data.
	Ahead []Record
}

func openText(in io.Reader, d Dialect) (Table, error) {
	source, charset := decode(in, d)
	head := bytes.TrimPrefix(source.peek(sampleBytes), []byte(byteOrderMark))
	if bytes.Count(head[:min(len(head), sniffLength)], []byte{0}) > 2 {
		return nil, errBinary
	}
	if d.delimiter == 0 && startsJSON(head) {
		return openJSON(source, charset)
	}
	rest, ok := bytes.CutPrefix(bytes.TrimPrefix(head, []byte(`"`)), []byte("sep="))
	if ok && len(rest) > 1 && strings.Contains("\r\n\"", View(rest[1:2])) {
		d.delimiter = cmp.Or(d.delimiter, rest[0])
		if _, err := source.next(); err != nil {
			return nil, err
		}
	}
	t := &Text{lines: source, charset: charset}
	separator, isZeek := zeekSeparator(head)
	if isZeek {
		t.zeek, d.cutting = &zeekLog{}, cutting{delimiter: separator, noQuotes: true}
	} else if d.delimiter == 0 {
		d.cutting = detectCutting(sampleOf(source, recordEnd))
	}
	t.splitter.cutting = d.cutting
	for rows, size := 0, 0; rows < sampleRows && size < 4*MaxLine; {
		record, err := t.read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if record.Comment && len(t.Ahead) >= 100*sampleRows && len(record.Cell(0)) <= 1 {
			continue // a long preamble must not fill the memory
		}
		t.Ahead = append(t.Ahead, record.clone())
		size += 2*len(record.Raw) + 32*len(record.Cells) + 128
		if !record.Comment || len(t.Ahead) > 100*sampleRows {
			rows++
		}
	}
	return t, nil
}

// Delimiter is the byte between cells.
func (t *Text) Delimiter() byte { return t.splitter.delimiter }

// Format implements [Table].
func (t *Text) Format() string {
	names := map[byte]string{',': "comma", '\t': "tab", ';': "semicolon", '|': "pipe", Blanks: "blank"}
	format := cmp.Or(names[t.Delimiter()], fmt.Sprintf("%q", t.Delimiter())) + "-separated"
	if t.zeek != nil {
		format = "Zeek log"
	} else if t.splitter.doubled {
		format = "'::'-separated"
	}
	if t.charset.name != "" && t.charset.name != nameUTF8 {
		format = t.charset.name + ", " + format
	}
	return format
}

// GuessedLegacy reports whether the text was taken for Windows-1252 because it is not UTF-8.
func (t *Text) GuessedLegacy() bool { return !t.charset.certain && t.charset.name == name1252 }

// Label implements [Table].
func (t *Text) Label(cell []byte) []byte { return rowtext.Unguard(cell) }

// Next implements [Table]. It passes over blank rows, but not comments.
func (t *Text) Next() (*Record, error) {
	if len(t.Ahead) == 0 {
		return t.read()
	}
	record := &t.Ahead[0]
	t.Ahead = t.Ahead[1:]
	return record, nil
}

func (t *Text) read() (*Record, error) {
	for r := &t.record; ; {
		r.Line = t.number + 1
		text, next, err := t.extend(0)
		for err == nil {
			t.number++
			err = t.cut(text)
			if err != nil {
				return nil, err
			}
			if r.Fault != faultUnclosed || r.Comment {
				break
			}
			text, next, err = t.quotedLines(next)
			if err != nil && (errors.Is(err, io.EOF) || errors.Is(err, errLongLine)) {
				return nil, fmt.Errorf("line %d: %s, within the file or the limit of %d MiB", r.Line, faultUnclosed, MaxLine>>20)
			}
		}
		if errors.Is(err, io.EOF) {
			return nil, err
		} else if err != nil {
			return nil, fmt.Errorf("line %d: %w", r.Line, err)
		}
		t.at += next
		if r.Fault == faultQuote && t.number > r.Line && !r.Comment {
			return nil, fmt.Errorf("line %d: a quote is not closed before line %d: double the quotes inside a quoted cell", r.Line, t.number)
		}
		if r.Width() > 0 || r.Fault != "" {
			return r, nil
		}
	}
}

// quotedLines extends a record to the line that closes its open quote.
func (t *Text) quotedLines(from int) (text []byte, next int, err error) {
	for {
		text, next, err = t.extend(from)
		if err != nil {
			return nil, 0, err
		}
		// Splitting again at every line would be quadratic, so wait for one that can end the record.
		if bytes.Count(text[from:], []byte(`"`))%2 == 1 {
			return text, next, nil
		}
		from, t.number = next, t.number+1
	}
}

func (t *Text) cut(text []byte) (err error) {
	r := &t.record
	text = bytes.TrimPrefix(text, []byte(byteOrderMark)) // joined files have one each
	r.Comment = isComment(text)
	r.Raw, err = t.charset.recode(text, r.Line, r.Comment)
	if err != nil {
		return err
	}
	if string(text) == "\x1a" { // the end-of-file mark of DOS
		r.Raw = nil
	}
	r.Fault = t.splitter.split(r.Raw)
	r.Cells = t.splitter.cells
	if r.Comment && t.zeek != nil {
		return t.checkZeekFields(r)
	}
	return nil
}

// Split cuts text as the file's own lines are cut.
func (t *Text) Split(text []byte) Record {
	s := splitter{cutting: t.splitter.cutting}
	fault := s.split(text)
	return Record{Cells: s.cells, Fault: fault}
}
