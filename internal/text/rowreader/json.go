package rowreader

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"

	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

// JSON is JSON Lines: one object a line, whose keys are the columns.
type JSON struct {
	*lines
	charset charset
	names   []string
	columns map[string]int
	seen    []bool
	record  Record
	// Late is called with each key that the first lines did not have, which becomes the next column.
	Late func(name string) error
}

func startsJSON(head []byte) bool {
	for head = bytes.TrimSpace(head); isComment(head) && lineEnd(head) >= 0; {
		head = bytes.TrimSpace(head[lineEnd(head):])
	}
	return len(head) > 0 && (head[0] == '{' || head[0] == '[') && regexp.MustCompile(`^(\[\s*)?\{\s*"(\\.|[^"\\])*"\s*:`).Match(head)
}

func openJSON(source *lines, charset charset) (Table, error) {
	j := &JSON{lines: source, charset: charset, columns: map[string]int{}}
	for _, line := range sampleOf(source, lineEnd) {
		if line = bytes.TrimSpace(line); json.Valid(line) && line[0] == '{' {
			if err := j.members(line); err != nil {
				return nil, err
			}
		}
	}
	if len(j.names) == 0 {
		if _, _, err := source.extend(0); err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		return nil, errors.New("it is JSON, but not JSON Lines: write one whole object a line, as jq -c '.[]' does")
	}
	return j, nil
}

// Names implements [Named].
func (j *JSON) Names() []string { return j.names }

// AddKey makes a column for a key that has not appeared yet, and returns its position.
func (j *JSON) AddKey(key string) int {
	j.columns[key] = len(j.names)
	j.names, j.seen, j.record.Cells = append(j.names, key), append(j.seen, false), append(j.record.Cells, nil)
	return len(j.names) - 1
}

// Seen reports whether any line so far had the key of a column.
func (j *JSON) Seen(column int) bool { return j.seen[column] }

// Select implements [Named].
func (j *JSON) Select([]int) error { return nil }

// Dated implements [Named].
func (j *JSON) Dated(int) bool { return false }

// Format implements [Table].
func (j *JSON) Format() string { return "JSON Lines" }

// Label implements [Table].
func (j *JSON) Label(cell []byte) []byte { return rowtext.Unescape(cell) }

// Next implements [Table].
func (j *JSON) Next() (*Record, error) {
	for r := &j.record; ; {
		line, err := j.next()
		if err != nil {
			return nil, err
		}
		if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte(byteOrderMark))); len(line) == 0 || isComment(line) {
			continue
		}
		r.Line, r.Fault = j.number, ""
		if r.Raw, err = j.charset.recode(line, r.Line, false); err != nil {
			return nil, err
		}
		clear(r.Cells)
		if line[0] != '{' || !json.Valid(r.Raw) {
			r.Fault = "not a JSON object"
			return r, nil
		}
		return r, j.members(r.Raw)
	}
}

// members fills the record from a valid object. Null leaves its cell empty.
func (j *JSON) members(object []byte) error {
	for rest := object[1:]; ; {
		if rest = bytes.TrimLeft(rest, " \t\r\n,"); rest[0] == '}' {
			return nil
		}
		var key, value []byte
		key, rest = jsonValue(rest)
		value, rest = jsonValue(bytes.TrimLeft(rest, " \t\r\n:"))
		column, known := j.columns[string(key)]
		if !known {
			if len(j.names) == maxCells {
				continue
			}
			if column = j.AddKey(string(key)); j.Late != nil {
				if err := j.Late(string(key)); err != nil {
					return err
				}
			}
		}
		j.record.Cells[column], j.seen[column] = value, true
	}
}

// jsonValue cuts one value off valid JSON. Numbers keep their digits.
func jsonValue(text []byte) (value, rest []byte) {
	switch text[0] {
	case '"':
		end, escaped := 1, false
		for ; text[end] != '"'; end++ {
			if text[end] == '\\' {
				end, escaped = end+1, true
			}
		}
		var decoded string
		if escaped && json.Unmarshal(text[:end+1], &decoded) == nil {
			return []byte(decoded), text[end+1:]
		}
		return text[1:end], text[end+1:]
	case '{', '[':
		rest = text[1:]
		for depth := 1; depth > 0; {
			switch rest[0] {
			case '"':
				_, rest = jsonValue(rest)
				continue
			case '{', '[':
				depth++
			case '}', ']':
				depth--
			}
			rest = rest[1:]
		}
		return text[:len(text)-len(rest)], rest
	case 'n':
		return nil, text[len("null"):]
	}
	end := bytes.IndexAny(text, ", \t\r\n}")
	return text[:end], text[end:]
}
